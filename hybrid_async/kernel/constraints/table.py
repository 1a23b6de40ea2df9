"""x matches one of the rows, by Compact-Table: domain consistency, and bounds for a wide variable.

Forbidden rows prune only once a single variable is unfixed.
"""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.constraints.member import first_reaching
from cython.cimports.hybrid_async.kernel.constraints.table import Column, Slot
from cython.cimports.hybrid_async.kernel.domain import REMOVED, Var, contains, is_fixed
from cython.cimports.hybrid_async.kernel.local.graph import Formula, Graph, input_value
from cython.cimports.hybrid_async.kernel.machine import ALL_BITS, LIMIT, bit, i32, i32s, i64, i64s, u64, u64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.propagator import HEAVY, LINEAR, Propagator, entail
from cython.cimports.hybrid_async.kernel.store import Store, assign, remove, restrict
from cython.cimports.libc.string import memset

MOST_DENSE_VALUES = cython.declare(
    i64, 1024
)  # of a column with a bitset for each: an eighth of a byte a row each


def ranked(column: Any, star: int) -> tuple[Any, Any]:
    """A column's distinct values in order, and each row's place among them. Counting beats sorting."""
    lo, hi = int(column.min()), int(column.max())
    if lo == star and hi != star:
        named = column != star
        values, places = ranked(column[named], star)
        every = np.zeros(len(column), np.int64)
        every[named] = places + 1
        return np.concatenate([[star], values]), every
    if hi - lo > 4 * len(column) + 1024:
        return np.unique(column, return_inverse=True)
    offsets = column - lo
    present = np.bincount(offsets) > 0
    return present.nonzero()[0] + lo, (present.cumsum() - 1)[offsets]


class RowSets(Owner):
    """A table as bitsets. It never changes, so constraints and workers share it."""

    def __init__(self, rows: Any, star: int) -> None:
        self.n_rows, self.width = rows.shape
        self.n_words = (self.n_rows + 63) // 64
        self.columns = cython.cast(cython.pointer[Column], self.allocate(self.width, cython.sizeof(Column)))
        for index in range(self.width):
            values, places = ranked(rows[:, index], star)
            column = self.columns + index
            column.starred = values[0] == star  # the star sorts first
            column.values, column.n_values = (
                self.copy_i64(values[column.starred :]),
                len(values) - column.starred,
            )
            places = np.ascontiguousarray(places - column.starred, np.int64)
            if column.n_values > MOST_DENSE_VALUES:
                order = np.argsort(places, kind="stable")
                column.row_numbers = self.copy_i32(order)
                column.starts = self.copy_i32(np.searchsorted(places[order], np.arange(column.n_values + 1)))
            else:
                column.rows = self.new_u64(column.n_values * self.n_words)
            column.stars = self.new_u64(self.n_words)
            place_of_row: i64s = cython.cast(i64s, array_data(places))
            for row in range(self.n_rows):
                if place_of_row[row] < 0:
                    column.stars[row >> 6] |= bit(row)
                elif column.rows:
                    column.rows[place_of_row[row] * self.n_words + (row >> 6)] |= bit(row)

    def place_of(self, column: i32, value: i64) -> i64:
        """Among the column's values; -1 if no row names it."""
        found = self.columns + column
        place = first_reaching(found.values, found.n_values, value)
        return place if place < found.n_values and found.values[place] == value else -1


class CompactTable(Propagator):
    def __init__(
        self, store: Store, variables: Sequence[int], table: RowSets, forbidden: cython.bint
    ) -> None:
        """The variables are distinct, and the table has a row and a column at least."""
        self.table, self.forbidden, self.n_live_words = table, forbidden, table.n_words
        self.priority, self.idempotent = (LINEAR if table.n_words <= 8 else HEAVY), not forbidden
        self.live, self.mask = self.new_u64(table.n_words), self.new_u64(table.n_words)
        self.words = self.copy_i32(range(table.n_words))
        for word in range(table.n_words):
            self.live[word] = ALL_BITS >> max(0, 64 * (word + 1) - table.n_rows)
        self.slots = cython.cast(cython.pointer[Slot], self.allocate(table.width, cython.sizeof(Slot)))
        for index in range(table.width):
            column = table.columns + index
            x: Var = self.watch(store, variables[index], REMOVED, -1)
            present: i32s = self.new_i32(2 * column.n_values + 1)
            for place in range(column.n_values):
                present[place] = place
            self.slots[index] = Slot(x, column, present, column.n_values, -1, present + column.n_values)
            self.idempotent = self.idempotent and x.bits != cython.NULL

    def propagate(self, store: Store) -> cython.bint:
        n_changed: i32 = 0
        changed: i32 = -1
        for index in range(self.table.width):
            if self.slots[index].x.size != self.slots[index].seen_size:
                n_changed += 1 if self.slots[index].seen_size >= 0 else 2
                changed = index
                self.update(store, self.slots + index)
                if not self.n_live_words:
                    return self.forbidden and entail(store, self)
        if self.forbidden:
            return self.avoid_rows(store)
        unfixed: i32 = 0
        for index in range(self.table.width):
            slot = self.slots + index
            # Values of the only variable that changed have lost no row.
            settled: cython.bint = is_fixed(slot.x) or (
                n_changed == 1 and index == changed and slot.x.bits != cython.NULL
            )
            if not settled and not self.keep_supported(store, slot):
                return False
            unfixed += not is_fixed(slot.x)
        return unfixed > 1 or not self.idempotent or entail(store, self)

    def update(self, store: Store, slot: cython.pointer[Slot]) -> None:
        """Drop the rows that name a value which has left the domain."""
        column, before = slot.column, slot.n_present
        left = before
        for place in range(before - 1, -1, -1):
            candidate: i32 = slot.present[place]
            if not contains(slot.x, column.values[candidate]):
                left -= 1
                slot.present[place], slot.present[left] = slot.present[left], candidate
        store.work += 8 + 2 * before
        assign(store, cython.address(slot.seen_size), slot.x.size)
        if left == before:
            return
        assign(store, cython.address(slot.n_present), left)
        n_words = self.table.n_words
        by_removal: cython.bint = before - left < left + column.starred
        first: i64 = left if by_removal else 0
        end: i64 = before if by_removal else left
        if column.rows and end - first == 1 and (by_removal or not column.starred):
            self.intersect(store, column.rows + slot.present[first] * n_words, by_removal)
            return
        for place in range(self.n_live_words):
            self.mask[self.words[place]] = 0 if by_removal else column.stars[self.words[place]]
        for index in range(first, end):
            candidate = slot.present[index]
            if column.rows:
                rows: u64s = column.rows + candidate * n_words
                for place in range(self.n_live_words):
                    self.mask[self.words[place]] |= rows[self.words[place]]
                store.work += self.n_live_words
            else:
                for place in range(column.starts[candidate], column.starts[candidate + 1]):
                    self.mask[column.row_numbers[place] >> 6] |= bit(column.row_numbers[place])
                store.work += 1 + column.starts[candidate + 1] - column.starts[candidate]
        self.intersect(store, self.mask, by_removal)

    def intersect(self, store: Store, rows: u64s, inverted: cython.bint) -> None:
        flip: u64 = ALL_BITS if inverted else 0
        size = self.n_live_words
        store.work += 2 * size
        for place in range(size - 1, -1, -1):
            word: i32 = self.words[place]
            kept: u64 = self.live[word] & (rows[word] ^ flip)
            if kept != self.live[word]:
                assign(store, cython.cast(i64s, self.live + word), kept)
                if not kept:
                    size -= 1
                    self.words[place], self.words[size] = self.words[size], word
        if size != self.n_live_words:
            assign(store, cython.address(self.n_live_words), size)

    def meets(self, store: Store, rows: u64s, residue: i32s) -> cython.bint:
        if self.live[residue[0]] & rows[residue[0]]:
            return True
        store.work += self.n_live_words
        for place in range(self.n_live_words):
            if self.live[self.words[place]] & rows[self.words[place]]:
                residue[0] = self.words[place]
                return True
        return False

    def supports(self, store: Store, slot: cython.pointer[Slot], candidate: i32) -> cython.bint:
        """Whether a live row names this value."""
        column = slot.column
        if column.rows:
            return self.meets(store, column.rows + candidate * self.table.n_words, slot.residues + candidate)
        for place in range(column.starts[candidate], column.starts[candidate + 1]):
            store.work += 1
            if self.live[column.row_numbers[place] >> 6] & bit(column.row_numbers[place]):
                return True
        return False

    def keep_supported(self, store: Store, slot: cython.pointer[Slot]) -> cython.bint:
        column, x = slot.column, slot.x
        if column.starred and self.meets(store, column.stars, slot.residues + column.n_values):
            return True
        left = slot.n_present
        store.work += 3 * left
        unnamed: cython.bint = x.size > left  # the domain has values that no row names
        least: i64 = LIMIT
        most: i64 = -LIMIT
        for place in range(left - 1, -1, -1):
            candidate: i32 = slot.present[place]
            value = column.values[candidate]
            if self.supports(store, slot, candidate):
                least, most = min(least, value), max(most, value)
                continue
            left -= 1
            slot.present[place], slot.present[left] = slot.present[left], candidate
            if not remove(store, x, value):
                return False
        if unnamed:
            if not restrict(store, x, least, most):
                return False
            for place in range(1, column.n_values if x.bits else 0):
                if not store.remove_range(x, column.values[place - 1] + 1, column.values[place] - 1):
                    return False
        if left != slot.n_present:
            assign(store, cython.address(slot.n_present), left)
        if x.size != slot.seen_size:
            assign(store, cython.address(slot.seen_size), x.size)
        return True

    def avoid_rows(self, store: Store) -> cython.bint:
        slot: cython.pointer[Slot] = cython.NULL
        for index in range(self.table.width):
            if not is_fixed(self.slots[index].x):
                if slot:
                    return True
                slot = self.slots + index
        if not slot:
            return False
        column = slot.column
        if self.meets(store, column.stars, slot.residues + column.n_values):
            return False
        for place in range(slot.n_present):
            candidate: i32 = slot.present[place]
            if self.supports(store, slot, candidate) and not remove(store, slot.x, column.values[candidate]):
                return False
        return True


class RowMatch(Formula):
    """1 if the inputs match a row, else 0."""

    def __init__(self, table: RowSets) -> None:
        self.table = table
        self.sets = cython.cast(cython.pointer[u64s], self.allocate(table.width, cython.sizeof(u64s)))
        self.spare = self.new_u64(table.width * table.n_words)

    def update(self, graph: Graph, position: i64, old: i64, new: i64) -> i64:
        graph.work += 8 * self.table.width + 2 * self.table.n_words
        return self.reset()

    def reset(self) -> i64:
        n_words = self.table.n_words
        for index in range(self.table.width):
            column = self.table.columns + index
            place: i64 = self.table.place_of(index, input_value(self, index))
            if place < 0 and not column.starred:
                return 0
            if place < 0 or column.rows:
                self.sets[index] = column.stars if place < 0 else column.rows + place * n_words
                continue
            self.sets[index] = self.spare + index * n_words
            memset(self.sets[index], 0, 8 * n_words)
            for each in range(column.starts[place], column.starts[place + 1]):
                self.sets[index][column.row_numbers[each] >> 6] |= bit(column.row_numbers[each])
        for word in range(n_words):
            rows: u64 = ALL_BITS
            for index in range(self.table.width):
                rows &= self.table.columns[index].stars[word] | self.sets[index][word]
                if not rows:
                    break
            if rows:
                return 1
        return 0
