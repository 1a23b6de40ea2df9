"""A search's place in a portfolio: when it can run, how much it should, and how it measures its progress."""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.schedule import Preference, Setting
from hybrid_async.strategies.toolkit import Toolkit

FIRST_TURN = 200_000  # about half a millisecond
FADING = 0.7  # of the tree's record, at each of its turns

# What building a back end costs, so that a quick solve never pays it.
GRAPH_WORK_PER_TERM = 2_000
LATEST_GRAPH = 10_000_000
MOST_QUICK_TERMS = 20_000  # with more, a search is built outside a slice, so that a pause need not wait

LONE_LISTING = (
    50 * FIRST_TURN
)  # when all solutions are wanted, the tree has this long to deliver before any probe
TREE_DELAY = 20 * FIRST_TURN  # its first splits last, so it waits for some conflict weights
TREE_LEAD = 20  # times its share, when it delivers or is near a proof
PROOF_SIGHT = 30  # it is near one if it would close its lease within so many times the run so far

LEAST_DIVE, LEAST_REPAIR = 0.5, 0.1  # of their shares, however long ago their last progress
# A walk's last few violations take most of its time, so it keeps most of its share until there is a solution.
LEAST_SEEKING_WALK, LEAST_IMPROVING_WALK = 0.7, 0.1
OUTDONE_TREE, OUTDONE_WALK = 0.2, 0.5  # of their shares, once a learner has an incumbent to improve on
TRAILING_WALK = 0.5  # of its share, while another has a lower eval
STALE_WALK = 20 * FIRST_TURN  # the least work without progress after which it starts from the learner's best

# Local search's best point guides the others, and the learner's guides it. benchmarks/ablation.py turns each off.
POINTS_GUIDE = True
LEARNER_GUIDES = True


class Search(NamedTuple):
    name: str
    kind: type[Arm]
    build: Callable[[Toolkit, Setting], Any]
    shares: tuple[float, float]  # of the work of a worker of even rank, and of odd rank
    repeats_itself: bool = False  # another worker's would do the same, so only the first two ranks run it


@dataclass
class Scene:
    """What the searches of one worker can all see."""

    toolkit: Toolkit
    setting: Setting
    rank: int
    start: int  # the worker's work when the portfolio began
    arms: list[Arm] = field(default_factory=list)
    n_found: int = 0
    knows_learner_size: bool = False
    tree_delivers: bool = False  # its last turn found solutions, and more are wanted

    @property
    def work(self) -> int:
        return int(self.toolkit.space.store.work - self.start)

    @property
    def lists_all(self) -> bool:
        return self.setting.goal is None and not self.setting.optimising

    @property
    def has_incumbent(self) -> bool:
        return self.setting.optimising and self.toolkit.space.guide_bound < LIMIT

    @property
    def is_learning_to_improve(self) -> bool:
        return self.has_incumbent and self.toolkit.tutor.learner is not None


class Arm:
    """A probe, unless it says otherwise. Its progress is a solution, and whatever else `end_turn` answers."""

    probes = True  # it needs no individual
    cuts_in = False  # it can run while the store is half reduced
    takes_long_turns = False  # since it starts each from the root

    def __init__(self, search: Search, share: float, scene: Scene) -> None:
        self.search, self.share = search, share
        self.scene: Scene = weakref.proxy(scene)  # a cycle would keep the kernel's memory after the run
        self.activity: Any = None  # until its first turn
        self.due = (
            0.0  # it goes next when this is the least: its work, each turn's divided by its weight then
        )
        self.preference: Preference = "normal"
        self.work = 0
        self.work_at_gain = 0  # its own work when it last made progress
        self.merit = 0.0  # the shares of the gap that it has closed, the older ones fading

    @property
    def recency(self) -> float:
        """1 just after progress, then falling."""
        return (self.work_at_gain + FIRST_TURN) / (self.work + FIRST_TURN)

    def weight(self) -> float:
        """0 while it cannot run. A probe's solutions must be remembered, so it leaves listing to the tree."""
        scene = self.scene
        if scene.tree_delivers or (scene.lists_all and (scene.n_found or scene.work < LONE_LISTING)):
            return 0
        return self.share * self.promise()

    def promise(self) -> float:
        """What its share is multiplied by."""
        raise NotImplementedError

    def is_quick_to_build(self) -> bool:
        """Then it is built inside the slice: a trip to the manager would take longer."""
        return len(self.scene.toolkit.lowered.terms) <= MOST_QUICK_TERMS

    def build(self) -> None:
        self.activity = self.search.build(self.scene.toolkit, self.scene.setting)

    def begin_turn(self, length: int) -> None:
        self.activity.begin_turn(length)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        """Whether it has made progress of its own kind. `closed` is a share of the search space."""
        return False


class Tree(Arm):
    """Closes the population's individuals."""

    probes = False
    _closed = _recent_work = 0.0

    def weight(self) -> float:
        scene, population = self.scene, self.scene.toolkit.space.population
        if scene.lists_all or scene.tree_delivers:
            return TREE_LEAD * self.share
        if not len(population) or (scene.work < TREE_DELAY and scene.setting.goal in (1, None)):
            return 0
        left = max(1, self._recent_work) * float(population.coverage(1)[0])
        least = OUTDONE_TREE if scene.is_learning_to_improve else 1
        return self.share * min(TREE_LEAD, least + PROOF_SIGHT * scene.work * self._closed / left)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        self.scene.tree_delivers = found and self.scene.setting.enumerating
        self._closed, self._recent_work = (
            FADING * (self._closed + closed),
            FADING * (self._recent_work + work),
        )
        return False


class Dive(Arm):
    """Restarts from the root. What is left once there is a solution is mostly proof, which the learner does better."""

    def promise(self) -> float:
        scene = self.scene
        is_outdone = (
            scene.n_found and scene.toolkit.tutor.learner is not None and not scene.setting.enumerating
        )
        return 0 if is_outdone and self.preference != "favoured" else max(self.recency, LEAST_DIVE)


class Repair(Arm):
    """Neighbourhoods on the network, which need no learner."""

    def promise(self) -> float:
        return max(2 * self.recency, LEAST_REPAIR) if self.scene.has_incumbent else 0


class Walk(Arm):
    """Local search. Its progress is a lower eval."""

    best_eval = math.inf
    _work_at_move = 0  # when it last started from the learner's best

    def promise(self) -> float:
        scene = self.scene
        if scene.work < min(LATEST_GRAPH, GRAPH_WORK_PER_TERM * len(scene.toolkit.lowered.terms)):
            return 0
        least = LEAST_IMPROVING_WALK if scene.n_found else LEAST_SEEKING_WALK
        rivalry = OUTDONE_WALK if scene.is_learning_to_improve else 1
        return rivalry * (1 if self._leads() else TRAILING_WALK) * max(2 * self.recency, least)

    def is_quick_to_build(self) -> bool:
        return super().is_quick_to_build() and any(walk.activity for walk in self._walks())

    def begin_turn(self, length: int) -> None:
        learner, since = self.scene.toolkit.tutor.learner, max(self.work_at_gain, self._work_at_move)
        is_stale = self.work - since > max(STALE_WALK, since) and (self.scene.n_found or not self._leads())
        if is_stale and LEARNER_GUIDES and learner and learner.phases.n_targets:
            self.activity.walker.move_to(learner.target())
            self._work_at_move = self.work
        super().begin_turn(length)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        walker, before = self.activity.walker, self.best_eval
        self.best_eval = min(before, walker.least_eval)
        if POINTS_GUIDE:
            self.scene.toolkit.space.follow_best()
        return self.best_eval < before

    def _walks(self) -> list[Walk]:
        return [arm for arm in self.scene.arms if isinstance(arm, Walk)]

    def _leads(self) -> bool:
        return self.best_eval == min(walk.best_eval for walk in self._walks())


class Polish(Walk):
    """A walk that goes on from each new incumbent."""

    _bound = LIMIT  # when it last looked

    def promise(self) -> float:
        return super().promise() if self.scene.has_incumbent else 0

    def begin_turn(self, length: int) -> None:
        space, walker = self.scene.toolkit.space, self.activity.walker
        if space.guide_bound < self._bound:
            walker.move_to(space.incumbent())
            walker.wants_polish = True
        self.activity.begin_turn(length)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        self._bound = self.scene.toolkit.space.guide_bound
        return False
