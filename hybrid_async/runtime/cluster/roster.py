"""Keeps one worker of the run on each usable thread of the cluster, as Dask workers join, leave and stall."""

from __future__ import annotations

from collections.abc import Callable

import anyio

from hybrid_async.errors import InputError, SolverError
from hybrid_async.runtime.checkpoint.identity import ModelIdentity
from hybrid_async.runtime.cluster.link import connected
from hybrid_async.runtime.cluster.pool import DaskThread, Pool
from hybrid_async.runtime.cluster.remote_worker import RemoteWorker
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.worker import Verify

POLL_SECONDS = 0.25


class Roster:
    def __init__(self, run: RunHandle, model: ModelIdentity) -> None:
        self.pool = Pool(run, model)
        self._run = run
        self._workers: list[RemoteWorker] = []

    def new_worker(self, manager: Manager, verify: Verify | None) -> RemoteWorker:
        self._workers.append(RemoteWorker(self.pool, manager, verify))
        return self._workers[-1]

    async def follow(self, address: str, hire: Callable[[Manager], None]) -> None:
        """`hire` starts as many workers as the manager's setting asks for."""
        run = self._run
        try:
            async with connected(address, run.n_workers) as self.pool.link:
                try:
                    while True:
                        await self._assign(await self.pool.usable_threads(), hire)
                        await anyio.sleep(POLL_SECONDS)
                finally:
                    for worker in self._workers:
                        worker.unassign()
                    await self.pool.leave()
        except (InputError, SolverError) as error:
            await run.until(lambda: not run.stopped_by)  # a run that has its result needs no cluster
            run.fail(error, intact=True)

    async def _assign(self, threads: list[DaskThread], hire: Callable[[Manager], None]) -> None:
        run, manager, usable = self._run, self._run.manager, set(threads)
        for worker in self._workers:
            if worker.assignment and worker.assignment.thread not in usable:
                worker.unassign()
        if manager is None or run.stopped_by:
            return
        wanted = min(len(threads), run.n_workers)
        active = self._workers[: min(wanted, manager.setting.workers)]
        if manager.n_workers == max(1, wanted) and all(each.assignment for each in active):
            return
        async with run.held():
            manager.reset(workers=max(1, wanted))
            hire(manager)
            n_active = min(wanted, manager.setting.workers)
            for worker in self._workers[n_active:]:
                worker.unassign()
            taken = {each.assignment.thread for each in self._workers if each.assignment}
            free = (thread for thread in threads if thread not in taken)
            unassigned = [worker for worker in self._workers[:n_active] if not worker.assignment]
            for worker, thread in zip(unassigned, free, strict=False):
                worker.assign(thread)
