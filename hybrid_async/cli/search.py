"""Runs a job without the dashboard, printing as it goes."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, TypeVar

import anyio

from hybrid_async.cli import interrupts, wording
from hybrid_async.cli.reports import Report
from hybrid_async.runtime.result import Result
from hybrid_async.runtime.solver import Solver
from hybrid_async.runtime.threads import in_thread

PROGRESS_SECONDS = 0.2
SUSPICION_SECONDS = 0.3  # without a solution, after which --explain looks for a conflict too
REFUTING_SECONDS = 10.0

T = TypeVar("T")


def interruptible(work: Callable[[anyio.Event], Awaitable[T]]) -> T:
    """Run `work` in an event loop, with an event that Ctrl-C sets. Its error comes out unwrapped."""

    async def main() -> T:
        stop = anyio.Event()
        with interrupts.calling(partial(asyncio.get_running_loop().call_soon_threadsafe, stop.set)):
            return await work(stop)

    try:
        return asyncio.run(main())
    except ExceptionGroup as group:
        error: Exception = group
        while isinstance(error, ExceptionGroup):
            error = error.exceptions[0]
        raise error from None


def until_interrupted(work: Callable[[], Awaitable[object]]) -> None:
    """Run `work` in an event loop. Ctrl-C cancels it."""

    async def race(stop: anyio.Event) -> None:
        async def work_and_stop() -> None:
            await work()
            stop.set()

        async with anyio.create_task_group() as tasks:
            tasks.start_soon(work_and_stop)
            await stop.wait()
            tasks.cancel_scope.cancel()

    interruptible(race)


def search(report: Report) -> Result:
    job = report.job
    assert job.model is not None
    options: dict[str, Any] = job.options | {"time_limit": job.time_left()}
    solver = Solver(job.model, **options)
    return interruptible(partial(follow, solver, report))


async def follow(solver: Solver, report: Report, stop: anyio.Event) -> Result:
    """Start the solver, and print its progress and solutions until it ends."""

    async def cancel_on_stop() -> None:
        await stop.wait()
        await solver.cancel()

    async def show_progress() -> None:
        while True:
            await anyio.sleep(PROGRESS_SECONDS)
            report.terminal.progress(wording.progress(report.job, solver.stats))

    async with solver, anyio.create_task_group() as tasks:
        tasks.start_soon(cancel_on_stop)
        if report.terminal.shows_progress:
            tasks.start_soon(show_progress)
        if report.display.explain and not solver.options["max_csp"]:
            tasks.start_soon(_look_for_conflict, solver, report)
        if report.streams:
            await _stream(solver, report, stop)
        result = await solver.result()
        tasks.cancel_scope.cancel()
    return result


async def _look_for_conflict(solver: Solver, report: Report) -> None:
    """With no objective in its way, a relaxation sees at once that demand exceeds supply. The search may never."""
    from hybrid_async.runtime.explain import Explainer

    async def cancel_at_a_solution() -> None:
        while not solver.stats.solutions:  # noqa: ASYNC110
            await anyio.sleep(PROGRESS_SECONDS)
        tasks.cancel_scope.cancel()

    assert report.job.model is not None
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(cancel_at_a_solution)
        while solver.stats.seconds < SUSPICION_SECONDS:  # noqa: ASYNC110
            await anyio.sleep(PROGRESS_SECONDS)
        explainer = await in_thread(
            Explainer, report.job.model, report.job.options.get("workers"), abandon_on_cancel=True
        )
        if await explainer.refutes(REFUTING_SECONDS):
            report.explainer = explainer
            await solver._end_as_refuted()
        tasks.cancel_scope.cancel()


async def _stream(solver: Solver, report: Report, stop: anyio.Event) -> None:
    assert report.job.model is not None
    at_once = 1 + report.values_at_once // (8 + len(report.job.model._variables))
    batch, n_taken = [], 0
    async for solution in solver.solutions():
        batch.append(solution)
        n_taken += 1
        if len(batch) < at_once and n_taken < len(solver.found):
            continue
        if lines := report.found(batch, solver.stats.seconds):
            report.terminal.write("\n".join(lines))
        batch = []
        await anyio.lowlevel.checkpoint()
        if stop.is_set():
            return
