"""Which assumptions conflict, once a run has proved that they cannot all hold."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from hybrid_async.lowering.learner.boxes import switched
from hybrid_async.runtime.assumptions import Assumptions
from hybrid_async.runtime.lowerings import POLL, detached
from hybrid_async.runtime.run import Closed
from hybrid_async.strategies.learning_arms import LARGEST_LEARNER
from hybrid_async.strategies.refuter import Refuter
from hybrid_async.strategies.status import FAILED

LEAST_WORK = 100_000_000
EFFORT = 4  # times the run's own work


def find_core(
    assumptions: Assumptions, options: Mapping[str, bool], run_work: int, poll: Callable[[], None]
) -> list[Any]:
    """For a thread. A learner proves it again, and where that takes too long the core is all of them."""
    given = assumptions.given
    POLL.set(poll)
    try:
        refuter = _refuter(assumptions, options, poll)
        if refuter and refuter.ask(range(len(given)), LEAST_WORK + EFFORT * run_work) == FAILED:
            return [given[place] for place in refuter.core()]
    except Closed:
        pass
    return list(given)


def _refuter(
    assumptions: Assumptions, options: Mapping[str, bool], poll: Callable[[], None]
) -> Refuter | None:
    if assumptions.boxes is None:
        return Refuter.over(detached(assumptions.keeper.model), [[c] for c in assumptions.conditions], poll)
    lowered = assumptions.keeper.lowered(options)
    if lowered.learner_size.encodings > LARGEST_LEARNER:
        return None
    return Refuter(lowered, *switched(lowered.learner_plan(), assumptions.boxes), poll)
