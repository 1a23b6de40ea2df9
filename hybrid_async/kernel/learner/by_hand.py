"""For tests: propagation driven by hand, with every event and its explanation in view.

An atom is (NONE, literal) for a plain Boolean's literal, or (view, bound).
"""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import DECIDED, NONE, Events, Trail
from cython.cimports.hybrid_async.kernel.learner.variables import plain, truth_of
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, LIMIT, i32, i64


def decide(learner: Learner, view: i32, bound: i64) -> bool:
    """Open a level with an atom. False, and no level, if it is not open."""
    if not (
        0 <= bound < 2 * learner.trail.n_planned if view == NONE else 0 <= view < 2 * learner.trail.n_integers
    ):
        raise IndexError("no such atom")
    atom: Atom = plain(learner.trail, bound) if view == NONE else Atom(bound, view, NONE)
    if truth_of(learner.trail, atom):
        return False
    learner.branching.take(atom)
    return True


def propagate(learner: Learner) -> bool | None:
    """Whether it reaches a fixpoint. None if bounds creep, below the root."""
    while not learner.propagation.refuted:
        status = learner.propagation.run(LIMIT)
        if status == FAILED:
            break
        if learner.trail.level:
            return status == DONE or None
        learner.propagation.settle()
        if status == DONE:
            return True
    return False


def undo(learner: Learner) -> None:
    learner.undo_to(max(0, learner.trail.level - 1))


def last_events(learner: Learner) -> list[tuple[int, tuple[int, int], int | None]]:
    """Those that the last decision led to: each one's number, its atom and, for a view, its old bound."""
    trail: Trail = learner.trail
    found = []
    for number in range(trail.levels[trail.level - 1].n_events, trail.n_events) if trail.level else ():
        event: Events = trail.events + cython.cast(i32, number)
        if event.cause != DECIDED:
            atom = (event.view, event.literal if event.view == NONE else event.bound)
            found.append((number, atom, None if event.view == NONE else event.old))
    return found


def explanation(learner: Learner, number: i32, bound: i64) -> list[tuple[int, int]]:
    """Raises if a premise was not true before the event."""
    if not 0 < number < learner.trail.n_events:
        raise IndexError("no such event")
    learner.trail.n_premises = 0
    learner.propagation.explain(number, bound)
    return _premises(learner.trail, number)


def conflict(learner: Learner) -> list[tuple[int, int]]:
    learner.propagation.explain_conflict()
    return _premises(learner.trail, learner.trail.n_events)


def _premises(trail: Trail, before: i32) -> list[Any]:
    atoms = []
    for index in range(trail.n_premises):
        premise = trail.premises[index]
        event: Events = trail.events + premise.event
        if premise.event >= before or (event.view != NONE and not event.old < premise.bound <= event.bound):
            raise AssertionError(f"a premise of event {before} did not hold before it")
        atoms.append((event.view, event.literal if event.view == NONE else premise.bound))
    return atoms
