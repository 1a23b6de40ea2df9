"""result >= min(items). The other half of a minimum is edges, and a maximum is the minimum of the negations."""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import (
    NONE,
    Trail,
    at_least,
    at_most,
    because_at_least,
    because_at_most,
    event_of,
    lower,
    upper,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64


class Minimum(Explainer):
    def __init__(self, trail: Trail, result: tuple[int, int], items: Sequence[tuple[int, int]]) -> None:
        Explainer.__init__(self, trail)
        self.result, self.items = self.watch([result], False, True)[0], self.watch(items, True, False)
        self.size = len(items)

    def propagate(self) -> cython.bint:
        most: i64 = upper(self.trail, self.result)
        least: i64 = LIMIT
        support: i32 = NONE
        n_supports: i32 = 0
        for index in range(self.size):
            bound: i64 = lower(self.trail, self.items[index])
            least = min(least, bound)
            if bound <= most:
                support, n_supports = index, n_supports + 1
        self.trail.work += self.size
        if not at_least(self.trail, self.result, least, self.cause, NONE):
            return False
        # An item that shares the result's integer may just have risen, and then there will be another run.
        if n_supports != 1 or lower(self.trail, self.items[support]) > most:
            return True
        return at_most(self.trail, self.items[support], most, self.cause, support)

    def explain(self, event: i32, bound: i64) -> None:
        support: i32 = self.trail.events[event].detail
        least: i64
        if support == NONE:
            least = bound + self.result.offset
        else:  # the others lie above the result's upper bound
            least = self.items[support].offset - self.trail.events[event].bound + 1
            because_at_most(self.trail, self.result, least - 1)
        for index in range(self.size):
            if index != support:
                because_at_least(self.trail, self.items[index], least)

    def link(self, event: i32) -> i32:
        support: i32 = self.trail.events[event].detail
        if support == NONE:
            return 0
        bound: i64 = self.trail.events[event].bound
        self.explain(event, bound)
        return event_of(
            self.trail, self.result.view ^ 1, bound - self.items[support].offset + self.result.offset
        )
