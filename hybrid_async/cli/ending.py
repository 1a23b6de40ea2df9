"""What follows a search, with or without the dashboard."""

from __future__ import annotations

from typing import TYPE_CHECKING

import typer

from hybrid_async.cli import interrupts
from hybrid_async.cli.reports import Report
from hybrid_async.runtime.result import Result

if TYPE_CHECKING:
    from hybrid_async.runtime.explain import Explanation


def conclude(report: Report, searched: Result | None) -> None:
    """Explain the result if that was asked for, and print it. None: the search never started."""
    result = report.job.with_reading(searched)
    explanation = None
    if searched and report.display.explain and result.status == "unsatisfiable":
        explanation = _explain(report, searched)
    if lines := report.ended(result, explanation):
        report.terminal.write("\n".join(lines))
    if interrupts.seen():
        raise typer.Exit(interrupts.exit_status())
    if status := report.exit_status(result):
        raise typer.Exit(status)


def _explain(report: Report, result: Result) -> Explanation:
    from hybrid_async.cli.search import until_interrupted
    from hybrid_async.runtime.explain import Explainer

    assert result.best_point is not None
    model = result.best_point._model  # in the dashboard, the user may have gone on to another
    time_limit = report.job.time_left(result.setup_seconds + result.seconds)
    # With an objective, the search may have failed only because that is undefined everywhere.
    explainer = report.explainer or Explainer(
        model, report.job.options.get("workers"), "unknown" if model._objective else "unsatisfiable"
    )

    def show() -> None:
        needed, left = len(explainer.needed), len(explainer.conflict)
        report.terminal.progress(f"Explaining: {left:,} constraints conflict, {needed:,} of them needed")

    until_interrupted(lambda: explainer.run(time_limit, show))
    return explainer.explanation
