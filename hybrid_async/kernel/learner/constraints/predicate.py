"""control <=> function(items), for a Python function that never raises. It says nothing until the items are fixed."""

from collections.abc import Callable, Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import (
    Trail,
    because_at_least,
    because_at_most,
    imply,
    lower,
    upper,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64

CALL_WORK = cython.declare(i64, 500)


class Predicate(Explainer):
    def __init__(
        self, trail: Trail, items: Sequence[tuple[int, int]], function: Callable, control: i32
    ) -> None:
        Explainer.__init__(self, trail, SLOWEST)
        self.items, self.size = self.watch(items, True, True), len(items)
        self.function, self.control = function, control

    def propagate(self) -> cython.bint:
        for index in range(self.size):
            if lower(self.trail, self.items[index]) != upper(self.trail, self.items[index]):
                return True
        self.trail.work += CALL_WORK
        with cython.gil:
            holds: i32 = self.function([lower(self.trail, self.items[index]) for index in range(self.size)])
        return imply(self.trail, self.control ^ 1 ^ holds, self.cause, 0)

    def explain(self, event: i32, bound: i64) -> None:
        for index in range(self.size):
            because_at_least(self.trail, self.items[index], lower(self.trail, self.items[index]))
            because_at_most(self.trail, self.items[index], upper(self.trail, self.items[index]))
