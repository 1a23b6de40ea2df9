"""Gives a learner its linear program, and adds rounds of cuts at the root for as long as they pay."""

from __future__ import annotations

import weakref
from typing import Any

import numpy as np

from hybrid_async.kernel.linear.pool import Pool
from hybrid_async.kernel.linear.program import Program
from hybrid_async.lowering.learner.linear.build import Linear
from hybrid_async.strategies.relaxation.cuts import Box
from hybrid_async.strategies.relaxation.separation import Separator

MOST_FIRST_ROWS = 10_000  # with more, all but the equations are lazy
SCALING_PASSES = 4
PATIENCE = 3  # rounds in a row that may gain next to nothing
LEAST_GAIN = 0.002  # of what the cuts have gained so far, and of a unit of cost
CUT_SHARE = 0.05  # of the learner's work, once the first rounds are over


class Rounds:
    def __init__(self, linear: Linear, learner: Any) -> None:
        self.error: BaseException | None = (
            None  # the kernel cannot take it, so the worker raises it after the slice
        )
        self.program = program_of(linear)
        self.n_cuts = 0
        self._linear, self._trail, self._separator = (
            linear,
            learner.trail,
            Separator(linear, self.program, learner),
        )
        own = weakref.proxy(self)  # a cycle would keep the kernel's memory after the run
        self.kernel = learner.relax(linear.codes, linear.bases, self.program, lambda: own._cut())
        self._n_idle = 0
        self._first_value: float | None = None
        self._last_value = -np.inf

    @property
    def bound(self) -> float:
        """On the cost, by the root's best program so far. It is for steering, and proves nothing."""
        return float(self.kernel.root_value + self._linear.origin)

    def _cut(self) -> bool:
        before = self._separator.work
        try:
            return self._is_due() and self._add_cuts()
        except BaseException as error:
            self.error = error
            return False
        finally:
            self._trail.work += self._separator.work - before

    def _is_due(self) -> bool:
        value = self.program.value
        self._first_value = value if self._first_value is None else self._first_value
        gained = value - self._last_value > LEAST_GAIN * (1 + value - self._first_value)
        self._n_idle, self._last_value = 0 if gained else self._n_idle + 1, value
        is_spent = self._n_idle > PATIENCE and self._separator.work > CUT_SHARE * self._trail.work
        return self.program.has_room() and not is_spent and self._n_idle % (PATIENCE + 1) != PATIENCE

    def _add_cuts(self) -> bool:
        found = self._separator.round(Box(self.kernel.lows, self.kernel.highs, self.program.point))
        if found:
            columns, weights, limits = zip(*found, strict=True)
            sizes, equations = list(map(len, columns)), np.zeros(len(found), bool)
            self.program.pool.extend(
                sizes, np.concatenate(columns), np.concatenate(weights), limits, equations
            )
            self.n_cuts += len(found)
        return bool(found)


def program_of(linear: Linear) -> Any:
    pool = Pool(linear.spans)
    pool.extend(*linear.rows)
    lazy = linear.lazy if (~linear.lazy).sum() <= MOST_FIRST_ROWS else linear.rows.equations == 0
    return Program(pool, np.flatnonzero(~lazy), _column_scales(linear), linear.direction)


def _column_scales(linear: Linear) -> Any:
    """They bring the geometric mean of each wide column near to that of its rows. A Boolean's stays 1."""
    rows, logs = linear.rows, np.zeros(len(linear.spans))
    owners, sizes = np.repeat(np.arange(len(rows.sizes)), rows.sizes), np.log2(np.abs(rows.weights))
    counts = np.maximum(1, np.bincount(rows.columns, minlength=len(logs)))
    for _ in range(SCALING_PASSES):
        scaled = sizes + logs[rows.columns]
        others = (np.bincount(owners, scaled)[owners] - scaled) / (rows.sizes[owners] - 1)
        wanted = np.bincount(rows.columns, others - sizes, len(logs)) / counts
        logs = np.clip(wanted, 0, np.log2(np.maximum(1, linear.spans)))
    return 2 ** np.rint(logs)
