"""A worker: a lease of individuals, and the thread in which its slices run."""

from __future__ import annotations

from collections.abc import Callable

import anyio

from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.engine import Engine, Order, Report, Rows
from hybrid_async.runtime.sight import SentSight, Sight
from hybrid_async.runtime.threads import in_thread
from hybrid_async.strategies.schedule import Setting

Verify = Callable[[Rows], None]  # raises unless the checker confirms each solution


class Worker:
    """While `order` is set a slice is running, and only the signal may be touched."""

    slice_seconds = 0.025

    def __init__(self, lowered: Lowered, seed: int, rank: int, verify: Verify | None) -> None:
        self.rank = rank
        self.signal = Signal()
        self.engine = Engine(lowered, self.signal, seed, rank)
        self._verify = verify
        self._thread = anyio.CapacityLimiter(1)  # made once, not for each slice

        # The manager's records.
        self.lease = Population()
        self.order: Order | None = None
        self.started_at = 0.0
        self.size = 0  # of the lease, when it was last at rest
        self.least_cost = -LIMIT  # nothing in the lease costs less
        self.in_step = False
        self.activity = ""
        self.individuals = 0
        self.last_iterations = 0
        self.known_cost: int | None = None  # of the incumbent that it has seen
        self.library_place: int | None = None

    def is_ready(self, setting: Setting) -> bool:
        return self.engine.is_ready(setting)

    @property
    def probes(self) -> bool:
        return self.engine.probes

    def sight(self) -> Sight | SentSight | None:
        return self.engine.sight()

    async def prepare(self, setting: Setting) -> None:
        await in_thread(self.engine.prepare, setting, abandon_on_cancel=True, limiter=self._thread)

    async def run(self, order: Order) -> Report:
        """One slice. When it returns, `lease` holds the individuals left."""
        return await in_thread(self._slice, order, limiter=self._thread)

    def abandon(self) -> None:
        self.engine.abandon()
        self.lease.put_back()
        self.in_step = False

    def _slice(self, order: Order) -> Report:
        report = self.engine.run(order, self.lease)
        if self._verify:
            self._verify(report.rows)
        return report
