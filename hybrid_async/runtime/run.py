"""The life cycle of a run: whether it may search, when it is at rest, and how it ends."""

from __future__ import annotations

import math
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

import anyio
from anyio.abc import TaskGroup

from hybrid_async.errors import InputError, SolverError
from hybrid_async.runtime.clock import Stopwatch
from hybrid_async.runtime.courtesy import Courtesy
from hybrid_async.runtime.lowerings import POLL
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.options import LOCAL_CLUSTER, MOST_WORKERS, Options, default_workers
from hybrid_async.strategies.schedule import Preferences
from hybrid_async.strategies.strategy import cascade


class Closed(Exception):
    """Ends a thread's set-up when nobody waits for it any more."""


class ClosedFlag:
    """Apart from its run: threads keep `poll`, and must not hold the kernel's memory by it."""

    is_set = False
    courtesy: Courtesy | None = None  # once the run is watched

    def poll(self) -> None:
        if self.is_set:
            raise Closed
        if self.courtesy:
            self.courtesy.give_way()


class Run:
    def __init__(self, options: Options, paused: bool) -> None:
        self.options = options
        self.stages = cascade(options.strategy)
        whole_cluster = options.cluster not in (None, LOCAL_CLUSTER)
        self.n_workers = options.workers or (MOST_WORKERS if whole_cluster else default_workers())
        self.manager: Manager | None = None  # None until the model is lowered
        self.paused = paused
        self.stepping = False
        self.pace: float | None = None
        self.preferences: Preferences = {}
        self.searching = False  # the first slice has begun
        self.stopped_by: str | None = None  # set as soon as the run is to end; `finished` follows
        self.failure: BaseException | None = None
        self.intact = True  # False once a failure may have lost work: the state must not be saved
        self.closed = ClosedFlag()
        self.n_commits = 0
        self.backlog = 0  # values of solutions that are delivered and not yet in the output file
        self.unseen = 0  # solutions that are delivered, and that `on_solution` is not through with
        self.setup, self.search = Stopwatch(), Stopwatch()
        self._holds = 0
        self._changed: anyio.Event | None = None
        self._tasks: TaskGroup
        self._scopes: set[anyio.CancelScope] = set()

    @property
    def may_search(self) -> bool:
        return not self.stopped_by and not self._holds and (self.stepping or not self.paused)

    @property
    def at_rest(self) -> bool:
        return self.manager is None or (self.manager.idle and not self.backlog)

    @property
    def finished(self) -> bool:
        return self.stopped_by is not None and self.at_rest

    @property
    def seconds_left(self) -> float:
        limit = self.options.time_limit
        return math.inf if limit is None else limit - self.setup.seconds - self.search.seconds

    @property
    def state(self) -> str:
        if self.finished:
            return "finished"
        return "paused" if self.paused else "running" if self.searching else "starting"

    def start(self, tasks: TaskGroup) -> None:
        self._tasks = tasks

    def spawn(self, task: Callable[[], Awaitable[None]]) -> None:
        """Start a task whose failure ends the run with that error. A cancelled caller leaves it to `close`."""
        if self.closed.is_set:
            return
        scope = anyio.CancelScope(shield=True)
        self._scopes.add(scope)

        async def guarded() -> None:
            POLL.set(self.closed.poll)
            with scope:
                try:
                    await task()
                except Exception as error:
                    self.fail(error)
                except BaseException:  # cancelled, perhaps in the middle of a slice
                    self.intact = False
                    self.stop("interrupt")
                    raise
            self._scopes.discard(scope)

        self._tasks.start_soon(guarded)

    def fail(self, error: Exception, *, intact: bool = False) -> None:
        self.intact &= intact
        if self.failure is None:
            self.failure = error
            if not isinstance(error, InputError | SolverError):
                self.failure = SolverError(f"the search failed: {type(error).__name__}: {error}")
                self.failure.__cause__ = error
        self.stop("interrupt")

    def stop(self, reason: str) -> None:
        self.stopped_by = self.stopped_by or reason
        self.update()

    async def close(self, last: Callable[[], Awaitable[None]]) -> None:
        """Stop for good: come to rest, do `last`, and cancel every task."""
        self.closed.is_set = True
        self.stop("interrupt")
        try:
            await self.until(lambda: self.at_rest)
            await last()
        finally:
            for scope in self._scopes:
                scope.cancel()

    def update(self) -> None:
        """Call after any change: ends the run if it is over, sets the clocks, and wakes whoever waits."""
        manager = self.manager
        if manager and manager.verdict() == "iteration-limit":
            manager.advance()  # a new setting can end a stage with no slice to commit
        if manager and self.at_rest and not self.failure and (verdict := manager.verdict()):
            # A run that ended by itself in the very slice that was interrupted has still ended by itself.
            self.stopped_by = verdict if verdict != "iteration-limit" else self.stopped_by or verdict
        if manager and not self.may_search:
            manager.halt()
        ticking = self.may_search or not self.at_rest
        self.setup.run(ticking and not self.searching)
        self.search.run(ticking and self.searching)
        if self._changed:
            self._changed.set()
            self._changed = None

    async def until(self, condition: Callable[[], object]) -> None:
        """The condition is looked at after each `update`."""
        while not condition():
            self._changed = self._changed or anyio.Event()
            await self._changed.wait()

    @asynccontextmanager
    async def held(self) -> AsyncIterator[Manager | None]:
        """Inside, every worker is at rest and everything is committed. None: the model is not lowered yet."""
        self._holds += 1
        try:
            self.update()
            await self.until(lambda: self.at_rest)
            yield self.manager
        finally:
            self._holds -= 1
            self.update()
