"""`auto`: several searches take turns, and those that make progress get more of them. `arms.py` says how much more.

Everything here counts work and not time, so a lone worker with a seed always does the same.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.arms import FIRST_TURN, MOST_QUICK_TERMS, Arm, Scene, Search
from hybrid_async.strategies.learning_arms import EARLIEST_LEARNER, Learning
from hybrid_async.strategies.schedule import Preferences, Schedule, Setting
from hybrid_async.strategies.status import DONE, FAILED
from hybrid_async.strategies.toolkit import Toolkit

TURNS_PER_DOUBLING = 12  # of the run's length
SHORT_TURN = (
    4  # times shorter, for most searches once there is a learner: a small share must not take one long turn
)
LONGEST_REDUCTION = 20_000_000  # past the end of its turn, before the learner cuts in
REDUCTION_PER_TERM = 1_000  # on top of that, since a large model's first reduction is long without creeping
MERIT_MEMORY = 0.25  # of the run so far, after which half of a search's merit has faded
BOUND_MERIT = 0.25  # a bound that rises is worth less than a better solution, since most never reach one
LEAST_MERIT = 0.02  # that is shared out as if some other search had it, so that a tiny gain earns little
FAVOUR = 3  # the favoured searches together get at least so many times the work of the others
MERIT_WEIGHT = 1.0  # a search that has all the merit gains this much of all the shares


@dataclass
class Turn:
    """It may span slices."""

    start: int  # in work
    gap: float  # between the bound and the incumbent, at its start
    fall: int = 0  # of the incumbent's cost, by its own doing
    rise: int = 0  # of the bound
    closed: float = 0.0  # share of the search space
    found: bool = False


class Portfolio(Schedule):
    probes = True

    def __init__(self, toolkit: Toolkit, setting: Setting, rank: int, choices: Sequence[Search]) -> None:
        self._space, self._scene = toolkit.space, Scene(toolkit, setting, rank, toolkit.space.store.work)
        self._arms, self.deeds = self._scene.arms, []
        self._scene.knows_learner_size = len(toolkit.lowered.terms) <= MOST_QUICK_TERMS
        for search in choices:
            share = sum(search.shares) if setting.workers == 1 else search.shares[rank % 2]
            if share and not (search.repeats_itself and rank >= len(search.shares)):
                self._arms.append(search.kind(search, share, self._scene))
        self._choices = choices
        self._preferences: Preferences = {}
        self._learner = next((arm for arm in self._arms if isinstance(arm, Learning) and arm.cuts_in), None)
        self._stalled: Arm | None = None  # in the middle of a reduction, while the learner has a turn
        self._patience = LONGEST_REDUCTION + REDUCTION_PER_TERM * len(toolkit.lowered.terms)
        self._turn: Turn | None = None
        self._tree_leads = False  # it outweighs the others together
        self._choose()
        self.prepare()

    def prepare(self) -> None:
        if self._needs_learner_size():
            _ = self._scene.toolkit.lowered.learner_size  # here, since a pause would wait for it in a slice
            self._scene.knows_learner_size = True
        while not self._arm.activity:
            self._arm.build()
            if not self._arm.activity:
                self._choose()
        self.activity, self.name, self.unprepared = self._arm.activity, self._arm.search.name, False

    def prefer(self, preferences: Preferences) -> None:
        if preferences == self._preferences:
            return
        self._preferences = preferences
        own = {arm.search.name for arm in self._arms}
        has_none = all(preferences.get(name) == "off" for name in own)
        for search in self._choices:  # this worker takes up what it usually leaves to others
            preference = preferences.get(search.name)
            if search.name not in own and (preference == "favoured" or (has_none and preference != "off")):
                self._arms.insert(-1, search.kind(search, max(search.shares), self._scene))
                self._arms[-2].due = self._arm.due
        first = min(arm.due for arm in self._arms)
        for arm in self._arms:
            arm.preference = preferences.get(arm.search.name, "normal")
            arm.due = first - 1 if arm.preference == "favoured" else arm.due
        if self._turn:
            self._arm.activity.begin_turn(0)

    def in_step(self) -> bool:
        return super().in_step() or bool(self._stalled and self._stalled.activity.in_step())

    def run(self, n_found: int) -> None:
        space, scene = self._space, self._scene
        scene.n_found = max(scene.n_found, n_found)
        while not self.unprepared:
            turn = self._turn = self._turn or self._begin_turn()
            status = self._go_on(turn)
            overran, space.network.overran = space.network.overran, False
            if status == FAILED and not space.root_failed and self._may_leave_tree():
                status = DONE
            if status != DONE and not overran:
                self.probes = self.probes and status != FAILED
                return
            self._end_turn(turn)
            if overran:
                self._cut_in()
            elif self._stalled:
                self._arm, self._stalled, self.unprepared = self._stalled, None, True
            else:
                self._choose()
            if self._needs_learner_size():
                self.unprepared = True
            elif self._arm.activity or self._arm.is_quick_to_build():
                self.prepare()

    def _needs_learner_size(self) -> bool:
        return not self._scene.knows_learner_size and self._scene.work >= EARLIEST_LEARNER

    def _go_on(self, turn: Turn) -> int:
        space = self._space
        closed, bound, least = space.closed, space.guide_bound, space.root_least_cost
        status = self._advance()
        n_rows = self.deeds[-1].n_rows
        turn.closed += space.closed - closed
        turn.found |= n_rows > 0
        self._scene.n_found += n_rows
        turn.fall += bound - space.guide_bound
        turn.rise += space.root_least_cost - least
        return status

    def _may_leave_tree(self) -> bool:
        """A tree that has run dry waits for more individuals, where it leads or there is no learner to turn to."""
        learning = self._learner is not None and self._learner.activity is not None
        return learning and self.probes and not self._tree_leads and self._scene.setting.workers > 1

    def _cut_in(self) -> None:
        """Only the learner can run while the store is half reduced. It sees at once what bounds creep toward."""
        if self._learner and self._learner.preference != "off" and self._learner.can_learn():
            self._arm, self._stalled, self.unprepared = self._learner, self._arm, True

    def _begin_turn(self) -> Turn:
        space, length = self._space, FIRST_TURN + self._scene.work // TURNS_PER_DOUBLING
        is_bounded = -LIMIT < space.root_least_cost <= space.guide_bound < LIMIT
        turn = Turn(
            space.store.work, space.guide_bound + 1 - space.root_least_cost if is_bounded else math.inf
        )
        if self._stalled:
            length += 2 * self._patience
        elif self._scene.toolkit.tutor.learner and not self._arm.takes_long_turns:
            length = FIRST_TURN + length // SHORT_TURN
        self._arm.begin_turn(length)
        space.network.work_limit = space.store.work + length + self._patience
        return turn

    def _end_turn(self, turn: Turn) -> None:
        arm, work, self._turn = self._arm, self._space.store.work - turn.start, None
        arm.work += work
        if arm.end_turn(work, turn.closed, turn.found) or turn.found:
            arm.work_at_gain = arm.work
        arm.merit += (turn.fall + BOUND_MERIT * turn.rise) / turn.gap
        for each in self._arms:
            each.merit *= 0.5 ** (work / (MERIT_MEMORY * self._scene.work + 1))
        arm.due += max(work, FIRST_TURN) / (self._weights()[arm] or arm.share)

    def _weights(self) -> dict[Arm, float]:
        weights = {arm: arm.weight() for arm in self._arms}
        merit = sum(arm.merit for arm in self._arms)
        bonus = MERIT_WEIGHT * sum(weights.values()) / (merit + LEAST_MERIT)
        weights = {arm: weight and weight + bonus * arm.merit for arm, weight in weights.items()}
        return _as_preferred(weights) if self._preferences else weights

    def _choose(self) -> None:
        weights = self._weights()
        ready = [arm for arm, weight in weights.items() if weight] or self._arms[-1:]
        self._arm = min(ready, key=lambda arm: arm.due)
        for arm, weight in weights.items():
            if not weight:  # it saves up no turns while it cannot run
                arm.due = max(arm.due, self._arm.due)
        self.unprepared = True
        self.probes = any(arm.probes for arm in ready)
        self._tree_leads = sum(-weight if arm.probes else weight for arm, weight in weights.items()) > 0


def _as_preferred(weights: dict[Arm, float]) -> dict[Arm, float]:
    """While none of the searches that are on can run, all go on as usual, so that a run never stands still."""
    left = {arm: 0 if arm.preference == "off" else weight for arm, weight in weights.items()}
    favoured = [arm for arm, weight in left.items() if weight and arm.preference == "favoured"]
    others = sum(weight for arm, weight in left.items() if arm not in favoured)
    for arm in favoured:
        left[arm] = max(left[arm], FAVOUR * others / len(favoured))
    return left if any(left.values()) else weights
