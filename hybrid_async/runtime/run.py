"""The tasks of one run: lowering, the workers, and the timer that ends their slices."""

from __future__ import annotations

import math
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import TYPE_CHECKING

import anyio
from anyio import to_thread
from anyio.abc import TaskGroup

from hybrid_async.caching import cached_property
from hybrid_async.errors import InputError, SolverError
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.model import Model
from hybrid_async.runtime import summary
from hybrid_async.runtime.clock import Stopwatch
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.options import LOCAL_CLUSTER, MOST_WORKERS, Options, default_workers
from hybrid_async.runtime.output import MOST_BACKLOG, Output
from hybrid_async.runtime.worker import Worker
from hybrid_async.strategies.strategy import cascade

if TYPE_CHECKING:
    from hybrid_async.runtime.checkpoint.keeper import Keeper
    from hybrid_async.runtime.checkpoint.saved import Saved
    from hybrid_async.runtime.cluster.roster import Roster

TICK_SECONDS = 0.0125
MOST_STRETCH = 4  # of a tick and of a slice, since each costs the workers about half a millisecond


class _Closed(Exception):
    """Ends a thread's lowering when nobody waits for it any more."""


class _Gate:
    """Apart from its run: the lowered model keeps `poll`, and a cycle would hold the kernel's memory."""

    closed = False

    def poll(self) -> None:
        if self.closed:
            raise _Closed


class Run:
    def __init__(self, model: Model, options: Options, paused: bool, saved: Saved | None = None) -> None:
        self.model, self.options, self.saved = model, options, saved
        self.stages = cascade(options.strategy)
        whole_cluster = options.cluster not in (None, LOCAL_CLUSTER)
        self.n_workers = options.workers or (MOST_WORKERS if whole_cluster else default_workers())
        self.manager: Manager | None = None  # None until the model is lowered
        self.output: Output | None = None  # opened after lowering, so that bad input spoils no file
        self.paused = paused
        self.stepping = False
        self.pace: float | None = None
        self.stopped_by: str | None = None  # set as soon as the run is to end; `finished` follows
        self.failure: BaseException | None = None
        self.intact = True  # False once a failure may have lost work: the state must not be saved
        self.setup = Stopwatch(saved.setup_seconds if saved else 0.0)
        self.search = Stopwatch(saved.seconds if saved else 0.0)
        self.on_commit: list[Callable[[Worker], None]] = []  # called while that worker is at rest
        self._searching = False
        self._gate = _Gate()
        self._holds = 0
        self._changed: anyio.Event | None = None
        self._tasks: TaskGroup
        self._scopes: list[anyio.CancelScope] = []
        self._roster: Roster | None = None

    @property
    def closed(self) -> bool:
        return self._gate.closed

    @property
    def at_rest(self) -> bool:
        return self.manager is None or (self.manager.idle and not self._backlog)

    @property
    def _backlog(self) -> int:
        return self.output.backlog if self.output else 0

    @property
    def finished(self) -> bool:
        return self.stopped_by is not None and self.at_rest

    @property
    def state(self) -> str:
        if self.finished:
            return "finished"
        return "paused" if self.paused else "running" if self._searching else "starting"

    @cached_property
    def keeper(self) -> Keeper:
        from hybrid_async.runtime.checkpoint.keeper import Keeper

        return Keeper(self)

    def start(self, tasks: TaskGroup) -> None:
        self._tasks = tasks
        if self.options.cluster is not None:
            from hybrid_async.runtime.cluster.roster import Roster

            self._roster = Roster(self, self.options.cluster)
            self.spawn(self._roster.follow)
        self.spawn(self._lower)
        self.spawn(self._tick)
        if self.options.checkpoint is not None:
            self.spawn(self.keeper.follow)
        self.update()

    def spawn(self, task: Callable[[], Awaitable[None]]) -> None:
        """Start a task whose failure ends the run with that error. A cancelled caller leaves it to `close`."""
        if self.closed:
            return
        scope = anyio.CancelScope(shield=True)
        self._scopes.append(scope)

        async def guarded() -> None:
            with scope:
                try:
                    await task()
                except Exception as error:
                    self.fail(error)
                except BaseException:  # cancelled, perhaps in the middle of a slice
                    self.intact = False
                    self.stop("interrupt")
                    raise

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

    async def close(self) -> None:
        self._gate.closed = True
        self.stop("interrupt")
        try:
            await self.until(lambda: self.at_rest)
            await self.flush()
        finally:
            for scope in self._scopes:
                scope.cancel()

    async def flush(self) -> None:
        """Bring the checkpoint up to date, if one was asked for."""
        if self.options.checkpoint is not None:
            await self.keeper.flush()

    def update(self) -> None:
        """Call after any change: ends the run if it is over, sets the clocks, and wakes whoever waits."""
        manager = self.manager
        if manager and manager.verdict() == "iteration-limit":
            manager.advance()  # a new setting can end a stage with no slice to commit
        if manager and self.at_rest and not self.failure and (verdict := manager.verdict()):
            # A run that ended by itself in the very slice that was interrupted has still ended by itself.
            self.stopped_by = verdict if verdict != "iteration-limit" else self.stopped_by or verdict
        if manager and not self._may_run():
            manager.halt()
        ticking = self._may_run() or not self.at_rest
        self.setup.run(ticking and not self._searching)
        self.search.run(ticking and self._searching)
        if self._changed:
            self._changed.set()
            self._changed = None

    async def until(self, condition: Callable[[], object]) -> None:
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

    def hire(self, manager: Manager) -> None:
        """Start as many workers as the setting asks for. Spare ones just get no orders."""
        verify = partial(self._verify, manager) if self.options.verify else None
        while len(manager.dealer.workers) < manager.setting.workers:
            worker = (
                self._roster.new_worker(manager, verify)
                if self._roster
                else Worker(manager.lowered, self.options.seed, len(manager.dealer.workers), verify)
            )
            manager.dealer.workers.append(worker)
            self.spawn(partial(self._work, manager, worker))

    def _may_run(self) -> bool:
        return not self.stopped_by and not self._holds and (self.stepping or not self.paused)

    @staticmethod
    def _verify(manager: Manager, rows: Rows) -> None:
        setting = manager.setting
        for row in rows:
            summary.confirm(manager.lowered, row, int(row[-2]) if setting.optimising else setting.optimum)

    async def _lower(self) -> None:
        options, start = self.options, None
        lower = partial(
            Lowered, self.model, max_csp=options.max_csp, pairwise=options.pairwise, poll=self._gate.poll
        )
        try:
            lowered = await to_thread.run_sync(lower, abandon_on_cancel=True)
            manager = Manager(lowered, self.options, self.stages, 1 if self._roster else self.n_workers)
            if self.saved:
                start = await self.saved.restore(self, manager, self._gate.poll)
            self._gate.poll()
        except Exception:
            if self.closed:
                return
            raise
        self.manager = manager
        if options.output is not None:
            self.output = Output(options.output, lowered, start)
            self.manager.ledger.on_deliver.append(self.output.add)
            self.spawn(partial(self.output.follow, self))
        if self.saved:
            self.saved.go_on(self, manager)
        self.manager.credit = 0 if self.pace else None
        self.hire(self.manager)
        self.update()

    async def _work(self, manager: Manager, worker: Worker) -> None:
        def has_work() -> bool:
            if self.stopped_by or worker.rank >= manager.setting.workers or self._backlog > MOST_BACKLOG:
                return False
            return not worker.is_ready(manager.setting) or bool(self._may_run() and manager.deal(worker))

        while True:
            await self.until(has_work)
            if worker.order is None:
                try:
                    await worker.prepare(manager.setting)
                except _Closed:
                    return
                continue
            if not self._searching:
                self._searching = True
                self.update()
            try:
                report = await worker.run(worker.order)
            finally:
                worker.order = None
            if self.intact:
                manager.commit(worker, report)
                for observer in self.on_commit:
                    observer(worker)
            self.update()
            if manager.dealer.starving(manager.setting) or len(manager.dealer.waiting):
                await anyio.lowlevel.checkpoint()  # idle workers take their share first

    def _stretch(self) -> float:
        """Slices lengthen once the first results are in, unless a pace or the selection rule needs short ones."""
        if self.pace or not self.manager or self.manager.setting.strategy.select_individual != "depth":
            return 1
        return MOST_STRETCH if self.search.seconds > 2 * TICK_SECONDS else 1

    async def _tick(self) -> None:
        owed = 0.0
        while True:
            await self.until(self._may_run)
            before = time.monotonic()
            limit = self.options.time_limit
            stretch = self._stretch()
            left = math.inf if limit is None else limit - self.setup.seconds - self.search.seconds
            if left <= 0:
                self.stop("time-limit")
                continue
            await anyio.sleep(min(left, stretch * TICK_SECONDS))
            if not self.manager:
                continue
            now = time.monotonic()
            for worker in self.manager.dealer.workers:
                if worker.order and now - worker.started_at >= stretch * worker.slice_seconds:
                    worker.signal.halt()
            if self.pace and not self.paused:
                due, owed = divmod(owed + self.pace * (now - before), 1)
                if due:  # unspent credit lapses, so that a slow step is not followed by a burst
                    self.manager.credit = min((self.manager.credit or 0) + int(due), 2 * int(due))
                    self.update()
