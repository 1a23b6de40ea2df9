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


class Learning(Arm):
    """Learns clauses from the root. Its progress is a higher bound."""

    cuts_in = True
    _conflicts, _first_conflicts, _least_cost = 0, 0, -LIMIT

    def can_learn(self) -> bool:
        scene = self.scene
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
        super().begin_turn(length)

    def end_turn(self, work: int, closed: float, found: bool) -> bool:
        self._conflicts += self.activity.learner.conflicts - self._first_conflicts
        before, self._least_cost = self._least_cost, self.scene.toolkit.space.root_least_cost
        return self._least_cost > before


class Optimising(Learning):
    """It is built once the learner is, and may find that the model gives it nothing to do."""

    cuts_in = False
    _is_useless = False

    def weight(self) -> float:
        return super().weight() if self.scene.setting.optimising and not self._is_useless else 0

    def promise(self) -> float:
        return self.is_due()

    def build(self) -> None:
        super().build()
        self._is_useless = self.activity is None


class Neighbourhoods(Optimising):
    def promise(self) -> float:
        return self.scene.has_incumbent and self.is_due()


class Relaxing(Optimising):
    pass


class Cores(Optimising):
    def promise(self) -> float:
        return self.is_due() and not (self.activity and self.activity.is_spent)


class Probing(Optimising):
    pass
