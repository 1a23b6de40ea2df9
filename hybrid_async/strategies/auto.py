"""`auto`: several searches take turns, and those that make progress get more of them.

Everything here counts work and not time, so a lone worker with a seed always does the same.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hybrid_async.strategies.schedule import DONE, FAILED, Schedule, Setting
from hybrid_async.strategies.searches import Kind, Search
from hybrid_async.strategies.toolkit import Toolkit

FIRST_TURN = 200_000  # about half a millisecond
TURNS_PER_DOUBLING = 12
FADING = 0.7

# What building a back end costs, so that a quick solve never pays it.
GRAPH_WORK_PER_TERM = 2_000
LATEST_GRAPH = 10_000_000
MOST_QUICK_TERMS = 20_000
LEARNER_WORK_PER_CLAUSE = 150
EARLIEST_LEARNER = 15_000_000
FOLLOWERS_DELAY = 4  # times as late for all but the first worker, so that they search while it makes the plan
LISTING_DELAY = 5  # times as late when all solutions are wanted, since it can only find one
LARGEST_LEARNER = 3_000_000  # in short clauses; a larger one is never built

USUAL_CONFLICT = (
    200_000  # a learner whose conflicts take more work than this learns too little to keep its share
)
LONGEST_REDUCTION = 20_000_000  # past the end of its turn, before the learner cuts in
STALE_WALK = (
    20 * FIRST_TURN
)  # the least work without progress after which a walk starts from the learner's best

# Local search's hints to the complete searches, and the learner's to it. benchmarks/ablation.py turns each off.
CONFLICT_SHARE = 0.05  # of the conflict weights, dealt out again after each walk
POINTS_GUIDE = True
LEARNER_GUIDES = True


@dataclass
class Arm:
    search: Search
    share: float
    activity: Any = None
    due: float = 0.0  # it goes next when this is the least: its work, each turn's divided by its weight then
    work: int = 0
    work_at_gain: int = 0  # its own work when it last made progress
    best_eval: float = math.inf
    work_at_move: int = 0  # of a walk, when it last started from the learner's best
    conflicts: int = 0
    least_cost: float = -math.inf  # that the learner has proved

    @property
    def recency(self) -> float:
        """1 just after a gain, then falling."""
        return (self.work_at_gain + FIRST_TURN) / (self.work + FIRST_TURN)


class Portfolio(Schedule):
    probes = True

    def __init__(self, toolkit: Toolkit, setting: Setting, rank: int, choices: Sequence[Search]) -> None:
        self._toolkit, self._setting, self._rank = toolkit, setting, rank
        shares = {
            each: sum(each.shares) if setting.workers == 1 else each.shares[rank % 2] for each in choices
        }
        self._arms = [Arm(search, share) for search, share in shares.items() if share]
        self._learner = next((arm for arm in self._arms if arm.search.kind is Kind.LEARN), None)
        self._stalled: Arm | None = None  # in the middle of a reduction, while the learner has a turn
        self._start = toolkit.space.store.work
        self._graph_due = min(LATEST_GRAPH, GRAPH_WORK_PER_TERM * len(toolkit.lowered.terms))
        self._earlier_conflicts = toolkit.tutor.learner.conflicts if toolkit.tutor.learner else 0
        self._n_found = 0
        self._closed = self._tree_work = 0.0  # in the tree's turns, the older ones fading
        self._turn_start: int | None = None
        self._turn_found = False
        self._tree_delivers = False  # its last turn found solutions, and more are wanted
        self._tree_leads = False  # it outweighs the others together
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
                self._begin_turn()
            rows, closed = space.n_rows, space.closed
            status = self.activity.run()
            self._closed += space.closed - closed
            self._turn_found |= space.n_rows > rows
            self._n_found += space.n_rows - rows
            overran, space.network.overran = space.network.overran, False
            if status == FAILED and not space.root_failed and self._may_leave_tree():
                status = DONE
            if status != DONE and not overran:
                self.probes = self.probes and status != FAILED
                return
            self._end_turn(space.store.work - self._turn_start)
            self._turn_start = None
            if overran:
                self._cut_in()
            elif self._stalled:
                self._arm, self._stalled, self.unprepared = self._stalled, None, True
            else:
                self._choose()
            if self._arm.activity or self._is_quick_to_build(self._arm):
                self.prepare()

    @property
    def _work(self) -> int:
        return int(self._toolkit.space.store.work - self._start)

    def _may_leave_tree(self) -> bool:
        """A tree that has run dry waits for more individuals, where it leads or there is no learner to turn to."""
        learning = self._learner is not None and self._learner.activity is not None
        return learning and not self._tree_leads and self._setting.workers > 1

    def _cut_in(self) -> None:
        """Only the learner can run while the store is half reduced. It sees at once what bounds creep toward."""
        if self._learner and self._can_learn():
            self._arm, self._stalled, self.unprepared = self._learner, self._arm, True

    def _can_learn(self) -> bool:
        wanted = not (self._setting.enumerating and self._n_found)
        return wanted and self._toolkit.lowered.learner_size.encodings <= LARGEST_LEARNER

    def _is_learner_due(self) -> bool:
        tutor = self._toolkit.tutor
        if tutor.learner or tutor.has_lemmas:
            return self._can_learn()
        work = self._work / (LISTING_DELAY if self._lists_all else 1)
        if work < EARLIEST_LEARNER or not self._can_learn():
            return False
        lowered = self._toolkit.lowered
        if self._rank and lowered.has_learner_plan:
            return True
        return work >= LEARNER_WORK_PER_CLAUSE * lowered.learner_size.total * (
            FOLLOWERS_DELAY if self._rank else 1
        )

    def _is_quick_to_build(self, arm: Arm) -> bool:
        """Then it is built inside the slice: a trip to the manager would take longer."""
        if arm.search.kind is Kind.LEARN or len(self._toolkit.lowered.terms) > MOST_QUICK_TERMS:
            return False
        has_graph = any(each.activity for each in self._arms if each.search.kind is Kind.WALK)
        return arm.search.kind is not Kind.WALK or has_graph

    def _begin_turn(self) -> None:
        space, arm, learner = self._toolkit.space, self._arm, self._toolkit.tutor.learner
        length = FIRST_TURN + self._work // TURNS_PER_DOUBLING
        if self._stalled:
            length += 2 * LONGEST_REDUCTION
        elif learner and arm is not self._learner:  # a small share must not take one long turn
            length = FIRST_TURN + length // 4
        if arm.search.kind is Kind.WALK and LEARNER_GUIDES and learner and learner.phases.n_targets:
            since = max(arm.work_at_gain, arm.work_at_move)
            if arm.work - since > max(STALE_WALK, since) and (self._n_found or not self._leads(arm)):
                self.activity.walker.move_to(learner.target())
                arm.work_at_move = arm.work
        self.activity.begin_turn(length)
        space.network.work_limit = space.store.work + length + LONGEST_REDUCTION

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
        if arm.search.kind is Kind.LEARN:
            gained |= self._toolkit.space.root_least_cost > arm.least_cost
            arm.conflicts = arm.activity.learner.conflicts - self._earlier_conflicts
            arm.least_cost = self._toolkit.space.root_least_cost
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
        self._tree_leads = (
            sum(weight if arm.search.kind is Kind.TREE else -weight for arm, weight in weights) > 0
        )

    def _leads(self, walk: Arm) -> bool:
        return walk.best_eval == min(each.best_eval for each in self._arms)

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
            if not self._is_learner_due():
                return 0
            fluency = min(1, USUAL_CONFLICT * (arm.conflicts + 1) / (arm.work + 1))
            return arm.share * (fluency**2 + arm.recency)
        if kind is Kind.NEIGHBOURHOOD and not (self._setting.optimising and self._n_found):
            return 0
        if kind is Kind.WALK and self._work < self._graph_due:
            return 0
        if kind is Kind.DIVE:
            # What is left once there is a solution is mostly proof, which the learner does better.
            outdone = self._n_found and self._toolkit.tutor.learner is not None and self._can_learn()
            return 0 if outdone else arm.share * max(arm.recency, 0.5)
        if kind is Kind.NEIGHBOURHOOD:
            return arm.share * max(2 * arm.recency, 0.4)
        # A walk's last few violations take most of its time, so it keeps its share until there is a solution.
        return (
            (1 if self._leads(arm) else 0.5) * arm.share * max(2 * arm.recency, 0.1 if self._n_found else 0.7)
        )
