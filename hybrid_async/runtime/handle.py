"""All that the output, the checkpoints and the cluster know of a run."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from contextlib import AbstractAsyncContextManager
from typing import Protocol

from hybrid_async.runtime.clock import Stopwatch
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.options import Options
from hybrid_async.strategies.strategy import Stage


class RunHandle(Protocol):
    """`Run` describes each member."""

    options: Options
    stages: list[Stage]
    n_workers: int
    manager: Manager | None
    stopped_by: str | None
    intact: bool
    n_commits: int
    backlog: int
    setup: Stopwatch
    search: Stopwatch

    @property
    def finished(self) -> bool: ...

    def spawn(self, task: Callable[[], Awaitable[None]]) -> None: ...

    def fail(self, error: Exception, *, intact: bool = False) -> None: ...

    def update(self) -> None: ...

    async def until(self, condition: Callable[[], object]) -> None: ...

    def held(self) -> AbstractAsyncContextManager[Manager | None]: ...
