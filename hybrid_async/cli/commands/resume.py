from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from hybrid_async.cli import completion, reports
from hybrid_async.cli.commands.watch import dashboard
from hybrid_async.cli.ending import conclude
from hybrid_async.cli.job import read
from hybrid_async.cli.options import Choice, Display, Goal, Running, Source, option
from hybrid_async.cli.terminal import open_terminal
from hybrid_async.errors import InputError
from hybrid_async.runtime.checkpoint.paths import is_checkpoint


def command(
    saved: Annotated[Path, typer.Argument(metavar="CHECKPOINT", help="A file that --checkpoint saved.")],
    goal: Goal,
    running: Running,
    choice: Choice,
    display: Display,
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE [NAME=VALUE]...]",
            help="The model's source again, if it has Python predicates or operators.",
            autocompletion=completion.sources,
        ),
    ] = None,
    watch: Annotated[bool, option("--watch", "Dashboard", "Go on in the dashboard.")] = False,
) -> None:
    """Go on from a checkpoint, with its goal and output file. Options that are given replace the saved ones.

    For example: hybrid-async resume queens.ckpt --workers 4
    """
    if not is_checkpoint(saved):
        raise InputError(f"{saved}: {'this is not a checkpoint' if saved.exists() else 'no such file'}")
    source = Source(words[0], words[1:]) if words else Source(str(saved.absolute()))
    with open_terminal(display.exclusive) as terminal:
        job = read(source, goal, running, choice, resume=saved, **display.keywords())
        if not job.model:
            conclude(reports.choose(job, display, terminal), None)
            return
        from hybrid_async.cli.search import follow, interruptible
        from hybrid_async.runtime.solver import Solver

        given: dict[str, Any] = job.options | {"time_limit": job.time_left()}
        solver = Solver(job.model, **given)
        job.options = solver.options  # the report is worded by the saved ones too
        if watch:
            dashboard(job, display, terminal, **given)
        else:
            report = reports.choose(job, display, terminal)
            conclude(report, interruptible(partial(follow, solver, report)))
