"""A model keeps its lowering, so that solving it again does not lower it again.

Only plans are kept. Whatever a search learns stays with its run.
"""

from __future__ import annotations

import copy
import operator
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from itertools import chain

from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.model import Model

ATTRIBUTE = "_lowered"

# Runs share a lowering, so its passes poll for whichever run's task started their thread.
POLL: ContextVar[Callable[[], None]] = ContextVar("POLL", default=lambda: None)


def poll() -> None:
    POLL.get()()


class Keeper:
    """Holds the lowering of one state of a model. It is the model's attribute, so the two die together."""

    def __init__(self, model: Model) -> None:
        self.model = detached(model)  # which never changes
        self._kept: tuple[Mapping[str, bool], Lowered] | None = None

    @staticmethod
    def of(model: Model) -> Keeper:
        """A new one if the model has changed since it was last solved."""
        keeper: Keeper | None = vars(model).get(ATTRIBUTE)
        if keeper is None or not _is_same(keeper.model, model):
            keeper = vars(model)[ATTRIBUTE] = Keeper(model)
        return keeper

    def kept(self, options: Mapping[str, bool]) -> Lowered | None:
        return kept[1] if (kept := self._kept) and kept[0] == options else None

    def lowered(self, options: Mapping[str, bool]) -> Lowered:
        """For a thread. Runs that come at once may each lower the model, and none waits for another."""
        if kept := self.kept(options):
            return kept
        lowered = Lowered(self.model, **options, poll=poll)
        # A predicate may answer otherwise the next time, and its answers go into tables.
        self._kept = None if lowered.calls_python else (options, lowered)
        return lowered

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle or a deep copy of the model has None in its place."""
        return _nothing, ()


def detached(model: Model) -> Model:
    """A copy that keeps no lowering alive."""
    own = copy.copy(model)
    vars(own).pop(ATTRIBUTE, None)
    return own


def _nothing() -> None:
    return None


def _is_same(one: Model, other: Model) -> bool:
    """The parts of a model never change, so it is enough that they are the same objects."""
    mine, theirs = _parts(one), _parts(other)
    return list(map(len, mine)) == list(map(len, theirs)) and all(
        map(operator.is_, chain(*mine), chain(*theirs))
    )


def _parts(model: Model) -> list[list[object]]:
    variables, constraints = model._variables, model._constraints
    single = [variables.flat, constraints.flat, model._objective, model._projection is None]
    lists = variables.added, constraints.added, model._later_objectives, model._phases, model._projection
    return [single, *(each or [] for each in lists)]  # type: ignore[list-item]
