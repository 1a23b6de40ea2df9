"""Answers a learner's consultations: solves the program under its bounds, and turns the duals into one exact row."""

from __future__ import annotations

from typing import Any

import numpy as np

from hybrid_async.kernel.learner.relaxation import Verdict  # type: ignore[attr-defined]
from hybrid_async.kernel.linear.pool import Pool
from hybrid_async.lowering.learner.linear.build import Linear
from hybrid_async.strategies.relaxation.cuts import Box
from hybrid_async.strategies.relaxation.program import Ending, Program
from hybrid_async.strategies.relaxation.separation import Separator

SCALE = 2.0**40  # of the duals, where the rows allow it
MOST_FIRST_ROWS = 10_000  # with more, all but the equations are lazy
MOST_NEW_ROWS = 50  # at a time, or a quarter as many as there are
MOST_CALLS = 4  # for one box below the root
MOST_IDLE = 30  # solves, after which a lazy row or a cut may go
MOST_CUT_ENTRIES = 300_000
PATIENCE = 3  # rounds of cuts in a row that may gain next to nothing
LEAST_GAIN = 0.002  # of what the cuts have gained so far, and of a unit of cost
CUT_SHARE = 0.2  # of the work, once the first rounds are over
POOL_WORK_AN_ENTRY = 1


class Oracle:
    def __init__(self, linear: Linear, learner: Any) -> None:
        self._linear, self._trail = linear, learner.trail
        self.error: BaseException | None = None
        self._pool = Pool(linear.spans)
        self._pool.extend(*linear.rows)
        self._program = Program(linear, self._pool)
        self._separator = Separator(linear, self._pool, self._program)
        self._kernel = learner.relax(linear.codes, linear.bases, self._answer)
        lazy = linear.lazy if (~linear.lazy).sum() <= MOST_FIRST_ROWS else linear.rows.equations == 0
        self._lasting, self._joined = ~lazy, ~lazy
        self._program.add(np.flatnonzero(~lazy))
        self._n_calls = self._n_idle_rounds = self._cut_work = 0
        self._first_value: float | None = None
        self._last_value = -np.inf
        self.n_cuts = 0
        self.root_value: float | None = (
            None  # how far above its least the cost is, at the root's last optimum
        )

    def _answer(self, level: int) -> int:
        before = self._program.work
        try:
            return int(self._consult(level))
        except BaseException as error:  # the kernel cannot take it, so the worker raises it after the slice
            self.error = error
            return int(Verdict.NOTHING)
        finally:
            self._trail.work += self._program.work - before

    def _consult(self, level: int) -> Any:
        kernel, program, direction = self._kernel, self._program, self._linear.direction
        most = int(kernel.highs[0]) if direction > 0 else -int(kernel.lows[0])
        ending = program.solve(kernel.lows, kernel.highs, most + 1e-3 + 1e-9 * abs(most))
        if ending is Ending.FAILED:
            return Verdict.NOTHING
        kernel.limit, _ = self._pool.combine(program.rows, program.factors, SCALE, kernel.weights)
        kernel.value = most + 1 if ending is Ending.INFEASIBLE else program.value
        self._n_calls += 1
        may_go_on = not level or self._n_calls < MOST_CALLS
        if ending is Ending.OPTIMAL:
            kernel.point[:] = program.point
            if not level:
                self.root_value = program.value + (0 if direction > 0 else int(self._linear.spans[0]))
            if may_go_on and (self._add_broken_rows() or (not level and self._add_cuts())):
                return Verdict.UNFINISHED
        elif ending is Ending.UNFINISHED and may_go_on:
            return Verdict.UNFINISHED
        self._n_calls = 0
        return Verdict.POINT if ending is Ending.OPTIMAL else Verdict.ROW

    def _add_broken_rows(self) -> bool:
        program = self._program
        program.work += POOL_WORK_AN_ENTRY * self._pool.n_entries()
        rows, distances = self._pool.violated(program.point, self._joined)
        if len(rows):
            most = max(MOST_NEW_ROWS, len(program.rows) // 4)
            self._join(rows[np.argsort(-distances, kind="stable")[:most]])
        return bool(len(rows))

    def _add_cuts(self) -> bool:
        program = self._program
        self._first_value = program.value if self._first_value is None else self._first_value
        gained = program.value - self._last_value > LEAST_GAIN * (1 + program.value - self._first_value)
        self._n_idle_rounds, self._last_value = 0 if gained else self._n_idle_rounds + 1, program.value
        is_spent = self._n_idle_rounds > PATIENCE and self._cut_work > CUT_SHARE * program.work
        if is_spent or self._n_idle_rounds % (PATIENCE + 1) == PATIENCE:
            return False
        before = program.work
        found = self._separator.round(Box(self._kernel.lows, self._kernel.highs, program.point))
        self._cut_work += 2 * (program.work - before)
        if not found or self._pool.n_entries() > len(self._linear.rows.columns) + MOST_CUT_ENTRIES:
            return False
        columns, weights, limits = zip(*found, strict=True)
        none = np.zeros(len(found), bool)
        self._pool.extend(
            list(map(len, columns)), np.concatenate(columns), np.concatenate(weights), limits, none
        )
        self._lasting, self._joined = np.append(self._lasting, none), np.append(self._joined, none)
        self._join(np.arange(len(self._pool) - len(found), len(self._pool)))
        self.n_cuts += len(found)
        return True

    def _join(self, rows: Any) -> None:
        """For a program at its optimum. The rows that have long been idle make room."""
        program = self._program
        stale = (program.idle > MOST_IDLE) & ~self._lasting[program.rows]
        if 10 * stale.sum() > len(stale):
            stale &= program.slack_rows()
            self._joined[program.rows[stale]] = False
            program.drop(stale)
        self._joined[rows] = True
        program.add(rows)
