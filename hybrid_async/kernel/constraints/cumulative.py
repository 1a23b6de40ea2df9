"""The running tasks never demand more than the capacity, by time-tabling. No amount may be negative.

Only the parts that tasks cover wherever they start count as load: energy.py counts the rest.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.member import first_reaching
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_by
from cython.cimports.hybrid_async.kernel.domain import BOUNDS, MAX_LOWERED, MIN_RAISED, Var, is_fixed
from cython.cimports.hybrid_async.kernel.local.graph import Formula, Graph, input_value, write
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.propagator import HEAVY, Propagator
from cython.cimports.hybrid_async.kernel.store import Store, restrict, set_max, set_min


class Profile(Owner):
    """The load over time, as steps. Each loading task starts and ends at a step."""

    def __init__(self, size: i32) -> None:
        self.size, self.order = size, self.copy_i32(range(2 * size))
        self.events, self.demands = self.new_i64(2 * size), self.new_i64(size)
        self.times, self.loads = self.new_i64(2 * size), self.new_i64(2 * size)

    def build(self) -> i64:
        """Answers the peak load."""
        sort_by(self.order, 2 * self.size, self.events)
        self.n_steps = 0
        load: i64 = 0
        for place in range(2 * self.size):
            event: i32 = self.order[place]
            if self.events[event & ~1] >= self.events[event | 1]:
                continue
            load += -self.demands[event >> 1] if event & 1 else self.demands[event >> 1]
            if not self.n_steps or self.times[self.n_steps - 1] != self.events[event]:
                self.times[self.n_steps] = self.events[event]
                self.n_steps += 1
            self.loads[self.n_steps - 1] = load
        peak: i64 = 0
        for step in range(self.n_steps):
            peak = max(peak, self.loads[step])
        return peak


class TimeTable(Propagator):
    def __init__(
        self,
        store: Store,
        starts: Sequence[int],
        durations: Sequence[int],
        demands: Sequence[int],
        capacity: i32,
    ) -> None:
        self.starts = self.watch_all(store, starts, BOUNDS)
        self.durations = self.watch_all(store, durations, MIN_RAISED)
        self.demands = self.watch_all(store, demands, MIN_RAISED)
        self.capacity = self.watch(store, capacity, MAX_LOWERED, -1)
        self.profile, self.priority = Profile(len(starts)), HEAVY

    def build_profile(self, store: Store) -> i64:
        """Answers the peak load."""
        for task in range(self.profile.size):
            self.profile.events[2 * task] = self.starts[task].hi
            self.profile.events[2 * task + 1] = self.starts[task].lo + self.durations[task].lo
            self.profile.demands[task] = self.demands[task].lo
        store.work += 25 * self.profile.size
        return self.profile.build()

    def propagate(self, store: Store) -> cython.bint:
        peak = self.build_profile(store)
        if not set_min(store, self.capacity, peak):
            return False
        for task in range(self.profile.size):
            demand: Var = self.demands[task]
            if peak + demand.hi <= self.capacity.hi:
                continue
            if demand.lo > self.capacity.hi and not set_max(store, self.durations[task], 0):
                return False
            if self.durations[task].lo > 0 and not (
                (is_fixed(self.starts[task]) or self.push(store, task))
                and (is_fixed(demand) or self.limit_demand(store, task))
            ):
                return False
        return True

    def others_load(self, task: i32, step: i64) -> i64:
        own: cython.bint = (
            self.profile.events[2 * task] <= self.profile.times[step] < self.profile.events[2 * task + 1]
        )
        return self.profile.loads[step] - own * self.profile.demands[task]

    def push(self, store: Store, task: i32) -> cython.bint:
        """Move both bounds of the start past the steps where the task does not fit."""
        times, n_steps = self.profile.times, self.profile.n_steps
        room = self.capacity.hi - self.demands[task].lo
        lo, hi, duration = self.starts[task].lo, self.starts[task].hi, self.durations[task].lo
        step: i64 = max(0, first_reaching(times, n_steps, lo + 1) - 1)
        store.work += 20 - 2 * step
        while step < n_steps - 1 and times[step] < lo + duration:
            if self.others_load(task, step) > room:
                lo = times[step + 1]
            step += 1
        store.work += 2 * step
        step = min(n_steps - 1, first_reaching(times, n_steps, hi + duration)) - 1
        while step >= 0 and times[step + 1] > hi >= lo:
            if self.others_load(task, step) > room:
                hi = times[step] - duration
            step -= 1
            store.work += 2
        return restrict(store, self.starts[task], lo, hi)

    def limit_demand(self, store: Store, task: i32) -> cython.bint:
        most: i64 = 0
        step = first_reaching(self.profile.times, self.profile.n_steps, self.profile.events[2 * task])
        while step < self.profile.n_steps and self.profile.times[step] < self.profile.events[2 * task + 1]:
            most = max(most, self.others_load(task, step))
            step += 1
            store.work += 2
        return set_max(store, self.demands[task], self.capacity.hi - most)


class Overload(Formula):
    """The area of the load above the capacity. Inputs: the starts, durations, demands and capacity."""

    def __init__(self, size: i32) -> None:
        self.profile = Profile(size)

    def reset(self) -> i64:
        size = self.profile.size
        for task in range(size):
            self.profile.events[2 * task] = input_value(self, task)
            self.profile.events[2 * task + 1] = input_value(self, task) + input_value(self, size + task)
            self.profile.demands[task] = max(0, input_value(self, 2 * size + task))
        peak, capacity = self.profile.build(), max(0, input_value(self, 3 * size))
        area: i64 = 0
        for step in range(self.profile.n_steps - 1 if peak > capacity else 0):
            lasting = self.profile.times[step + 1] - self.profile.times[step]
            area += lasting * max(0, self.profile.loads[step] - capacity)
            if self.profile.loads[step] == peak:
                self.worst_time = self.profile.times[step]
        return area

    def update(self, graph: Graph, position: i64, old: i64, new: i64) -> i64:
        graph.work += 20 * self.profile.size
        write(graph, cython.address(self.worst_time), self.worst_time)
        return self.reset()

    def depends_on(self, position: i64) -> cython.bint:
        size = self.profile.size
        if not self.node.total or position == 3 * size:
            return True
        start = input_value(self, position % size)
        return start <= self.worst_time < start + input_value(self, size + position % size)
