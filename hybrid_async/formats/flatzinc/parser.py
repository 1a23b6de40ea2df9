"""Reads FlatZinc's items into a `Program`."""

import re
from collections.abc import Iterable

import cython
from cython.cimports.hybrid_async.formats.flatzinc.annotations import Annotations
from cython.cimports.hybrid_async.formats.flatzinc.arguments import check
from cython.cimports.hybrid_async.formats.flatzinc.declarations import Declarations
from cython.cimports.hybrid_async.formats.flatzinc.names import Names
from cython.cimports.hybrid_async.formats.flatzinc.program import Builtin, Program
from cython.cimports.hybrid_async.formats.flatzinc.scanner import Scanner
from cython.cimports.hybrid_async.formats.flatzinc.syntax import (
    Syntax,
    arity_of,
    has_word,
    is_spelt,
    operand,
    size_of,
    text_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.terms import ARRAY, CALL, kind_of
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import PairMap, push_long
from cython.cimports.libc.string import strncmp

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.catalogue import builtin_named
from hybrid_async.formats.flatzinc.program import PARTS, FlatZincError
from hybrid_async.formats.text import quoted
from hybrid_async.model.model import MAX_CONSTRAINTS

_MAX_CONSTRAINTS = cython.declare(i64, MAX_CONSTRAINTS)
_PARTS = cython.declare(bytes, PARTS.encode())
_PREDICATE = r"predicate\s++\w++\s*+\([^()]*+\)\s*+"


def parse(chunks: Iterable[bytearray]) -> Program:
    """The chunks are as `text.utf8_lines` gives them."""
    parser: Parser = Parser(chunks)
    try:
        while parser.scanner.next_item():
            parser.read_item()
        if not parser.finished:
            raise InputError("the solve item is missing")
    except InputError as error:
        raise FlatZincError(parser.scanner.line, error) from None
    return parser.program


class Parser:
    def __init__(self, chunks: Iterable[bytearray]) -> None:
        self.program, self.scanner = Program(), Scanner(chunks)
        self.syntax = Syntax(self.scanner, self.program)
        self.annotations = Annotations(self.syntax)
        self.declarations = Declarations(self.annotations)
        self.called, self.kinds = Names(), PairMap()

    def read_item(self) -> cython.int:
        syntax: Syntax = self.syntax
        if self.finished:
            raise InputError("the solve item must be the last, and a model has only one")
        if self.is_predicate():
            return 0  # a name is judged where a constraint uses it
        n_cells: i64 = self.program.cells.size
        syntax.read_terms()
        size: i64 = syntax.terms.size
        if has_word(syntax, 0, b"constraint") and size > 1 and kind_of(syntax.terms.at[1]) == CALL:
            return self.read_constraint(syntax.terms.at[1])
        if has_word(syntax, 0, b"solve") and self.read_solve():
            return 0
        colon: i64 = 0
        while colon < size and not has_word(syntax, colon, b":"):
            colon += 1
        if colon + 1 >= size or not syntax.is_name(syntax.terms.at[colon + 1]):
            item = self.scanner.piece(self.scanner.start, self.scanner.end)
            raise InputError(f"expected a declaration, a constraint or the solve item, not {quoted(item)}")
        if kind_of(self.declarations.read(colon)) != ARRAY:
            self.program.cells.size = n_cells  # nothing refers to the ranges that it was written with
        return 0

    def is_predicate(self) -> cython.int:
        scanner: Scanner = self.scanner
        if strncmp(cython.cast(cython.p_char, scanner.text + scanner.start), b"predicate", len(b"predicate")):
            return False
        return bool(re.fullmatch(_PREDICATE, re.sub("%.*", "", scanner.piece(scanner.start, scanner.end))))

    def read_constraint(self, call: i64) -> cython.int:
        syntax: Syntax = self.syntax
        program: Program = self.program
        self.annotations.read(2, syntax.terms.size)
        if program.kinds.size >= _MAX_CONSTRAINTS:
            raise InputError(f"the model passes the limit of {MAX_CONSTRAINTS:,} constraints")
        if arity_of(syntax, call) == 3 and is_spelt(syntax, call, _PARTS):
            for place in range(3):
                check(syntax, b"iVB"[place], operand(syntax, call, place))
            integers, booleans = operand(syntax, call, 1), operand(syntax, call, 2)
            program.parts[operand(syntax, call, 0)] = program.listed(integers), program.listed(booleans)
            return 0
        kind: i32 = self.kind_of_call(call)
        builtin: Builtin = program.builtins[kind]
        first: i64 = program.cells.size
        try:
            for place in range(builtin.arity):
                check(syntax, builtin.letters[place], operand(syntax, call, place))
                push_long(program.cells, operand(syntax, call, place))
        except InputError as error:
            raise InputError(f"in {syntax.spelling(call)}: {error}") from None
        program.add_constraint(
            kind, first, self.annotations.claim, self.scanner.line, self.annotations.label()
        )
        return 0

    def kind_of_call(self, call: i64) -> i32:
        name: i32 = self.called.add(text_of(self.syntax, call), size_of(self.syntax, call))
        arity: i64 = arity_of(self.syntax, call)
        kind: i32 = self.kinds.get(name, arity, -1)
        if kind < 0:
            kind = len(self.program.builtins)
            self.program.builtins.append(builtin_named(self.called.word(name), arity))
            self.kinds.put(name, arity, kind)
        return kind

    def read_solve(self) -> cython.int:
        """False if the item names no goal."""
        syntax: Syntax = self.syntax
        for goal in range(syntax.terms.size):
            maximize: cython.bint = has_word(syntax, goal, b"maximize")
            optimize: cython.bint = maximize or has_word(syntax, goal, b"minimize")
            if optimize or has_word(syntax, goal, b"satisfy"):
                break
        else:
            return False
        self.annotations.read(1, goal)
        if optimize:
            self.program.objective, self.program.maximize = syntax.value(goal + 1), maximize
            check(syntax, ord("v"), self.program.objective)
        elif goal + 1 < syntax.terms.size:
            raise InputError("expected ';' after 'satisfy'")
        self.program.searches = self.annotations.phases()
        self.finished = True
        return True
