"""On a Dask worker: one engine, and the copy of a lease that it works on."""

from __future__ import annotations

import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.individuals import Forest
from hybrid_async.runtime.engine import Engine, Order, Report
from hybrid_async.runtime.sight import SentSight
from hybrid_async.strategies.schedule import Setting

MOST_VALUES = 1 << 20  # of the solutions in one reply
GRACE_SECONDS = 0.05  # a slice goes on this long after it improves on the incumbent


class Forgotten(Exception):
    """The Dask worker is not in the state that the request assumes: it restarted, or the request is a repeat."""


class Flags(NamedTuple):
    """A `Signal`, as data."""

    halted: bool = False
    wanted: bool = False
    bound: int = LIMIT


class SliceRequest(NamedTuple):
    number: int  # a station's slices count from 1
    order: Order
    waiting: Forest | None  # None if the lease is as the last slice left it
    flags: Flags
    seconds: float
    watched: bool


class Reply(NamedTuple):
    report: Report
    lease: Forest
    holds: bool  # its last individual is the one of a half-done step, which the next slice finishes
    probes: bool
    seconds: float
    sight: SentSight | None


class Station:
    def __init__(self, lowered: Lowered, token: int, seed: int, rank: int) -> None:
        self.token = token
        self._signal = Signal()
        self._engine = Engine(lowered, self._signal, seed, rank)
        self._lease = Population()
        self._setting: Setting
        self._lock = threading.Lock()
        self._number = 0  # of the last slice begun
        self._flags = (0, Flags())  # for which slice, and what

    def prepare(self, setting: Setting) -> bool:
        """Start afresh, with no individual. Returns whether it has anything to do without one."""
        self._engine.abandon()
        self._lease, self._setting = Population(), setting
        self._engine.prepare(setting)
        return self._engine.probes

    def signal(self, number: int, flags: Flags) -> None:
        """Flags travel apart from their slice, so they may come before it, or after it has ended."""
        with self._lock:
            known_number, known = self._flags
            if number < known_number:
                return
            if number == known_number:
                flags = Flags(
                    known.halted or flags.halted, known.wanted or flags.wanted, min(known.bound, flags.bound)
                )
            self._flags = number, flags
            if number == self._number:
                self._signal.share_bound(flags.bound)
                if flags.wanted:
                    self._signal.want_individuals()
                if flags.halted:
                    self._signal.halt()

    def retire(self) -> None:
        self._signal.halt()

    def run(self, request: SliceRequest) -> Reply:
        started, lease = time.monotonic(), self._lease
        with self._lock:
            if request.number != self._number + 1:
                raise Forgotten
            self._number = request.number
            self._signal.clear()
        self.signal(request.number, request.flags)
        if request.waiting is not None:  # in place, since the engine may be in the middle of a step
            lease.drop(np.arange(lease.n_waiting))
            lease.absorb(*request.waiting)
        report = _merged(self._work(request))
        seconds = time.monotonic() - started
        seen = self._engine.sight() if request.watched else None
        sight = SentSight.of(seen, self.token) if seen else None
        forest = lease.forest(np.arange(len(lease)))
        return Reply(report, forest, lease.held >= 0, self._engine.probes, seconds, sight)

    def _work(self, request: SliceRequest) -> list[Report]:
        """The engine rests more often than is worth a round trip, so one remote slice is several of its own."""
        order, reports, n_values = request.order._replace(setting=self._setting), [], 0
        had_individuals, improved = bool(len(self._lease)), False
        timers = [self._halt_after(request.seconds, request.number)]
        try:
            while True:
                if not self._engine.is_ready(self._setting):
                    self._engine.prepare(self._setting)
                report = self._engine.run(order, self._lease)
                reports.append(report)
                n_rows, n_values = len(report.rows), n_values + report.rows.size
                order = order._replace(
                    solutions=order.solutions - n_rows,
                    iterations=order.iterations - report.iterations,
                    n_found=order.n_found + n_rows,
                    incumbent=None,
                    lemmas=(),
                )
                if n_rows and self._setting.optimising and not improved:
                    improved = True
                    timers.append(self._halt_after(GRACE_SECONDS, request.number))
                used_up = order.solutions <= 0 or order.iterations <= 0 or n_values >= MOST_VALUES
                emptied = not len(self._lease) and (had_individuals or not self._engine.probes)
                if used_up or emptied or report.proved or report.spent or self._is_called_back():
                    return reports
        finally:
            for timer in timers:
                timer.cancel()

    def _is_called_back(self) -> bool:
        return self._signal.is_halted() or (self._flags[1].wanted and self._lease.n_waiting > 1)

    def _halt_after(self, seconds: float, number: int) -> threading.Timer:
        timer = threading.Timer(seconds, self.signal, (number, Flags(halted=True)))
        timer.daemon = True
        timer.start()
        return timer


def _merged(reports: Sequence[Report]) -> Report:
    def total(field: str) -> int:
        return sum(getattr(report, field) for report in reports)

    latest_first = reports[::-1]
    return reports[-1]._replace(
        rows=np.concatenate([report.rows for report in reports]),
        iterations=total("iterations"),
        individuals=total("individuals"),
        moves=total("moves"),
        failures=total("failures"),
        conflicts=total("conflicts"),
        lemmas=tuple(lemmas for report in reports for lemmas in report.lemmas),
        deeds=tuple(deed for report in reports for deed in report.deeds),
        readings=tuple(reading for report in reports for reading in report.readings),
        closed=total("closed"),
        peak=max(report.peak for report in reports),
        recent_eval=next((each.recent_eval for each in latest_first if each.recent_eval < LIMIT), LIMIT),
        best_point=next((each.best_point for each in latest_first if each.best_point is not None), None),
    )
