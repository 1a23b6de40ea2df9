"""From the command line's words to a model and the solver's options."""

from __future__ import annotations

import dataclasses
import gc
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hybrid_async.arguments import parse_arguments
from hybrid_async.cli import interrupts
from hybrid_async.cli.options import Choice, Goal, Running, Source
from hybrid_async.errors import InputError
from hybrid_async.runtime.options import Options
from hybrid_async.runtime.result import Result, unstarted

if TYPE_CHECKING:
    from hybrid_async.model.model import Model

LEAST_READING_SECONDS = 1.0  # however short the time limit, a small file's errors are still reported


@dataclass
class Job:
    source: str
    parameters: dict[str, object] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)  # Solver's keywords
    model: Model | None = None  # None if reading was cut short
    cut_short: BaseException | None = None  # its traceback holds half a model, which is slow to free
    reading_seconds: float = 0.0
    watched: bool = False  # the result may then be a later run's, which wrote to no file

    def time_left(self, spent: float = 0.0) -> float | None:
        limit = self.options.get("time_limit")
        return None if limit is None else max(0.0, limit - self.reading_seconds - spent)

    def with_reading(self, result: Result | None) -> Result:
        """The result with the reading in its set-up time. None: the search never started."""
        result = result or unstarted(
            "time-limit" if isinstance(self.cut_short, _OutOfTime) else "interrupt", 0.0
        )
        return dataclasses.replace(result, setup_seconds=result.setup_seconds + self.reading_seconds)


class _OutOfTime(BaseException):
    """Not an Exception, so that a reader or a model file does not take it for its own failure."""


def read(source: Source, goal: Goal, running: Running, choice: Choice | None = None, **more: object) -> Job:
    data, parameters = parse_arguments(source.words or [])
    job = Job(source.source, parameters, goal.keywords() | running.keywords() | more)
    for path in (source.source, *data) if running.output and running.output.exists() else ():
        if os.path.exists(path) and os.path.samefile(path, job.options["output"]):
            raise InputError(f"{path} is an input, and --output would overwrite it")
    started = None
    try:
        with interrupts.raising(), _no_collections():
            from hybrid_async.public import load

            Options(**job.options)  # a bad option is refused before a long read
            started = time.monotonic()
            with _deadline(running.time_limit):
                job.model = load(source.source, *data, **parameters)
    except (KeyboardInterrupt, _OutOfTime) as cause:
        job.model, job.cut_short = None, cause
    job.reading_seconds = time.monotonic() - started if started else 0.0
    if job.model and choice:
        job.options |= choice.keywords()
    return job


@contextmanager
def _no_collections() -> Iterator[None]:
    """Modules and models are many objects that all stay alive: collecting among them only delays Ctrl-C."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def _deadline(seconds: float | None) -> Iterator[None]:
    if seconds is None or seconds > 1e6 or not hasattr(signal, "setitimer"):
        yield
        return

    def expire(*_: object) -> None:
        raise _OutOfTime

    before = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, max(seconds, LEAST_READING_SECONDS))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
