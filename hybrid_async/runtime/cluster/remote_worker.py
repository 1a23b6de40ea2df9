"""A worker whose slices run on a Dask worker. Its lease stays here, untouched, until a reply replaces it."""

from __future__ import annotations

import math
import time
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import anyio
import numpy as np
from anyio import to_thread

from hybrid_async.errors import InputError, SolverError
from hybrid_async.kernel.search.population import Population
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.individuals import Forest
from hybrid_async.runtime.cluster import host
from hybrid_async.runtime.cluster.link import Lost
from hybrid_async.runtime.cluster.station import Errand, Flags, Reply
from hybrid_async.runtime.engine import Order, Report, Rows
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.sight import SentSight
from hybrid_async.runtime.worker import Worker
from hybrid_async.strategies.schedule import Setting

if TYPE_CHECKING:
    from hybrid_async.runtime.cluster.roster import Roster

SHORTEST_SLICE, LONGEST_SLICE = 0.5, 5.0  # seconds
SLICE_PER_ROUND_TRIP = 20

T = TypeVar("T")


class Seat(NamedTuple):
    address: str
    ticket: host.Ticket


class Relay:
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

    def __init__(self, roster: Roster, manager: Manager, verify: Callable[[Rows], None] | None) -> None:
        super().__init__(manager.lowered, manager.options.seed, len(manager.dealer.workers), verify)
        self.signal = self._relay = Relay()  # type: ignore[assignment]
        self.seat: Seat | None = None
        self._roster, self._manager = roster, manager
        self._setting: Setting | None = None  # what its station is prepared for
        self._probes = False
        self._slices = 0  # at this seat
        self._seconds = SHORTEST_SLICE
        self._copy: Forest | None = None  # the lease as the station has it
        self._request = anyio.CancelScope()
        self._watched = False  # once somebody has looked, replies bring a sight
        self._sight: SentSight | None = None

    def unseat(self) -> None:
        """Give the station up for good: its bound and nogoods may rest on solutions that never arrived."""
        self.seat = self._setting = self.known_cost = self.library_place = None
        self._slices = 0
        self._request.cancel()

    def is_ready(self, setting: Setting) -> bool:
        return self._setting is setting

    @property
    def probes(self) -> bool:
        return self._setting is not None and self._probes

    def sight(self) -> SentSight | None:
        self._watched = True
        return self._sight if self._setting else None

    async def prepare(self, setting: Setting) -> None:
        async def ask(seat: Seat) -> bool:
            await roster.send_model(seat.address)
            seed = self._manager.options.seed + roster.n_losses  # so that a new station walks a new way
            return await roster.link.call(seat.address, host.prepare, seat.ticket, seed, self.rank, setting)

        roster, self._setting, self._copy = self._roster, None, None
        await roster.run.until(lambda: self.seat)
        if (probes := await self._attempt(ask)) is not None:
            self._setting, self._probes = setting, probes

    async def run(self, order: Order) -> Report:
        started = time.monotonic()
        self._slices += 1
        errand = Errand(self._slices, order, self._changes(), self._relay.flags, self._seconds, self._watched)
        reply = await self._attempt(lambda seat: self._exchange(seat, errand))
        if reply is None:
            self._manager.dealer.recall(self)
            return _nothing_done(self._manager.lowered.n_vars)
        self._roster.note_reply()
        self.lease, self._copy, self._probes = Population(), reply.lease, reply.probes
        self._sight = reply.sight
        self.lease.absorb(*reply.lease)
        if reply.holds:
            self.lease.hold_newest()
        round_trip = time.monotonic() - started - reply.seconds
        self._seconds = min(max(SHORTEST_SLICE, SLICE_PER_ROUND_TRIP * round_trip), LONGEST_SLICE)
        if self._verify:
            await to_thread.run_sync(self._verify, reply.report.rows, limiter=self._thread)
        return reply.report

    def _changes(self) -> Forest | None:
        paths, spans, leaves = now = self.lease.forest(np.arange(len(self.lease)))
        if self._copy and all(map(np.array_equal, now, self._copy)):
            return None
        return paths, spans, leaves[: self.lease.n_waiting]

    async def _attempt(self, ask: Callable[[Seat], Awaitable[T]]) -> T | None:
        """None if no answer came from the present seat. Nothing waits for a late one, so it is never seen."""
        seat = self.seat
        assert seat is not None
        with anyio.CancelScope() as self._request:
            try:
                answer = await ask(seat)
                return answer if self.seat is seat else None
            except Lost:
                pass
            except (InputError, SolverError) as error:
                self._roster.run.fail(error, intact=True)
        if self.seat is seat:
            self.unseat()
            self._roster.note_loss(seat.address, timed_out=self._request.cancelled_caught)
        return None

    async def _exchange(self, seat: Seat, errand: Errand) -> Reply:
        link, request, patience = self._roster.link, self._request, self._roster.patience

        async def send_flags() -> None:
            flags = errand.flags
            while True:
                flags = await self._relay.other_than(flags)
                if flags.halted:
                    request.deadline = min(request.deadline, anyio.current_time() + patience)
                await link.tell([seat.address], host.signal, seat.ticket, errand.number, flags)

        request.deadline = anyio.current_time() + errand.seconds + patience
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(send_flags)
            try:
                return await link.call(seat.address, host.run_slice, seat.ticket, errand)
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
        least_cost=-LIMIT,
        proved=False,
        in_step=False,
        spent=False,
        activity="",
        narration="",
    )
