"""`auto`: several searches take turns, and those that make progress get more of them.

Everything here counts work and not time, so a lone worker with a seed always does the same.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from hybrid_async.strategies import searches
from hybrid_async.strategies.schedule import DONE, FAILED, Schedule, Setting
from hybrid_async.strategies.searches import Kind, Search
from hybrid_async.strategies.toolkit import Toolkit

FIRST_TURN = 200_000  # about half a millisecond
TURNS_PER_DOUBLING = 12
GRAPH_WORK_PER_TERM = 2_000  # what building the local-search graph costs: a quick solve never pays it
LATEST_GRAPH = 10_000_000
MOST_QUICK_TERMS = 20_000
FADING = 0.7
LEARNER_WORK_PER_CLAUSE = 300  # what building the learner costs, which a quick solve never pays either
EARLIEST_LEARNER = 10_000_000
LATEST_LEARNER = 50_000_000
LARGEST_LEARNER = 5_000_000  # in short clauses
LONGEST_REDUCTION = 20_000_000  # past the end of its turn, before the learner cuts in
# Local search's hints to the complete searches. benchmarks/ablation.py turns each off.
CONFLICT_SHARE = 0.05  # of the conflict weights, dealt out again after each walk
POINTS_GUIDE = True


@dataclass
class Arm:
    search: Search
    share: float
    activity: Any = None
    due: float = 0.0  # it goes next when this is the least: its work, each turn's divided by its weight then
    work: int = 0
    work_at_gain: int = 0  # its own work when it last made progress
    best_eval: float = math.inf


class Portfolio(Schedule):
    probes = True

    def __init__(self, toolkit: Toolkit, setting: Setting, rank: int) -> None:
        self._toolkit, self._setting = toolkit, setting
        shares = {
            each: sum(each.shares) if setting.workers == 1 else each.shares[rank % 2]
            for each in searches.SEARCHES
        }
        self._arms = [Arm(search, share) for search, share in shares.items() if share]
        self._start = toolkit.space.store.work
        self._graph_due = min(LATEST_GRAPH, GRAPH_WORK_PER_TERM * len(toolkit.lowered.terms))
        self._stalled: Arm | None = None  # in the middle of a reduction, while the learner has a turn
        self._n_found = 0
        self._closed = self._tree_work = 0.0  # in the tree's turns, the older ones fading
        self._turn_start: int | None = None
        self._turn_found = False
        self._tree_delivers = False  # its last turn found solutions, and more are wanted
        self._lists_all = setting.goal is None and not setting.optimising
        self._choose()
        self.prepare()

    def prepare(self) -> None:
        self._arm.activity = self._arm.activity or self._arm.search.build(self._toolkit, self._setting)
        self.activity, self.name, self.unprepared = self._arm.activity, self._arm.search.name, False

    def in_step(self) -> bool:
        return super().in_step() or bool(self._stalled and self._stalled.activity.in_step())

    def run(self, n_found: int) -> None:
        space = self._toolkit.space
        self._n_found = max(self._n_found, n_found)
        while not self.unprepared:
            if self._turn_start is None:
                self._turn_start, self._turn_found = space.store.work, False
                length = FIRST_TURN + self._work // TURNS_PER_DOUBLING
                self.activity.begin_turn(length + 2 * LONGEST_REDUCTION * bool(self._stalled))
                space.network.work_limit = space.store.work + length + LONGEST_REDUCTION
            rows, closed = space.n_rows, space.closed
            status = self.activity.run()
            self._closed += space.closed - closed
            self._turn_found |= space.n_rows > rows
            self._n_found += space.n_rows - rows
            overran, space.network.overran = space.network.overran, False
            if status != DONE and not overran:
                # A tree that has run dry waits for more individuals: a probe now would hold up the end of a proof.
                self.probes = self.probes and status != FAILED
                return
            self._end_turn(space.store.work - self._turn_start)
            self._turn_start = None
            if overran:
                self._cut_in()
            elif self._stalled:
                self._arm, self._stalled = self._stalled, None
            else:
                self._choose()
            if self._arm.activity or self._is_quick_to_build(self._arm):
                self.prepare()

    @property
    def _work(self) -> int:
        return int(self._toolkit.space.store.work - self._start)

    def _cut_in(self) -> None:
        """Only the learner can run while the store is half reduced. It sees at once what bounds creep toward."""
        if self._can_learn:
            learner = next(arm for arm in self._arms if arm.search.kind is Kind.LEARN)
            self._arm, self._stalled, self.unprepared = learner, self._arm, True

    @property
    def _can_learn(self) -> bool:
        """It finds one solution, and no others."""
        wanted = not (self._setting.enumerating and self._n_found)
        return wanted and self._toolkit.lowered.learner_size <= LARGEST_LEARNER

    def _learner_is_due(self) -> bool:
        tutor = self._toolkit.tutor
        if tutor.learner or tutor.has_lemmas:
            return self._can_learn
        if self._work < EARLIEST_LEARNER or not self._can_learn:
            return False
        return self._work >= min(LATEST_LEARNER, LEARNER_WORK_PER_CLAUSE * self._toolkit.lowered.learner_size)

    def _is_quick_to_build(self, arm: Arm) -> bool:
        """Then it is built inside the slice: a trip to the manager would take longer."""
        if arm.search.kind is Kind.LEARN:
            return False
        if len(self._toolkit.lowered.terms) > MOST_QUICK_TERMS:
            return False
        has_graph = any(each.activity for each in self._arms if each.search.kind is Kind.WALK)
        return arm.search.kind is not Kind.WALK or has_graph

    def _end_turn(self, work: int) -> None:
        arm = self._arm
        arm.work += work
        gained = self._turn_found
        if arm.search.kind is Kind.WALK:
            walker = arm.activity.walker
            gained |= walker.least_eval < arm.best_eval
            arm.best_eval = min(arm.best_eval, walker.least_eval)
            walker.weigh_variables(CONFLICT_SHARE)
            if POINTS_GUIDE:
                self._toolkit.space.follow_best()
        if arm.search.kind is Kind.TREE:
            self._tree_delivers = gained and self._setting.enumerating
            self._closed, self._tree_work = FADING * self._closed, FADING * (self._tree_work + work)
        if gained:
            arm.work_at_gain = arm.work
        arm.due += max(work, FIRST_TURN) / (self._weight(arm) or arm.share)

    def _choose(self) -> None:
        weights = [(arm, self._weight(arm)) for arm in self._arms]
        ready = [arm for arm, weight in weights if weight] or self._arms[-1:]
        self._arm = min(ready, key=lambda arm: arm.due)
        for arm, weight in weights:
            if not weight:  # it saves up no turns while it cannot run
                arm.due = max(arm.due, self._arm.due)
        self.unprepared = True
        self.probes = any(arm.search.kind is not Kind.TREE for arm in ready)

    def _weight(self, arm: Arm) -> float:
        space, kind = self._toolkit.space, arm.search.kind
        if kind is Kind.TREE:
            if self._lists_all or self._tree_delivers:
                return 20 * arm.share
            if not len(space.population) or (
                self._work < 20 * FIRST_TURN and self._setting.goal in (1, None)
            ):
                return 0  # its first splits last, so it waits for some conflict weights
            # The more of its lease that its present rate would have closed by now, the nearer is a proof.
            left = max(1, self._tree_work) * float(space.population.coverage(1)[0])
            return arm.share * min(20, 1 + 30 * self._work * self._closed / left)
        if self._tree_delivers:  # a probe's solutions must be remembered, and the tree's need not be
            return 0
        if self._lists_all and (self._n_found or self._work < 50 * FIRST_TURN):
            return 0
        if kind is Kind.LEARN:
            return arm.share * self._learner_is_due()
        if kind is Kind.NEIGHBOURHOOD and not (self._setting.optimising and self._n_found):
            return 0
        if kind is Kind.WALK and self._work < self._graph_due:
            return 0
        # 1 just after a gain, then falling.
        recent = (arm.work_at_gain + FIRST_TURN) / (arm.work + FIRST_TURN)
        if kind is Kind.DIVE:
            return arm.share * max(recent, 0.5)
        leads = kind is not Kind.WALK or arm.best_eval == min(each.best_eval for each in self._arms)
        # A walk's last few violations take most of its time, so it keeps its share until there is a solution.
        return (1 if leads else 0.5) * arm.share * max(2 * recent, 0.1 if self._n_found else 0.7)
