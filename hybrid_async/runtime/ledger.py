"""Decides which of a slice's solutions are new, and keeps them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybrid_async.kernel.search.workspace import Source
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.solution_store import SolutionStore


class Ledger:
    """A row is a point, its cost and its `Source`."""

    def __init__(self, lowered: Lowered, keep: bool) -> None:
        self._lowered, self._keep = lowered, keep
        self.store = SolutionStore(lowered.model, None if lowered.cost is None else lowered.scoring)
        self.count = 0  # delivered
        self.on_deliver: list[Callable[[Rows], None]] = []  # also for solutions that are not kept
        self.best: Rows | None = None  # the first solution, or the incumbent
        self.beaten: Rows | None = None  # the incumbent before it
        self.surplus: Rows = np.empty((0, lowered.n_vars + 2), np.int64)  # new, but past the goal
        # The outputs of the solutions that were counted before their individual closed.
        self.early: set[bytes] = set()
        self.any_closed = False

    @property
    def cost(self) -> int | None:
        return None if self.best is None or self._lowered.cost is None else int(self.best[-2])

    def key(self, row: Rows) -> bytes:
        return row[self._lowered.outputs].tobytes()

    def fresh(self, rows: Rows, is_live: Callable[[Rows], bool]) -> Rows:
        """The rows that have not been counted yet. `is_live` may say no when it cannot tell."""
        sources = rows[:, -1]
        if not self.early and not sources.any():
            self.any_closed = True
            return rows
        kept = []
        outputs = np.ascontiguousarray(rows[:, self._lowered.outputs])
        for place, source in enumerate(sources.tolist()):
            key = outputs[place].tobytes()
            self.any_closed |= source == Source.CLOSED
            if key in self.early:
                if source == Source.CLOSED:
                    self.early.remove(key)
            elif source == Source.CLOSED:
                kept.append(place)
            elif source == Source.EARLY or not self.any_closed or is_live(rows[place]):
                self.early.add(key)
                kept.append(place)
        return rows[kept]

    def improving(self, rows: Rows) -> Rows:
        """The rows that beat the incumbent; the last of them becomes it."""
        if (cost := self.cost) is not None:
            rows = rows[rows[:, -2] < cost]
        if len(rows):
            self.beaten, self.best = rows[-2].copy() if len(rows) > 1 else self.best, rows[-1].copy()
        return rows

    def deliver(self, rows: Rows, goal: int | None, least_cost: int = 0) -> None:
        """Count and store new rows up to the goal, after any surplus."""
        rows = np.concatenate([self.surplus, rows]) if len(self.surplus) else rows
        room = len(rows) if goal is None else max(0, goal - self.count)
        rows, self.surplus = rows[:room], rows[room:]
        if not len(rows):
            return
        if self.best is None:
            self.best = rows[0].copy()
        if self._keep:
            sign = self._lowered.scoring.first.sign
            self.store.extend(rows[:, :-2], sign * rows[:, -2], sign * least_cost)
        self.count += len(rows)
        for observer in self.on_deliver:
            observer(rows)
