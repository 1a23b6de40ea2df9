"""The rows that a relaxation may use: Σ weight * column <= limit, or == limit. A column is an integer in 0..its span.

Every row holds in every solution that beats the incumbent. So does any sum of them with whole multipliers, none
negative on an inequality. Floating point only chooses the multipliers.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.linear.pool import Measure
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i32s, i64, i64s, reserve
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.libc.math import fabs, llround, sqrt
from cython.cimports.libc.stdlib import free

FURTHEST = cython.declare(f64, 2.0**60)  # of a sum of rows, with room for the rounding of this estimate


class Pool(Owner):
    def __init__(self, spans: Any) -> None:
        self.span, self.n_columns = self.copy_i64(spans), len(spans)
        self.starts, self.columns, self.equations = Ints([0]), Ints(), Ints()
        self.weights, self.limits = Longs(), Longs()

    def __dealloc__(self) -> None:
        free(self.measures)

    def __len__(self) -> int:
        return self.limits.size

    def extend(self, sizes: Any, columns: Any, weights: Any, limits: Any, equations: Any) -> None:
        """No column comes twice in a row."""
        first: i64 = self.limits.size
        self.starts.extend(self.columns.size + np.cumsum(sizes))
        self.columns.extend(columns)
        self.weights.extend(weights)
        self.limits.extend(limits)
        self.equations.extend(equations)
        for row in range(first, self.limits.size):
            self.measure(row)

    def measure(self, row: i64) -> cython.int:
        if not reserve(
            cython.address(self.measures), cython.address(self.room), row + 1, cython.sizeof(Measure)
        ):
            raise MemoryError
        found: Measure = Measure(fabs(cython.cast(f64, self.limits.at[row])), 0)
        for place in range(self.starts.at[row], self.starts.at[row + 1]):
            weight: f64 = self.weights.at[place]
            found.reach += fabs(weight) * max(1, self.span[self.columns.at[place]])
            found.norm += weight * weight
        self.measures[row] = Measure(found.reach, max(1, sqrt(found.norm)))
        return 0

    def rows(self, numbers: Any) -> tuple[Any, Any, Any, Any, Any]:
        """As `extend` takes them."""
        sizes, columns, equations, weights, limits = Ints(), Ints(), Ints(), Longs(), Longs()
        row: i32
        for row in numbers.tolist():
            push(sizes, self.starts.at[row + 1] - self.starts.at[row])
            push(equations, self.equations.at[row])
            push_long(limits, self.limits.at[row])
            for place in range(self.starts.at[row], self.starts.at[row + 1]):
                push(columns, self.columns.at[place])
                push_long(weights, self.weights.at[place])
        return sizes.take(), columns.take(), weights.take(), limits.take(), equations.take()

    def n_entries(self) -> int:
        return self.columns.size

    def distance(self, row: i32, point: f64s) -> f64:
        """How far the point is on the wrong side of the row."""
        excess: f64 = -self.limits.at[row]
        for place in range(self.starts.at[row], self.starts.at[row + 1]):
            excess += self.weights.at[place] * point[self.columns.at[place]]
        excess = fabs(excess) if self.equations.at[row] else excess
        return excess / self.measures[row].norm if excess > 0 else 0

    def add_up(
        self,
        rows: i32s,
        factors: f64s,
        count: i64,
        scale: cython.pointer[f64],
        total: i64s,
        multipliers: i64s,
    ) -> i64:
        """Sums the rows into `total`, each times its factor and the scale, which it lowers to fit. Answers the limit.

        An inequality with a negative factor is left out, unless there are `multipliers`, which then get each row's.
        """
        reach: f64 = 0
        for index in range(count):
            reach += fabs(factors[index]) * self.measures[rows[index]].reach
        # Rounding at most doubles a multiplier. A factor that is not a number makes them all 0.
        scale[0] = min(scale[0], FURTHEST / (2 * reach)) if 0 < reach < 1e300 else 0
        limit: i64 = 0
        for column in range(self.n_columns):
            total[column] = 0
        for index in range(count):
            row: i32 = rows[index]
            multiplier: i64 = llround(scale[0] * factors[index]) if scale[0] and factors[index] else 0
            if multipliers:
                multipliers[index] = multiplier
            elif multiplier < 0 and not self.equations.at[row]:
                continue
            limit += multiplier * self.limits.at[row]
            for place in range(self.starts.at[row], self.starts.at[row + 1] if multiplier else 0):
                total[self.columns.at[place]] += multiplier * self.weights.at[place]
        return limit

    def combine(self, numbers: Any, factors: Any, scale: f64) -> tuple[Any, int, Any, float]:
        """`add_up` for Python, with factors of either sign: the weights, the limit, the multipliers and the scale."""
        rows, given = np.ascontiguousarray(numbers, np.int32), np.ascontiguousarray(factors, np.float64)
        weights, multipliers = np.empty(self.n_columns, np.int64), np.empty(len(rows) + 1, np.int64)
        limit: i64 = self.add_up(
            cython.cast(i32s, array_data(rows)),
            cython.cast(f64s, array_data(given.reshape(len(rows)))),
            len(rows),
            cython.address(scale),
            cython.cast(i64s, array_data(weights)),
            cython.cast(i64s, array_data(multipliers)),
        )
        return weights, limit, multipliers[: len(rows)], scale
