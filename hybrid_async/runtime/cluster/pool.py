"""What a run knows of the Dask workers: which have its model, which are busy, and how long to wait for each."""

from __future__ import annotations

import uuid
from collections import defaultdict
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import anyio

from hybrid_async.errors import InputError, SolverError
from hybrid_async.runtime.checkpoint.identity import ModelIdentity
from hybrid_async.runtime.cluster import host
from hybrid_async.runtime.cluster.link import Link, Lost
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.threads import in_thread

FIRST_PATIENCE = 5.0  # seconds that a reply may be overdue
GOODBYE_SECONDS = 1.0
MOST_LOSSES_A_WORKER = 10  # with no reply in between


class DaskThread(NamedTuple):
    """They sort by number first, which spreads a few workers over the machines."""

    number: int
    address: str


class Pool:
    def __init__(self, run: RunHandle, model: ModelIdentity) -> None:
        self.run, self.name = run, uuid.uuid4().hex
        self.link: Link
        self.n_losses = 0  # of requests, for any cause
        self._model = model
        self._losses_in_a_row = 0
        self._patience: dict[str, float] = {}
        self._have_model: set[str] = set()
        self._sending: defaultdict[str, anyio.Lock] = defaultdict(anyio.Lock)
        self._busy: dict[DaskThread, anyio.CancelScope] = {}  # each with the wait for it to answer

    async def usable_threads(self) -> list[DaskThread]:
        counts = await self.link.threads()
        self._have_model &= counts.keys()
        for thread, waiting in self._busy.items():
            if thread.address not in counts:
                waiting.cancel()
        threads = {
            DaskThread(number, address) for address, count in counts.items() for number in range(count)
        }
        return sorted(threads - self._busy.keys())

    def patience(self, address: str) -> float:
        return self._patience.get(address, FIRST_PATIENCE)

    async def problem(self) -> host.Problem:
        encoded, options = await in_thread(self._model.encoded), self.run.options
        return host.Problem(encoded.members, encoded.functions, options.lowering)

    async def send_once(self, address: str, problem: host.Problem) -> None:
        async with self._sending[address]:
            if address not in self._have_model:
                await self.link.call(address, host.open_run, self.name, problem)
                self._have_model.add(address)

    def note_reply(self) -> None:
        self._losses_in_a_row = 0

    def note_loss(self, address: str, n_workers: int) -> None:
        self.n_losses += 1
        self._losses_in_a_row += 1
        self._have_model.discard(address)
        if self._losses_in_a_row > MOST_LOSSES_A_WORKER * n_workers:
            self.run.fail(
                SolverError("the Dask workers keep losing their slices: see their logs"), intact=True
            )

    def note_overdue(self, thread: DaskThread, patience: float) -> None:
        """Leave the thread out until its Dask worker runs a task again."""
        self.n_losses += 1
        # It may only be slow, as with a large model or a predicate that takes seconds.
        self._patience[thread.address] = max(self.patience(thread.address), 2 * patience)
        if thread not in self._busy:
            self._busy[thread] = anyio.CancelScope()
            self.run.spawn(partial(self._wait_until_free, thread))

    async def leave(self) -> None:
        if self._sending:
            with anyio.move_on_after(GOODBYE_SECONDS, shield=True):
                await self.link.tell(sorted(self._sending), host.close_run, self.name)

    async def _wait_until_free(self, thread: DaskThread) -> None:
        # An error that lasts is met again, and reported, by the next request.
        with self._busy[thread], suppress(Lost, InputError, SolverError):
            await self.link.call(thread.address, host.release)
        del self._busy[thread]
