"""What each search has spent, and what it has contributed."""

from __future__ import annotations

from hybrid_async.runtime.result import SearchStats
from hybrid_async.strategies.schedule import Deed


class Credits:
    def __init__(self) -> None:
        self.totals: dict[str, list[int]] = {}  # by search: its work, solutions, bounds and conflicts

    def add(self, deed: Deed, solutions: int, raised_bound: bool) -> None:
        """Only what was news to the manager counts."""
        totals = self.totals.setdefault(deed.search, [0, 0, 0, 0])
        for place, amount in enumerate((deed.work, solutions, raised_bound, deed.conflicts)):
            totals[place] += amount

    @property
    def work(self) -> int:
        return sum(totals[0] for totals in self.totals.values())

    def searches(self) -> tuple[SearchStats, ...]:
        """The one with the most work comes first."""
        all_work = self.work or 1
        listed = [SearchStats(name, work / all_work, *rest) for name, (work, *rest) in self.totals.items()]
        return tuple(sorted(listed, key=lambda search: (-search.share, search.name)))
