"""What each search has spent, and what it has contributed."""

from __future__ import annotations

from collections import Counter

from hybrid_async.runtime.result import SearchStats
from hybrid_async.strategies.schedule import Deed


class Credits:
    def __init__(self) -> None:
        self._work: Counter[str] = Counter()
        self._conflicts: Counter[str] = Counter()
        self._solutions: Counter[str] = Counter()
        self._bounds: Counter[str] = Counter()

    def add(self, deed: Deed, solutions: int, raised_bound: bool) -> None:
        """Only what was news to the manager counts."""
        self._work[deed.search] += deed.work
        self._conflicts[deed.search] += deed.conflicts
        self._solutions[deed.search] += solutions
        self._bounds[deed.search] += raised_bound

    def searches(self) -> tuple[SearchStats, ...]:
        """The one with the most work comes first."""
        total = self._work.total() or 1
        return tuple(
            SearchStats(name, work / total, self._solutions[name], self._bounds[name], self._conflicts[name])
            for name, work in self._work.most_common()
        )
