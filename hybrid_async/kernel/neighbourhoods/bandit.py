"""Which kind of neighbourhood comes next, and how large it is.

Kinds earn their turns by what they gain for their work. A kind grows when it is searched to the end, and shrinks when
it is not. Both are learnt for the whole basis too, so that a few tries say something of all its kinds.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.chance import random_fraction
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, u64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.neighbourhoods.bandit import Record
from cython.cimports.libc.math import exp, sqrt

FIRST_SIZE = cython.declare(f64, -1.5)  # frees about a fifth
FURTHEST_SIZE = cython.declare(f64, 4)
FIRST_STEP, LEAST_STEP = cython.declare(f64, 0.4), cython.declare(f64, 0.04)  # of a size
HOPE = cython.declare(f64, 0.5)  # a gain that every basis is credited with, so that none is given up
KINSHIP = cython.declare(
    f64, 5
)  # tries of its own, after which a kind's record counts as much as its basis's
FADING = cython.declare(f64, 0.999)  # at each try


class Bandit(Owner):
    def __init__(self, bases: Sequence[int]) -> None:
        """For each kind, the number of its basis."""
        self.n_kinds, self.n_records = len(bases), len(bases) + max(bases) + 1
        self.records = cython.cast(
            cython.pointer[Record], self.allocate(self.n_records, cython.sizeof(Record))
        )
        for kind in range(self.n_kinds):
            self.records[kind].basis = self.n_kinds + bases[kind]
            self.records[self.records[kind].basis].size = FIRST_SIZE
        self.usual_work = 1

    def appeal(self, kind: i32) -> f64:
        """Its gain for its work, squared, since a kind that takes long must also be chosen less often."""
        own, basis = self.records[kind], self.records[self.records[kind].basis]
        prior: f64 = KINSHIP * self.usual_work
        rate: f64 = (own.gain + prior * (basis.gain + HOPE) / (basis.work + prior)) / (own.work + prior)
        return rate * rate

    def choose(self, random: cython.pointer[u64]) -> i32:
        total: f64 = 0
        chosen: i32 = 0
        for kind in range(self.n_kinds):
            appeal: f64 = self.appeal(kind)
            total += appeal
            if random_fraction(random) * total <= appeal:
                chosen = kind
        return chosen

    def share(self, kind: i32) -> f64:
        return 1 / (1 + exp(-self.records[kind].size - self.records[self.records[kind].basis].size))

    def reward(self, kind: i32, gain: f64, work: i64) -> None:
        self.usual_work += (work - self.usual_work) / 16
        for place in range(self.n_records):
            record = self.records + place
            is_tried: cython.bint = place == kind or place == self.records[kind].basis
            record.gain = FADING * record.gain + is_tried * gain
            record.work = FADING * record.work + is_tried * work

    def resize(self, kind: i32, grows: cython.bint) -> None:
        for level in range(2):
            record = self.records + (self.records[kind].basis if level else kind)
            record.n_sizings += 1
            step: f64 = max(LEAST_STEP, FIRST_STEP / sqrt(record.n_sizings))
            record.size = max(-FURTHEST_SIZE, min(FURTHEST_SIZE, record.size + (step if grows else -step)))
