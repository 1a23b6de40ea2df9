"""Where a run stands, in one sentence: what has moved lately, and so whether waiting is likely to pay."""

from __future__ import annotations

from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.wording import counted

# A figure has stopped moving once it has stood for this share of the run, and for so long.
STALE_SHARE, STALE_SECONDS = 1 / 3, 2.0


def outlook(manager: Manager | None, now: float) -> str:
    if manager is None:
        return "The model is being prepared."
    progress, ledger = manager.progress, manager.ledger
    if not manager.dealer.size:
        return _proved(manager, now)
    if ledger.best is None:
        return f"No solution after {_time(now)}{_nearest(manager, now)}."
    if manager.setting.optimising:
        return _optimising(manager, now)
    last = "" if progress.solved_at is None else f", the last {_time(now - progress.solved_at)} ago"
    return f"{counted(max(ledger.count, 1), 'solution')} so far{last}."


def _proved(manager: Manager, now: float) -> str:
    model, improvements = manager.lowered.model, manager.progress.improvements
    limits = ["the assumed bounds"] * bool(model._assumed) + ["what was assumed"] * bool(model._assumptions)
    within = f" within {' and '.join(limits)}" if limits else ""
    if manager.ledger.best is None:
        return f"There is no solution{within}, which took {_time(now)} to prove."
    if not improvements:
        return f"Complete{within}: {counted(manager.ledger.count, 'solution')} in {_time(now)}."
    if not improvements[-1].search:  # it came from a checkpoint, which has no times
        return f"Optimal{within}."
    found, proved = improvements[-1].seconds, manager.progress.bounds[-1].seconds
    return f"Optimal{within}: found after {_time(found)}, and proved after {_time(max(found, proved))}."


def _optimising(manager: Manager, now: float) -> str:
    improved, proved = (
        steps[-1].seconds for steps in (manager.progress.improvements, manager.progress.bounds)
    )
    way = "rising" if manager.lowered.scoring.first.sign > 0 else "falling"
    bound_moves = len(manager.progress.bounds) > 1 and not _is_stale(proved, now)
    bound = f"the bound is still {way}" if bound_moves else f"the bound has stood for {_time(now - proved)}"
    if not _is_stale(improved, now):
        return f"Improving: a better solution {_time(now - improved)} ago; {bound}."
    return (
        f"{'Proving' if bound_moves else 'Stalled'}: no better solution for {_time(now - improved)}; {bound}."
    )


def _nearest(manager: Manager, now: float) -> str:
    if (least := manager.counters.best_eval) is None:
        return ""
    since = manager.progress.nearer_at
    trend = f"for {_time(now - since)}" if _is_stale(since, now) else "and falling"
    return f"; the best point has eval {least:,} ({trend})"


def _is_stale(since: float, now: float) -> bool:
    return now - since > max(STALE_SECONDS, STALE_SHARE * now)


def _time(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.{2 if seconds < 1 else 1 if seconds < 10 else 0}f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
