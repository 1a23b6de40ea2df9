"""The places in a portfolio of the searches that need a learner."""

from __future__ import annotations

from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.arms import Arm

LEARNER_WORK_PER_CLAUSE = 150  # what building one costs
EARLIEST_LEARNER = 15_000_000
FOLLOWERS_DELAY = 4  # times as late for all but the first worker, so that they search while it makes the plan
LISTING_DELAY = 5  # times as late when all solutions are wanted, since it can only find one
LARGEST_LEARNER = 3_000_000  # in short clauses; a larger one is never built
USUAL_CONFLICT = (
    200_000  # a learner whose conflicts take more work than this learns too little to keep its share
)

LEAST_NEIGHBOURHOODS, LEAST_BOUNDING = 0.4, 0.1  # of their shares, however long ago their last progress
LARGEST_JOINING = 300_000  # in short clauses: a larger learner's memory is not spent on joining in
SEEKING_ALONE, SEEKING_SHARE = (
    200_000_000,
    0.2,
)  # with no solution yet, they start this late, on this much of their shares
USEFUL_RATE, FIRST_PROGRAMS = (
    0.1,
    20,
)  # conflicts for each program; it is taken to have that in so many at first
GRIP_WEIGHT = 6  # where the root closes most of the gap, plain learning seldom closes the rest
CATCHING_UP = 10  # turns, in which the cores' bound would reach the best at the pace of the last


class Learning(Arm):
    """Learns clauses from the root. Its progress is a higher bound."""

    cuts_in = takes_long_turns = True
    _conflicts, _first_conflicts, _least_cost = 0, 0, -LIMIT

    def can_learn(self) -> bool:
        scene, tutor = self.scene, self.scene.toolkit.tutor
        if not (scene.knows_learner_size or tutor.learner or tutor.has_lemmas):
            return False
        is_wanted = not (scene.setting.enumerating and scene.n_found)
        return is_wanted and scene.toolkit.lowered.learner_size.encodings <= LARGEST_LEARNER

    def is_due(self) -> bool:
        scene, tutor, lowered = self.scene, self.scene.toolkit.tutor, self.scene.toolkit.lowered
        if tutor.learner or tutor.has_lemmas:
            return self.can_learn()
        work = scene.work / (LISTING_DELAY if scene.lists_all else 1)
        if work < EARLIEST_LEARNER or not self.can_learn():
            return False
        if scene.rank and lowered.has_learner_plan:
            return True
        return work >= LEARNER_WORK_PER_CLAUSE * lowered.learner_size.total * (
            FOLLOWERS_DELAY if scene.rank else 1
        )

    def promise(self) -> float:
        if not self.is_due():
            return 0
        fluency = min(1, USUAL_CONFLICT * (self._conflicts + 1) / (self.work + 1))
        return fluency**2 + self.recency

    def is_quick_to_build(self) -> bool:
        return False

    def begin_turn(self, length: int) -> None:
        self._first_conflicts = self.activity.learner.conflicts
        self._least_cost = self.scene.toolkit.space.root_least_cost
        super().begin_turn(length)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        self._conflicts += self.activity.learner.conflicts - self._first_conflicts
        return bool(self.scene.toolkit.space.root_least_cost > self._least_cost)


class Optimising(Learning):
    """It is built once the learner is, and may find that the model gives it nothing to do."""

    cuts_in = takes_long_turns = False
    _is_useless = False

    def weight(self) -> float:
        scene = self.scene
        if self._is_useless or not (
            scene.setting.optimising and (scene.has_incumbent or scene.work > SEEKING_ALONE)
        ):
            return 0
        return super().weight() * (1 if scene.has_incumbent else SEEKING_SHARE)

    def build(self) -> None:
        super().build()
        self._is_useless = self.activity is None


class Neighbourhoods(Optimising):
    """Its progress is only ever a solution. A worker of even rank mostly proves, and joins in while those come."""

    _bound, _work_at_news = LIMIT, 0

    def promise(self) -> float:
        scene = self.scene
        if not (scene.has_incumbent and self.is_due()):
            return 0
        if scene.rank % 2 or scene.setting.workers == 1:
            return max(2 * self.recency, LEAST_NEIGHBOURHOODS)
        if scene.toolkit.lowered.learner_size.total > LARGEST_JOINING:
            return 0
        if scene.toolkit.space.guide_bound < self._bound:
            self._bound, self._work_at_news = scene.toolkit.space.guide_bound, scene.work
        return max(2 * (self._work_at_news / (scene.work + 1)) ** 2, LEAST_BOUNDING)


class Relaxing(Optimising):
    """The learner with its relaxation, which pays where programs often end in a conflict, and the bound is near."""

    takes_long_turns = True
    _plain_bound = -LIMIT

    def promise(self) -> float:
        if not (self.is_due() and self.activity):
            return self.is_due()
        relaxation = self.activity.learner.propagation.relaxation
        rate = (relaxation.n_conflicts + FIRST_PROGRAMS * USEFUL_RATE) / (
            relaxation.n_consultations + FIRST_PROGRAMS
        )
        use = min(1, rate / USEFUL_RATE)
        grip = max(use, self.recency) * GRIP_WEIGHT * self._grip() ** 2
        return LEAST_BOUNDING + use * (use + self.recency) + grip

    def build(self) -> None:
        super().build()
        self._plain_bound = self.scene.toolkit.space.root_least_cost

    def _grip(self) -> float:
        """The share of the gap that propagation left which the root's program closes."""
        toolkit = self.scene.toolkit
        gained = toolkit.tutor.rounds.bound - self._plain_bound
        return float(max(0, min(1, gained / max(1, toolkit.space.guide_bound - self._plain_bound))))


class Bounding(Optimising):
    """It works on the bound alone."""

    def promise(self) -> float:
        return max(2 * self.recency, LEAST_BOUNDING) if self.is_due() else 0


class Cores(Bounding):
    """Its own bound may be below the best, and it keeps its share while that closes in."""

    _least = -LIMIT

    def promise(self) -> float:
        return 0 if self.activity and self.activity.is_spent else super().promise()

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        before, self._least = self._least, self.activity.account.least
        return bool(
            self._least - before > (self.scene.toolkit.space.root_least_cost - self._least) / CATCHING_UP
        )
