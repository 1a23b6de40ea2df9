"""A learner that says whether some of its *switches* can be on together, and if not, which of them conflict.

A switch only ever implies a condition. So turning one off loses no solution, and is never to blame for a conflict.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from hybrid_async.kernel.learner.search import Learner
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.learner.arrays import Arrays, Table
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.expression import Expr, Global
from hybrid_async.model.model import Model
from hybrid_async.strategies.learning import CORE_STYLE
from hybrid_async.strategies.learning_arms import LARGEST_LEARNER
from hybrid_async.strategies.status import PAUSED

STRETCH = 2_000_000  # of work, between two polls
FIRST_TURN = 10_000_000  # with and without the relaxation take turns, each pair twice as long as the last
MOST_PAIRS = 100_000  # of arguments of global constraints, which are decomposed under a switch
SWITCHES = "\0switches"  # no user's variable has this name


class Refuter:
    """`switches` has a row for each, as `Learner.assume_all` takes them. `poll` may raise to abandon the work."""

    def __init__(self, lowered: Lowered, plan: Arrays, switches: Table, poll: Callable[[], None]) -> None:
        self._lowered, self._switches, self._poll = lowered, switches, poll
        self._learner = Learner(plan, Signal(), CORE_STYLE, [], 0)
        self._rounds: Any = None
        self._relaxes = False  # whichever gave the last answer goes first
        self._on = np.zeros(len(switches), bool)

    @staticmethod
    def over(model: Model, members: Sequence[Sequence[Expr]], poll: Callable[[], None]) -> Refuter | None:
        """Of a model, which it uses up, with a switch for each list of conditions. None if that is too large."""
        sizes = (len(each.args) for conditions in members for each in conditions if isinstance(each, Global))
        if sum(size * size for size in sizes) > MOST_PAIRS:
            return None
        first = len(model._variables)
        switches = model.bool_vars(SWITCHES, len(members), output=False)
        for switch, conditions in zip(switches.tolist(), members, strict=True):
            poll()
            model.add([~switch | each for each in conditions])
        model.clear_objective()
        model.maximize(switches.sum())  # a relaxation has only the rows that bear on the cost
        lowered = Lowered(model, poll=poll)
        if lowered.learner_size.encodings > LARGEST_LEARNER:
            return None
        plan = lowered.learner_plan()
        codes, offsets = plan.variables[first:].T
        return Refuter(lowered, plan, np.column_stack([codes, np.where(codes < 0, 0, 1 - offsets)]), poll)

    def ask(self, places: Collection[int], work: int) -> int:
        """With these switches on and the others off. Answers FOUND, FAILED, or else that it has given up."""
        self._on[:] = False
        self._on[list(places)] = True
        codes, bounds = self._switches.T
        off = np.column_stack([codes ^ 1, np.where(codes < 0, 0, 1 - bounds)])
        self._learner.assume_all(np.where(self._on[:, np.newaxis], self._switches, off))
        end, turn = self._learner.trail.work + work, FIRST_TURN
        while self._learner.trail.work < end:
            if (status := self._search(min(end, self._learner.trail.work + turn))) != PAUSED:
                return status
            self._relaxes = not self._relaxes and self._can_relax()
            turn *= 1 if self._relaxes else 2
        return PAUSED

    def core(self) -> list[int]:
        """After FAILED: the places of some switches that cannot all be on."""
        return [place for place in self._learner.core() if self._on[place]]

    def point(self) -> list[int]:
        """After FOUND: the model's variables."""
        return self._learner.variables.box()[:, 0].tolist()  # type: ignore[no-any-return]

    def _search(self, end: int) -> int:
        learner, status = self._learner, PAUSED
        while status == PAUSED and learner.trail.work < end:
            self._poll()
            status = learner.go_on(min(STRETCH, end - learner.trail.work), self._relaxes)
            if self._rounds and self._rounds.error:
                raise self._rounds.error
            for error in self._lowered.terms.common.errors:
                raise error
            if learner.trail.out_of_memory:
                raise MemoryError("the search ran out of memory")
        return status

    def _can_relax(self) -> bool:
        """Counting arguments take a learner an age, and a linear program one step."""
        if self._rounds is None and (linear := self._lowered.linear_plan()):
            from hybrid_async.strategies.relaxation.rounds import Rounds

            self._learner.go_to_root()
            self._rounds = Rounds(linear, self._learner)
        return self._rounds is not None
