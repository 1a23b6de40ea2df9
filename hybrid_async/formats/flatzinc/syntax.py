"""FlatZinc's brackets and atoms: one item's text becomes a list of terms, without recursion."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.program import Program, item_of, length_of
from cython.cimports.hybrid_async.formats.flatzinc.scanner import MINUS, SPACE, WORDY, Scanner
from cython.cimports.hybrid_async.formats.flatzinc.syntax import (
    SAFE_DIGITS,
    Bracket,
    arity_of,
    end_of,
    start_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.terms import (
    ARRAY,
    CALL,
    FLOAT,
    INTEGER,
    RANGE,
    SET,
    WORD,
    Kind,
    kind_of,
    term_of,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s, reserve, u8, u8s
from cython.cimports.hybrid_async.kernel.vectors import Longs, push_long
from cython.cimports.libc.stdlib import free

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.literals import literal
from hybrid_async.formats.text import MAX_DEPTH, quoted

_MAX_DEPTH = cython.declare(i64, MAX_DEPTH)


class Syntax:
    def __init__(self, scanner: Scanner, program: Program) -> None:
        self.scanner, self.program, self.terms, self.calls = scanner, program, Longs(), Longs()

    def __dealloc__(self) -> None:
        free(self.brackets)

    def read_terms(self) -> cython.int:
        """Those of the scanner's item. Outside brackets, names and punctuation stay as words."""
        scanner: Scanner = self.scanner
        terms: Longs = self.terms
        terms.size = self.calls.size = 0
        separated: cython.bint = True
        start: i64 = scanner.start
        while start < scanner.end:
            spend(1)
            end: i64 = scanner.token_end(start)
            first: u8 = scanner.text[start]
            last: u8 = scanner.text[end - 1]
            if last in b"([{":
                self.open(start, end, separated)
                separated = True
            elif first in b")]}":
                self.close(first)
                separated = False
            elif not self.depth:
                is_atom: cython.bint = first in b"[-+0123456789"
                push_long(terms, self.atom(start, end) if is_atom else self.new_call(WORD, start, end, 0))
            elif first == ord(",") and not separated:
                separated = True
            elif separated:
                push_long(terms, self.atom(start, end))
                separated = False
            elif last == ord("]"):
                terms.at[terms.size - 1] = self.cell(terms.at[terms.size - 1], self.atom(start, end))
            else:
                raise _not_separated(scanner.piece(start, end))
            start = scanner.blank_end(end)
        if self.depth:
            bracket: Bracket = self.brackets[self.depth - 1]
            opener = scanner.piece(bracket.start, bracket.end) + chr(bracket.mark)
            raise InputError(f"{quoted(opener)} is never closed")
        return 0

    def open(self, start: i64, end: i64, separated: cython.bint) -> cython.int:
        mark: u8 = self.scanner.text[end - 1]
        previous: i64 = self.terms.at[self.terms.size - 1] if self.terms.size else 0
        spaced: cython.bint = mark == ord("(") and end == start + 1  # its name may be the term before it
        if not self.depth:
            spaced = spaced and self.is_name(previous)
        elif separated:
            spaced = False
        elif not spaced or kind_of(previous) != CALL or arity_of(self, previous):
            raise _not_separated(self.scanner.piece(start, end))
        if self.depth >= _MAX_DEPTH:
            raise InputError(f"brackets pass the limit of {MAX_DEPTH:,} levels")
        room: i64s = cython.address(self.room)
        if not reserve(cython.address(self.brackets), room, self.depth + 1, cython.sizeof(Bracket)):
            raise MemoryError
        if spaced:
            self.terms.size -= 1
            start, end = start_of(self, previous), end_of(self, previous) + 1
        self.brackets[self.depth] = Bracket(start, end - 1, self.terms.size, mark)
        self.depth += 1
        return 0

    def close(self, mark: u8) -> cython.int:
        opener: u8 = ord("(") if mark == ord(")") else ord("[") if mark == ord("]") else ord("{")
        if not self.depth or self.brackets[self.depth - 1].mark != opener:
            raise InputError(f"this {chr(mark)!r} closes nothing")
        self.depth -= 1
        bracket: Bracket = self.brackets[self.depth]
        size: i64 = self.terms.size - bracket.base
        term: i64
        if mark == ord("}"):
            term = self.closed_set(bracket.base)
        elif mark == ord("]"):
            term = self.program.new_array(size)
            for place in range(bracket.base, self.terms.size):
                push_long(self.program.cells, self.terms.at[place])
        elif bracket.start < bracket.end:
            term = self.new_call(CALL, bracket.start, bracket.end, size)
            for place in range(bracket.base, self.terms.size):
                push_long(self.calls, self.terms.at[place])
        else:
            raise InputError("a name must come before '('")
        self.terms.size = bracket.base
        return push_long(self.terms, term)

    def closed_set(self, base: i64) -> i64:
        has_float: cython.bint = False
        for place in range(base, self.terms.size):
            if kind_of(self.terms.at[place]) == FLOAT:
                has_float = True
            elif kind_of(self.terms.at[place]) != INTEGER:
                raise InputError("a set may hold only integers")
        if has_float:
            return term_of(FLOAT, 0)
        for place in range(base, self.terms.size):
            self.program.sets.gather(self.terms.at[place], self.terms.at[place])
        return term_of(SET, self.program.sets.gathered())

    def new_call(self, kind: Kind, start: i64, end: i64, arity: i64) -> i64:
        push_long(self.calls, start)
        push_long(self.calls, end)
        push_long(self.calls, arity)
        return term_of(kind, self.calls.size - 3)

    def new_range(self, lo: i64, hi: i64) -> i64:
        push_long(self.program.cells, lo)
        push_long(self.program.cells, hi)
        return term_of(RANGE, self.program.cells.size - 2)

    def atom(self, start: i64, end: i64) -> i64:
        """The value of one token."""
        text: u8s = self.scanner.text
        lo: i64 = 0
        hi: i64 = 0
        if text[start] == ord("["):
            return self.flat_list(start)
        after: i64 = self.short_integer(start, cython.address(lo))
        if after > start:
            if after == end:
                return lo
            is_range: cython.bint = text[after] == ord(".") and text[after + 1] == ord(".")
            if is_range and self.short_integer(after + 2, cython.address(hi)) == end:
                return self.new_range(lo, hi)
        elif text[start] == ord('"'):
            return self.new_call(CALL, start, end, 0)
        else:
            name: i32 = self.program.names.find(text + start, end - start)
            if name >= 0:
                return self.program.meanings.at[name]
            if self.scanner.is_name(start, end):
                return self.new_call(CALL, start, end, 0)
        value = literal(self.scanner.piece(start, end))
        if isinstance(value, tuple):
            return self.new_range(value[0], value[1])
        return term_of(FLOAT, 0) if value is None else value

    def short_integer(self, start: i64, value: i64s) -> i64:
        """Where the first digits end, of those that are safe to add up. `start`, if there are none."""
        text: u8s = self.scanner.text
        first: i64 = start + (text[start] == ord("-"))
        end: i64 = first
        total: i64 = 0
        while ord("0") <= text[end] <= ord("9") and end < first + SAFE_DIGITS:
            total = 10 * total + (text[end] - ord("0"))
            end += 1
        value[0] = -total if first > start else total
        return end if end > first else start

    def flat_list(self, start: i64) -> i64:
        """A list that is one token. Its atoms add nothing to `cells`, so its items can go straight there."""
        scanner: Scanner = self.scanner
        cells: Longs = self.program.cells
        header: i64 = cells.size
        array: i64 = self.program.new_array(0)
        start = scanner.skip(start + 1, SPACE)
        while scanner.text[start] != ord("]"):
            spend(1)
            end: i64 = scanner.skip(start, WORDY | MINUS)
            after: i64 = scanner.skip(end, SPACE)
            if scanner.text[after] not in b",]":
                words = scanner.piece(start, scanner.find(after, b",]"))
                raise InputError(f"expected a value, not {quoted(words.strip())}")
            push_long(cells, self.atom(start, end))
            start = scanner.skip(after + (scanner.text[after] == ord(",")), SPACE)
        cells.at[header] = cells.size - header - 1
        return array

    def cell(self, array: i64, index: i64) -> i64:
        """`array[index]`, as older files write it."""
        program: Program = self.program
        if kind_of(array) == ARRAY and kind_of(index) == ARRAY and length_of(program, index) == 1:
            place: i64 = item_of(program, index, 0)
            if kind_of(place) == INTEGER:
                if not 1 <= place <= length_of(program, array):
                    raise InputError(f"the index {place} is outside 1..{length_of(program, array)}")
                return item_of(program, array, place - 1)
        raise InputError("only a declared array can be indexed, and only by an integer")

    def value(self, first: i64) -> i64:
        """What the terms from this place on come to."""
        count: i64 = self.terms.size - first
        term: i64 = self.terms.at[first] if count else 0
        if kind_of(term) != WORD:
            if count == 1:
                return term
        elif count == 1:
            return self.atom(start_of(self, term), end_of(self, term))
        elif count == 2 and kind_of(self.terms.at[first + 1]) != WORD:
            return self.cell(self.atom(start_of(self, term), end_of(self, term)), self.terms.at[first + 1])
        raise InputError("expected one value, then ';'")

    def is_name(self, term: i64) -> cython.int:
        return kind_of(term) == WORD and self.scanner.is_name(start_of(self, term), end_of(self, term))

    def spelling(self, term: i64) -> str:
        return self.scanner.piece(start_of(self, term), end_of(self, term))


def _not_separated(token: str) -> InputError:
    return InputError(f"expected a comma or a closing bracket before {quoted(token)}")
