"""A product of *etas*: matrices that differ from the identity in one column. Triangular factors are such products."""

import cython
from cython.cimports.hybrid_async.kernel.linear.etas import Eta
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import fabs

NOISE = cython.declare(f64, 1e-13)  # less than this is taken for zero


class Etas(Owner):
    def __init__(self, room: i32, entry_room: i32) -> None:
        self.etas = cython.cast(cython.pointer[Eta], self.allocate(room, cython.sizeof(Eta)))
        self.indices, self.values, self.entry_room = (
            self.new_i32(entry_room),
            self.new_f64(entry_room),
            entry_room,
        )

    def close(self, row: i32, pivot: f64) -> None:
        """The entries written since the last are those off the diagonal."""
        self.etas[self.size] = Eta(
            pivot, row, self.etas[self.size - 1].end if self.size else 0, self.n_entries
        )
        self.size += 1

    def solve(self, vector: f64s, backward: cython.bint) -> None:
        """Multiply by the inverse of each in turn."""
        indices, values = self.indices, self.values
        work: i64 = self.size
        for turn in range(self.size):
            eta = self.etas + (self.size - 1 - turn if backward else turn)
            value: f64 = vector[eta.row]
            if fabs(value) < NOISE:
                continue
            value /= eta.pivot
            vector[eta.row] = value
            for place in range(eta.first, eta.end):
                vector[indices[place]] -= values[place] * value
            work += 4 + eta.end - eta.first
        self.work += work

    def solve_transposed(self, vector: f64s, backward: cython.bint) -> None:
        indices, values = self.indices, self.values
        for turn in range(self.size):
            eta = self.etas + (self.size - 1 - turn if backward else turn)
            value: f64 = vector[eta.row]
            for place in range(eta.first, eta.end):
                value -= values[place] * vector[indices[place]]
            vector[eta.row] = 0 if fabs(value) < NOISE else value / eta.pivot
        self.work += 4 * self.size + self.n_entries
