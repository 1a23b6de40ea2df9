"""One of the choices that make a neighbourhood. Its options earn their share of the work by what they gain for it.

Each also has a size, which grows when a neighbourhood is searched to the end, and shrinks when it is not.
"""

import cython
from cython.cimports.hybrid_async.kernel.chance import random_fraction
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, u64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.neighbourhoods.bandit import Record
from cython.cimports.libc.math import exp, sqrt

FURTHEST_SIZE = cython.declare(f64, 3)
FIRST_STEP, LEAST_STEP = cython.declare(f64, 0.25), cython.declare(f64, 0.02)  # of a size
HOPE = cython.declare(f64, 1)  # a gain that every option is credited with, so that none is given up
SIZE_PRIZE = cython.declare(f64, 4)  # how quickly that falls with the size that an option lacks
FADING = cython.declare(f64, 0.998)  # at each try


class Bandit(Owner):
    def __init__(self, n_options: i32, prizes_size: cython.bint = False) -> None:
        """With `prizes_size`, there is less hope for an option that can search only smaller neighbourhoods."""
        self.n_options, self.prizes_size = n_options, prizes_size
        self.records = cython.cast(cython.pointer[Record], self.allocate(n_options, cython.sizeof(Record)))

    def choose(self, random: cython.pointer[u64]) -> i32:
        """Each is tried once, in order."""
        largest: f64 = -FURTHEST_SIZE
        for option in range(self.n_options):
            largest = max(largest, self.records[option].size)
            if not self.records[option].n_tries:
                self.chosen = option
                return option
        total: f64 = 0
        for option in range(self.n_options):
            record: Record = self.records[option]
            hope: f64 = HOPE * exp(SIZE_PRIZE * self.prizes_size * (record.size - largest))
            appeal: f64 = (record.gain + hope) / record.work * record.n_tries / record.work
            total += appeal
            if random_fraction(random) * total <= appeal:
                self.chosen = option
        return self.chosen

    def size(self) -> f64:
        """Of the chosen option, as are the next."""
        return self.records[self.chosen].size

    def reward(self, gain: f64, work: i64) -> None:
        for option in range(self.n_options):
            record, is_chosen = self.records + option, cython.cast(f64, option == self.chosen)
            record.gain = FADING * record.gain + is_chosen * gain
            record.work = FADING * record.work + is_chosen * work
            record.n_tries = FADING * record.n_tries + is_chosen

    def resize(self, steps: f64) -> None:
        record = self.records + self.chosen
        record.n_sizings += 1
        step: f64 = max(LEAST_STEP, FIRST_STEP / sqrt(record.n_sizings))
        record.size = max(-FURTHEST_SIZE, min(FURTHEST_SIZE, record.size + steps * step))
