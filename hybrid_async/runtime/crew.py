"""The workers of a run. Each has a task that gets it ready, runs its slices and commits them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import anyio

from hybrid_async.runtime import summary
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.run import Closed, Run
from hybrid_async.runtime.worker import Verify, Worker

MOST_BACKLOG = 1 << 17  # values. Past it the workers wait, so that memory and Ctrl-C's delay stay small.


def thread_worker(manager: Manager, verify: Verify | None) -> Worker:
    return Worker(manager.lowered, manager.options.seed, len(manager.dealer.workers), verify)


class Crew:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.new_worker: Callable[[Manager, Verify | None], Worker] = thread_worker

    def hire(self, manager: Manager) -> None:
        """Start as many workers as the setting asks for. Spare ones just get no orders."""
        verify = partial(_verify, manager) if manager.options.verify else None
        while len(manager.dealer.workers) < manager.setting.workers:
            worker = self.new_worker(manager, verify)
            manager.dealer.workers.append(worker)
            self._run.spawn(partial(self._work, manager, worker))

    async def _work(self, manager: Manager, worker: Worker) -> None:
        run = self._run

        def has_work() -> bool:
            if run.stopped_by or worker.rank >= manager.n_searching:
                return False
            if run.unseen or run.backlog > MOST_BACKLOG:
                return False
            return not worker.is_ready(manager.setting) or bool(run.may_search and manager.deal(worker))

        while True:
            await run.until(has_work)
            if worker.order is None:
                try:
                    await worker.prepare(manager.setting)
                except Closed:
                    return
                continue
            if not run.searching:
                run.searching = True
                run.update()
            try:
                report = await worker.run(worker.order)
            finally:
                worker.order = None
            if run.intact:
                manager.commit(worker, report)
                run.n_commits += 1
            run.update()
            if manager.dealer.starving(manager.setting) or len(manager.dealer.waiting):
                await anyio.lowlevel.checkpoint()  # idle workers take their share first


def _verify(manager: Manager, rows: Rows) -> None:
    setting = manager.setting
    for row in rows:
        summary.confirm(manager.lowered, row, int(row[-2]) if setting.optimising else setting.optimum)
