"""What each search has spent, and what it has contributed."""

from __future__ import annotations

from typing import Any

from hybrid_async.runtime.result import SearchStats
from hybrid_async.strategies.schedule import Deed, Preferences

NOTHING = [0, 0, 0, 0, 0.0]


class Credits:
    def __init__(self) -> None:
        # By search: its work, solutions, bounds, conflicts and seconds.
        self.totals: dict[str, list[Any]] = {}

    def add(self, deed: Deed, solutions: int, raised_bound: bool) -> None:
        """Only what was news to the manager counts."""
        totals = self.totals.setdefault(deed.search, list(NOTHING))
        for place, amount in enumerate((deed.work, solutions, raised_bound, deed.conflicts, deed.seconds)):
            totals[place] += amount

    @property
    def work(self) -> int:
        return int(sum(totals[0] for totals in self.totals.values()))

    def searches(self, preferences: Preferences) -> tuple[SearchStats, ...]:
        """The one with the most work comes first."""
        all_work = self.work or 1
        totals = dict.fromkeys(preferences, NOTHING) | self.totals
        listed = [
            SearchStats._make([name, work / all_work, *rest, preferences.get(name, "normal")])
            for name, (work, *rest) in totals.items()
        ]
        return tuple(sorted(listed, key=lambda search: (-search.share, search.name)))
