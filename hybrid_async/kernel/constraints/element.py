"""result == cells[index - first], with the index in range.

Domain consistency on the index, and on a result of short span. A cell is pruned only once it is chosen.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.domain import (
    REMOVED,
    Var,
    after,
    contains,
    intersects,
    is_fixed,
    window,
)
from cython.cimports.hybrid_async.kernel.local.graph import Formula, Graph, input_value
from cython.cimports.hybrid_async.kernel.machine import LIMIT, bit, i32, i64
from cython.cimports.hybrid_async.kernel.propagator import LINEAR, Propagator
from cython.cimports.hybrid_async.kernel.store import Store, remove, restrict

MOST_WORDS = cython.declare(i64, 16)


class Element(Propagator):
    def __init__(self, store: Store, index: i32, first: i64, cells: Sequence[int], result: i32) -> None:
        self.index, self.result = (
            self.watch(store, index, REMOVED, -1),
            self.watch(store, result, REMOVED, -1),
        )
        self.cells, self.first, self.priority = self.variables(store, cells), first, LINEAR
        self.size = len(cells)
        for place in range(self.size):
            if not is_fixed(self.cells[place]):
                self.watch(store, cells[place], REMOVED, -1)
        if (self.result.hi - self.result.lo) // 64 < MOST_WORDS:
            self.reachable = self.new_u64((self.result.hi - self.result.lo) // 64 + 1)

    def propagate(self, store: Store) -> cython.bint:
        index, result = self.index, self.result
        cell: Var
        if not restrict(store, index, self.first, self.first + self.size - 1):
            return False
        if is_fixed(index):
            cell = self.cells[index.lo - self.first]
            return store.keep_common(result, cell, 0) and store.keep_common(cell, result, 0)
        start = result.lo
        words = (result.hi - start) // 64 + 1 if self.reachable else 0
        for word in range(words):
            self.reachable[word] = 0
        least: i64 = LIMIT
        most: i64 = -LIMIT
        store.work += 6 * index.size
        value = index.lo
        while value != LIMIT:
            cell = self.cells[value - self.first]
            if contains(result, cell.lo) if is_fixed(cell) else intersects(cell, result, 0):
                least, most = min(least, cell.lo), max(most, cell.hi)
                if words and is_fixed(cell):
                    self.reachable[(cell.lo - start) >> 6] |= bit(cell.lo - start)
                else:
                    for word in range(words):
                        self.reachable[word] |= window(cell, start + 64 * word)
            elif not remove(store, index, value):
                return False
            value = after(index, value)
        for word in range(words):
            if not store.keep(result, start + 64 * word, self.reachable[word]):
                return False
        return restrict(store, result, least, most)


class ChosenValue(Formula):
    """Inputs: the index, which is clamped into range, then the cells unless they are given as constants."""

    def __init__(self, size: i64, constants: Sequence[int] | None) -> None:
        self.size = size
        if constants is not None:
            self.constants = self.copy_i64(constants)

    def chosen(self) -> i64:
        return max(0, min(input_value(self, 0), self.size - 1))

    def reset(self) -> i64:
        return self.constants[self.chosen()] if self.constants else input_value(self, 1 + self.chosen())

    def update(self, graph: Graph, position: i64, old: i64, new: i64) -> i64:
        return self.reset()

    def depends_on(self, position: i64) -> cython.bint:
        return position == 0 or position == 1 + self.chosen()
