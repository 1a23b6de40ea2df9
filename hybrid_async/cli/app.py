"""The commands, and the exit statuses."""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Annotated

import typer

from hybrid_async.cli import interrupts
from hybrid_async.cli.groups import flattened
from hybrid_async.cli.terminal import complain
from hybrid_async.errors import InputError, SolverError

# Each is a module of `commands` with a function `command`.
COMMANDS = [
    "watch",
    "solve",
    "compare",
    "resume",
    "list",
    "minizinc-install",
]
BROKEN_PIPE = 141  # as a shell reports a program that SIGPIPE ended


def run(arguments: list[str], leave: Callable[[int], object] = sys.exit) -> None:
    run_app(_app(arguments), "hybrid-async", arguments, leave)


def run_app(app: typer.Typer, name: str, arguments: list[str], leave: Callable[[int], object]) -> None:
    """`leave` is called while the exception still holds the model, so that it need not be freed first."""
    try:
        typer.main.get_command(app).main(arguments, prog_name=name)
    except SystemExit as end:
        leave(interrupts.exit_status() if interrupts.seen() else int(end.code or 0))
    except (InputError, SolverError) as error:
        complain(str(error))
        leave(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        complain("out of memory")
        leave(1)


def _app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(context_settings={"help_option_names": ["-h", "--help"]})
    app.callback(invoke_without_command=True)(_bare)
    # Building a command takes milliseconds, so only the one that is asked for is built.
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"hybrid_async.cli.commands.{name.replace('-', '_')}")
        app.command(name)(flattened(module.command, quietly))
    return app


def quietly(command: Callable[[], None]) -> None:
    try:
        command()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes it on the way out
        raise typer.Exit(BROKEN_PIPE) from None


def show_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        typer.echo(f"hybrid-async {metadata.version('hybrid-async')}")
        raise typer.Exit


def _bare(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """A constraint solver that you can watch and steer. With no command, pick a problem in the dashboard."""
    show_version(version)
    if context.invoked_subcommand is None:
        from hybrid_async.cli.commands.watch import pick

        pick()
