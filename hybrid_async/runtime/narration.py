"""A step in words, for a run that is paced or stepped."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hybrid_async.kernel.search.loop import Loop, Outcome
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.model import Model
from hybrid_async.model.words import Words
from hybrid_async.runtime.wording import counted
from hybrid_async.strategies.schedule import Schedule
from hybrid_async.strategies.toolkit import Toolkit

FRESH_STEP = 0, LIMIT, 0  # of a step so far: its moves, its least eval, its solutions
MOST_MOVED = 2  # as in a swap
ENDINGS = {Outcome.EMPTY: "closed an individual with no solution", Outcome.SOLVED: "closed its individual"}


class Narrator:
    def __init__(self, model: Model) -> None:
        self._words, self._n_vars = Words(model), len(model._variables)
        self._step = FRESH_STEP
        self._point: Sequence[int] = ()  # where local search last was

    def forget(self) -> None:
        """The step under way."""
        self._step = FRESH_STEP

    def line(self, toolkit: Toolkit, schedule: Schedule) -> str:
        """On the last step, once it has ended or found a solution. It may have taken several slices."""
        space, activity = toolkit.space, schedule.activity
        n_moves, least, n_found = FRESH_STEP if space.individuals else self._step
        n_moves, least, n_found = n_moves + space.moves, min(least, space.recent_eval), n_found + space.n_rows
        self._step = (n_moves, least, n_found) if activity.in_step() else FRESH_STEP
        if activity.in_step() and not space.n_rows:
            return ""
        moves = counted(n_moves, "move") if n_moves else ""
        moves += f" to eval {least}" if n_moves and least < LIMIT else ""
        found = "found a solution" if n_found else ""
        if not isinstance(activity, Loop):
            learnt = f"learnt from {counted(space.conflicts, 'conflict')}" if space.conflicts else ""
            parts = [moves, self._moved(toolkit)] if moves else [self._tried(toolkit, activity), learnt]
            return f"{schedule.name}: {', '.join(filter(None, [*parts, found]))}"
        last = (
            self._split(toolkit, activity)
            if activity.outcome == Outcome.DIVIDED
            else ENDINGS.get(activity.outcome)
        )
        return ", ".join(filter(None, [moves, found, last])) or "searched an individual"

    def _moved(self, toolkit: Toolkit) -> str:
        before, self._point = self._point, toolkit.graph.point()
        free = toolkit.lowered.decisions.tolist() if before else []
        moved = [var for var in free if before[var] != self._point[var]]
        settings = [
            self._words.condition(var, self._point[var], self._point[var]) for var in moved[:MOST_MOVED]
        ]
        more = f" and {len(moved) - MOST_MOVED:,} more" * (len(moved) > MOST_MOVED)
        return f"setting {', '.join(settings)}{more}" if moved else ""

    def _tried(self, toolkit: Toolkit, activity: Any) -> str:
        if not toolkit.space.individuals:
            return "pruned"
        decider: Any = getattr(activity, "learner", toolkit.space)
        match decider.last_decision():
            case (first, second):
                return f"tried {self._words.name(first)} before {self._words.name(second)}"
            case (var, lo, hi, negated) if var < self._n_vars:
                return f"tried {self._words.condition(var, lo, hi, negated)}"
        return "tried a value for part of a constraint"

    def _split(self, toolkit: Toolkit, loop: Any) -> str:
        conditions = loop.split.conditions()
        var = conditions[0][0]
        whole = left = Domain(toolkit.space.store.intervals(var))
        parts = []
        for _, negated, lo, hi, size in conditions:
            left &= Domain([(lo, hi)]).complement(-LIMIT, LIMIT) if negated else Domain([(lo, hi)])
            if size:
                text = self._words.domain(var, left.intervals)
                parts.append(f"{{{text}}}" if len(left.intervals) > 1 else text)
                left = whole
        return f"split {self._words.name(var)} into {', '.join(parts[:-1])} and {parts[-1]}"
