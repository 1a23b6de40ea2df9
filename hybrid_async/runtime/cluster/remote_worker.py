"""A worker whose slices run on a Dask worker. Its lease stays here, untouched, until a reply replaces it."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import anyio
import numpy as np

from hybrid_async.errors import InputError, SolverError
from hybrid_async.kernel.search.population import Population
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.individuals import Forest
from hybrid_async.runtime.cluster import host
from hybrid_async.runtime.cluster.link import Lost
from hybrid_async.runtime.cluster.pool import DaskThread, Pool
from hybrid_async.runtime.cluster.station import Flags, Reply, SliceRequest
from hybrid_async.runtime.engine import Order, Report
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.sight import SentSight
from hybrid_async.runtime.threads import in_thread
from hybrid_async.runtime.worker import Verify, Worker
from hybrid_async.strategies.schedule import Setting

SHORTEST_SLICE, LONGEST_SLICE = 0.5, 5.0  # seconds
SLICE_PER_ROUND_TRIP = 20

T = TypeVar("T")


_tokens = itertools.count()


class Assignment(NamedTuple):
    thread: DaskThread
    station_id: host.StationId


class RemoteSignal:
    """Takes the place of a `Signal`, and keeps the flags for whoever sends them on."""

    def __init__(self) -> None:
        self.flags = Flags()
        self._changed = anyio.Event()

    def halt(self) -> None:
        self._set(halted=True)

    def want_individuals(self) -> None:
        self._set(wanted=True)

    def share_bound(self, bound: int) -> None:
        self._set(bound=bound)

    def clear(self) -> None:
        self._set(halted=False, wanted=False)

    async def other_than(self, flags: Flags) -> Flags:
        while self.flags == flags:
            self._changed = anyio.Event()
            await self._changed.wait()
        return self.flags

    def _set(self, **changes: Any) -> None:
        self.flags = self.flags._replace(**changes)
        self._changed.set()


class RemoteWorker(Worker):
    slice_seconds = math.inf  # the remote side has the timer

    def __init__(self, pool: Pool, manager: Manager, verify: Verify | None) -> None:
        super().__init__(manager.lowered, manager.options.seed, len(manager.dealer.workers), verify)
        self.signal = self._remote_signal = RemoteSignal()  # type: ignore[assignment]
        self.assignment: Assignment | None = None
        self._pool, self._manager = pool, manager
        self._setting: Setting | None = None  # what its station is prepared for
        self._probes = False
        self._slices = 0  # at this station
        self._seconds = SHORTEST_SLICE
        self._copy: Forest | None = None  # the lease as the station has it
        self._waiting = anyio.CancelScope()
        self._watched = False  # once somebody has looked, replies bring a sight
        self._sight: SentSight | None = None

    def assign(self, thread: DaskThread) -> None:
        self.assignment = Assignment(thread, host.StationId(self._pool.name, thread.number, next(_tokens)))

    def unassign(self) -> None:
        """Give the station up for good: its bound and nogoods may rest on solutions that never arrived."""
        self.assignment = self._setting = self.known_cost = self.library_place = None
        self._slices = 0
        self._waiting.cancel()

    def is_ready(self, setting: Setting) -> bool:
        return self._setting is setting

    @property
    def probes(self) -> bool:
        return self._setting is not None and self._probes

    def sight(self) -> SentSight | None:
        self._watched = True
        return self._sight if self._setting else None

    async def prepare(self, setting: Setting) -> None:
        async def ask(address: str, station_id: host.StationId) -> bool:
            await pool.send_once(address, problem)
            seed = self._manager.options.seed + pool.n_losses  # so that a new station walks a new way
            return await pool.link.call(address, host.prepare, station_id, seed, self.rank, setting)

        pool, self._setting, self._copy = self._pool, None, None
        problem = await pool.problem()
        await pool.run.until(lambda: self.assignment)
        if (probes := await self._attempt(ask, 0.0)) is not None:
            self._setting, self._probes = setting, probes

    async def run(self, order: Order) -> Report:
        started = time.monotonic()
        self._slices += 1
        request = SliceRequest(
            self._slices, order, self._changes(), self._remote_signal.flags, self._seconds, self._watched
        )
        reply = await self._attempt(partial(self._exchange, request), request.seconds)
        if reply is None:
            self._manager.dealer.recall(self)
            return _nothing_done(self._manager.lowered.n_vars)
        self._pool.note_reply()
        self.lease, self._copy, self._probes = Population(), reply.lease, reply.probes
        self._sight = reply.sight
        self.lease.absorb(*reply.lease)
        if reply.holds:
            self.lease.hold_newest()
        round_trip = time.monotonic() - started - reply.seconds
        self._seconds = min(max(SHORTEST_SLICE, SLICE_PER_ROUND_TRIP * round_trip), LONGEST_SLICE)
        if self._verify:
            await in_thread(self._verify, reply.report.rows, limiter=self._thread)
        return reply.report

    def _changes(self) -> Forest | None:
        paths, spans, leaves = now = self.lease.forest(np.arange(len(self.lease)))
        if self._copy and all(map(np.array_equal, now, self._copy)):
            return None
        return paths, spans, leaves[: self.lease.n_waiting]

    async def _attempt(self, ask: Callable[[str, host.StationId], Awaitable[T]], seconds: float) -> T | None:
        """None if the present station gave no answer in time. Nothing waits for a late one, so it is never seen."""
        pool, assignment = self._pool, self.assignment
        assert assignment is not None
        address = assignment.thread.address
        patience = pool.patience(address)
        with anyio.move_on_after(seconds + patience) as self._waiting:
            try:
                answer = await ask(address, assignment.station_id)
                return answer if self.assignment is assignment else None
            except Lost:
                pass
            except (InputError, SolverError) as error:
                pool.run.fail(error, intact=True)
        if self.assignment is assignment:
            self.unassign()
            if self._waiting.cancelled_caught:
                pool.note_overdue(assignment.thread, patience)
            else:
                pool.note_loss(address, len(self._manager.dealer.workers))
        return None

    async def _exchange(self, request: SliceRequest, address: str, station_id: host.StationId) -> Reply:
        link, waiting, patience = self._pool.link, self._waiting, self._pool.patience(address)

        async def send_flags() -> None:
            flags = request.flags
            while True:
                flags = await self._remote_signal.other_than(flags)
                if flags.halted:
                    waiting.deadline = min(waiting.deadline, anyio.current_time() + patience)
                await link.tell([address], host.signal, station_id, request.number, flags)

        async with anyio.create_task_group() as tasks:
            tasks.start_soon(send_flags)
            try:
                return await link.call(address, host.run_slice, station_id, request)
            except Exception as error:
                failure = error  # raised outside, where the task group does not wrap it
            finally:
                tasks.cancel_scope.cancel()
        raise failure


def _nothing_done(n_vars: int) -> Report:
    return Report(
        rows=np.empty((0, n_vars + 2), np.int64),
        iterations=0,
        individuals=0,
        moves=0,
        failures=0,
        closed=0.0,
        peak=0,
        recent_eval=LIMIT,
        best_eval=LIMIT,
        best_point=None,
        proved=False,
        in_step=False,
        spent=False,
        activity="",
        narration="",
    )
