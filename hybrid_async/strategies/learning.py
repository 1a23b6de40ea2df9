"""One worker's learner: how it is set, and what it hears from the others and tells them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hybrid_async.errors import SolverError
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.lowering.terms.term import Values
from hybrid_async.strategies.annotation import Phase, annotated_phases

FOCUSED, STABLE, ANNOTATED = range(3)  # the kernel's Mode
MOST_WAITING_ROWS = 2_000_000  # of clauses that came before the learner was built
KNOWN_SOLUTION = "HYBRID_ASYNC_KNOWN_SOLUTION"


class Style(NamedTuple):
    stages: tuple[tuple[int, int], ...]  # each a mode and its share
    decay: float  # of activities, at each conflict
    shuffles: bool = False
    is_local: bool = False


STYLES = (
    Style(((ANNOTATED, 1), (STABLE, 10), (FOCUSED, 3)), 0.95),
    Style(((STABLE, 6), (FOCUSED, 3)), 0.9, shuffles=True),
)
LOCAL_STYLE = Style(((STABLE, 1),), 0.9, shuffles=True, is_local=True)
CORE_STYLE = Style(((STABLE, 1), (FOCUSED, 1)), 0.95)


class Lemmas(NamedTuple):
    """Clauses, as `kernel/learner/exchange.py` writes them."""

    plan: str  # the digest of the arrays whose literals they use
    optimum: int | None  # they hold where the cost is at most this; with None, where it beats the incumbent
    rows: Values


class Tutor:
    """A learner serves one `optimum`, since what it learnt while improving on a cost does not hold at that cost."""

    def __init__(self, lowered: Lowered, signal: Signal, optimum: int | None, seed: int, rank: int) -> None:
        self.optimum = optimum
        self.learner: Any = None  # until it is first needed
        self._lowered, self._signal, self._seed, self._rank = lowered, signal, seed, rank
        self._waiting: list[Lemmas] = []
        self._shares = False
        self._digest = ""
        self.rounds: Any = None  # of cuts, once its learner has a relaxation

    @property
    def has_lemmas(self) -> bool:
        """Whether a learner, once built, would start with clauses."""
        return bool(self._waiting)

    def built(self) -> Any:
        if self.learner is None:
            plan, style = self._lowered.learner_plan(), STYLES[self._rank % len(STYLES)]
            style = style._replace(shuffles=style.shuffles or self._rank >= len(STYLES))
            phases = annotated_phases(self._lowered.model, range(self._lowered.n_vars))
            learner = self._new_learner(plan, style, phases)
            if path := os.environ.get(KNOWN_SOLUTION):
                from hybrid_async.strategies.known_solution import witness

                learner.witness = witness(self._lowered, style, path)
            if self.optimum is not None:
                learner.limit_cost(self.optimum)
            self._digest = plan.digest
            self.learner, waiting, self._waiting = learner, self._waiting, []
            self.hear(waiting, self._shares)
        return self.learner

    def relax(self) -> bool:
        """Give its learner a linear relaxation. False if the model has none."""
        if self.rounds is None and (linear := self._lowered.linear_plan()):
            from hybrid_async.strategies.relaxation.rounds import Rounds

            self.rounds = Rounds(linear, self.built())
        return self.rounds is not None

    def local_learner(self) -> Any:
        """A new one for neighbourhoods. It shares no clauses, and neither does the next."""
        learner = self._new_learner(self._lowered.learner_plan(), LOCAL_STYLE, [])
        if linear := self._lowered.linear_plan():
            from hybrid_async.strategies.relaxation.rounds import program_of

            learner.relax(linear.codes, linear.bases, program_of(linear), None)
        return learner

    def extended_learner(self, n_booleans: int) -> Any:
        """A new one, with so many Booleans more for its user to define."""
        plan = self._lowered.learner_plan()
        return self._new_learner(replace(plan, n_booleans=plan.n_booleans + n_booleans), CORE_STYLE, [])

    def _new_learner(self, plan: Any, style: Style, phases: Sequence[Phase]) -> Any:
        from hybrid_async.kernel.learner.search import Learner

        return Learner(plan, self._signal, style, phases, self._seed)

    def hear(self, news: Iterable[Lemmas], shares: bool) -> None:
        """Before a slice. `shares`: whether there are others to tell what it learns."""
        self._shares = shares
        if self.learner is not None:
            self.learner.exchange.shares = shares
        for lemmas in news:
            if lemmas.optimum != self.optimum:
                continue
            if self.learner is None:
                if sum(len(each.rows) for each in self._waiting) < MOST_WAITING_ROWS:
                    self._waiting.append(lemmas)
            elif lemmas.plan == self._digest:
                self.learner.exchange.receive(lemmas.rows)

    def tell(self) -> tuple[Lemmas, ...]:
        """After a slice: the units and short clauses that it has learnt."""
        if self.learner is None:
            return ()
        if self.rounds and self.rounds.error:
            raise self.rounds.error
        if self.learner.broken:
            raise SolverError(f"the learner excluded the known solution, by {self.learner.witness.fault}")
        rows = self.learner.exchange.send()
        return (Lemmas(self._digest, self.optimum, rows),) if len(rows) else ()

    def best(self, most_literals: int) -> Lemmas:
        """What a built learner has that is worth keeping in a checkpoint."""
        rows = self.learner.exchange.best(most_literals)
        return Lemmas(self._digest, self.optimum, rows)
