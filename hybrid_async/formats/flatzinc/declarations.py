"""Reads the declarations of parameters and variables."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.annotations import Annotations
from cython.cimports.hybrid_async.formats.flatzinc.arguments import check
from cython.cimports.hybrid_async.formats.flatzinc.declarations import SINGLE
from cython.cimports.hybrid_async.formats.flatzinc.program import (
    BOOLEAN,
    INTRODUCED,
    Program,
    item_of,
    length_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.sets import NO_SET, ZERO_OR_ONE
from cython.cimports.hybrid_async.formats.flatzinc.syntax import Syntax, has_word, size_of, text_of
from cython.cimports.hybrid_async.formats.flatzinc.terms import (
    ARRAY,
    FLOAT,
    NOTHING,
    RANGE,
    SET,
    VARIABLE,
    index_of,
    kind_of,
    term_of,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Longs, push, push_long

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.arguments import NO_FLOATS
from hybrid_async.formats.flatzinc.output import Output
from hybrid_async.formats.text import quoted
from hybrid_async.model.model import MAX_VARIABLES

_MAX_VARIABLES = cython.declare(i64, MAX_VARIABLES)
_NO_TYPE = "the type of {} is not one of FlatZinc's"


class Declarations:
    def __init__(self, annotations: Annotations) -> None:
        self.annotations, self.syntax = annotations, annotations.syntax
        self.program = self.syntax.program
        for word in (b"false", b"true"):
            push_long(self.program.meanings, self.program.names.add(word, len(word)))

    def read(self, colon: i64) -> i64:
        """The item has a name after the colon at this place. Returns what the name now means."""
        syntax: Syntax = self.syntax
        equals: i64 = 0
        while equals < syntax.terms.size and not has_word(syntax, equals, b"="):
            equals += 1
        value: i64 = syntax.value(equals + 1) if equals < syntax.terms.size else term_of(NOTHING, 0)
        self.annotations.read(colon + 2, equals)
        word: i64 = syntax.terms.at[colon + 1]
        self.first, self.colon = 0, colon
        self.name = self.program.names.add(text_of(syntax, word), size_of(syntax, word))
        if self.name < self.program.meanings.size:
            raise self.fault("{} is declared twice")
        self.read_length(value)
        if has_word(syntax, self.first, b"var"):
            self.first += 1
            value = self.variables(value)
        else:
            value = self.parameter(value)
        push_long(self.program.meanings, value)
        return value

    def read_length(self, value: i64) -> cython.int:
        syntax: Syntax = self.syntax
        program: Program = self.program
        self.length = SINGLE
        if self.colon < 3 or not has_word(syntax, 0, b"array") or not has_word(syntax, 2, b"of"):
            return 0
        sets: i64 = syntax.terms.at[1]
        indices: i64 = (
            item_of(program, sets, 0) if kind_of(sets) == ARRAY and length_of(program, sets) == 1 else 0
        )
        if kind_of(indices) != RANGE or program.cells.at[index_of(indices)] != 1:
            return 0
        self.first, self.length = 3, max(program.cells.at[index_of(indices) + 1], 0)
        if kind_of(value) != NOTHING and (
            kind_of(value) != ARRAY or length_of(program, value) != self.length
        ):
            raise self.fault(f"{{}} must be given an array of length {self.length}")
        return 0

    def parameter(self, value: i64) -> i64:
        syntax: Syntax = self.syntax
        program: Program = self.program
        first: i64 = self.first
        is_whole: cython.bint = has_word(syntax, first, b"int") or has_word(syntax, first, b"bool")
        if kind_of(value) == NOTHING:
            if is_whole or has_word(syntax, first, b"float") or has_word(syntax, first, b"set"):
                raise self.fault("the parameter {} has no value")
        elif self.colon == first + 1 and (is_whole or self.is_set(first)):
            check(syntax, ord("i") if self.length == SINGLE else ord("I"), value)
            return value
        if self.is_float() or (self.is_set_type() and has_word(syntax, first + 2, b"float")):
            return term_of(FLOAT, 0)
        if not self.is_set_type() or not (has_word(syntax, first + 2, b"int") or self.is_set(first + 2)):
            raise self.fault(_NO_TYPE)
        if self.length == SINGLE:
            check(syntax, ord("s"), value)
            return term_of(SET, program.set_of(value))
        check(syntax, ord("S"), value)
        for place in range(index_of(value) + 1, index_of(value) + 1 + self.length):
            spend(1)
            program.cells.at[place] = term_of(SET, program.set_of(program.cells.at[place]))
        return value

    def variables(self, value: i64) -> i64:
        domain: i32 = self.domain() if self.length else NO_SET  # an empty array may be of any type
        boolean: cython.bint = self.length != 0 and has_word(self.syntax, self.first, b"bool")
        if kind_of(value) == NOTHING:
            value = self.new_variables(domain, boolean)
        elif self.length == SINGLE:
            check(self.syntax, ord("b") if boolean else ord("v"), value)
            if domain != NO_SET and not boolean:
                self.restrict(value, domain)
        else:
            check(self.syntax, ord("B") if boolean else ord("V"), value)
            if domain != NO_SET and not boolean:
                for place in range(self.length):
                    self.restrict(item_of(self.program, value, place), domain)
        if self.annotations.output_var if self.length == SINGLE else self.annotations.output_array != 0:
            self.add_output(value, boolean)
        return value

    def domain(self) -> i32:
        if self.colon == self.first + 1:
            if self.is_set(self.first):
                return self.program.set_of(self.syntax.terms.at[self.first])
            if has_word(self.syntax, self.first, b"bool"):
                return ZERO_OR_ONE
            if has_word(self.syntax, self.first, b"int"):
                return NO_SET
        if self.is_float():
            raise self.fault("{} is a float variable, and " + NO_FLOATS)
        if self.is_set_type():
            raise self.fault(
                "{} is a set variable, which is not supported in FlatZinc. Give the "
                "MiniZinc model instead: the solver's library turns sets into Booleans"
            )
        raise self.fault(_NO_TYPE)

    def new_variables(self, domain: i32, boolean: cython.bint) -> i64:
        program: Program = self.program
        first: i64 = program.domains.size
        end: i64 = first + (1 if self.length == SINGLE else self.length)
        if end > _MAX_VARIABLES:
            raise self.fault(f"{{}} takes the model past the limit of {MAX_VARIABLES:,} variables")
        term: i64 = term_of(VARIABLE, first) if self.length == SINGLE else program.new_array(self.length)
        for variable in range(first, end):
            spend(1)
            push(program.domains, domain)
            push(program.traits, BOOLEAN * boolean | INTRODUCED * self.annotations.introduced)
            push(program.variable_names, self.name)
            push(program.variable_lines, self.syntax.scanner.line)
            if self.length != SINGLE:
                push_long(program.cells, term_of(VARIABLE, variable))
        return term

    def restrict(self, cell: i64, domain: i32) -> cython.int:
        program: Program = self.program
        if kind_of(cell) == VARIABLE:
            known: i32 = program.domains.at[index_of(cell)]
            program.domains.at[index_of(cell)] = (
                domain if known == NO_SET else program.sets.common(known, domain)
            )
        elif not program.sets.contains(domain, cell):
            program.contradictory = True
        return spend(1)

    def add_output(self, value: i64, boolean: cython.bint) -> cython.int:
        program: Program = self.program
        name = program.names.word(self.name)
        entry: object = name
        line: i32 = self.syntax.scanner.line
        if self.length == SINGLE:
            push_long(program.single_cells, value)
            push(program.single_lines, line)
        else:
            index_sets = self.annotations.index_sets(self.length)
            cells: Longs = Longs()
            for place in range(self.length):
                push_long(cells, item_of(program, value, place))
            entry = Output(name, index_sets, boolean, cells.take(), line, name, tuple(map(len, index_sets)))
        program.outputs.entries.append(entry)
        program.outputs.booleans.append(boolean)
        return 0

    def is_set(self, place: i64) -> cython.bint:
        return kind_of(self.syntax.terms.at[place]) in (RANGE, SET)

    def is_float(self) -> cython.bint:
        return self.colon == self.first + 1 and (
            has_word(self.syntax, self.first, b"float") or kind_of(self.syntax.terms.at[self.first]) == FLOAT
        )

    def is_set_type(self) -> cython.bint:
        return (
            self.colon == self.first + 3
            and has_word(self.syntax, self.first, b"set")
            and has_word(self.syntax, self.first + 1, b"of")
        )

    def fault(self, words: str) -> InputError:
        return InputError(words.format(quoted(self.program.names.word(self.name))))
