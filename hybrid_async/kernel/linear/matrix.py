"""Some of a pool's rows in floating point, scaled so that each one's largest entry is 1."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.linear.matrix import Lines
from cython.cimports.hybrid_async.kernel.linear.pool import Pool
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import fabs


class Matrix(Owner):
    def __init__(self, pool: Pool, column_scales: Any, row_room: i32, entry_room: i64) -> None:
        self.pool, self.n_columns, self.row_room, self.entry_room = pool, pool.n_columns, row_room, entry_room
        self.by_row = Lines(self.new_i32(row_room + 1), self.new_i32(entry_room), self.new_f64(entry_room))
        self.by_column = Lines(
            self.new_i32(self.n_columns + 2), self.new_i32(entry_room), self.new_f64(entry_room)
        )
        self.numbers, self.row_scales = self.new_i32(row_room), self.new_f64(row_room)
        self.limits, self.column_scales = self.new_f64(row_room), self.new_f64(self.n_columns)
        for column in range(self.n_columns):
            self.column_scales[column] = column_scales[column]

    def append(self, number: i32) -> cython.bint:
        """False if there is no room. Transpose afterwards, as after the next."""
        first, end = self.pool.starts.at[number], self.pool.starts.at[number + 1]
        row, start = self.n_rows, self.by_row.starts[self.n_rows]
        if row == self.row_room or start + end - first > self.entry_room:
            return False
        largest: f64 = 0
        for place in range(end - first):
            column: i32 = self.pool.columns.at[first + place]
            value: f64 = self.pool.weights.at[first + place] * self.column_scales[column]
            self.by_row.indices[start + place], self.by_row.values[start + place] = column, value
            largest = max(largest, fabs(value))
        for place in range(start, start + end - first):
            self.by_row.values[place] /= largest
        self.numbers[row], self.row_scales[row] = number, 1 / largest
        self.limits[row], self.by_row.starts[row + 1] = (
            self.pool.limits.at[number] / largest,
            start + end - first,
        )
        self.n_rows += 1
        return True

    def move(self, row: i32, place: i32) -> None:
        """To an earlier place, the rows before which are final."""
        first, end, start = self.by_row.starts[row], self.by_row.starts[row + 1], self.by_row.starts[place]
        for index in range(end - first):
            self.by_row.indices[start + index] = self.by_row.indices[first + index]
            self.by_row.values[start + index] = self.by_row.values[first + index]
        self.by_row.starts[place + 1], self.numbers[place] = start + end - first, self.numbers[row]
        self.row_scales[place], self.limits[place] = self.row_scales[row], self.limits[row]

    def transpose(self) -> None:
        starts = self.by_column.starts
        for column in range(self.n_columns + 2):
            starts[column] = 0
        for place in range(self.by_row.starts[self.n_rows]):
            starts[self.by_row.indices[place] + 2] += 1
        for column in range(self.n_columns):
            starts[column + 2] += starts[column + 1]
        for row in range(self.n_rows):
            for place in range(self.by_row.starts[row], self.by_row.starts[row + 1]):
                slot: i32 = starts[self.by_row.indices[place] + 1]
                self.by_column.indices[slot], self.by_column.values[slot] = row, self.by_row.values[place]
                starts[self.by_row.indices[place] + 1] += 1
