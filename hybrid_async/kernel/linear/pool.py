"""The rows that a relaxation may use: Σ weight * column <= limit, or == limit. A column is an integer in 0..its span.

Every row holds in every solution that beats the incumbent. So does any sum of them with whole multipliers, none
negative on an inequality. Floating point only chooses the multipliers.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.linear.pool import Measure
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i32s, i64, i64s, reserve, u8s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.libc.math import fabs, llround, sqrt
from cython.cimports.libc.stdlib import free

FURTHEST = cython.declare(f64, 2.0**60)  # of a sum of rows, with room for the rounding of this estimate
LEAST_VIOLATION = cython.declare(f64, 1e-4)  # as a distance


class Pool(Owner):
    def __init__(self, spans: Any) -> None:
        self.spans, self.n_columns = np.ascontiguousarray(spans, np.int64), len(spans)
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
        spans: i64s = cython.cast(i64s, array_data(self.spans))
        found: Measure = Measure(fabs(cython.cast(f64, self.limits.at[row])), 0)
        for place in range(self.starts.at[row], self.starts.at[row + 1]):
            weight: f64 = self.weights.at[place]
            found.reach += fabs(weight) * max(1, spans[self.columns.at[place]])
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

    def violated(self, point: Any, skipped: Any) -> tuple[Any, Any]:
        """The rows that the point breaks, and how far it is from each. `skipped` has a byte for every row."""
        values: f64s = cython.cast(f64s, array_data(point))
        skips: u8s = cython.cast(u8s, array_data(skipped))
        found, distances = Ints(), []
        for row in range(self.limits.size):
            if skips[row]:
                continue
            excess: f64 = -self.limits.at[row]
            for place in range(self.starts.at[row], self.starts.at[row + 1]):
                excess += self.weights.at[place] * values[self.columns.at[place]]
            excess = (fabs(excess) if self.equations.at[row] else excess) / self.measures[row].norm
            if excess > LEAST_VIOLATION:
                push(found, row)
                distances.append(excess)
        return found.take(), np.array(distances)

    def combine(
        self, numbers: Any, factors: Any, largest: f64, weights: Any, multipliers: Any = None
    ) -> tuple[int, float]:
        """Adds up rows into `weights`, each times its factor and a scale of at most `largest`. Answers limit and scale.

        An inequality with a negative factor is left out, unless `multipliers` is given, which then gets each row's.
        """
        rows: i32s = cython.cast(i32s, array_data(numbers))
        factor: f64s = cython.cast(f64s, array_data(factors))
        total: i64s = cython.cast(i64s, array_data(weights))
        chosen: i64s = cython.NULL if multipliers is None else cython.cast(i64s, array_data(multipliers))
        count: i64 = len(numbers)
        reach: f64 = 0
        for index in range(count):
            reach += fabs(factor[index]) * self.measures[rows[index]].reach
        # Rounding at most doubles a multiplier. A factor that is not a number makes them all 0.
        scale: f64 = min(largest, FURTHEST / (2 * reach)) if 0 < reach < 1e300 else 0
        limit: i64 = 0
        for column in range(self.n_columns):
            total[column] = 0
        for index in range(count):
            row: i32 = rows[index]
            multiplier: i64 = llround(scale * factor[index]) if scale else 0
            if chosen:
                chosen[index] = multiplier
            elif multiplier < 0 and not self.equations.at[row]:
                continue
            limit += multiplier * self.limits.at[row]
            for place in range(self.starts.at[row], self.starts.at[row + 1] if multiplier else 0):
                total[self.columns.at[place]] += multiplier * self.weights.at[place]
        return limit, scale
