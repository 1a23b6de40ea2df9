"""The first half of a learner's plan: its Booleans and integers, and the clauses on them.

An operand's values and its view's are inside ±2^62, so its offset fits in 64 bits. Nothing else is assumed to.
"""

from bisect import bisect_left
from collections.abc import Iterable
from operator import itemgetter
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, push, push_long
from cython.cimports.hybrid_async.lowering.learner.literals import (
    ALWAYS_FALSE,
    ALWAYS_TRUE,
    Pair,
    moved,
    negated,
)

from hybrid_async.lowering.presolve.aliases import image
from hybrid_async.model.domain import Domain

MOST_BOOLEANS = cython.declare(
    i64, 2**29
)  # so that a literal fits in 32 bits, with room for the learner's own
_END = itemgetter(1)


class Literals:
    def __init__(self) -> None:
        self.origin, self.lows, self.holed, self.words = -1, Longs(), {}, Ints()
        self.rungs, self.equalities, self.integers, self.is_rung = PairMap(), PairMap(), Ints(), Ints()
        self.linear_clauses = Longs()
        self.lows.fill_to(2, 0)
        self.new_literal()

    def new_literal(self, count: i64 = 1) -> i32:
        """The first of so many, which are 2 apart."""
        if self.n_booleans + count > MOST_BOOLEANS:
            raise MemoryError
        self.n_booleans += count
        self.integers.fill_to(self.n_booleans, 0)
        self.is_rung.fill_to(self.n_booleans, False)
        return 2 * (self.n_booleans - count)

    def new_interval(self, lo: i64, hi: i64) -> Pair:
        if lo == hi:
            return 0, lo
        push_long(self.lows, lo)
        push_long(self.lows, -hi)
        return self.lows.size - 2, 0

    def new_integer(self, domain: Domain) -> Pair:
        intervals: tuple = domain.intervals
        x: Pair = self.new_interval(intervals[0][0], intervals[len(intervals) - 1][1])
        for place in range(1, len(intervals)):
            self.holed[x[0] >> 1], first = domain, self.words.size
            self.short_clause(
                self.rung(x[0], intervals[place - 1][1] + 1) ^ 1, self.rung(x[0], intervals[place][0])
            )
            self.note_linear(first)
        return x

    def integer_of(self, literal: i32) -> Pair:
        """1 where it holds, and 0 elsewhere."""
        if literal <= ALWAYS_FALSE:
            return 0, 1 - literal
        boolean: i32 = literal >> 1
        x: Pair = (self.integers.at[boolean], 0)
        if not x[0]:
            x = self.new_interval(0, 1)
            self.integers.at[boolean] = x[0]
            if self.is_rung.at[boolean]:
                self.equate(2 * boolean, self.at_least(x, 1))
            else:
                self.rungs.put(x[0], 1, 2 * boolean)
                self.is_rung.at[boolean] = True
        return moved(negated(x), 1) if literal & 1 else x

    def lo(self, x: Pair) -> i64:
        return self.lows.at[x[0]] + x[1]

    def hi(self, x: Pair) -> i64:
        return x[1] - self.lows.at[x[0] ^ 1]

    def size(self, x: Pair) -> i64:
        domain = self.holed.get(x[0] >> 1) if len(self.holed) else None
        return 1 - self.lows.at[x[0] ^ 1] - self.lows.at[x[0]] if domain is None else domain.size

    def domain(self, x: Pair) -> Domain:
        domain = self.holed.get(x[0] >> 1)
        return (
            Domain([(self.lo(x), self.hi(x))])
            if domain is None
            else image(domain, -1 if x[0] & 1 else 1, x[1])
        )

    def at_least(self, x: Pair, value: i64) -> i32:
        if not self.lo(x) < value <= self.hi(x):
            return ALWAYS_TRUE if value <= self.lo(x) else ALWAYS_FALSE
        is_negated: cython.bint = x[0] & 1
        bound: i64 = 1 - (value - x[1]) if is_negated else value - x[1]
        domain = self.holed.get(x[0] >> 1) if len(self.holed) else None
        if domain is not None:
            bound = max(bound, domain.intervals[bisect_left(domain.intervals, bound, key=_END)][0])
        return self.rung(x[0] & ~1, bound) ^ is_negated

    def at_most(self, x: Pair, value: i64) -> i32:
        return ALWAYS_TRUE if value >= self.hi(x) else self.at_least(x, value + 1) ^ 1

    def equals(self, x: Pair, value: i64) -> i32:
        if not self.lo(x) <= value <= self.hi(x):
            return ALWAYS_FALSE
        integer, own = x[0] >> 1, x[1] - value if x[0] & 1 else value - x[1]
        literal: i32 = self.equalities.get(integer, own, -1)
        if literal >= 0:
            return literal
        if integer in self.holed and own not in self.holed[integer]:
            return ALWAYS_FALSE
        above, below = self.at_least((2 * integer, 0), own), self.at_most((2 * integer, 0), own)
        if above == ALWAYS_TRUE or below == ALWAYS_TRUE:
            literal = above + below
        else:
            literal, origin, self.origin = self.new_literal(), self.origin, -1
            first: i64 = self.words.size
            self.short_clause(literal ^ 1, above)
            self.short_clause(literal ^ 1, below)
            self.short_clause(literal, above ^ 1, below ^ 1)
            self.origin = origin
            self.note_linear(first)
        self.equalities.put(integer, own, literal)
        return literal

    def rung(self, view: i64, bound: i64) -> i32:
        literal: i32 = self.rungs.get(view, bound, -1)
        if literal < 0:
            literal = self.new_literal()
            self.rungs.put(view, bound, literal)
            self.is_rung.at[literal >> 1] = True
        return literal

    def n_words(self) -> int:
        return self.words.size

    def note_linear(self, first: i64) -> cython.int:
        """A relaxation has tighter rows than the clauses from this word on."""
        ranges = self.linear_clauses
        while ranges.size and ranges.at[ranges.size - 1] >= first:
            ranges.size -= 2
            first = min(first, ranges.at[ranges.size])
        push_long(ranges, first)
        return push_long(ranges, self.words.size)

    def add_clause(self, literals: i32s, size: i64) -> cython.int:
        """It may hold constants and repeats."""
        first: i64 = self.words.size
        for place in range(size):
            if literals[place] == ALWAYS_TRUE:
                self.words.size = first
                return 0
            if literals[place] != ALWAYS_FALSE:
                push(self.words, literals[place])
        return push(self.words, -2 - self.origin)

    def short_clause(self, a: i32, b: i32 = ALWAYS_FALSE, c: i32 = ALWAYS_FALSE) -> cython.int:
        literals = cython.declare(i32[3], [a, b, c])
        return self.add_clause(literals, 3)

    def clause(self, literals: Iterable[int]) -> None:
        listed: Ints = Ints(literals)
        self.add_clause(listed.at, listed.size)

    def clauses(self, matrix: Any) -> None:
        """One a row."""
        self.words.extend(np.column_stack([matrix, np.full(len(matrix), -2 - self.origin)]))

    def equate(self, a: i32, b: i32) -> cython.int:
        if a != b:
            self.short_clause(a ^ 1, b)
            self.short_clause(a, b ^ 1)
        return 0

    def conjunction(self, literals: Iterable[int]) -> int:
        """A literal that holds exactly where all of these do."""
        distinct = [each for each in dict.fromkeys(literals) if each != ALWAYS_TRUE]
        if len(distinct) < 2 or ALWAYS_FALSE in distinct:
            return ALWAYS_FALSE if ALWAYS_FALSE in distinct else sum(distinct)
        literal: i32 = self.new_literal()
        self.clause([literal, *[each ^ 1 for each in distinct]])
        for each in distinct:
            self.short_clause(literal ^ 1, each)
        return literal
