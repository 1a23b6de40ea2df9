"""The `on_solution` option: each solution goes to the caller's thread, and the search waits until it has been seen."""

from __future__ import annotations

import time

from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.run import Run
from hybrid_async.runtime.solution import Solution

BATCH_SECONDS = 0.02  # a slice finds about as many solutions as the caller gets through in this time


class Feed:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._pending: list[Solution] = []
        self._n_taken, self._taken_at = 0, 0.0

    def begin(self, manager: Manager) -> None:
        manager.most_solutions = 1
        manager.ledger.on_deliver.append(self._add)

    async def take(self) -> list[Solution]:
        """The next ones, once the caller is through with the last. None are left when the run has ended."""
        run = self._run
        if run.manager and self._n_taken:
            rate = self._n_taken / max(time.monotonic() - self._taken_at, 1e-6)
            run.manager.most_solutions = 1 + min(int(rate * BATCH_SECONDS), 2 * self._n_taken)
        run.unseen -= self._n_taken
        run.update()
        await run.until(lambda: self._pending or run.finished)
        batch, self._pending = self._pending, []
        self._n_taken, self._taken_at = len(batch), time.monotonic()
        return batch

    def _add(self, rows: Rows) -> None:
        assert self._run.manager is not None
        self._pending += self._run.manager.solutions(rows)
        self._run.unseen += len(rows)
