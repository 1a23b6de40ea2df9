"""No window of time needs more energy, demand times duration, than the capacity offers in it.

A window holds the tasks that must lie inside it, and the profile's parts of the others (the check of
time-table edge finding). It raises the capacity, and moves no task. No energy may overflow.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.cumulative import TimeTable
from cython.cimports.hybrid_async.kernel.constraints.member import first_reaching
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_by
from cython.cimports.hybrid_async.kernel.machine import ceil_div, i32, i64
from cython.cimports.hybrid_async.kernel.propagator import HEAVIEST
from cython.cimports.hybrid_async.kernel.store import Store, set_min


class EnergyCheck(TimeTable):
    def __init__(
        self,
        store: Store,
        starts: Sequence[int],
        durations: Sequence[int],
        demands: Sequence[int],
        capacity: i32,
    ) -> None:
        super().__init__(store, starts, durations, demands, capacity)
        size = len(starts)
        self.releases, self.deadlines, self.loose = self.new_i64(size), self.new_i64(size), self.new_i64(size)
        self.areas, self.before_release = self.new_i64(2 * size), self.new_i64(size)
        self.by_release, self.priority, self.redundant = self.copy_i32(range(size)), HEAVIEST, True

    def propagate(self, store: Store) -> cython.bint:
        size: i32 = self.profile.size
        self.build_profile(store)
        for step in range(1, self.profile.n_steps):
            lasting: i64 = self.profile.times[step] - self.profile.times[step - 1]
            self.areas[step] = self.areas[step - 1] + lasting * self.profile.loads[step - 1]
        for task in range(size):
            start, duration = self.starts[task], self.durations[task].lo
            self.releases[task], self.deadlines[task] = start.lo, start.hi + duration
            self.loose[task] = self.demands[task].lo * min(duration, start.hi - start.lo)
            self.before_release[task] = self.area_before(start.lo)
        sort_by(self.by_release, size, self.releases)
        least: i64 = self.capacity.lo
        for last in range(size):
            if not self.loose[last]:
                continue
            deadline: i64 = self.deadlines[last]
            energy: i64 = self.area_before(deadline)
            store.work += 2 * size
            for place in range(size - 1, -1, -1):
                inside: i32 = self.by_release[place]
                if self.deadlines[inside] <= deadline and self.loose[inside]:
                    energy += self.loose[inside]
                    needed, length = energy - self.before_release[inside], deadline - self.releases[inside]
                    if needed > least * length:
                        least = ceil_div(needed, length)
                        if least > self.capacity.hi:
                            return False
        return set_min(store, self.capacity, least)

    def area_before(self, time: i64) -> i64:
        step: i64 = first_reaching(self.profile.times, self.profile.n_steps, time) - 1
        if step < 0:
            return 0
        return self.areas[step] + (time - self.profile.times[step]) * self.profile.loads[step]
