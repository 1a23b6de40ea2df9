"""What each of the user's constraints costs and does in one worker, for the profile.

Time is sampled: another thread beats, and whatever runs at that moment is charged with the time since
the last beat. So a hot loop only compares two numbers. Prunings are sampled at random strides, and conflicts counted.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.time import perf_counter_ns
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.meter import (
    N_COUNTS,
    NANOSECONDS,
    OBJECTIVE,
    PRUNINGS,
    sleep_for,
)

# A short run needs dense samples, and a long one can do with sparse ones.
SHORTEST_BEAT, LONGEST_BEAT = cython.declare(i64, 200), cython.declare(i64, 4000)  # microseconds
LONGEST_STRIDE = cython.declare(i64, 1024)  # on average
MOST_IDLE_BEATS = cython.declare(i64, 25)
SAMPLES_PER_DOUBLING = cython.declare(i64, 2000)


class Meter(Owner):
    def __init__(self) -> None:
        self.countdown = LIMIT

    def begin_slice(self, n_origins: i64) -> None:
        """The first call turns it on. Some thread must be in `beat` for it to count time."""
        if not self.counts:
            self.touched, self.counts = self.new_i32(n_origins + 1), self.new_i64(N_COUNTS * (n_origins + 1))
            self.n_origins, self.countdown, self.stride = n_origins, 0, 1
        self.in_slice, self.began = True, self.now

    def beat(self) -> None:
        """Until there has been no slice for a while."""
        n_idle: i64 = 0
        with cython.nogil:
            last: i64 = perf_counter_ns()
            while n_idle < MOST_IDLE_BEATS:
                sleep_for(min(SHORTEST_BEAT + self.now // (1000 * SAMPLES_PER_DOUBLING), LONGEST_BEAT))
                passed: i64 = perf_counter_ns() - last
                self.now, last = self.now + passed, last + passed
                n_idle = 0 if self.in_slice else n_idle + 1

    def add(self, origin: i32, count: i32, amount: i64) -> None:
        if OBJECTIVE <= origin < self.n_origins and amount > 0:
            row: i64s = self.counts + N_COUNTS * (origin - OBJECTIVE)
            if not (row[0] or row[1] or row[2]):
                self.touched[self.n_touched] = origin
                self.n_touched += 1
            row[count] += amount

    def charge(self, origin: i32) -> None:
        """With the time since the last `charge` or `lapse`."""
        now: i64 = self.now
        self.add(origin, NANOSECONDS, now - self.seen)
        self.seen = now

    def sample(self, origin: i32) -> None:
        """For the pruning that took `countdown` below zero. It stands for all since the last sample."""
        self.add(origin, PRUNINGS, self.stride)
        self.n_prunings += self.stride
        mean: i64 = min(1 + self.n_prunings // SAMPLES_PER_DOUBLING, LONGEST_STRIDE)
        self.stride = 1 + random_below(cython.address(self.chance), 2 * mean - 1)
        self.countdown += self.stride

    def end_slice(self) -> tuple[int, Any]:
        """The nanoseconds that its beats covered, and a row for each origin that has a count, with those."""
        self.in_slice = False
        table = np.empty((self.n_touched, 1 + N_COUNTS), np.int64)
        cell: i64s = cython.cast(i64s, array_data(table))
        for index in range(self.n_touched):
            row: i64s = self.counts + N_COUNTS * (self.touched[index] - OBJECTIVE)
            cell[0] = self.touched[index]
            for count in range(N_COUNTS):
                cell[1 + count], row[count] = row[count], 0
            cell += 1 + N_COUNTS
        self.n_touched = 0
        return self.now - self.began, table
