"""The learner's side of a linear relaxation: it solves a program within its bounds, and propagates the duals' row.

That row is a sum of the pool's, in whole numbers that fit in 61 bits. Its propagation is exact, and gives both the
bound on the cost and the fixing by reduced costs. The program's point only guides.
"""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.dual_row import DualRow
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, Trail
from cython.cimports.hybrid_async.kernel.linear.program import Program
from cython.cimports.hybrid_async.kernel.linear.simplex import OPTIMAL, UNFINISHED, Ending
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.libc.math import INFINITY

SCALE = cython.declare(f64, 2.0**40)  # of the duals, where the rows allow it
MOST_CALLS = cython.declare(i32, 4)  # for one box below the root
STEPS_A_UNIT = cython.declare(i64, 3)  # the simplex counts finer steps than the trail
LONG_ROW, LONG_ROW_REST = (
    cython.declare(i64, 2000),
    cython.declare(i64, 6),
)  # work between runs, for each addend more
LONGEST_DIVE = cython.declare(i64, 10_000_000)
TOLERANCE = cython.declare(f64, 1e-5)


class Relaxation(Owner):
    def __init__(self, trail: Trail) -> None:
        self.trail, self.row, self.root_row = trail, DualRow(trail), DualRow(trail)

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
        self.row.make_room(count)
        self.root_row.make_room(count)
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

    def is_coasting(self) -> cython.bint:
        """A long dive ends on the last point's values, or it might never end."""
        return self.dive_work > LONGEST_DIVE and not self.dives

    def is_due(self) -> cython.bint:
        """At a fixpoint. A point that is still within the bounds is still the best."""
        if self.is_coasting():
            return False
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

    def is_root_row_due(self) -> cython.bint:
        """At a fixpoint. Without the program, the row of the root's duals still says more than the cost's own."""
        if (
            not self.root_row.size
            or self.enabled
            or self.n_checked == self.trail.n_events
            or self.trail.work < self.rested_at
        ):
            return False
        self.n_checked = self.trail.n_events
        self.rested_at = self.trail.work + LONG_ROW_REST * max(0, self.root_row.size - LONG_ROW)
        return True

    def switch(self, enabled: cython.bint) -> None:
        """`enable`, for Python."""
        self.enable(enabled)

    def enable(self, enabled: cython.bint) -> None:
        self.enabled = self.stale = enabled
        self.dives = False

    def undo_to(self, level: i32) -> None:
        """Once the trail is back at this level."""
        self.stale |= level < self.level
        self.n_checked = 0
        self.dive_work *= level >= self.level
        self.n_queued, self.n_events = (
            min(self.n_queued, self.trail.n_queued),
            min(self.n_events, self.trail.n_events),
        )

    def settle(self) -> None:
        """The root's events are forgotten, so whether they left the point out is not known."""
        self.stale, self.n_queued, self.n_events, self.n_checked = True, 0, 1, 1

    def consult(self) -> cython.bint:
        """False on a conflict."""
        first_work: i64 = self.trail.work
        self.read_bounds()
        ending: Ending = self.program.solve(self.low, self.high)
        scale: f64 = SCALE
        limit: i64 = self.program.pool.add_up(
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
        self.row.load(self.codes, self.bases, self.weight, self.n_columns, limit)
        if self.has_point and not self.level:
            self.root_value = max(self.root_value, self.value)
            self.root_row.load(self.codes, self.bases, self.weight, self.n_columns, limit)
        self.stale = (not self.level or self.dives or self.n_calls < MOST_CALLS) and (
            self.program.add_broken_rows()
            or (not self.level and self.add_cuts() and self.program.add_broken_rows())
            if self.has_point
            else ending == UNFINISHED
        )
        self.n_calls *= self.stale
        n_entries: i64 = self.program.matrix.by_row.starts[self.program.matrix.n_rows]
        self.trail.work += (self.program.simplex.work + n_entries) // STEPS_A_UNIT
        self.program.simplex.work = 0
        consistent: cython.bint = self.row.propagate()
        self.dive_work += self.trail.work - first_work if self.level else 0
        self.n_conflicts += not consistent
        return consistent

    def add_cuts(self) -> cython.bint:
        return self.cutter is not None and self.cutter()
