"""The best learnt clauses, in a file and back."""

from __future__ import annotations

from typing import Any

from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.archive import require
from hybrid_async.runtime.checkpoint.checks import Members, integer, integers, typed
from hybrid_async.runtime.manager import Manager
from hybrid_async.strategies.learning import Lemmas

MOST_LITERALS = 1_000_000  # of all the workers together


def best_lemmas(manager: Manager) -> list[Lemmas]:
    """With every worker at rest. Of a worker in another process, only what it has shared is here."""
    tutors = [worker.engine.tutor for worker in manager.dealer.workers if worker.engine.tutor]
    learners = [tutor for tutor in tutors if tutor.learner and tutor.optimum == manager.setting.optimum]
    if learners:
        return [tutor.best(MOST_LITERALS // len(learners)) for tutor in learners]
    kept, room = [], 2 * MOST_LITERALS
    for lemmas in [*manager.library.saved, *manager.library.recent]:
        room -= len(lemmas.rows)
        if lemmas.optimum == manager.setting.optimum and room >= 0:
            kept.append(lemmas)
    return kept


def read_lemmas(members: Members, headings: Any) -> list[Lemmas]:
    found = []
    for number, (plan, optimum) in enumerate(headings):
        from hybrid_async.kernel.learner.exchange import is_well_formed

        rows = integers(members, f"clauses/{number}", None, 2)
        require(is_well_formed(rows), "learnt clauses")
        optimum = None if optimum is None else integer(optimum, "learnt clauses", -LIMIT)
        found.append(Lemmas(typed(plan, str, "learnt clauses"), optimum, rows))
    return found
