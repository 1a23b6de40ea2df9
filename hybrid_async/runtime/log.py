"""The `log` option: a progress line on standard error at each better solution, now and then, and at the end."""

from __future__ import annotations

import sys
from contextlib import suppress

import anyio

from hybrid_async.runtime import summary, wording
from hybrid_async.runtime.run import Run

QUIET_SECONDS = 1.0  # the longest between two lines


class Log:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._shown: tuple[int | None, bool] = None, False  # the last line's `_news`

    async def follow(self) -> None:
        run = self._run
        while True:
            with anyio.move_on_after(QUIET_SECONDS):
                await run.until(lambda: self._news() != self._shown)
            self.catch_up(even_without_news=run.may_search)

    def catch_up(self, *, even_without_news: bool = False) -> None:
        run = self._run
        if self._news() == self._shown and not even_without_news:
            return
        self._shown = self._news()
        line = wording.progress(summary.stats_of(run), run.options.max_csp)
        with suppress(OSError):  # a closed pipe must not cost the result
            print(line + f" | stopped by {run.stopped_by}" * run.finished, file=sys.stderr, flush=True)

    def _news(self) -> tuple[int | None, bool]:
        manager = self._run.manager
        return manager.ledger.cost if manager else None, self._run.finished
