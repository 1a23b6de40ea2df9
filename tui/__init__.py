"""The dashboard: watch a search in the terminal, and steer it."""

import asyncio
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Any

from anyio import CancelScope

from hybrid_async import Model, Result, SolverError
from hybrid_async.tui.app import Dashboard
from hybrid_async.tui.garbage import short_collections
from hybrid_async.tui.live import Job, LiveRun
from hybrid_async.tui.requirements import require_no_event_loop, require_terminal
from hybrid_async.tui.signals import quitting_on_signals

__all__ = ["watch", "watch_async"]

# The screen waits so long for the GIL, many times a key, while a model is being set up.
SWITCH_SECONDS = 0.001


def watch(
    model: Model | None = None,
    *,
    source: str = "",
    parameters: Mapping[str, object] = MappingProxyType({}),
    output: Path | None = None,
    **solver_options: Any,
) -> Result | None:
    """Show the dashboard until the user quits, and return the last run's result, if there was a run.

    Without a model it opens the picker. `source` and `parameters` say where the model came from.
    """
    require_terminal()
    require_no_event_loop()
    with _dashboard(
        model, source, parameters, solver_options | ({"output": output} if output else {})
    ) as app:
        app.run()
    return _result(app)


async def watch_async(
    model: Model | None = None,
    *,
    source: str = "",
    parameters: Mapping[str, object] = MappingProxyType({}),
    **solver_options: Any,
) -> Result | None:
    """`watch`, for use inside an event loop. If it is cancelled, it quits as the user would."""
    require_terminal()
    loop = asyncio.get_running_loop()
    task_factory = loop.get_task_factory()  # Textual puts in its own
    with _dashboard(model, source, parameters, solver_options) as app:
        shown = asyncio.create_task(app.run_async())
        try:
            await asyncio.shield(shown)
        finally:
            with CancelScope(shield=True):
                if not shown.done():
                    app.call_later(app.action_quit_now)
                    await shown
            loop.set_task_factory(task_factory)
    return _result(app)


@contextmanager
def _dashboard(
    model: Model | None, source: str, parameters: Mapping[str, object], options: Mapping[str, Any]
) -> Iterator[Dashboard]:
    app = Dashboard(None if model is None else LiveRun(Job(model, source, parameters, options)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(min(interval, SWITCH_SECONDS))
    try:
        with short_collections(lambda: not app.is_asking_what_if), quitting_on_signals(app):
            yield app
    finally:
        sys.setswitchinterval(interval)


def _result(app: Dashboard) -> Result | None:
    if app.return_code:
        raise SolverError("the dashboard failed, with the error above")
    if app.live and app.live.error:
        raise app.live.error
    return app.live.result if app.live else None
