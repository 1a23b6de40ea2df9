"""What all propagators that explain themselves share.

An explainer is built as `Kind(trail, ...)` from literals and operands, and says there what it watches. It runs once
at the start, and again whenever something that it watches changes, also by its own doing. It must never exclude a
solution, and unless it is redundant it must fail when its variables are all fixed and break its constraint.

Each change names the explainer's `cause` and a `detail` of its choice. If analysis asks, `explain` cites premises
that were true *before* the event and that, with the constraint alone, imply as much of it as is asked for. Where
that would cost as much as the run did, it cites them at once and passes `NOTED` and `trail.note_premises()`.
"""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.explainer import Index
from cython.cimports.hybrid_async.kernel.learner.trail import Operands, Trail
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner

PATIENCE = cython.declare(i32, 16)  # a redundant explainer skips one more wake-up for each so many idle runs
LONGEST_REST = cython.declare(i32, 64)


def filed(owner: Owner, keys: Any, items: Any, n_keys: i64) -> Index:
    keys = np.asarray(keys, np.int64)
    starts = np.concatenate([[0], np.bincount(keys, minlength=n_keys).cumsum()])
    return Index(owner.copy_i32(starts), owner.copy_i32(np.asarray(items)[keys.argsort(kind="stable")]))


class Explainer(Owner):
    def __init__(self, trail: Trail, priority: i32 = 0) -> None:
        self.trail, self.priority, self.origin = trail, priority, -1
        self.watched_views, self.watched_literals = [], []

    def watch(self, pairs: Sequence[tuple[int, int]], below: cython.bint, above: cython.bint) -> Operands:
        """Operands whose lower bounds, upper bounds or both wake it."""
        self.watched_views += [view for view, _ in pairs if below and view > 1]
        self.watched_views += [view ^ 1 for view, _ in pairs if above and view > 1]
        return self.trail.operands(self, pairs)

    def run(self, thrifty: cython.bint) -> cython.bint:
        self.trail.work += 6
        if not (self.redundant and thrifty and self.trail.level):
            return self.propagate()
        if self.rest:
            self.rest -= 1
            return True
        before: i64 = self.trail.n_events
        consistent = self.propagate()
        idle: i32 = (
            0
            if not consistent
            else self.idle_runs // 2
            if self.trail.n_events > before
            else self.idle_runs + 1
        )
        self.idle_runs, self.rest = min(idle, PATIENCE * LONGEST_REST), idle // PATIENCE
        return consistent

    def propagate(self) -> cython.bint:
        """False on a conflict."""
        return True

    def explain(self, event: i32, bound: i64) -> None:
        """`bound` is what is needed of the event's view. It means nothing if a literal was implied."""

    def link(self, event: i32) -> i32:
        """If the event's bound is another view's plus a constant: that view's event, and premises for the rest.

        With those premises, the constraint must imply the same difference for all values. Else 0.
        """
        return 0

    def origin_of(self, event: i32) -> i32:
        return self.origin
