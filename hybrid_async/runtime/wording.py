"""A run's figures in words, for the log and for the command line."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hybrid_async.runtime.result import Stats


def counted(number: float, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def score(objectives: Sequence[float], bound: float | None, max_csp: bool) -> str:
    if max_csp:
        text = counted(objectives[0], "violation")
    else:
        text = f"objective{'s' * (len(objectives) > 1)} {', '.join(map(str, objectives))}"
    return text if bound is None else f"{text} (bound {bound})"


def progress(stats: Stats, max_csp: bool) -> str:
    """The most telling figures come first, since a narrow terminal cuts the line."""
    if stats.state == "starting":
        return "Preparing the model"
    parts = [f"{stats.seconds:.1f} s"]
    if stats.objectives:
        parts.append(score(stats.objectives, stats.bound, max_csp))
    elif stats.solutions:
        parts.append(counted(stats.solutions, "solution"))
    elif stats.best_eval is not None:
        parts.append(f"best eval {stats.best_eval:,}")
    parts += [counted(stats.conflicts, "conflict")] * bool(stats.conflicts)
    parts += [f"{stats.closed:.1%} closed", f"population {stats.population:,}"]
    return " | ".join([*parts, counted(stats.individuals, "individual"), counted(stats.moves, "move")])
