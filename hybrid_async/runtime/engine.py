"""Runs slices for one worker. It knows nothing of tasks or of the other workers."""

from __future__ import annotations

import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybrid_async.collector import collector_paused
from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.narration import Narrator
from hybrid_async.runtime.sight import Sight
from hybrid_async.strategies import searches
from hybrid_async.strategies.auto import Portfolio
from hybrid_async.strategies.learning import Lemmas, Tutor
from hybrid_async.strategies.schedule import Deed, Preferences, Schedule, Setting
from hybrid_async.strategies.strategy import ANNOTATED, AUTO
from hybrid_async.strategies.toolkit import Toolkit

Rows = NDArray[np.int64]


class Order(NamedTuple):
    """What the manager allows one slice."""

    setting: Setting
    solutions: int  # it ends after this many
    iterations: int  # it may begin this many: individuals, or the moves of a local search that runs alone
    room: int  # the lease's share of the population cap
    n_found: int
    incumbent: Rows | None  # another worker's best point, if it is new to this one
    narrate: bool
    lemmas: tuple[Lemmas, ...] = ()
    work: int | None = None  # it ends after this much, where no timer would end it
    preferences: Preferences | None = None
    profile: bool = False


class Report(NamedTuple):
    """What one slice did."""

    rows: Rows  # a solution each: the variables, its cost, its Source
    iterations: int
    individuals: int
    moves: int
    failures: int
    closed: float  # share of the search space
    peak: int  # of the lease's size
    recent_eval: int  # LIMIT if no point was evaluated, as for the next
    best_eval: int
    best_point: Rows | None
    proved: bool  # no solution (better than the incumbent) exists anywhere
    in_step: bool
    spent: bool
    activity: str
    narration: str
    conflicts: int = 0
    lemmas: tuple[Lemmas, ...] = ()
    deeds: tuple[Deed, ...] = ()  # in order, so each has the next of the rows
    readings: tuple[tuple[int, Rows], ...] = ()  # of the meter


class Engine:
    def __init__(self, lowered: Lowered, signal: Signal, seed: int, rank: int) -> None:
        self._lowered, self._signal, self._seed, self._rank = lowered, signal, seed, rank
        self._toolkits: dict[tuple[bool | None, int | None], Toolkit] = {}
        self.tutor: Tutor | None = None  # its toolkits share it, so that a switch loses no clause
        self._ready: tuple[Setting, Toolkit, Schedule] | None = None
        self.toolkit: Toolkit | None = None  # the one that holds the lease
        self._narrator = Narrator(lowered.model)
        self._beating: threading.Thread | None = None

    def is_ready(self, setting: Setting) -> bool:
        return self._ready is not None and self._ready[0] is setting and not self._ready[2].unprepared

    @property
    def probes(self) -> bool:
        """Whether it has anything to do without individuals."""
        return self._ready is not None and self._ready[2].probes and not self._ready[2].spent

    @property
    def walking(self) -> bool:
        """Whether its toolkit's graph is on a point of a local search."""
        return (
            self._ready is not None and self._ready[1] is self.toolkit and self._ready[2].activity.walking()
        )

    def sight(self) -> Sight | None:
        if not self.toolkit:
            return None
        activity = self._ready[2].activity if self._ready and self._ready[1] is self.toolkit else None
        return Sight(self.toolkit, self.walking, learning=hasattr(activity, "learner"))

    @collector_paused()
    def prepare(self, setting: Setting) -> None:
        """The slow building, in Python. It touches no individual, so the worker counts as at rest."""
        if self._ready and self._ready[0] is setting:
            self._ready[2].prepare()
            return
        strategy = setting.strategy
        key = (None if setting.only_learns else strategy.reduce == "strong", setting.optimum)
        seed = _mixed(self._seed, self._rank)
        if self.tutor is None or self.tutor.optimum != setting.optimum:
            self.tutor = Tutor(self._lowered, self._signal, setting.optimum, seed, self._rank)
        if key not in self._toolkits:
            self._toolkits[key] = Toolkit(self._lowered, self._signal, *key, seed, self.tutor)
            if setting.hint:
                self._toolkits[key].start_from(setting.hint.point)
        toolkit = self._toolkits[key]
        schedule: Schedule
        if setting.tries_hint:
            from hybrid_async.strategies.hinting import Hinting

            schedule = Hinting(toolkit, setting)
        elif strategy == ANNOTATED and not setting.enumerating and self._lowered.model._phases:
            schedule = Portfolio(toolkit, setting, self._rank, searches.OBEDIENT)
        elif strategy != AUTO:
            schedule = Schedule(toolkit, setting)
        elif setting.diverse:
            diverse = strategy.replace(
                local_search="repair", split="bisection", moves=100 * toolkit.lowered.n_vars + 1
            )
            schedule = Schedule(toolkit, setting._replace(strategy=diverse))
        else:
            schedule = Portfolio(toolkit, setting, self._rank, searches.SEARCHES)
        self._ready = setting, toolkit, schedule

    def abandon(self) -> None:
        """Let go of the lease and of any step under way. The next slice needs a new setting."""
        if self.toolkit:
            self.toolkit.space.attach(Population())
            self.toolkit = None
            self._narrator.forget()

    def run(self, order: Order, lease: Population) -> Report:
        assert self._ready is not None
        setting, toolkit, schedule = self._ready
        space = toolkit.space
        if self.toolkit is not toolkit or space.population is not lease:
            space.attach(lease)
            self.toolkit = toolkit
        if order.incumbent is not None:
            space.follow(order.incumbent)
        steps, moves = (order.iterations, LIMIT) if setting.splits else (LIMIT, order.iterations)
        wanted = setting.goal - order.n_found if setting.diverse and setting.goal else 0
        best_before = space.best_eval
        space.begin_slice(order.solutions, steps, moves, order.room, wanted)
        if order.work is not None:
            space.rest_after(order.work)
        toolkit.tutor.hear(order.lemmas, setting.workers > 1)
        schedule.prefer(order.preferences or {})
        if order.profile:
            self._start_meter()
        try:
            schedule.run(order.n_found)
        finally:
            readings = (self._signal.meter.end_slice(),) if order.profile else ()
        for error in (*self._lowered.terms.common.errors, *toolkit.errors):
            raise error
        if space.store.out_of_memory or lease.out_of_memory:
            raise MemoryError("the search ran out of memory")
        deeds, schedule.deeds = tuple(schedule.deeds), []
        return Report(
            rows=space.solutions(),
            iterations=space.individuals if setting.splits else space.moves,
            individuals=space.individuals,
            moves=space.moves,
            failures=space.failures,
            closed=space.closed,
            peak=space.peak,
            recent_eval=space.recent_eval,
            best_eval=space.best_eval,
            best_point=space.best() if space.best_eval < best_before else None,
            proved=space.root_failed,
            in_step=schedule.in_step(),
            spent=schedule.spent,
            activity=schedule.name,
            narration=self._narrator.line(toolkit, schedule) if order.narrate else "",
            conflicts=space.conflicts,
            lemmas=toolkit.tutor.tell(),
            deeds=deeds,
            readings=readings,
        )

    def _start_meter(self) -> None:
        self._signal.meter.begin_slice(len(self._lowered.model._constraints))
        if not (self._beating and self._beating.is_alive()):
            self._beating = threading.Thread(target=self._signal.meter.beat, name="profile", daemon=True)
            self._beating.start()


def _mixed(seed: int, rank: int) -> int:
    """Nearby seeds and ranks must not give overlapping runs of the kernel's generator."""
    return (seed * 0xD1342543DE82EF95 + rank * 0xA0761D6478BD642F + 1) % 2**64
