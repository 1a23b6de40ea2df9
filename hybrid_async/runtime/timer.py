"""What the clock decides: the end of each slice, the pace, and the time limit."""

import time

import anyio

from hybrid_async.runtime.run import Run

TICK_SECONDS = 0.0125
MOST_STRETCH = 4  # of a tick and of a slice, since each costs the workers about half a millisecond


async def keep_time(run: Run) -> None:
    owed = 0.0
    while True:
        await run.until(lambda: run.may_search)
        before = time.monotonic()
        stretch, left = _stretch(run), run.seconds_left
        if left <= 0:
            run.stop("time-limit")
            continue
        await anyio.sleep(min(left, stretch * TICK_SECONDS))
        if not (manager := run.manager):
            continue
        now = time.monotonic()
        for worker in manager.dealer.workers:
            if worker.order and now - worker.started_at >= stretch * worker.slice_seconds:
                worker.signal.halt()
        if run.pace and not run.paused:
            due, owed = divmod(owed + run.pace * (now - before), 1)
            if due:  # unspent credit lapses, so that a slow step is not followed by a burst
                manager.credit = min((manager.credit or 0) + int(due), 2 * int(due))
                run.update()


def _stretch(run: Run) -> float:
    """Slices lengthen once the first results are in, unless a pace or the selection rule needs short ones."""
    if run.pace or not run.manager or run.manager.setting.strategy.select_individual != "depth":
        return 1
    return MOST_STRETCH if run.search.seconds > 2 * TICK_SECONDS else 1
