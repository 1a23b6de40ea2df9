"""What an onlooker can see of a worker at rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.strategies.toolkit import Toolkit


class Walk(NamedTuple):
    point: Sequence[int]
    broken: Collection[int]  # constraints, numbered among the hard ones
    conflicts: Collection[int]  # variables


class Sight:
    """Each part is copied when it is first asked for, so ask before the worker goes on."""

    def __init__(self, toolkit: Toolkit, walking: bool, *, learning: bool) -> None:
        self.source: Hashable = toolkit  # `failures` are counted since this was built
        self.walking = walking
        self._toolkit, self._learning = toolkit, learning

    @cached_property
    def failures(self) -> Counter[int]:
        counts, learner = Counter(self._toolkit.space.network.failures()), self._toolkit.tutor.learner
        return counts + learner.failure_counts() if learner else counts

    @cached_property
    def domains(self) -> tuple[Any, Any]:
        if self._learning:  # the learner's box, by its bounds
            box = self._toolkit.tutor.learner.variables.box()
            return np.pad(box, ((0, 0), (0, 2)), constant_values=-1), np.empty(0, np.uint64)
        table, words = self._toolkit.space.store.copy_domains(self._toolkit.lowered.n_vars)
        return table, words

    @cached_property
    def walk(self) -> Walk | None:
        if not self.walking:
            return None
        broken, conflicts = self._toolkit.graph.conflicts()
        return Walk(self._toolkit.graph.point(), broken, conflicts)


@dataclass(frozen=True)
class SentSight:
    """Every part of a `Sight`, from a worker in another process."""

    source: Hashable
    walking: bool
    failures: Counter[int]
    domains: tuple[Any, Any]
    walk: Walk | None

    @staticmethod
    def of(sight: Sight, sender: int) -> SentSight:
        return SentSight((sender, id(sight.source)), sight.walking, sight.failures, sight.domains, sight.walk)
