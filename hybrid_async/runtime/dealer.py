"""Holds the waiting individuals, leases them out, and takes them back."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

import numpy as np

from hybrid_async.kernel.search.population import Population
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.worker import Worker
from hybrid_async.strategies.schedule import Setting

LARGEST_BATCH = 8192


class Dealer:
    """Every live individual is in `waiting` or in the lease of exactly one of the `workers`."""

    def __init__(self, cap: int, seed: int) -> None:
        self.cap = cap
        self.waiting = Population()
        self.workers: list[Worker] = []
        self._random = random.Random(seed)

    @property
    def size(self) -> int:
        return len(self.waiting) + sum(worker.size for worker in self.workers)

    def at_rest(self) -> list[Population]:
        """The populations that no running slice is changing."""
        return [self.waiting, *(worker.lease for worker in self.workers if worker.order is None)]

    def is_live(self, row: Rows) -> bool:
        """False also where the point lies in a running lease: its worker will reach it."""
        return any(population.covers(row) for population in self.at_rest())

    def lease(self, worker: Worker, setting: Setting) -> None:
        """Top up a worker that is about to run."""
        n_waiting = len(self.waiting)
        if not n_waiting or worker.lease.n_waiting or not setting.splits:
            return
        if setting.workers == 1 and not worker.activity and not len(worker.lease):
            worker.lease, self.waiting = self.waiting, Population()
        else:
            hungry = sum(other is worker or not other.size for other in self.workers[: setting.workers])
            count = min(-(-n_waiting // max(1, hungry)), LARGEST_BATCH)
            if self._rotates(setting):
                count = min(-(-n_waiting // setting.workers), LARGEST_BATCH, 4 + worker.last_iterations)
            _move(self.waiting, self._batch(setting, count), worker.lease)
        worker.size, worker.least_cost = len(worker.lease), worker.lease.least_cost()

    def room(self, worker: Worker, setting: Setting) -> int:
        """How large a lease may grow before its worker must close individuals."""
        promised = sum(max(0, other.order.room - other.size) for other in self.workers if other.order)
        free = self.cap - self.size - promised
        return worker.size + max(0, -(-free // setting.workers))

    def collect(self, worker: Worker, setting: Setting) -> None:
        """After a slice: take back what the selection rule or an idle worker calls for."""
        worker.size = len(worker.lease)
        n_waiting = worker.lease.n_waiting
        if self._rotates(setting):
            _move(worker.lease, range(n_waiting), self.waiting)
        elif self.starving(setting):
            # The oldest individuals are the largest, so alternate ones make even halves.
            _move(worker.lease, range(0, min(worker.size - 1, n_waiting, 2 * LARGEST_BATCH), 2), self.waiting)
        worker.size = len(worker.lease)

    def starving(self, setting: Setting) -> bool:
        """Whether some worker has no individual, and none is waiting."""
        active = self.workers[: setting.workers]
        return setting.splits and not len(self.waiting) and any(not worker.size for worker in active)

    def recall(self, worker: Worker) -> None:
        """Take back the whole lease of a worker at rest."""
        worker.abandon()
        if len(worker.lease) > len(self.waiting):
            worker.lease, self.waiting = self.waiting, worker.lease
        _move(worker.lease, range(len(worker.lease)), self.waiting)
        worker.lease, worker.size, worker.activity = Population(), 0, ""
        worker.known_cost = None  # its next toolkit may not have seen the incumbent

    def _rotates(self, setting: Setting) -> bool:
        """Depth-first order needs no dealing, and neither does any order at the cap."""
        return setting.workers > 1 and setting.strategy.select_individual != "depth" and self.size < self.cap

    def _batch(self, setting: Setting, count: int) -> Sequence[int]:
        places = range(len(self.waiting))
        if not self._rotates(setting):
            return places[-count:]
        if setting.strategy.select_individual == "breadth":
            return places[:count]
        return sorted(self._random.sample(places, count))


def _move(source: Population, places: Sequence[int], target: Population) -> None:
    if places:
        array: Any = (
            np.arange(places.start, places.stop, places.step) if isinstance(places, range) else places
        )
        target.absorb(*source.forest(array))
        source.drop(array)
