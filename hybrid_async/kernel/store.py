"""The domains of one box, and the trail that undoes their changes. Every change passes through here."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.domain import (
    REMOVED,
    Condition,
    Conditions,
    Domain,
    Var,
    Vars,
    at_or_above,
    at_or_below,
    contains,
    count_between,
    is_narrow,
    window,
)
from cython.cimports.hybrid_async.kernel.machine import (
    ALL_BITS,
    LIMIT,
    bit,
    i32,
    i64,
    i64s,
    lowest_bit,
    popcount,
    reserve,
    u64,
)
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.store import (
    Level,
    SavedCell,
    SavedDomain,
    announce,
    assign,
    move_bounds,
    remove,
    restrict,
    set_word,
    trail,
)
from cython.cimports.hybrid_async.kernel.vectors import breathe
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy


def bitset_span(of_model: bool) -> int:
    # Paths in checkpoints remove inner values from a model's domains up to this span, so it must never shrink.
    return 1 << 16 if of_model else 1 << 12


def flip_values(x: Var, lo: i64, hi: i64) -> None:
    first, last = lo - x.base, hi - x.base
    while first <= last:
        end = min(last, first | 63)
        x.bits[first >> 6] ^= (ALL_BITS >> (63 - (end - first))) << (first & 63)
        first = end + 1


class Store(Owner):
    def __init__(self, lows: Any, highs: Any, holes: dict, n_model_vars: i32) -> None:
        """`holes` has the intervals of each variable that has several. The model's variables come first.

        A domain that spans too many values keeps only its bounds.
        """
        lows, highs = np.ascontiguousarray(lows, np.int64), np.ascontiguousarray(highs, np.int64)
        self.n_vars, self.n_model_vars = len(lows), n_model_vars
        self.vars = cython.cast(Var, self.allocate(self.n_vars, cython.sizeof(Domain)))
        self.changed = cython.cast(Vars, self.allocate(self.n_vars + 1, cython.sizeof(Var)))
        if not self.grow_trail():
            raise MemoryError
        low, high = cython.cast(i64s, array_data(lows)), cython.cast(i64s, array_data(highs))
        model_span: i64 = bitset_span(True)
        other_span: i64 = bitset_span(False)
        x: Var
        for index in range(self.n_vars):
            x = self.vars + index
            x.index, x.lo, x.hi = index, low[index], high[index]
            x.base, x.size = x.lo, x.hi - x.lo + 1
            if x.size <= (model_span if index < n_model_vars else other_span):
                x.bits = cython.address(x.word) if x.size <= 64 else self.new_u64(x.size // 64 + 2)
                flip_values(x, x.lo, x.hi)
            breathe(index)
        for var, intervals in holes.items():
            x = self.vars + cython.cast(i32, var)
            for place in range(1, len(intervals) if x.bits else 0):
                flip_values(x, intervals[place - 1][1] + 1, intervals[place][0] - 1)
                x.size -= intervals[place][0] - intervals[place - 1][1] - 1

    def __dealloc__(self) -> None:
        free(self.saved_domains)
        free(self.saved_cells)
        free(self.levels)
        free(self.requests)

    def grow_trail(self) -> cython.bint:
        return reserve(
            cython.address(self.saved_domains),
            cython.address(self.domain_room),
            self.n_domains + self.n_vars + 1,
            cython.sizeof(SavedDomain),
        )

    def push(self) -> None:
        if not self.level:  # the root's changes are never undone
            self.n_domains = 0
        if not self.grow_trail() or not reserve(
            cython.address(self.levels), cython.address(self.level_room), self.level + 1, cython.sizeof(Level)
        ):
            self.out_of_memory = True
            return
        self.levels[self.level] = Level(self.n_domains, self.n_cells)
        self.level += 1
        self.epoch += 1

    def undo_to(self, level: i64) -> None:
        if level >= self.level:
            return
        while self.n_changed:
            self.n_changed -= 1
            self.changed[self.n_changed].events = 0
        target: Level = self.levels[level]
        for index in range(self.n_domains - 1, target.n_domains - 1, -1):
            saved = self.saved_domains + index
            x: Var = saved.x
            x.lo, x.hi, x.size, x.word = saved.lo, saved.hi, saved.size, saved.word
        for index in range(self.n_cells - 1, target.n_cells - 1, -1):
            self.saved_cells[index].cell[0] = self.saved_cells[index].value
        self.n_domains, self.n_cells, self.level = target.n_domains, target.n_cells, level
        self.epoch += 1

    def grow_cells(self) -> cython.bint:
        if not reserve(
            cython.address(self.saved_cells),
            cython.address(self.cell_room),
            self.n_cells + 1,
            cython.sizeof(SavedCell),
        ):
            self.out_of_memory = True
        return not self.out_of_memory

    def set_bounds(self, x: Var, lo: i64, hi: i64) -> cython.bint:
        """Needs x.lo <= lo and hi <= x.hi, one of them strictly."""
        if lo > hi:
            return False
        if is_narrow(x):
            return set_word(
                self, x, x.word & (ALL_BITS << (lo - x.base)) & (ALL_BITS >> (63 - (hi - x.base)))
            )
        lo, hi = at_or_above(x, lo), at_or_below(x, hi)
        if lo > hi:
            return False
        trail(self, x)
        if lo == hi or x.size == x.hi - x.lo + 1:
            x.size = hi - lo + 1
        else:
            x.size -= count_between(x, x.lo, lo - 1) + count_between(x, hi + 1, x.hi)
        move_bounds(self, x, lo, hi)
        return True

    def drop(self, x: Var, value: i64) -> cython.bint:
        """Remove a value that is present."""
        if is_narrow(x):
            return set_word(self, x, x.word ^ bit(value - x.base))
        if value == x.lo:
            return self.set_bounds(x, value + 1, x.hi)
        if value == x.hi:
            return self.set_bounds(x, x.lo, value - 1)
        if x.bits:
            trail(self, x)
            announce(self, x, REMOVED)
            word = x.bits + ((value - x.base) >> 6)
            assign(self, cython.cast(i64s, word), word[0] ^ bit(value - x.base))
            x.size -= 1
            self.work += 8
        return True

    def keep(self, x: Var, start: i64, mask: u64) -> cython.bint:
        """Of the 64 values from `start`, keep only those in `mask`."""
        doomed: u64 = window(x, start) & ~mask
        if not doomed:
            return True
        if is_narrow(x):
            shift = start - x.base
            return set_word(self, x, x.word ^ (doomed << shift if shift >= 0 else doomed >> -shift))
        if x.bits:
            return self.drop_many(x, start, doomed)
        while doomed:
            if not remove(self, x, start + lowest_bit(doomed)):
                return False
            doomed &= doomed - 1
        # A wide domain ignored its inner values, and its upper bound may have come down onto one.
        while 0 <= x.hi - start < 64 and not mask & bit(x.hi - start):
            if not self.drop(x, x.hi):
                return False
        return True

    def drop_many(self, x: Var, start: i64, doomed: u64) -> cython.bint:
        """Remove from a long domain some of the 64 values from `start`, all of them present."""
        if popcount(doomed) == x.size:
            return False
        trail(self, x)
        x.size -= popcount(doomed)
        place: i64 = start - x.base + lowest_bit(doomed)
        doomed >>= lowest_bit(doomed)
        word = x.bits + (place >> 6)
        assign(self, cython.cast(i64s, word), word[0] ^ (doomed << (place & 63)))
        spilt: u64 = doomed >> 1 >> (63 - (place & 63))
        if spilt:
            assign(self, cython.cast(i64s, word + 1), word[1] ^ spilt)
        lo: i64 = x.lo if contains(x, x.lo) else at_or_above(x, x.lo + 1)
        move_bounds(self, x, lo, x.hi if contains(x, x.hi) else at_or_below(x, x.hi - 1))
        self.work += 10
        return True

    def remove_range(self, x: Var, lo: i64, hi: i64) -> cython.bint:
        if lo > hi or lo > x.hi or hi < x.lo:
            return True
        if lo <= x.lo:
            return hi < x.hi and self.set_bounds(x, hi + 1, x.hi)
        if hi >= x.hi:
            return self.set_bounds(x, x.lo, lo - 1)
        while x.bits and lo <= hi:
            self.keep(x, lo, ALL_BITS << (hi - lo + 1) if hi - lo < 63 else 0)
            lo += 64
        return True

    def keep_common(self, x: Var, y: Var, offset: i64) -> cython.bint:
        """Keep in x only the values of y + offset."""
        if not restrict(self, x, y.lo + offset, y.hi + offset):
            return False
        if y.size == y.hi - y.lo + 1:
            return True
        if not x.bits:
            return restrict(
                self, x, at_or_above(y, x.lo - offset) + offset, at_or_below(y, x.hi - offset) + offset
            )
        start = x.lo
        while start <= x.hi:
            if not self.keep(x, start, window(y, start - offset)):
                return False
            start += 64
        return True

    def impose(self, condition: Conditions) -> cython.bint:
        x: Var = self.vars + condition.var
        if condition.negated:
            return remove(self, x, condition.lo)
        return restrict(self, x, condition.lo, condition.hi)

    def intervals(self, var: i32) -> list[tuple[int, int]]:
        """A domain, for Python."""
        if not 0 <= var < self.n_vars:
            raise IndexError(var)
        x: Var = self.vars + var
        if x.size == x.hi - x.lo + 1:
            return [(x.lo, x.hi)]
        found = []
        lo = x.lo
        while lo != LIMIT:
            hi = lo
            while contains(x, hi + 1):
                hi += 1
            found.append((lo, hi))
            lo = at_or_above(x, hi + 1)
        return found

    def copy_domains(self, count: i32) -> tuple[Any, Any]:
        """The first domains, for Python: a row each (lo, hi, base, first word or -1 if it has no hole), and words."""
        count = min(count, self.n_vars)
        table = np.empty((count, 4), np.int64)
        row: i64s = cython.cast(i64s, array_data(table))
        n_words: i64 = 0
        x: Var
        for index in range(count):
            x = self.vars + index
            row[4 * index], row[4 * index + 1], row[4 * index + 2], row[4 * index + 3] = (
                x.lo,
                x.hi,
                x.base,
                -1,
            )
            if x.size != x.hi - x.lo + 1:
                row[4 * index + 3] = n_words
                n_words += (x.hi - x.base) // 64 + 1
        words = np.empty(n_words, np.uint64)
        word: i64s = cython.cast(i64s, array_data(words))
        for index in range(count):
            x = self.vars + index
            if row[4 * index + 3] >= 0:
                memcpy(word + row[4 * index + 3], x.bits, 8 * ((x.hi - x.base) // 64 + 1))
        return table, words

    def narrow(self, var: i32, lo: i64, hi: i64, negated: cython.bint = False) -> bool:
        """`impose`, for Python."""
        if not 0 <= var < self.n_vars:
            raise IndexError(var)
        condition: Condition = Condition(var, negated, lo, hi)
        return self.impose(cython.address(condition))
