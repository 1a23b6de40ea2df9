"""Why a model is unsatisfiable: a minimal set of its constraints that conflict."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import chain
from typing import Any

import anyio

from hybrid_async.model.checker import Checker
from hybrid_async.model.model import Model
from hybrid_async.runtime.blocking import run_blocking
from hybrid_async.runtime.options import Options
from hybrid_async.runtime.solver import Solver
from hybrid_async.runtime.threads import in_thread

FIRST_CHECK_SECONDS = 0.1
GROWTH = 4


@dataclass(frozen=True)
class Explanation:
    status: str  # of the hard constraints: satisfiable, unsatisfiable or unknown
    constraints: list[str]  # names of constraints that are proved to conflict; empty unless unsatisfiable
    minimal: bool  # it is proved that without any one of them, the others can all hold

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"constraints": list(map(str, self.constraints))}


class Explainer:
    """Deletes constraints in blocks, halving each block that cannot go. It may be cancelled at any time.

    A member is one of the user's constraints: the places of its rows, under the first of them.
    `conflict` is always proved unsatisfiable. A member is *needed* once the others are proved satisfiable, and
    it then stays needed in every smaller conflict.
    """

    def __init__(self, model: Model, workers: int | None = None, status: str = "unknown") -> None:
        Solver(model, workers=workers)  # refuses bad arguments
        self._model, self._workers, self.status = model, workers, status
        self.conflict = _members(model)
        self.needed: set[int] = set()
        self._corrections: list[set[int]] = []  # without all of one of these, the conflict is satisfiable
        self._check_seconds = FIRST_CHECK_SECONDS

    @property
    def explanation(self) -> Explanation:
        if self.status != "unsatisfiable":
            return Explanation(self.status, [], False)
        names = self._model._constraints.names(self.conflict)
        return Explanation(self.status, names, len(self.needed) == len(self.conflict))

    async def run(self, time_limit: float | None, on_progress: Callable[[], object] = lambda: None) -> None:
        Options(time_limit=time_limit)  # refuses a bad one
        with anyio.move_on_after(time_limit):
            if self.status == "unknown":
                self.status = await self._check(self.conflict, None)
            while self.status == "unsatisfiable" and len(self.needed) < len(self.conflict):
                await self._sweep(on_progress)
                self._check_seconds *= GROWTH

    async def _sweep(self, on_progress: Callable[[], object]) -> None:
        """Try to delete every member that is not known to be needed. Undecided ones wait for the next sweep."""
        blocks = [set(self.conflict)]
        while blocks:
            on_progress()
            await anyio.lowlevel.checkpoint()
            if not (block := blocks.pop() - self.needed):
                continue
            rest = {place: each for place, each in self.conflict.items() if place not in block}
            known = any(broken <= block for broken in self._corrections)
            if not known and await self._check(rest, self._check_seconds) == "unsatisfiable":
                self.conflict = rest
                corrections, self._corrections = self._corrections, []
                for broken in corrections:
                    self._learn(broken - block)
            elif len(block) > 1:
                places = sorted(block)
                blocks += [set(places[: len(places) // 2]), set(places[len(places) // 2 :])]

    async def _check(self, part: dict[int, list[int]], seconds: float | None) -> str:
        """Whether these members can hold together."""
        model = self._model._only(sorted(chain.from_iterable(part.values())))
        async with Solver(model, time_limit=seconds, workers=self._workers) as solver:
            result = await solver.result()
        # A check gets at least twice as long as it takes to set one up, or as any that has been decided.
        spent = result.setup_seconds + (result.seconds if result.status != "unknown" else 0)
        self._check_seconds = max(self._check_seconds, 2 * spent)
        if result.solution is not None:
            checker = Checker(self._model, result.solution._point)
            others = {
                row: first for first, rows in self.conflict.items() if first not in part for row in rows
            }
            holding = await in_thread(checker.holds, list(others), abandon_on_cancel=True)
            self._learn({first for first, holds in zip(others.values(), holding, strict=True) if not holds})
        return result.status

    def _learn(self, broken: set[int]) -> None:
        """Some point satisfies every member but these."""
        if len(broken) == 1:
            self.needed |= broken
        else:
            self._corrections.append(broken)


def _members(model: Model) -> dict[int, list[int]]:
    constraints, soft = model._constraints, model._constraints.weights()
    rows: dict[Hashable, list[int]] = {}
    for place in range(len(constraints)):
        if place not in soft:
            rows.setdefault(constraints.whole(place), []).append(place)
    return {places[0]: places for places in rows.values()}


async def explain_async(
    model: Model, *, time_limit: float | None = None, workers: int | None = None
) -> Explanation:
    """`explain`, for use inside an event loop."""
    explainer = Explainer(model, workers)
    await explainer.run(time_limit)
    return explainer.explanation


def explain(model: Model, *, time_limit: float | None = None, workers: int | None = None) -> Explanation:
    """Hard constraints that conflict. At the time limit or on Ctrl-C, the smallest set found so far."""
    explainer = Explainer(model, workers)
    run_blocking(lambda: explainer.run(time_limit))
    return explainer.explanation
