"""When the objective and its bound moved, and which search moved them."""

from __future__ import annotations

from typing import NamedTuple

from hybrid_async.lowering.terms.criteria import Scoring
from hybrid_async.runtime.clock import Stopwatch

MOST_STEPS = 50_000  # of either; past that, every other one of the older half is dropped


class Step(NamedTuple):
    seconds: float  # of search
    value: float
    search: str  # empty if no one search is to thank


class Progress:
    def __init__(self, scoring: Scoring) -> None:
        self.clock = Stopwatch()  # the run puts in its own
        self.improvements: list[Step] = []
        self.bounds: list[Step] = []
        self.solved_at: float | None = None  # when the last solution came
        self.nearer_at = 0.0  # when the best eval last fell
        self._scoring = scoring

    def improve(self, cost: int, search: str, ago: float = 0.0) -> None:
        self._add(self.improvements, self._scoring.objective(cost), search, ago)

    def prove(self, least_cost: int, incumbent: int | None, search: str, ago: float = 0.0) -> None:
        """What is proved holds only for solutions that beat the incumbent, so the bound stops there."""
        is_met = incumbent is not None and least_cost >= incumbent
        bound = self._scoring.objective(incumbent or 0) if is_met else self._scoring.bound(least_cost)
        if not self.bounds or self.bounds[-1].value != bound:
            self._add(self.bounds, bound, search, ago)

    def _add(self, steps: list[Step], value: float, search: str, ago: float) -> None:
        steps.append(Step(max(self.clock.seconds - ago, steps[-1].seconds if steps else 0.0), value, search))
        if len(steps) > MOST_STEPS:
            del steps[1 : MOST_STEPS // 2 : 2]
