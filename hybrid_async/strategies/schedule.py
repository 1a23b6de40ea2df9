"""What a worker does, turn by turn, under a strategy."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.status import DONE
from hybrid_async.strategies.strategy import LEARNING, Strategy
from hybrid_async.strategies.toolkit import Toolkit

Preference = Literal["off", "normal", "favoured"]
Preferences = Mapping[str, Preference]  # by search; one that is not in it is normal


@dataclass(frozen=True, eq=False)
class Hint:
    point: Any  # a value for each variable, which is LIMIT where the hint is silent


class Setting(NamedTuple):
    """What a worker's activities are built from. When it changes, the worker hands its lease back."""

    strategy: Strategy
    goal: int | None  # how many solutions; None for all
    optimising: bool = False
    optimum: int | None = None  # set while the optimal solutions are being listed
    diverse: bool = False
    workers: int = 1
    hint: Hint | None = None  # where searches start, until there is an incumbent
    tries_hint: bool = False  # the first worker is doing that, and the others wait

    @property
    def enumerating(self) -> bool:
        return not self.optimising and self.goal != 1

    @property
    def splits(self) -> bool:
        return self.strategy.split != "none"

    @property
    def only_learns(self) -> bool:
        """Whether the learner runs alone, from the root. An enumeration needs the paper's loop around it."""
        return self.strategy == LEARNING and not self.enumerating


class Deed(NamedTuple):
    """What one search did in a stretch of a slice."""

    search: str
    work: int
    conflicts: int
    n_rows: int
    least_cost: int  # that was proved by its end
    seconds: float
    proves: bool  # if not, a bound that moved meanwhile is due to pruning with a new solution


class Schedule:
    """One activity for as long as the setting lasts."""

    probes = False  # whether it has anything to do without individuals
    spent = False  # it will never find anything more
    unprepared = False  # `prepare` must run, outside a slice, before it goes on

    def __init__(self, toolkit: Toolkit, setting: Setting) -> None:
        self.activity: Any
        self.name, self._space = setting.strategy.name, toolkit.space
        self.deeds: list[Deed] = []  # until the engine takes them
        toolkit.space.network.work_limit = LIMIT
        if setting.only_learns:
            self.activity, self.probes = toolkit.learning(), True
        elif setting.splits:
            self.activity = toolkit.loop(setting.strategy, splittable(toolkit, setting))
            if setting.strategy.reduce == "learning":
                conflicts = setting.strategy.conflicts
                self.activity.refutation = toolkit.refutation(conflicts, reports=not setting.enumerating)
        else:
            self.activity = Wandering(toolkit.space, toolkit.local_search(setting.strategy), False)
            self.probes = True
        self.activity.begin_turn(LIMIT)

    def in_step(self) -> bool:
        return bool(self.activity.in_step())

    def prepare(self) -> None:
        """Build what is missing."""

    def prefer(self, preferences: Preferences) -> None:
        """Before a slice. Only a portfolio has searches to choose among."""

    def run(self, n_found: int) -> None:
        """Work until the slice ends."""
        self.spent = self.spent or self._advance() == DONE

    def _advance(self) -> int:
        space = self._space
        work, conflicts, n_rows = space.store.work, space.conflicts, space.n_rows
        began = time.perf_counter()
        status: int = self.activity.run()
        done = space.store.work - work, space.conflicts - conflicts, space.n_rows - n_rows
        seconds, proves = time.perf_counter() - began, not isinstance(self.activity, Wandering)
        self.deeds.append(Deed(self.name, *done, space.root_least_cost, seconds, proves))
        return status


def splittable(toolkit: Toolkit, setting: Setting) -> Sequence[int]:
    """Solutions are distinct over the outputs, so an enumeration splits on nothing else."""
    lowered = toolkit.lowered
    if setting.enumerating and len(lowered.outputs) < lowered.n_vars:
        return lowered.outputs
    if setting.strategy.select_domain in ("smallest", "size-over-degree", "most-conflicting"):
        # The paper's variables are those that local search moves; the defined ones follow from them.
        return list(lowered.decisions.tolist())
    return range(lowered.n_vars)
