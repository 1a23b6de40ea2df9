"""The rows of a pool that are in use, as a linear program. Lazy rows and cuts join when broken, and leave when idle."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_rising
from cython.cimports.hybrid_async.kernel.linear.matrix import Matrix
from cython.cimports.hybrid_async.kernel.linear.pool import Pool
from cython.cimports.hybrid_async.kernel.linear.simplex import INFEASIBLE, OPTIMAL, Ending, Simplex
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.libc.math import fabs

OUTSIDE, JOINED, LASTING = cython.declare(i32, 0), cython.declare(i32, 1), cython.declare(i32, 2)
MOST_ROWS, MOST_CUTS, MOST_CUT_ENTRIES = 30_000, 20_000, 300_000
NUMBER_BITS = cython.declare(i32, 20)  # of a row of the pool
LONGEST_SOLVE = cython.declare(i64, 10_000_000)  # since a pause waits for it
FEWEST_NEW_ROWS = cython.declare(i32, 50)  # may join at a time, or a quarter as many as there are
MOST_IDLE = cython.declare(i32, 30)
LEAST_VIOLATION = cython.declare(f64, 1e-4)  # as a distance


class Program(Owner):
    def __init__(self, pool: Pool, lasting: Any, column_scales: Any, direction: i32) -> None:
        """It minimises the first column times the direction. `lasting` are the rows that it always has."""
        self.pool, self.direction, self.pool_room = (
            pool,
            direction,
            min(len(pool) + MOST_CUTS, 1 << NUMBER_BITS),
        )
        self.matrix = Matrix(
            pool, column_scales, min(self.pool_room, MOST_ROWS), pool.n_entries() + MOST_CUT_ENTRIES
        )
        self.simplex, self.idle = Simplex(self.matrix, direction), self.new_i32(self.matrix.row_room)
        self.standings, self.broken = self.new_u8(self.pool_room), self.new_i32(self.pool_room)
        self.point, self.all_factors = np.zeros(pool.n_columns), np.zeros(self.matrix.row_room)
        self.values = cython.cast(f64s, array_data(self.point))
        self.factors = cython.cast(f64s, array_data(self.all_factors))
        for column in range(1, pool.n_columns):
            self.simplex.costs[column] /= max(1, pool.span[column] / self.matrix.column_scales[column])
        # The cost's bounds are far off, so that it is basic and the point is the cheapest.
        far: f64 = (pool.span[0] + 1) / self.matrix.column_scales[0]
        self.simplex.lows[0], self.simplex.highs[0] = -far, 2 * far
        number: i32
        for number in lasting.tolist():
            if number < self.pool_room and self.join(number):
                self.standings[number] = LASTING
        self.matrix.transpose()

    def solve(self, lows: i64s, highs: i64s) -> Ending:
        """Afterwards `factors` are the duals, or a ray."""
        scales, n_columns = self.matrix.column_scales, self.matrix.n_columns
        for column in range(1, n_columns):
            self.simplex.lows[column], self.simplex.highs[column] = (
                lows[column] / scales[column],
                highs[column] / scales[column],
            )
        most: f64 = highs[0] if self.direction > 0 else -lows[0]
        ending: Ending = self.simplex.solve((most + 0.05 + 1e-9 * fabs(most)) / scales[0], LONGEST_SOLVE)
        self.value = most + 1 if ending == INFEASIBLE else self.direction * self.simplex.values[0] * scales[0]
        for row in range(self.matrix.n_rows):
            if ending == INFEASIBLE:
                self.factors[row] = (
                    self.simplex.ray_sign * self.simplex.inverse[row] * self.matrix.row_scales[row]
                )
            else:
                self.factors[row] = (
                    self.simplex.reduced_costs[n_columns + row] * self.matrix.row_scales[row] * scales[0]
                )
            self.idle[row] = 0 if self.factors[row] else self.idle[row] + 1
        for column in range(n_columns if ending == OPTIMAL else 0):
            self.values[column] = self.simplex.values[column] * scales[column]
        self.simplex.work += 3 * (n_columns + self.matrix.n_rows)
        return ending

    def join(self, number: i32) -> cython.bint:
        if not self.matrix.append(number):
            return False
        row: i32 = self.matrix.n_rows - 1
        # No solution leaves more slack than this, even with the cost at its far bound.
        most: f64 = 0 if self.pool.equations.at[number] else 4 * self.pool.measures[number].reach
        self.simplex.add_slack(most * self.matrix.row_scales[row])
        self.standings[number], self.idle[row] = JOINED, 0
        return True

    def add_broken_rows(self) -> cython.bint:
        """At an optimum: those that the point is furthest from. False if there are none."""
        size: i32 = 0
        for number in range(min(self.pool.limits.size, self.pool_room)):
            if self.standings[number] == OUTSIDE:
                distance: f64 = self.pool.distance(number, self.values)
                if distance > LEAST_VIOLATION:
                    self.broken[size] = cython.cast(i32, 1000 / (1 + distance)) << NUMBER_BITS | number
                    size += 1
        self.simplex.work += self.pool.columns.size + 3 * self.pool.limits.size + 20 * size
        if not size:
            return False
        sort_rising(self.broken, size)
        self.drop_idle_rows()
        before: i32 = self.matrix.n_rows
        for place in range(min(size, max(FEWEST_NEW_ROWS, before // 4))):
            self.join(self.broken[place] & ((1 << NUMBER_BITS) - 1))
        self.matrix.transpose()
        self.simplex.work += 4 * self.matrix.by_row.starts[self.matrix.n_rows]
        return self.matrix.n_rows > before

    def drop_idle_rows(self) -> None:
        kept: i32 = 0
        for row in range(self.matrix.n_rows):
            number, slack = self.matrix.numbers[row], self.matrix.n_columns + row
            if (
                self.standings[number] == JOINED
                and self.idle[row] > MOST_IDLE
                and self.simplex.is_basic[slack]
            ):
                self.standings[number], self.simplex.is_fresh = OUTSIDE, False
                continue
            if kept < row:
                self.matrix.move(row, kept)
                self.simplex.move_slack(row, kept)
                self.idle[kept] = self.idle[row]
            kept += 1
        self.matrix.n_rows = kept

    def has_room(self) -> bool:
        """For Python, as are the rest: whether the pool may be given more cuts."""
        return len(self.pool) < self.pool_room and self.pool.n_entries() < self.matrix.entry_room

    def rows(self) -> Any:
        """Their numbers in the pool."""
        return np.array([self.matrix.numbers[row] for row in range(self.matrix.n_rows)], np.int32)

    def basic_variables(self) -> Any:
        """After a solve. For each row a column, or -1 for a slack."""
        basic = np.array([self.simplex.factor.basic[row] for row in range(self.matrix.n_rows)], np.int64)
        return np.where(basic < self.matrix.n_columns, basic, -1)

    def inverse_row(self, place: i32) -> Any:
        """After a solve: the factors of the rows that give the column at this place in terms of nonbasic ones."""
        if not (0 <= place < self.matrix.n_rows and self.simplex.factor.basic[place] < self.matrix.n_columns):
            raise IndexError(place)
        self.simplex.find_inverse_row(place)
        found = np.empty(self.matrix.n_rows)
        factor: f64s = cython.cast(f64s, array_data(found))
        for row in range(self.matrix.n_rows):
            factor[row] = self.simplex.inverse[row] * self.matrix.row_scales[row]
        return found * self.matrix.column_scales[self.simplex.factor.basic[place]]

    def optimise(self, lows: Any, highs: Any) -> int:
        """With every row of the pool. Answers an `Ending`."""
        box = np.array([lows, highs], np.int64).reshape(2, self.matrix.n_columns)
        bounds: i64s = cython.cast(i64s, array_data(box))
        ending: Ending = self.solve(bounds, bounds + self.matrix.n_columns)
        while ending == OPTIMAL and self.add_broken_rows():
            ending = self.solve(bounds, bounds + self.matrix.n_columns)
        return ending
