"""Why a model is unsatisfiable: a minimal set of its constraints that conflict."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal

import anyio

from hybrid_async.errors import InputError
from hybrid_async.model.checker import Checker
from hybrid_async.model.inputs import leaves
from hybrid_async.model.logic import And
from hybrid_async.model.model import Model
from hybrid_async.runtime.blocking import run_blocking
from hybrid_async.runtime.lowerings import detached
from hybrid_async.runtime.options import Options
from hybrid_async.runtime.rotation import Rotation
from hybrid_async.runtime.run import ClosedFlag
from hybrid_async.runtime.solver import Solver
from hybrid_async.runtime.threads import in_thread
from hybrid_async.strategies.status import FAILED, FOUND

if TYPE_CHECKING:  # a plain solve loads no learner
    from hybrid_async.strategies.refuter import Refuter

FIRST_CHECK_SECONDS = 0.1
GROWTH = 4
WORK_A_SECOND = 300_000_000
FIRST_CORE_EFFORT = 10  # times a check's, since a core of the whole conflict saves most of them
REBUILDING_RATIO = (
    4  # a learner with so many times more switches than the conflict has members is built again
)
MOST_SWITCHED_ROWS = 300_000  # each becomes objects
MOST_ROTATED_ROWS = 30_000

Verdict = Literal["satisfiable", "unsatisfiable", "unknown"]
Members = dict[int, list[int]]


@dataclass(frozen=True)
class Explanation:
    status: Verdict  # of the hard constraints
    constraints: list[str]  # names of constraints that are proved to conflict; empty unless unsatisfiable
    minimal: bool  # it is proved that without any one of them, the others can all hold

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"constraints": list(map(str, self.constraints))}


class Explainer:
    """Deletes constraints in blocks, halving each block that cannot go. It may be cancelled at any time.

    A member is one of the user's constraints: the places of its rows, under the first of them.
    `conflict` is always proved unsatisfiable, with the background. A member is *needed* once the others are proved
    satisfiable, and it then stays needed in every smaller conflict.

    Each question goes first to one learner with a switch for each member, whose cores delete many at once. It has
    global constraints only as their decompositions, so what it leaves open goes to a solver.
    """

    def __init__(
        self, model: Model, workers: int | None = None, status: Verdict = "unknown", background: object = ()
    ) -> None:
        Solver(model, workers=workers)  # refuses bad arguments
        self._model, self._workers, self.status = detached(model), workers, status
        self._background = _places(model, background)
        self.conflict = _members(model, self._background)
        self.needed: set[int] = set()
        self._corrections: list[set[int]] = []  # without all of one of these, the conflict is satisfiable
        self._check_seconds = FIRST_CHECK_SECONDS
        self._refuter: Refuter | None = None
        self._switches: dict[int, int] = {}  # by member
        self._is_core = False  # the conflict has been one of the learner's
        self._rotation: Rotation | None = None
        self._cancelled = ClosedFlag()

    @property
    def explanation(self) -> Explanation:
        if self.status != "unsatisfiable":
            return Explanation(self.status, [], False)
        names = self._model._constraints.names(self.conflict)
        return Explanation(self.status, names, len(self.needed) == len(self.conflict))

    async def run(self, time_limit: float | None, on_progress: Callable[[], object] = lambda: None) -> None:
        Options(time_limit=time_limit)  # refuses a bad one
        try:
            with anyio.move_on_after(time_limit):
                await anyio.lowlevel.checkpoint()
                await self._shrink(on_progress)
        finally:
            self._cancelled.is_set = True  # for a thread that was abandoned

    async def refutes(self, seconds: float) -> bool:
        """Before `run`: whether the learner alone proves a conflict in about so long. If cancelled, it is spent."""
        try:
            if await self._ask_learner(self.conflict, seconds) == "unsatisfiable":
                self.status = "unsatisfiable"
        finally:
            self._cancelled.is_set = self.status != "unsatisfiable"
        return self.status == "unsatisfiable"

    async def _shrink(self, on_progress: Callable[[], object]) -> None:
        while self.status == "unknown":
            self.status = await self._check(self.conflict, self._check_seconds)
            self._check_seconds *= GROWTH if self.status == "unknown" else 1
        while self.status == "unsatisfiable" and len(self.needed) < len(self.conflict):
            await self._sweep(on_progress)
            self._check_seconds *= GROWTH

    async def _sweep(self, on_progress: Callable[[], object]) -> None:
        """Try to delete every member that is not known to be needed. Undecided ones wait for the next sweep."""
        on_progress()
        if not self._is_core:
            await self._ask_learner(self.conflict, FIRST_CORE_EFFORT * self._check_seconds)
        # Most of a core is needed, so no large block of it can go.
        blocks = [{member} for member in self.conflict] if self._is_core else [set(self.conflict)]
        while blocks:
            on_progress()
            await anyio.lowlevel.checkpoint()
            if not (block := (blocks.pop() & self.conflict.keys()) - self.needed):
                continue
            rest = {place: each for place, each in self.conflict.items() if place not in block}
            known = any(broken <= block for broken in self._corrections)
            if (known or await self._check(rest, self._check_seconds) != "unsatisfiable") and len(block) > 1:
                places = sorted(block)
                blocks += [set(places[: len(places) // 2]), set(places[len(places) // 2 :])]

    async def _check(self, part: Members, seconds: float) -> Verdict:
        """Whether these members can hold together. If not, they or some of them become the conflict."""
        verdict = await self._ask_learner(part, seconds)
        return await self._ask_solver(part, seconds) if verdict == "unknown" else verdict

    async def _ask_learner(self, part: Members, seconds: float) -> Verdict:
        if not self._switches and self.conflict:
            self._switches = {member: place for place, member in enumerate(self.conflict)}
            self._refuter = await in_thread(self._new_refuter, self.conflict, abandon_on_cancel=True)
        if not (refuter := self._refuter):
            return "unknown"
        switches, work = [self._switches[member] for member in part], int(seconds * WORK_A_SECOND)
        answer = await in_thread(refuter.ask, switches, work, abandon_on_cancel=True)
        if answer == FAILED:
            core, self._is_core = set(refuter.core()), True
            self._narrow({member: rows for member, rows in part.items() if self._switches[member] in core})
            if len(self.conflict) * REBUILDING_RATIO < len(self._switches):
                self._switches = {}
            return "unsatisfiable"
        if answer == FOUND:
            await self._note_point(refuter.point()[: len(self._model._variables)], part)
            return "satisfiable"
        return "unknown"

    async def _ask_solver(self, part: Members, seconds: float) -> Verdict:
        model = self._model._only(sorted(chain(self._background, *part.values())))
        async with Solver(model, time_limit=seconds, workers=self._workers) as solver:
            result = await solver.result()
        # A check gets at least twice as long as it takes to set one up, or as any that has been decided.
        spent = result.setup_seconds + (result.seconds if result.status != "unknown" else 0)
        self._check_seconds = max(self._check_seconds, 2 * spent)
        if result.solution is not None:
            await self._note_point(result.solution._point, part)
            return "satisfiable"
        if result.status == "unsatisfiable":
            self._narrow(part)
            return "unsatisfiable"
        return "unknown"

    def _new_refuter(self, members: Members) -> Refuter | None:
        from hybrid_async.strategies.refuter import Refuter

        constraints, poll = self._model._constraints, self._cancelled.poll
        if sum(map(len, members.values())) > MOST_SWITCHED_ROWS:
            return None
        conditions = [[constraints[row].condition for row in rows] for rows in members.values()]
        try:
            return Refuter.over(self._model._only(sorted(self._background)), conditions, poll)
        except InputError:  # a sum that only just fits may not under a switch
            return None

    async def _note_point(self, point: Sequence[int], part: Members) -> None:
        """It satisfies these members."""
        checker = Checker(self._model, point)
        others = {row: first for first, rows in self.conflict.items() if first not in part for row in rows}
        holding = await in_thread(checker.holds, list(others), abandon_on_cancel=True)
        broken = {first for first, holds in zip(others.values(), holding, strict=True) if not holds}
        self._learn(broken)
        if len(broken) == 1 and len(self.needed) < len(self.conflict):
            self.needed |= await in_thread(self._rotate, point, min(broken), abandon_on_cancel=True)

    def _rotate(self, point: Sequence[int], broken: int) -> set[int]:
        if sum(map(len, self.conflict.values())) + len(self._background) > MOST_ROTATED_ROWS:
            return set()
        if self._rotation is None:
            self._rotation = Rotation(self._model, self.conflict, self._background, self._cancelled.poll)
        return self._rotation.needed(point, broken, self.conflict, self.needed)

    def _narrow(self, conflict: Members) -> None:
        self.conflict = conflict
        corrections, self._corrections = self._corrections, []
        for broken in corrections:
            self._learn(broken & conflict.keys())

    def _learn(self, broken: set[int]) -> None:
        """Some point satisfies every member but these."""
        if len(broken) == 1:
            self.needed |= broken
        else:
            self._corrections.append(broken)


def _members(model: Model, background: Container[int]) -> Members:
    constraints, soft = model._constraints, model._constraints.weights()
    rows: dict[Hashable, list[int]] = {}
    for place in range(len(constraints)):
        if place not in soft and place not in background:
            rows.setdefault(constraints.whole(place), []).append(place)
    return {places[0]: places for places in rows.values()}


def _places(model: Model, background: object) -> set[int]:
    """Of the constraints that it gives: by name, as they were added, or as `Model.constraint` gives them."""
    constraints, places = model._constraints, set()
    by_condition: dict[int, list[int]] = {}
    waiting = list(leaves(background))
    while waiting:
        each = waiting.pop()
        if isinstance(each, str) and each in constraints.by_name():
            places.update(constraints.by_name()[each])
            continue
        condition = model.constraint(each) if isinstance(each, str) else each
        for place, constraint in enumerate(() if by_condition else constraints):
            by_condition.setdefault(id(constraint.condition), []).append(place)
        if id(condition) in by_condition:
            places.update(by_condition[id(condition)])
        elif isinstance(condition, And):
            waiting += condition.args
        else:
            raise InputError(f"the background has {each!r}, which was not added to the model: give its name")
    return places - constraints.weights().keys()


async def explain_async(
    model: Model, *, time_limit: float | None = None, workers: int | None = None, background: object = ()
) -> Explanation:
    """`explain`, for use inside an event loop."""
    explainer = Explainer(model, workers, background=background)
    await explainer.run(time_limit)
    return explainer.explanation


def explain(
    model: Model, *, time_limit: float | None = None, workers: int | None = None, background: object = ()
) -> Explanation:
    """Hard constraints that conflict. At the time limit or on Ctrl-C, the smallest set found so far.

    Those in `background`, given by name or as they were added, always hold and are never listed.
    """
    explainer = Explainer(model, workers, background=background)
    run_blocking(lambda: explainer.run(time_limit))
    return explainer.explanation
