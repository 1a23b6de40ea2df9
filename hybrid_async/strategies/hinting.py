"""A run's first steps when it has a hint: a short search for a solution that is as near to it as may be.

Each try is an ordinary probe, so what it reports is a solution and a hint takes no part in any proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hybrid_async.kernel.search.probes import Completing, Wandering
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.learning_arms import LARGEST_LEARNER
from hybrid_async.strategies.schedule import Schedule, Setting
from hybrid_async.strategies.status import DONE, FAILED, FOUND, PAUSED
from hybrid_async.strategies.toolkit import WEIGHTING, Toolkit

TRY_WORK, WORK_PER_TERM = 30_000_000, 2_000  # that each try may take
COMPLETING_FAILURES = 100
MENDING_CONFLICTS, IMPROVING_CONFLICTS = 1_000, 100  # for each question
QUESTION_WORK = 20_000  # that Python takes


class Hinting(Schedule):
    """It is spent after the first try that finds a solution, or the last. With an objective, a learner improves on one
    that is not the hint itself.
    """

    probes = True

    def __init__(self, toolkit: Toolkit, setting: Setting) -> None:
        assert setting.hint is not None
        self.name, self._space, self.deeds = "hint", toolkit.space, []
        self._length = TRY_WORK + WORK_PER_TERM * len(toolkit.lowered.terms)
        self._point, self._optimising = setting.hint.point, setting.optimising
        self._tries, self._found = _tries(toolkit, setting, self._point), False
        self.activity = None
        self.prepare()

    def prepare(self) -> None:
        self.unprepared = False
        if (activity := next(self._tries, None)) is None:
            self.spent = True
            return
        self.activity = activity
        activity.begin_turn(self._length)
        self._space.network.work_limit = self._space.store.work + 2 * self._length

    def run(self, n_found: int) -> None:
        if self.spent:
            return
        space, status = self._space, self._advance()
        self._found |= self.deeds[-1].n_rows > 0
        overran, space.network.overran = space.network.overran, False
        if overran:  # bounds are creeping, which only the learner can cut short
            space.attach(space.population)
        if status != PAUSED or overran:
            self.spent = status == FAILED or (self._found and not self._may_improve())
            self.unprepared = not self.spent

    def _may_improve(self) -> bool:
        is_first_try = self._optimising and isinstance(self.activity, Completing)
        return is_first_try and not np.array_equal(self._space.incumbent(), self._point)


def _tries(toolkit: Toolkit, setting: Setting, point: Any) -> Iterator[Any]:
    space, lowered = toolkit.space, toolkit.lowered
    if not setting.only_learns:
        everything = range(lowered.n_vars)
        dive = toolkit.dive(everything, toolkit.most_failing(everything), toolkit.one_value(), counted=False)
        yield Completing(space, dive, point, COMPLETING_FAILURES)
    if setting.only_learns or lowered.learner_size.encodings <= LARGEST_LEARNER:
        yield Mending(toolkit, point, setting.optimising)
    if not setting.only_learns:
        yield Wandering(space, toolkit.repair(WEIGHTING), True)


class Mending:
    """A learner of its own assumes the hint, and lets go of each core until the rest can hold.

    With an objective it goes on in the same way for better solutions, until a question is hard.
    """

    def __init__(self, toolkit: Toolkit, point: Any, optimising: bool) -> None:
        from hybrid_async.kernel.search.learning import Assuming
        from hybrid_async.lowering.learner.boxes import fixing

        hinted = np.flatnonzero(point < LIMIT)
        self._space, self._point, self._optimising = toolkit.space, point, optimising
        self._learner = toolkit.tutor.extended_learner(0)
        self._kept = fixing(toolkit.lowered.learner_plan(), hinted, point[hinted])
        self._kernel = Assuming(toolkit.space, self._learner)
        self._turn_end, self._found = 0, False
        self._ask()

    def begin_turn(self, work: int) -> None:
        self._turn_end = self._space.store.work + work
        self._kernel.begin_turn(work)

    def run(self) -> int:
        while self._space.store.work < self._turn_end:
            if (status := self._kernel.run()) != DONE:
                return int(status)
            answer = self._kernel.answer
            if answer == FOUND and self._optimising:
                self._found = True
            elif answer == FAILED and (core := self._learner.core()):
                self._kept = np.delete(self._kept, core, 0)
            else:
                break
            self._ask()
        return DONE

    def in_step(self) -> bool:
        return False

    def walking(self) -> bool:
        return False

    def _ask(self) -> None:
        self._space.store.work += QUESTION_WORK
        self._kernel.ask(self._kept, IMPROVING_CONFLICTS if self._found else MENDING_CONFLICTS)
        if not self._found:
            self._learner.aim_at(self._point)
