"""Some of a pool's rows as a linear program in HiGHS, whose dual simplex goes on from its last basis."""

from __future__ import annotations

from enum import Enum
from typing import Any

import highspy
import numpy as np

from hybrid_async.kernel.linear.pool import Pool
from hybrid_async.lowering.learner.linear.build import Linear

# What HiGHS takes, in units of work. Time is never read, so that a run with a seed repeats.
CALL_WORK, CALL_WORK_A_LINE, CALL_WORK_AN_ENTRY = 40_000, 60, 8
ITERATION_WORK, ITERATION_WORK_A_LINE = 3_000, 4
LONGEST_CALL = 8_000_000  # since a pause waits for it

_OPTIONS = {"output_flag": False, "presolve": "off", "solver": "simplex", "parallel": "off", "threads": 1}
_STATUS = highspy.HighsModelStatus


class Ending(Enum):
    OPTIMAL = "it has a point, and its duals"
    TOO_COSTLY = "its duals show that the cost passes the cut-off"
    INFEASIBLE = "it has a ray in place of duals"
    UNFINISHED = "it has duals, which are not the best"
    FAILED = "it has nothing"


_ENDINGS = {
    _STATUS.kOptimal: Ending.OPTIMAL,
    _STATUS.kObjectiveBound: Ending.TOO_COSTLY,
    _STATUS.kInfeasible: Ending.INFEASIBLE,
    _STATUS.kIterationLimit: Ending.UNFINISHED,
}


class Program:
    """It minimises the first column times its direction. That column is held only on its cheap side."""

    def __init__(self, linear: Linear, pool: Pool) -> None:
        self.work = 0
        self.rows = np.empty(0, np.int32)  # of the pool
        self.idle = np.empty(0, np.int64)  # for each, the solves since it last had a dual value
        self.factors = np.empty(0)  # for each, a dual value or its part in a ray
        self.point, self.value = np.zeros(len(linear.spans)), 0.0
        self._pool, self._n_entries, self._sizes = pool, 0, np.empty(0, np.int32)
        self._lows, self._highs = np.zeros_like(linear.spans), linear.spans.copy()
        self._simplex: Any = highspy.Highs()
        for option in _OPTIONS.items():
            self._simplex.setOptionValue(*option)
        lows, highs = self._lows.astype(float), self._highs.astype(float)
        (highs if linear.direction > 0 else lows)[0] = linear.direction * np.inf
        self._simplex.addVars(len(lows), lows, highs)
        self._simplex.changeColCost(0, linear.direction)

    @property
    def n_lines(self) -> int:
        return len(self.rows) + len(self.point)

    def add(self, numbers: Any) -> None:
        sizes, columns, weights, limits, equations = self._pool.rows(numbers)
        starts, highs = (np.cumsum(sizes) - sizes).astype(np.int32), limits.astype(float)
        lows = np.where(equations, highs, -np.inf)
        self._simplex.addRows(len(sizes), lows, highs, len(columns), starts, columns, weights.astype(float))
        if self._simplex.getNumRow() != len(self.rows) + len(sizes):  # it refuses huge weights
            return
        self.rows, self._sizes = np.append(self.rows, numbers.astype(np.int32)), np.append(self._sizes, sizes)
        self.idle = np.append(self.idle, np.zeros(len(sizes), np.int64))
        self._n_entries += len(columns)
        self.work += CALL_WORK + CALL_WORK_AN_ENTRY * self._n_entries

    def drop(self, dropped: Any) -> None:
        """`dropped` says it of each row."""
        places = np.flatnonzero(dropped).astype(np.int32)
        self._simplex.deleteRows(len(places), places)
        self.rows, self.idle, self._sizes = self.rows[~dropped], self.idle[~dropped], self._sizes[~dropped]
        self._n_entries = int(self._sizes.sum())

    def slack_rows(self) -> Any:
        """By row: whether its slack is basic, so that dropping it keeps the basis."""
        found, basic = np.zeros(len(self.rows), bool), self.basic_variables()
        found[-1 - basic[basic < 0]] = True
        return found

    def basic_variables(self) -> Any:
        """For each place in the basis, a column or ~ a row's place."""
        return np.asarray(self._simplex.getBasicVariables()[1])

    def inverse_row(self, place: int) -> Any:
        """The factors of the rows that give the basic variable at this place in terms of the others."""
        self.work += CALL_WORK + CALL_WORK_AN_ENTRY * self._n_entries
        return np.ascontiguousarray(self._simplex.getBasisInverseRow(place)[1], float)

    def solve(self, lows: Any, highs: Any, cut_off: float) -> Ending:
        simplex = self._simplex
        changed = (((lows != self._lows) | (highs != self._highs))[1:].nonzero()[0] + 1).astype(np.int32)
        if len(changed):
            self._lows[changed], self._highs[changed] = new_lows, new_highs = lows[changed], highs[changed]
            simplex.changeColsBounds(len(changed), changed, new_lows.astype(float), new_highs.astype(float))
        iteration_work = ITERATION_WORK + ITERATION_WORK_A_LINE * self.n_lines + self._n_entries // 4
        simplex.setOptionValue("simplex_iteration_limit", 20 + LONGEST_CALL // iteration_work)
        simplex.setOptionValue("objective_bound", cut_off)
        simplex.run()
        n_iterations = max(0, simplex.getInfoValue("simplex_iteration_count")[1])
        self.work += CALL_WORK + CALL_WORK_A_LINE * self.n_lines + CALL_WORK_AN_ENTRY * self._n_entries
        self.work += n_iterations * iteration_work
        ending = _ENDINGS.get(simplex.getModelStatus(), Ending.FAILED)
        if ending is Ending.INFEASIBLE:
            _, has_ray, duals = simplex.getDualRay()
            ending = ending if has_ray else Ending.FAILED
        elif ending is not Ending.FAILED:
            solution = simplex.getSolution()
            duals, self.value = solution.row_dual, simplex.getObjectiveValue()
            if ending is Ending.OPTIMAL:
                self.point[:] = solution.col_value
        if ending is Ending.FAILED or len(duals) != len(self.rows):
            simplex.clearSolver()
            return Ending.FAILED
        self.factors = -np.array(duals, float)
        self.idle = np.where(self.factors, 0, self.idle + 1)
        return ending
