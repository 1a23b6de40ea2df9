"""What an item's annotations say. Those that mean nothing to the solver are passed over."""

import math

import cython
from cython.cimports.hybrid_async.formats.flatzinc.arguments import check
from cython.cimports.hybrid_async.formats.flatzinc.labels import Labels
from cython.cimports.hybrid_async.formats.flatzinc.program import Program, item_of, length_of
from cython.cimports.hybrid_async.formats.flatzinc.sets import EMPTY
from cython.cimports.hybrid_async.formats.flatzinc.syntax import (
    Syntax,
    arity_of,
    has_word,
    is_spelt,
    operand,
    size_of,
    text_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.terms import (
    ARRAY,
    CALL,
    INTEGER,
    RANGE,
    SET,
    VARIABLE,
    WORD,
    index_of,
    kind_of,
    term_of,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long

from hybrid_async.errors import InputError
from hybrid_async.model.model import MAX_VARIABLES

MAX_DIMENSIONS = 32  # numpy's limit, in its older releases


class Annotations:
    def __init__(self, syntax: Syntax) -> None:
        self.syntax, self.searches = syntax, Longs()

    def read(self, first: i64, end: i64) -> cython.int:
        """From the item's terms between these places."""
        syntax: Syntax = self.syntax
        self.introduced = self.output_var = False
        self.output_array = self.name = self.inner_name = self.path = self.searches.size = 0
        self.claim = -1
        for place in range(first, end, 2):
            spend(1)
            term: i64 = syntax.terms.at[place + 1] if place + 1 < end else 0
            is_string: cython.bint = kind_of(term) == WORD and text_of(syntax, term)[0] == ord('"')
            if not has_word(syntax, place, b"::") or not (
                is_string or kind_of(term) == CALL or syntax.is_name(term)
            ):
                raise InputError("expected ';', or '::' and an annotation")
            if is_string:
                self.name = self.name or term
            else:
                self.note(term)
        return 0

    def note(self, term: i64) -> cython.int:
        syntax: Syntax = self.syntax
        if is_spelt(syntax, term, b"var_is_introduced") or is_spelt(syntax, term, b"is_defined_var"):
            self.introduced = True
        elif is_spelt(syntax, term, b"output_var"):
            self.output_var = True
        elif is_spelt(syntax, term, b"output_array"):
            self.output_array = term if kind_of(term) == CALL else self.output_array or term
        elif kind_of(term) != CALL:
            pass
        elif is_spelt(syntax, term, b"defines_var"):
            claimed: i64 = operand(syntax, term, 0) if arity_of(syntax, term) else 0
            self.claim = index_of(claimed) if kind_of(claimed) == VARIABLE else -1
        elif is_spelt(syntax, term, b"mzn_constraint_name"):
            self.name = self.string_in(term)
        elif is_spelt(syntax, term, b"mzn_expression_name"):
            self.inner_name = self.string_in(term)
        elif is_spelt(syntax, term, b"mzn_path"):
            self.path = self.string_in(term)
        else:
            push_long(self.searches, term)
        return 0

    def string_in(self, call: i64) -> i64:
        term: i64 = operand(self.syntax, call, 0) if arity_of(self.syntax, call) else 0
        return term if kind_of(term) == CALL and text_of(self.syntax, term)[0] == ord('"') else 0

    def label(self) -> i32:
        """A constraint's, or -1."""
        syntax: Syntax = self.syntax
        labels: Labels = syntax.program.origins
        name: i32 = -1
        inner_name: i32 = -1
        step: i32 = -1
        if self.name:
            name = labels.name(text_of(syntax, self.name), size_of(syntax, self.name))
        if self.inner_name:
            inner_name = labels.name(text_of(syntax, self.inner_name), size_of(syntax, self.inner_name))
        if self.path:
            step = labels.first_step(text_of(syntax, self.path), size_of(syntax, self.path))
        return labels.label(name, inner_name, step, syntax.scanner.line, self.claim >= 0)

    def index_sets(self, length: i64) -> tuple:
        """Those of `output_array`, for an array of this length."""
        program: Program = self.syntax.program
        call: i64 = self.output_array
        sets: i64 = operand(self.syntax, call, 0) if arity_of(self.syntax, call) == 1 else 0
        if kind_of(sets) == ARRAY and 0 < length_of(program, sets) <= MAX_DIMENSIONS:
            ranges = []
            for place in range(length_of(program, sets)):
                term: i64 = item_of(program, sets, place)
                if kind_of(term) == RANGE:
                    lo, hi = program.cells.at[index_of(term)], program.cells.at[index_of(term) + 1]
                    if hi - lo < MAX_VARIABLES:
                        ranges.append(range(lo, hi + 1))
                elif term == term_of(SET, EMPTY):
                    ranges.append(range(1, 1))
            sizes = list(map(len, ranges))
            covers = len(sizes) == length_of(program, sets) and math.prod(sizes) == length
            if covers and math.prod(filter(None, sizes)) <= MAX_VARIABLES:
                return tuple(ranges)
        raise InputError(f"output_array needs a list of ranges that cover the array's {length} cells")

    def phases(self) -> list:
        """The searches, in the form of `Program.searches`. A warm start has None and its values for the rules."""
        syntax: Syntax = self.syntax
        program: Program = syntax.program
        found, waiting = [], self.searches.take().tolist()[::-1]
        while waiting:
            spend(1)
            call: i64 = waiting.pop()
            if kind_of(call) != CALL or not arity_of(syntax, call):
                continue
            cells: i64 = operand(syntax, call, 0)
            if is_spelt(syntax, call, b"seq_search") or is_spelt(syntax, call, b"warm_start_array"):
                if arity_of(syntax, call) == 1 and kind_of(cells) == ARRAY:
                    waiting += reversed(program.listed(cells))
            elif is_spelt(syntax, call, b"warm_start") and arity_of(syntax, call) == 2:
                if kind_of(cells) == ARRAY and kind_of(operand(syntax, call, 1)) == ARRAY:
                    found.append(_warm_start(program, cells, operand(syntax, call, 1)))
            elif syntax.spelling(call) in ("int_search", "bool_search") and arity_of(syntax, call) >= 3:
                variable_rule, value_rule = operand(syntax, call, 1), operand(syntax, call, 2)
                if kind_of(variable_rule) == CALL and kind_of(value_rule) == CALL:
                    check(syntax, ord("V"), cells)
                    variables: Ints = Ints()
                    for place in range(length_of(program, cells)):
                        if kind_of(item_of(program, cells, place)) == VARIABLE:
                            push(variables, index_of(item_of(program, cells, place)))
                    spend(length_of(program, cells))
                    found.append((variables, syntax.spelling(variable_rule), syntax.spelling(value_rule)))
        return found


@cython.cfunc
def _warm_start(program: Program, cells: i64, values: i64) -> tuple:
    """Constants, floats and sets are passed over."""
    variables: Ints = Ints()
    numbers = []
    for place in range(min(length_of(program, cells), length_of(program, values))):
        cell: i64 = item_of(program, cells, place)
        if kind_of(cell) == VARIABLE and kind_of(item_of(program, values, place)) == INTEGER:
            push(variables, index_of(cell))
            numbers.append(item_of(program, values, place))
    spend(length_of(program, cells))
    return variables, None, numbers
