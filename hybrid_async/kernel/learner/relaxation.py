"""The learner's side of a linear relaxation: it solves a program within its bounds, and propagates the duals' row.

That row is a sum of the pool's, in whole numbers that fit in 61 bits. Its propagation is exact, and gives both the
bound on the cost and the fixing by reduced costs. The program's point only guides.
"""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import FALSE, NONE, Trail, because, because_view, imply
from cython.cimports.hybrid_async.kernel.linear.program import Program
from cython.cimports.hybrid_async.kernel.linear.simplex import OPTIMAL, UNFINISHED, Ending
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, i64s, magnitude
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.libc.math import INFINITY

SCALE = cython.declare(f64, 2.0**40)  # of the duals, where the rows allow it
MOST_CALLS = cython.declare(i32, 4)  # for one box below the root
STEPS_A_UNIT = cython.declare(i64, 3)  # the simplex counts finer steps than the trail
TOLERANCE = cython.declare(f64, 1e-5)
# An explanation first drops the gains that are under this part of what it can spare.
SHARES = cython.declare(i64, 8)


class Relaxation(Explainer):
    def __init__(self, trail: Trail) -> None:
        Explainer.__init__(self, trail, SLOWEST)

    def attach(self, codes: Any, bases: Any, program: Program, cutter: Callable[[], bool] | None) -> None:
        """Column 0 is the cost. At an optimum of the root, `cutter` may add to the pool. It does not raise."""
        count: i32 = len(codes)
        self.codes, self.bases, self.n_columns = self.copy_i32(codes), self.copy_i64(bases), count
        self.program, self.cutter, self.values, self.weight = (
            program,
            cutter,
            program.values,
            self.new_i64(count),
        )
        self.lows, self.highs = np.zeros((2, count), np.int64)
        self.low = cython.cast(i64s, array_data(self.lows))
        self.high = cython.cast(i64s, array_data(self.highs))
        self.root_value = -INFINITY
        self.of_integer = self.copy_i32(np.full(self.trail.n_integers, NONE))
        self.of_boolean = self.copy_i32(np.full(self.trail.n_planned, NONE))
        for column in range(1, count):
            if self.codes[column] >= 0:
                self.of_integer[self.codes[column] >> 1] = column
            else:
                self.of_boolean[~self.codes[column] >> 1] = column
        self.stale = True

    def read_bounds(self) -> None:
        views, truth = self.trail.views, self.trail.truth
        for column in range(self.n_columns):
            code: i32 = self.codes[column]
            if code >= 0:
                self.low[column] = views[code].lo - self.bases[column]
                self.high[column] = -views[code + 1].lo - self.bases[column]
            else:
                self.low[column], self.high[column] = truth[~code] > 0, truth[~code] >= 0
        self.trail.work += 2 * self.n_columns

    def is_due(self) -> cython.bint:
        """At a fixpoint. A point that is still within the bounds is still the best."""
        if not self.enabled or self.stale or not self.has_point:
            return self.enabled and (self.stale or self.trail.level > 2 * self.level + 8)
        for place in range(self.n_queued, self.trail.n_queued):
            literal: i32 = self.trail.queue[place]
            column: i32 = self.of_boolean[literal >> 1] if literal >> 1 < self.trail.n_planned else NONE
            self.stale |= column >= 0 and not -TOLERANCE < self.values[column] + (literal & 1) - 1 < TOLERANCE
        for place in range(self.n_events, self.trail.n_events):
            view: i32 = self.trail.events[place].view
            column = self.of_integer[view >> 1] if view != NONE else NONE
            if column >= 0:
                height: f64 = self.values[column] + self.bases[column]
                self.stale |= (-height if view & 1 else height) < self.trail.views[view].lo - TOLERANCE
        self.n_queued, self.n_events = self.trail.n_queued, self.trail.n_events
        return self.stale

    def undo_to(self, level: i32) -> None:
        """Once the trail is back at this level."""
        self.stale |= level < self.level
        self.n_queued, self.n_events = (
            min(self.n_queued, self.trail.n_queued),
            min(self.n_events, self.trail.n_events),
        )

    def settle(self) -> None:
        """The root's events are forgotten, so whether they left the point out is not known."""
        self.stale, self.n_queued, self.n_events = True, 0, 1

    def consult(self) -> cython.bint:
        """False on a conflict."""
        self.read_bounds()
        ending: Ending = self.program.solve(self.low, self.high)
        scale: f64 = SCALE
        self.limit = self.program.pool.add_up(
            self.program.matrix.numbers,
            self.program.factors,
            self.program.matrix.n_rows,
            cython.address(scale),
            self.weight,
            cython.NULL,
        )
        self.value, self.level, self.has_point = self.program.value, self.trail.level, ending == OPTIMAL
        self.n_queued, self.n_events = self.trail.n_queued, self.trail.n_events
        self.n_consultations += 1
        self.n_calls += 1
        if self.has_point and not self.level:
            self.root_value = max(self.root_value, self.value)
        self.stale = (not self.level or self.n_calls < MOST_CALLS) and (
            self.program.add_broken_rows()
            or (not self.level and self.add_cuts() and self.program.add_broken_rows())
            if self.has_point
            else ending == UNFINISHED
        )
        self.n_calls *= self.stale
        n_entries: i64 = self.program.matrix.by_row.starts[self.program.matrix.n_rows]
        self.trail.work += (self.program.simplex.work + n_entries) // STEPS_A_UNIT
        self.program.simplex.work = 0
        consistent: cython.bint = self.apply_row()
        self.n_conflicts += not consistent
        return consistent

    def add_cuts(self) -> cython.bint:
        return self.cutter is not None and self.cutter()

    def apply_row(self) -> cython.bint:
        """An event's detail leads to two notes: the gains' place and the item's weight; its code and its least."""
        slack: i64 = self.limit
        for column in range(self.n_columns):
            slack -= self.weight[column] * (
                self.low[column] if self.weight[column] > 0 else self.high[column]
            )
        self.trail.work += 3 * self.n_columns
        if slack < 0:
            return self.trail.fail(FALSE, self.cause, self.trail.note(self.note_gains(slack), 0))
        gains: i32 = NONE
        for column in range(self.n_columns):
            weight: i64 = magnitude(self.weight[column])
            falls: i32 = self.weight[column] < 0
            if weight * (self.high[column] - self.low[column]) <= slack:
                continue
            if gains == NONE:
                gains = self.note_gains(slack)
            code: i32 = self.codes[column] ^ falls
            least: i64 = 0
            if code >= 0:
                least = (
                    -self.high[column] - self.bases[column]
                    if falls
                    else self.low[column] + self.bases[column]
                )
            detail: i32 = self.trail.note(gains, weight)
            self.trail.note(code, least)
            if code < 0:
                if not imply(self.trail, ~code ^ 1, self.cause, detail):
                    return False
            elif self.trail.views[code ^ 1].lo < -least - slack // weight and not self.trail.lift(
                code ^ 1,
                max(-least - slack // weight, self.trail.views[code ^ 1].lo + 1),
                NONE,
                self.cause,
                detail,
            ):
                return False
        return True

    def note_gains(self, slack: i64) -> i32:
        """How many there are, and the slack; then each one's code and weight, and its gain on the root."""
        first: i32 = self.trail.note(0, slack)
        count: i64 = 0
        for column in range(self.n_columns):
            weight: i64 = self.weight[column]
            falls: i32 = weight < 0
            code: i32 = self.codes[column] ^ falls
            gain: i64 = 0
            if weight and code >= 0:
                gain = self.trail.views[code].lo - self.trail.root_lo[code]
            elif weight:
                gain = self.trail.truth[~code] > 0 and self.trail.booleans[~code >> 1].event != 0
            if gain:
                self.trail.note(code, magnitude(weight))
                self.trail.note(gain, 0)
                count += 1
        if not self.trail.out_of_memory:
            self.trail.notes[first] = count
        return first

    def explain(self, event: i32, bound: i64) -> None:
        """As a row does: it leaves out, or weakens, as many gains as the slack allows."""
        if self.trail.out_of_memory:
            return
        own: i64s = self.trail.notes + self.trail.events[event].detail
        head: i64s = self.trail.notes + own[0]
        spare: i64 = -1 - head[1]
        if own[1]:
            spare += own[1] * (1 - bound - own[3] if own[2] >= 0 else 1)
        self.trail.work += 6 * head[0]
        small: i64 = spare // SHARES
        for index in range(head[0]):
            gain: i64s = head + 2 + 4 * index
            gain[3] = own[1] and gain[0] == own[2]  # whether it is left out
            if not gain[3] and gain[1] * gain[2] <= min(small, spare):
                gain[3], spare = True, spare - gain[1] * gain[2]
        for index in range(head[0]):
            gain = head + 2 + 4 * index
            if gain[3]:
                continue
            given: i64 = min(gain[2], spare // gain[1])
            spare -= given * gain[1]
            if given < gain[2] and gain[0] < 0:
                because(self.trail, ~gain[0])
            elif given < gain[2]:
                because_view(self.trail, gain[0], self.trail.root_lo[gain[0]] + gain[2] - given)
