"""Some literal of `chosen` holds, and each that does has result >= its cell. An element is this, and its mirror.

It prunes bounds only.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import (
    NONE,
    Operand,
    Trail,
    at_least,
    at_most,
    because,
    because_at_least,
    because_at_most,
    event_of,
    imply,
    lower,
    lower_before,
    true_before,
    upper,
    upper_before,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64

# A result that has risen so often in one level is creeping. It waits for a chosen cell, which shows the cycle.
LONGEST_STREAK = cython.declare(i32, 100)


class Element(Explainer):
    def __init__(
        self, trail: Trail, result: tuple[int, int], chosen: Sequence[int], cells: Sequence[tuple[int, int]]
    ) -> None:
        Explainer.__init__(self, trail)
        self.result, self.cells = self.watch([result], False, True)[0], self.watch(cells, True, False)
        self.chosen, self.size = self.copy_i32(chosen), len(cells)
        self.watched_literals += [*chosen, *[literal ^ 1 for literal in chosen]]

    def propagate(self) -> cython.bint:
        """A detail is NONE, or twice a cell's number, plus 1 if the event is on the result."""
        most: i64 = upper(self.trail, self.result)
        least: i64 = LIMIT
        self.trail.work += 2 * self.size
        for index in range(self.size):
            truth: i32 = self.trail.truth[self.chosen[index]]
            if truth < 0:
                continue
            bound: i64 = lower(self.trail, self.cells[index])
            if truth:
                return at_least(self.trail, self.result, bound, self.cause, 2 * index + 1) and at_most(
                    self.trail, self.cells[index], most, self.cause, 2 * index
                )
            if bound <= most:
                least = min(least, bound)
            elif not imply(self.trail, self.chosen[index] ^ 1, self.cause, 2 * index):
                return False
        last = self.trail.events + self.trail.views[self.result.view].event
        if last.streak >= LONGEST_STREAK and last.level == self.trail.level:
            return True
        return at_least(self.trail, self.result, least, self.cause, NONE)

    def explain(self, event: i32, bound: i64) -> None:
        detail: i32 = self.trail.events[event].detail
        if detail == NONE:
            least: i64 = bound + self.result.offset
            for index in range(self.size):
                cell: Operand = self.cells[index]
                if self.trail.root_lo[cell.view] + cell.offset >= least:
                    continue
                if true_before(self.trail, self.chosen[index] ^ 1, event):
                    because(self.trail, self.chosen[index] ^ 1)
                else:
                    because_at_least(self.trail, cell, least)
            self.trail.work += 2 * self.size
            return
        cell = self.cells[detail >> 1]
        if self.trail.events[event].literal != NONE:
            least = min(
                lower_before(self.trail, cell, event), upper_before(self.trail, self.result, event) + 1
            )
            least = max(least, self.trail.root_lo[cell.view] + cell.offset)
            because_at_least(self.trail, cell, least)
            because_at_most(self.trail, self.result, least - 1)
            return
        because(self.trail, self.chosen[detail >> 1])
        if detail & 1:
            because_at_least(self.trail, cell, bound + self.result.offset)
        else:
            because_at_most(self.trail, self.result, cell.offset - bound)

    def link(self, event: i32) -> i32:
        detail: i32 = self.trail.events[event].detail
        if detail == NONE:
            return 0
        because(self.trail, self.chosen[detail >> 1])
        cell: Operand = self.cells[detail >> 1]
        bound: i64 = self.trail.events[event].bound
        if detail & 1:
            return event_of(self.trail, cell.view, bound + self.result.offset - cell.offset)
        return event_of(self.trail, self.result.view ^ 1, bound - cell.offset + self.result.offset)
