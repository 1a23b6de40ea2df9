"""Reduction (section 2.2.1): runs the propagators that changes wake, cheapest first, to a fixpoint."""

from collections import Counter
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.domain import BOUNDS, FIXED, REMOVED, Var, Vars, is_fixed
from cython.cimports.hybrid_async.kernel.machine import (
    ALL_BITS,
    DONE,
    FAILED,
    LIMIT,
    PAUSED,
    Status,
    address,
    bit,
    i32,
    i64,
    lowest_bit,
    u64,
)
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.meter import CONFLICTS, NO_ORIGIN, is_due, is_on, lapse
from cython.cimports.hybrid_async.kernel.network import REDUCTIONS_PER_REST, TRACE, Alarm, Queue
from cython.cimports.hybrid_async.kernel.propagator import PRIORITIES, Batch, Propagator, Watch
from cython.cimports.hybrid_async.kernel.signal import Signal
from cython.cimports.hybrid_async.kernel.store import Request, Store, announce
from cython.cimports.hybrid_async.kernel.vectors import breathe
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

# A redundant propagator's account, in runs.
MOST_CREDIT = cython.declare(cython.double, 256.0)
CREDIT_PER_PRUNING = cython.declare(cython.double, 1.0)
CREDIT_PER_FAILURE = cython.declare(cython.double, 6.0)


def group_of(request: cython.pointer[Request]) -> i64:
    return 2 * request.var + (request.wish & 15 == FIXED)


class Network(Owner):
    def __init__(
        self, store: Store, propagators: list, signal: Signal, learner: Propagator | None = None
    ) -> None:
        """The learner watches nothing. Once it is not idle, it hears of every change, by the variable's index."""
        self.store, self.signal, self.meter, self.learner = store, signal, signal.meter, learner
        self.propagators = propagators if learner is None else [*propagators, learner]
        self.work_limit = LIMIT
        self.form_batches()
        self.list_watches()
        for index in range(store.n_vars):
            announce(store, store.vars + index, REMOVED | BOUNDS | FIXED * is_fixed(store.vars + index))

    def form_batches(self) -> None:
        """Every propagator starts out pending."""
        propagator: Propagator
        room: i64 = len(self.propagators) // 64 + PRIORITIES
        self.resting = cython.cast(cython.pointer[cython.pointer[Batch]], self.allocate(room, 8))
        batches = self.batches = cython.cast(cython.pointer[Batch], self.allocate(room, cython.sizeof(Batch)))
        for priority in range(PRIORITIES):
            alike = [propagator for propagator in self.propagators if propagator.priority == priority]
            n_batches: i64 = (len(alike) + 63) // 64
            members = cython.cast(cython.pointer[address], self.allocate(len(alike), 8))
            size: i64 = 2 ** int(n_batches).bit_length()
            items = cython.cast(cython.pointer[cython.pointer[Batch]], self.allocate(size, 8))
            self.queues[priority] = Queue(items, 0, 0, size - 1, ALL_BITS)
            for index in range(n_batches):
                batches[index].members, batches[index].priority = members + 64 * index, priority
            for index in range(len(alike)):
                propagator = alike[index]
                members[index] = cython.cast(address, propagator)
                propagator.batch, propagator.bit = batches + index // 64, bit(index)
                propagator.credit = MOST_CREDIT
                breathe(index)
                self.wake(propagator.batch, propagator.bit)
            batches += n_batches

    def list_watches(self) -> None:
        """Every propagator that has made a request of the store must be among the network's."""
        store, n_vars = self.store, self.store.n_vars
        if store.n_requests >= 2**31:
            raise MemoryError
        self.starts, self.n_watchers = self.new_i32(2 * n_vars + 2), self.new_i32(n_vars)
        self.alarm_starts, self.alarm_ends = self.new_i32(n_vars + 1), self.new_i32(n_vars)
        for index in range(store.n_requests):
            request = store.requests + index
            self.n_watchers[request.var] += 1
            if request.wish < 0:
                self.alarm_starts[request.var + 1] += 1
            else:
                self.starts[group_of(request) + 2] += 1
            breathe(index)
        for index in range(2 * n_vars):  # each start is one place late, until filling its group moves it on
            self.starts[index + 2] += self.starts[index + 1]
        for index in range(n_vars):
            self.alarm_starts[index + 1] += self.alarm_starts[index]
            self.alarm_ends[index] = self.alarm_starts[index]
        n_watches, n_alarms = self.starts[2 * n_vars + 1], self.alarm_starts[n_vars]
        self.watches = cython.cast(cython.pointer[Watch], self.allocate(n_watches, cython.sizeof(Watch)))
        self.alarms = cython.cast(cython.pointer[Alarm], self.allocate(n_alarms, cython.sizeof(Alarm)))
        scopes: Vars = cython.cast(Vars, self.allocate(store.n_requests, cython.sizeof(Var)))
        propagator: Propagator
        for propagator in self.propagators:
            propagator.scope, scopes, propagator.arity = scopes, scopes + propagator.arity, 0
        for index in range(store.n_requests):
            request = store.requests + index
            propagator = cython.cast(Propagator, request.propagator)
            propagator.scope[propagator.arity] = store.vars + request.var
            propagator.arity += 1
            if request.wish < 0:
                self.add_alarm(propagator, request)
            else:
                watch: Watch = Watch(request.propagator, request.wish & 15, request.wish >> 4)
                self.watches[self.starts[group_of(request) + 1]] = watch
                self.starts[group_of(request) + 1] += 1
            breathe(index)
        free(store.requests)
        store.requests, store.n_requests, store.request_room = cython.NULL, 0, 0

    def add_alarm(self, propagator: Propagator, request: cython.pointer[Request]) -> None:
        end: i64 = self.alarm_ends[request.var]
        batch, events = propagator.batch - self.batches, request.wish & 15
        # Batches fill in the propagators' order, so an alarm to join is among the last few.
        for place in range(max(self.alarm_starts[request.var], end - 8), end):
            alarm = self.alarms + place
            if alarm.batch == batch and alarm.events == events:
                alarm.members |= propagator.bit
                return
        self.alarms[end] = Alarm(propagator.bit, batch, events)
        self.alarm_ends[request.var] += 1

    def wake(self, batch: cython.pointer[Batch], members: u64) -> None:
        members &= ~(batch.asleep | batch.resting)
        batch.pending |= members
        if not batch.queued and members:
            queue = cython.address(self.queues[batch.priority])
            queue.items[queue.tail & queue.mask] = batch
            queue.tail += 1
            batch.queued = True

    def next_scheduled(self) -> address:
        """A batch's pending members each run once; if any is woken again, the batch goes to the back."""
        for priority in range(PRIORITIES):
            queue = cython.address(self.queues[priority])
            while queue.head != queue.tail:
                batch = queue.items[queue.head & queue.mask]
                due: u64 = batch.pending & queue.unvisited & ~batch.asleep
                if due:
                    batch.pending ^= due & -due
                    queue.unvisited = due ^ -due
                    return batch.members[lowest_bit(due)]
                again: u64 = batch.pending
                queue.head, queue.unvisited = queue.head + 1, ALL_BITS
                batch.pending, batch.queued = 0, 0
                self.wake(batch, again)
        return cython.NULL

    def tell(self, x: Var) -> address:
        """Pass a variable's events to its watchers. Answers the one that fails, if any does."""
        events: i32 = x.events
        spared_batch: cython.pointer[Batch] = cython.NULL
        spared: u64 = 0
        if x.cause != cython.NULL:
            spared_batch = cython.cast(Propagator, x.cause).batch
            spared = cython.cast(Propagator, x.cause).bit * cython.cast(Propagator, x.cause).idempotent
            self.meter.countdown -= 1
            if self.meter.countdown < 0:
                self.meter.sample(cython.cast(Propagator, x.cause).latest_origin())
        x.events, self.trace[self.n_traced & (TRACE - 1)] = 0, x
        self.n_traced += x.index < self.store.n_model_vars
        first: i64 = self.starts[2 * x.index]
        end: i64 = self.starts[2 * x.index + 1 + (events & FIXED != 0)]
        for index in range(first, end):
            if self.watches[index].events & events:
                target: address = self.watches[index].propagator
                self.store.cause = target
                if not cython.cast(Propagator, target).on_change(self.store, self.watches[index].position):
                    return target
        if self.learner is not None and not self.learner.idle:
            self.store.cause = cython.cast(address, self.learner)
            if not self.learner.on_change(self.store, x.index):
                return cython.cast(address, self.learner)
        self.store.work += 5 + 3 * (end - first)
        first, end = self.alarm_starts[x.index], self.alarm_ends[x.index]
        self.store.work += end - first
        for index in range(first, end):
            alarm = self.alarms + index
            members: u64 = alarm.members * (alarm.events & events != 0)
            batch = self.batches + alarm.batch
            self.wake(batch, members & ~(spared * (batch == spared_batch)))
        return cython.NULL

    def charge_watcher(self, x: Var, failed: address) -> None:
        """Telling a variable's watchers took the time, so one of them is drawn."""
        first: i64 = self.starts[2 * x.index]
        count: i64 = self.starts[2 * x.index + 1 + is_fixed(x)] - first
        drawn: address = failed
        if count and not failed:
            drawn = self.watches[first + random_below(cython.address(self.meter.chance), count)].propagator
        self.meter.charge(cython.cast(Propagator, drawn).latest_origin() if drawn else NO_ORIGIN)

    def propagate(self) -> Status:
        """DONE at the fixpoint. After FAILED the caller must undo."""
        target: address
        lapse(self.meter)
        while not self.signal.halted:
            if self.store.n_changed:
                self.store.n_changed -= 1
                x: Var = self.store.changed[self.store.n_changed]
                target = self.tell(x)
                if is_due(self.meter):
                    self.charge_watcher(x, target)
                if target:
                    return self.fail(cython.cast(Propagator, target))
                continue
            target = self.store.cause = self.next_scheduled()
            if not target:
                # A call that changed nothing does not count, since a pause can add one.
                self.n_reductions += self.n_traced > 0
                self.n_traced = 0
                if self.n_reductions == REDUCTIONS_PER_REST:
                    self.end_rests()
                return DONE
            self.store.work += 12
            consistent: cython.bint = (
                self.run_redundant(cython.cast(Propagator, target))
                if cython.cast(Propagator, target).redundant and self.thrifty
                else cython.cast(Propagator, target).propagate(self.store)
            )
            if is_due(self.meter):
                self.meter.charge(cython.cast(Propagator, target).latest_origin())
            if not consistent:
                return self.fail(cython.cast(Propagator, target))
            if self.store.work >= self.work_limit:
                self.overran = True
                break
        self.store.cause = cython.NULL
        return PAUSED

    def run_redundant(self, propagator: Propagator) -> cython.bint:
        consistent = propagator.propagate(self.store)
        earned: cython.double = (
            CREDIT_PER_PRUNING * min(self.store.n_changed, 1) if consistent else CREDIT_PER_FAILURE
        )
        propagator.credit = min(MOST_CREDIT, max(0.0, propagator.credit - 1) + earned)
        if propagator.credit < 1 and self.store.level:
            if not propagator.batch.resting:
                self.resting[self.n_resting] = propagator.batch
                self.n_resting += 1
            propagator.batch.resting |= propagator.bit
        return consistent

    def end_rests(self) -> None:
        for index in range(self.n_resting):
            self.resting[index].resting = 0
        self.n_resting = self.n_reductions = 0

    def fail(self, propagator: Propagator) -> Status:
        self.store.cause = cython.NULL
        propagator.failures += 1
        if is_on(self.meter):
            self.meter.add(propagator.latest_origin(), CONFLICTS, 1)
        if self.blame_amount:
            propagator.blame(self.store, self.blame_amount)
            # No search splits on an auxiliary variable, so there the blame goes to what led up to the failure.
            # A propagator names its result, or its newest variable, last.
            last: Var = propagator.scope[propagator.arity - 1] if propagator.arity else cython.NULL
            auxiliary: cython.bint = last != cython.NULL and last.index >= self.store.n_model_vars
            count: i64 = min(self.n_traced, TRACE - 1) if auxiliary else 0
            for back in range(count):
                x: Var = self.trace[(self.n_traced - 1 - back) % TRACE]
                x.weight += self.blame_amount / count
        self.n_traced = 0
        return FAILED

    def undo_to(self, level: i64) -> None:
        if level < self.store.level:
            self.store.undo_to(level)
            for priority in range(PRIORITIES):
                queue = cython.address(self.queues[priority])
                while queue.head != queue.tail:
                    batch = queue.items[queue.head & queue.mask]
                    batch.pending, batch.queued = 0, 0
                    queue.head += 1
                queue.unvisited = ALL_BITS

    def failures(self) -> Counter:
        """How often each of the user's constraints has failed, by its index."""
        counts = Counter()
        propagator: Propagator
        for propagator in self.propagators:
            if propagator.failures:
                propagator.count_failures(counts)
        return counts

    def degrees(self) -> Any:
        """For each variable, the number of propagators that watch it."""
        degrees = np.empty(self.store.n_vars, np.int32)
        memcpy(array_data(degrees), self.n_watchers, degrees.nbytes)
        return degrees

    def reduce(self) -> bool:
        """`propagate`, for Python: False on failure."""
        with cython.nogil:
            status = self.propagate()
        return status != FAILED

    def push(self) -> None:
        self.store.push()

    def pop(self) -> None:
        self.undo_to(max(0, self.store.level - 1))
