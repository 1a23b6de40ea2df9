"""`fzn-hybrid-async`: the FlatZinc executable that MiniZinc calls."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from hybrid_async.cli import wording
from hybrid_async.cli.app import quietly, run_app, show_version
from hybrid_async.cli.ending import conclude
from hybrid_async.cli.groups import flattened
from hybrid_async.cli.job import Job, read
from hybrid_async.cli.options import Display, Goal, Running, Source
from hybrid_async.cli.reports import Report
from hybrid_async.cli.terminal import Terminal, open_terminal
from hybrid_async.errors import InputError, plain
from hybrid_async.runtime.options import MOST_WORKERS, cores

if TYPE_CHECKING:
    from hybrid_async.runtime.explain import Explanation
    from hybrid_async.runtime.result import Result
    from hybrid_async.runtime.solution import Solution


class FlatZincReport(Report):
    def __init__(
        self, job: Job, terminal: Terminal, *, streams: bool, statistics: bool, verbose: bool
    ) -> None:
        super().__init__(job, Display(), terminal)
        self.streams, self._statistics = streams, statistics
        self._n_printed, self._verbose = 0, verbose

    def log(self, text: str) -> None:
        for line in text.split("\n") if self._verbose else ():
            self.terminal.clear_progress()
            print("%", plain(line), file=sys.stderr, flush=True)

    def found(self, solutions: Sequence[Solution], seconds: float) -> list[str]:
        self._n_printed += len(solutions)
        scored = "" if (value := solutions[-1].objective) is None else f", objective {value}"
        self.log(f"{seconds:.2f} s: {wording.counted(self._n_printed, 'solution')} printed{scored}")
        assignments = self.job.model.assignments  # type: ignore[union-attr]
        return [plain(line) for solution in solutions for line in assignments(solution)]

    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        lines, complete = [], result.complete
        if result.solution is not None and self._n_printed < result.solution_count:
            if result.objective is not None or not self._n_printed:
                lines = self.found([result.solution], result.seconds)
            # After an interrupt, solutions that were found may never be printed.
            complete = complete and (result.objective is not None or self._n_printed == result.solution_count)
        self.log(f"{wording.verdict(self.job, result)}\n{wording.counters(result)}")
        if result.assumed_bounds and result.stopped_by == "exhausted":
            lines.append(f"% {wording.verdict(self.job, result)}")
        if result.solution is None:
            lines.append("=====UNSATISFIABLE=====" if complete else "=====UNKNOWN=====")
        elif complete:
            lines.append("==========")
        return lines + _statistics(result) if self._statistics else lines


def _statistics(result: Result) -> list[str]:
    figures = {
        "nodes": result.individuals,
        "moves": result.moves,
        "conflicts": result.conflicts,
        "solutions": result.solution_count,
        "objective": result.objective,
        "objectiveBound": result.bound,
        "initTime": round(result.setup_seconds, 4),
        "solveTime": round(result.seconds, 4),
    }
    lines = [f"%%%mzn-stat: {name}={value}" for name, value in figures.items() if value is not None]
    return [*lines, "%%%mzn-stat-end"]


def command(
    path: Annotated[str, typer.Argument(metavar="MODEL.fzn")],
    every: Annotated[bool, typer.Option("-a", help="Print every solution, or every better one.")] = False,
    count: Annotated[int | None, typer.Option("-n", min=0, help="Stop at N solutions; 0 for all.")] = None,
    intermediate: Annotated[bool, typer.Option("-i", help="Print every better solution.")] = False,
    free: Annotated[bool, typer.Option("-f", help="Search freely, whatever the annotations say.")] = False,
    workers: Annotated[int, typer.Option("-p", min=0, help="Threads; 0 for one a core.")] = 1,
    seed: Annotated[int, typer.Option("-r", help="The random seed.")] = 0,
    statistics: Annotated[bool, typer.Option("-s", help="Print statistics.")] = False,
    milliseconds: Annotated[int, typer.Option("-t", min=0, help="A time limit in ms; 0 for none.")] = 0,
    verbose: Annotated[bool, typer.Option("-v", "--verbose", help="Log to standard error.")] = False,
    version: Annotated[
        bool,
        typer.Option("--version", callback=show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Solve a FlatZinc model, as the FlatZinc specification asks."""
    if not re.search(r"\.fzn(\.gz|\.xz|\.lzma|\.bz2)?$", path, re.IGNORECASE):
        raise InputError(f"{path} is not a .fzn file. For other kinds, use: hybrid-async solve")
    with open_terminal(exclusive=True) as terminal:
        job = read(
            Source(path),
            Goal(),
            Running(milliseconds / 1000 or None, workers or min(cores(), MOST_WORKERS), seed),
        )
        optimising = job.model is not None and job.model._objective is not None
        streams = every or intermediate if optimising else every or count is not None
        report = FlatZincReport(job, terminal, streams=streams, statistics=statistics, verbose=verbose)
        result = None
        if job.model:
            from hybrid_async.cli.search import search

            if streams and not optimising:
                job.options |= {"solutions": count} if count else {"all_solutions": True}
            job.options["strategy"] = "annotated" if job.model._phases and not free else "auto"
            report.log(f"read {job.model!r} in {wording.duration(job.reading_seconds)}")
            report.log(
                f"strategy {job.options['strategy']}, {wording.counted(job.options['workers'], 'worker')}"
            )
            result = search(report)
        conclude(report, result)


def run(arguments: list[str], leave: Callable[[int], object] = sys.exit) -> None:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
    app.command()(flattened(command, quietly))
    run_app(app, "fzn-hybrid-async", arguments, leave)
