"""Sets of integers by number. Equal sets have one number, and a `Domain` is made only when it is asked for.

A *wide* set passes ±2^62. The arrays hold only its ends, cut off at that limit; its `Domain` is exact.
"""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.sets import EMPTY, greatest, is_wide, least, n_intervals
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, i64s, u64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, mixed, push, push_long
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memcmp

from hybrid_async.model.domain import Domain


class Sets:
    def __init__(self) -> None:
        self.starts, self.ends, self.pending = Ints(), Longs(), Longs()
        self.numbers, self.objects = PairMap(), []
        push(self.starts, 0)
        self.keep(cython.NULL, 0)  # EMPTY
        self.span(0, 1)  # ZERO_OR_ONE

    def keep(self, ends: i64s, size: i64) -> i32:
        for place in range(size):
            push_long(self.ends, ends[place])
        push(self.starts, self.ends.size)
        self.objects.append(None)
        return self.starts.size - 2

    def span(self, lo: i64, hi: i64) -> i32:
        if lo > hi:
            return EMPTY
        number: i32 = self.numbers.get(lo, hi, -1)
        if number < 0:
            ends = cython.declare(i64[2], [lo, hi])
            number = self.keep(ends, 2)
            self.numbers.put(lo, hi, number)
        return number

    def gather(self, lo: i64, hi: i64) -> cython.int:
        push_long(self.pending, lo)
        return push_long(self.pending, hi)

    def gather_set(self, number: i32, offset: i64) -> cython.int:
        for place in range(self.starts.at[number], self.starts.at[number + 1]):
            push_long(self.pending, self.ends.at[place] + offset)
        return spend(n_intervals(self, number))

    def gathered(self) -> i32:
        """The union of what was gathered since the last call."""
        ends: i64s = self.pending.at
        n_ends: i64 = self.pending.size
        self.pending.size = 0
        if not n_ends:
            return EMPTY
        for place in range(2, n_ends, 2):
            if ends[place] < ends[place - 2]:
                qsort(ends, n_ends // 2, 2 * cython.sizeof(i64), by_start)
                break
        size: i64 = 2
        for place in range(2, n_ends, 2):
            if ends[place] <= ends[size - 1] + 1:
                ends[size - 1] = max(ends[size - 1], ends[place + 1])
            else:
                ends[size], ends[size + 1] = ends[place], ends[place + 1]
                size += 2
        if size == 2:
            return self.span(ends[0], ends[1])
        hashed: u64 = 0
        for place in range(size):
            hashed = mixed(hashed, ends[place])
        while True:
            number: i32 = self.numbers.get(LIMIT + size, hashed, -1)
            if number < 0:
                number = self.keep(ends, size)
                self.numbers.put(LIMIT + size, hashed, number)
                return number
            if not memcmp(self.ends.at + self.starts.at[number], ends, size * cython.sizeof(i64)):
                return number
            hashed += 1

    def common(self, first: i32, second: i32) -> i32:
        if first == second:
            return first
        if first == EMPTY or second == EMPTY:
            return EMPTY
        if is_wide(self, first) or is_wide(self, second):
            return self.number(self.domain(first) & self.domain(second))
        ends: i64s = self.ends.at
        mine: i64 = self.starts.at[first]
        theirs: i64 = self.starts.at[second]
        while mine < self.starts.at[first + 1] and theirs < self.starts.at[second + 1]:
            lo, hi = max(ends[mine], ends[theirs]), min(ends[mine + 1], ends[theirs + 1])
            if lo <= hi:
                self.gather(lo, hi)
            if ends[mine + 1] < ends[theirs + 1]:
                mine += 2
            else:
                theirs += 2
        spend(n_intervals(self, first) + n_intervals(self, second))
        return self.gathered()

    def contains(self, number: i32, value: i64) -> cython.int:
        if number == EMPTY:
            return False
        if is_wide(self, number):
            return value in self.domain(number)
        ends: i64s = self.ends.at + self.starts.at[number]
        low: i64 = 0
        high: i64 = n_intervals(self, number) - 1
        while low < high:  # to the first interval that does not end before the value
            middle: i64 = (low + high) // 2
            if ends[2 * middle + 1] < value:
                low = middle + 1
            else:
                high = middle
        return ends[2 * low] <= value <= ends[2 * low + 1]

    def is_within(self, inner: i32, outer: i32) -> cython.int:
        """Neither is empty, and the outer one is not wide."""
        if n_intervals(self, outer) == 1:
            return least(self, outer) <= least(self, inner) and greatest(self, inner) <= greatest(self, outer)
        return self.common(inner, outer) == inner

    def number(self, domain: Domain) -> i32:
        if not domain or (domain.lo > -LIMIT and domain.hi < LIMIT):
            for lo, hi in domain.intervals:
                self.gather(lo, hi)
            return self.gathered()
        ends = cython.declare(i64[2])
        ends[0], ends[1] = [max(-LIMIT, min(end, LIMIT)) for end in (domain.lo, domain.hi)]
        number: i32 = self.keep(ends, 2)
        self.objects[number] = domain
        return number

    def domain(self, number: i32) -> Domain:
        if self.objects[number] is None:
            intervals = []
            for place in range(self.starts.at[number], self.starts.at[number + 1], 2):
                spend(1)
                intervals.append((self.ends.at[place], self.ends.at[place + 1]))
            self.objects[number] = Domain(intervals)
        return self.objects[number]


def by_start(first: cython.p_const_void, second: cython.p_const_void) -> cython.int:
    mine, theirs = cython.cast(i64s, first)[0], cython.cast(i64s, second)[0]
    return (mine > theirs) - (mine < theirs)
