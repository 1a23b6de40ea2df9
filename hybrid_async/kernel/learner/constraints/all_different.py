"""The items differ: raises lower bounds out of Hall intervals. Its mirror lowers the upper ones.

Items come by rising upper bound, and each takes the least free value that it can (Glover 1967). A run of taken values
that ends at the present upper bound is then a Hall interval, as in Puget (1998). A fixed item is one by itself, so
this alone enforces the constraint.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_by
from cython.cimports.hybrid_async.kernel.learner.constraints.all_different import Stretch
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOW, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import (
    Trail,
    at_least,
    because_at_least,
    because_at_most,
    lower,
    lower_before,
    upper,
    upper_before,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.libc.string import memmove, memset


def first_reaching(stretches: cython.pointer[Stretch], count: i32, value: i64) -> i32:
    first: i32 = 0
    while first < count:
        middle: i32 = (first + count) >> 1
        if stretches[middle].last < value:
            first = middle + 1
        else:
            count = middle
    return first


class HallIntervals(Explainer):
    def __init__(self, trail: Trail, items: Sequence[tuple[int, int]], redundant: cython.bint) -> None:
        Explainer.__init__(self, trail, SLOW)
        self.items, self.size, self.redundant = self.watch(items, True, True), len(items), redundant
        self.order, self.counts = self.copy_i32(range(self.size)), self.new_i32(self.size)
        self.highs = self.new_i64(self.size)
        self.taken = cython.cast(cython.pointer[Stretch], self.allocate(self.size, cython.sizeof(Stretch)))
        self.full = cython.cast(cython.pointer[Stretch], self.allocate(self.size, cython.sizeof(Stretch)))

    def propagate(self) -> cython.bint:
        for item in range(self.size):
            self.highs[item] = upper(self.trail, self.items[item])
        sort_by(self.order, self.size, self.highs)
        self.trail.work += 16 * self.size
        self.n_taken = self.n_full = 0
        for place in range(self.size):
            item = self.order[place]
            if upper(self.trail, self.items[item]) != self.highs[item]:
                return True  # it shares an integer with one that has moved, so there will be another run
            least: i64 = lower(self.trail, self.items[item])
            found: i32 = first_reaching(self.full, self.n_full, least)
            if found < self.n_full and self.full[found].first <= least:
                hall: Stretch = self.full[found]
                detail: i32 = self.trail.note(item, hall.first)
                self.trail.note(hall.last, least)
                if not at_least(self.trail, self.items[item], hall.last + 1, self.cause, detail):
                    return False
                least = hall.last + 1
            run: Stretch = self.taken[self.take(least)]
            if run.last == self.highs[item]:
                self.n_full = first_reaching(self.full, self.n_full, run.first) + 1
                self.full[self.n_full - 1] = run
        return True

    def take(self, least: i64) -> i32:
        """Give out the first free value from `least`. Answers the run that holds it."""
        place: i32 = first_reaching(self.taken, self.n_taken, least - 1)
        run = self.taken + place
        if place < self.n_taken and run.first <= least:
            run.last += 1
        else:
            memmove(run + 1, run, (self.n_taken - place) * cython.sizeof(Stretch))
            run[0] = Stretch(least, least)
            self.n_taken += 1
        if place + 1 < self.n_taken and run[1].first == run.last + 1:
            run.last = run[1].last
            self.n_taken -= 1
            memmove(run + 1, run + 2, (self.n_taken - place - 1) * cython.sizeof(Stretch))
        return place

    def explain(self, event: i32, bound: i64) -> None:
        """By the shortest Hall interval with the same end that the item's lower bound was in."""
        notes = self.trail.notes + self.trail.events[event].detail
        moved, first, last, least = notes[0], notes[1], notes[2], notes[3]
        memset(self.counts, 0, 4 * self.size)
        for item in range(self.size):
            if item != moved and upper_before(self.trail, self.items[item], event) <= last:
                start: i64 = lower_before(self.trail, self.items[item], event)
                if start >= first:
                    self.counts[last - start] += 1
        inside: i64 = 0
        for length in range(1, last - first + 2):
            inside += self.counts[length - 1]
            if inside >= length and last - length < least:
                first = last - length + 1
                break
        because_at_least(self.trail, self.items[moved], first)
        left: i64 = last - first + 1
        for item in range(self.size):
            if (
                left
                and item != moved
                and upper_before(self.trail, self.items[item], event) <= last
                and lower_before(self.trail, self.items[item], event) >= first
            ):
                because_at_least(self.trail, self.items[item], first)
                because_at_most(self.trail, self.items[item], last)
                left -= 1
        self.trail.work += 8 * self.size
