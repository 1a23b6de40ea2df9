"""The hard conditions, taken apart as far as they are conjunctions. No fact comes twice."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, breathe, pop, push
from cython.cimports.hybrid_async.lowering.terms.table import (
    CONSTANT,
    DISJUNCTION,
    NEGATION,
    Table,
    argument,
    arity,
    kind_of,
    least,
)


class Facts:
    def __init__(self, table: Table, conditions: Any, origins: Any) -> None:
        self.table, self.codes, self.origins, self.stated, self.stack = table, Ints(), Ints(), Ints(), Ints()
        terms: i32s = cython.cast(i32s, array_data(conditions))
        places: i32s = cython.cast(i32s, array_data(origins))
        for index in range(cython.cast(i64, len(conditions))):
            self.add(terms[index], True, places[index])
            breathe(index)

    def add(self, condition: i32, holds: cython.bint, origin: i32) -> cython.int:
        table = self.table
        self.stated.fill_to(table.size, 0)
        push(self.stack, 2 * condition + holds)
        while self.stack.size:
            code: i32 = pop(self.stack)
            term, truth, kind = code >> 1, code & 1, kind_of(table, code >> 1)
            if self.stated.at[term] & (1 << truth):
                continue
            self.stated.at[term] |= 1 << truth
            if self.stated.at[term] == 3 or (kind == CONSTANT and least(table, term) != truth):
                self.contradictory = True
            elif kind == NEGATION or (kind == DISJUNCTION and not truth):
                for place in range(arity(table, term) - 1, -1, -1):
                    push(self.stack, 2 * argument(table, term, place) + (kind == NEGATION and not truth))
            elif kind != CONSTANT:
                push(self.codes, code)
                push(self.origins, origin)
        return 0

    def drop(self, place: i64) -> None:
        """For a fact that the others imply. It may come again, should they be dropped for it."""
        self.stated.at[self.codes.at[place] >> 1] = 0
        self.codes.at[place] = -1

    def replace(self, place: i64, condition: i32) -> cython.int:
        """By one that is at least as strong, and that follows from the facts. It keeps its place if it can."""
        end: i64 = self.codes.size
        self.drop(place)
        self.add(condition, True, self.origins.at[place])
        if self.codes.size == end + 1:
            self.codes.at[place] = pop(self.codes)
            self.origins.size = end
        return 0

    def listed(self) -> list[tuple[Any, bool]]:
        """For Python: each term, and its truth value."""
        codes = [self.codes.at[place] for place in range(self.codes.size)]
        return [(self.table.view(code >> 1), bool(code & 1)) for code in codes if code >= 0]
