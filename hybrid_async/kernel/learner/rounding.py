"""Decisions from the relaxation's point: round the column that promises to raise the cost most, either way.

A column's promise is its *pseudo-costs* (Bénichou and others 1971): what rounding it has cost so far, for each unit.
A point with no fraction may be a solution, so it walks there, and rests from that for a while if it was none.
"""

import cython
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.relaxation import Relaxation
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, TRUE
from cython.cimports.hybrid_async.kernel.learner.variables import plain, truth_of
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import fabs, floor

FRACTIONAL = cython.declare(f64, 1e-4)
ROUNDS_UP = cython.declare(f64, 0.4)  # making a Boolean true usually decides more
# Of the usual gain, so that a side that costs nothing does not hide the other.
LEAST_GAIN = cython.declare(f64, 0.05)
WIDE_DISCOUNT = cython.declare(f64, 0.01)  # an integer is mostly a sum, which follows from its Booleans
WALK_REST, LONGEST_WALK = (
    cython.declare(i64, 8),
    cython.declare(i64, 10_000_000),
)  # times the work of the last walk
MOST_STALLED = cython.declare(
    i64, 25
)  # roundings that leave no fewer fractions, before a dive fixes what is whole


class Rounding(Owner):
    def __init__(self, relaxation: Relaxation) -> None:
        """Once the relaxation has its columns."""
        self.relaxation, self.side, self.walk_level = relaxation, NONE, NONE
        self.gains, self.counts = (
            self.new_f64(2 * relaxation.n_columns),
            self.new_f64(2 * relaxation.n_columns),
        )

    def observe(self) -> None:
        """After a consultation."""
        if self.side != NONE and self.relaxation.trail.level == self.level + 1:
            gain: f64 = max(0, self.relaxation.value - self.value) / self.distance
            self.gains[self.side] += gain
            self.counts[self.side] += 1
            self.all_gains[self.side & 1] += gain
            self.all_counts[self.side & 1] += 1
        self.side = NONE

    def expected(self, side: i32) -> f64:
        usual: f64 = (self.all_gains[side & 1] + 1e-6) / (self.all_counts[side & 1] + 1)
        return max(LEAST_GAIN * usual, (self.gains[side] + 0.5 * usual) / (self.counts[side] + 0.5))

    def best_fraction(self) -> i32:
        """The column to round, or NONE."""
        values = self.relaxation.values
        best: i32 = NONE
        best_score: f64 = 0
        count: i64 = 0
        for column in range(1, self.relaxation.n_columns):
            part: f64 = values[column] - floor(values[column])
            if FRACTIONAL < part < 1 - FRACTIONAL:
                score: f64 = part
                count += 1
                if not self.relaxation.dives:
                    score *= self.expected(2 * column) * (1 - part) * self.expected(2 * column + 1)
                if self.relaxation.high[column] - self.relaxation.low[column] > 1:
                    score *= WIDE_DISCOUNT
                if score > best_score:
                    best, best_score = column, score
        self.relaxation.trail.work += 2 * self.relaxation.n_columns
        self.n_stalled = self.n_stalled + 1 if count >= self.fewest_fractions and self.relaxation.dives else 0
        if not self.n_stalled or self.relaxation.trail.level <= 1:
            self.fewest_fractions, self.n_stalled = count, 0
        return NONE if self.n_stalled % MOST_STALLED == MOST_STALLED - 1 else best

    def end_walk(self) -> None:
        work: i64 = self.relaxation.trail.work
        if self.walk_level != NONE:
            self.rested_at = work + WALK_REST * min(work - self.walk_start, LONGEST_WALK)
        self.walk_level = NONE

    def walk(self, atom: cython.pointer[Atom]) -> cython.bint:
        """True Booleans first, since they decide most of the false ones. Integers are last."""
        codes, count = self.relaxation.codes, self.relaxation.n_columns
        if self.relaxation.trail.level <= self.walk_level and self.n_walked:
            self.end_walk()
        while self.walk_level != NONE and self.n_walked < 3 * count:
            stage: i32 = self.n_walked // count
            column: i32 = self.n_walked % count
            value: i64 = cython.cast(i64, floor(self.relaxation.values[column] + 0.5)) if column else 0
            atom[0] = Atom(0, NONE, TRUE)
            if not column or (
                self.relaxation.dives and fabs(self.relaxation.values[column] - value) > FRACTIONAL
            ):
                pass
            elif codes[column] < 0 and stage == (value < 1):
                atom[0] = plain(self.relaxation.trail, ~codes[column] ^ stage)
            elif codes[column] >= 0 and stage == 2:
                value += self.relaxation.bases[column]
                atom[0] = Atom(value, codes[column], NONE)
                if truth_of(self.relaxation.trail, atom[0]):
                    atom[0] = Atom(-value, codes[column] ^ 1, NONE)
            self.relaxation.trail.work += 2
            if not truth_of(self.relaxation.trail, atom[0]):
                self.walk_level = self.relaxation.trail.level
                return True
            self.n_walked += 1
        return False

    def choose(self, atom: cython.pointer[Atom]) -> cython.bint:
        if not (self.relaxation.enabled and self.relaxation.has_point):
            return False
        if self.n_seen == self.relaxation.n_consultations:
            return self.walk(atom)
        self.end_walk()
        values, codes = self.relaxation.values, self.relaxation.codes
        best: i32 = NONE if self.relaxation.is_coasting() else self.best_fraction()
        if best == NONE:
            self.n_seen = self.relaxation.n_consultations
            if self.relaxation.dives or self.relaxation.trail.work >= self.rested_at:
                self.n_walked, self.walk_level, self.walk_start = 0, 0, self.relaxation.trail.work
            return self.walk(atom)
        below: i64 = cython.cast(i64, floor(values[best])) + self.relaxation.bases[best]
        part: f64 = values[best] - floor(values[best])
        up: cython.bint = part >= ROUNDS_UP or self.relaxation.dives
        if codes[best] < 0:
            atom[0] = plain(self.relaxation.trail, ~codes[best] ^ (not up))
        else:
            atom[0] = Atom(below + 1 if up else -below, codes[best] ^ (not up), NONE)
        self.side, self.level, self.value = 2 * best + up, self.relaxation.trail.level, self.relaxation.value
        self.distance = 1 - part if up else part
        return not truth_of(self.relaxation.trail, atom[0])

    def literal(self, usual: i32) -> i32:
        """The value that the point gives this literal's Boolean, if it gives one."""
        if not (self.relaxation.enabled and self.relaxation.has_point):
            return usual
        boolean = self.relaxation.trail.booleans + (usual >> 1)
        column: i32 = (
            self.relaxation.of_boolean[usual >> 1] if usual >> 1 < self.relaxation.trail.n_planned else NONE
        )
        if column != NONE:
            return (usual & ~1) + (self.relaxation.values[column] < 0.5)
        column = NONE if boolean.view == NONE else self.relaxation.of_integer[boolean.view >> 1]
        if column != NONE:
            return (usual & ~1) + (
                self.relaxation.values[column] + self.relaxation.bases[column] < boolean.bound - 0.5
            )
        return usual
