"""A basis as sparse triangular factors, and an eta for each change since (Dantzig and Orchard-Hays 1954).

Slacks, then columns and rows with one entry, are peeled off at no cost (Suhl and Suhl 1990). The rest is eliminated a
column at a time, the shortest first. A basic variable's place is the row that it was pivoted on.
"""

import cython
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_rising
from cython.cimports.hybrid_async.kernel.linear.etas import Etas, add_entry
from cython.cimports.hybrid_async.kernel.linear.matrix import Matrix
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import fabs

MOST_UPDATES = cython.declare(i32, 100)
FILL_ROOM = 1_000_000  # entries of each product, beyond the matrix's own
THRESHOLD = cython.declare(f64, 0.05)  # of its column's largest entry, that a pivot must be
LEAST_PIVOT, NOISE = cython.declare(f64, 1e-9), cython.declare(f64, 1e-13)
WEAR = cython.declare(
    i64, 2
)  # it is made afresh once the updates have taken so many times as long as that does


class Factor(Owner):
    def __init__(self, matrix: Matrix) -> None:
        self.matrix, rows, columns = matrix, matrix.row_room, matrix.n_columns
        self.lower, self.upper = (
            Etas(rows, FILL_ROOM + matrix.entry_room),
            Etas(rows, FILL_ROOM + matrix.entry_room),
        )
        self.updates = Etas(MOST_UPDATES, FILL_ROOM + rows)
        self.basic, self.row_counts, self.touched = self.new_i32(rows), self.new_i32(rows), self.new_i32(rows)
        self.column_counts, self.waiting = self.new_i32(columns), self.new_i32(columns)
        self.stack, self.is_touched, self.column = (
            self.new_i32(rows + columns),
            self.new_u8(rows),
            self.new_f64(rows),
        )

    def factorise(self, is_basic: cython.p_const_uchar) -> None:
        """A column that depends on others, or for which there is no room, gives way to a slack."""
        n_columns, lines = self.matrix.n_columns, self.matrix.by_column
        self.lower.size = self.upper.size = self.updates.size = 0
        self.lower.n_entries = self.upper.n_entries = self.updates.n_entries = 0
        self.work += self.updates.work
        self.updates.work = 0
        before: i64 = self.work
        for row in range(self.matrix.n_rows):
            self.basic[row], self.row_counts[row] = n_columns + row if is_basic[n_columns + row] else -1, 0
        n_waiting: i32 = 0
        for column in range(n_columns):
            if is_basic[column]:
                self.waiting[n_waiting] = column
                n_waiting += 1
                for place in range(lines.starts[column], lines.starts[column + 1]):
                    self.row_counts[lines.indices[place]] += 1
                    self.column_counts[column] += self.basic[lines.indices[place]] < 0
        self.peel_columns(n_waiting)
        self.peel_rows()
        size: i32 = 0
        for index in range(n_waiting):
            if self.column_counts[self.waiting[index]]:
                self.stack[size] = min(self.column_counts[self.waiting[index]], 255) << 20 | index
                size += 1
        sort_rising(self.stack, size)
        first_eta: i32 = self.lower.size
        for index in range(size):
            self.eliminate(self.waiting[self.stack[index] & (2**20 - 1)], -1, first_eta)
        for row in range(self.matrix.n_rows):
            self.basic[row] = n_columns + row if self.basic[row] < 0 else self.basic[row]
        self.work += n_columns + 4 * self.matrix.n_rows + 20 * size
        self.cost = self.work - before + self.matrix.by_row.starts[self.matrix.n_rows]

    def peel_columns(self, n_waiting: i32) -> None:
        lines = self.matrix.by_row
        size: i32 = 0
        for index in range(n_waiting):
            self.stack[size] = self.waiting[index]
            size += self.column_counts[self.waiting[index]] == 1
        while size:
            size -= 1
            row: i32 = self.eliminate(self.stack[size], -1, self.lower.size)
            if row < 0:
                continue
            for place in range(lines.starts[row], lines.starts[row + 1]):
                column: i32 = lines.indices[place]
                if self.column_counts[column]:
                    self.column_counts[column] -= 1
                    self.stack[size] = column
                    size += self.column_counts[column] == 1

    def peel_rows(self) -> None:
        """No later column has an entry in such a row, so its eta changes none."""
        lines = self.matrix.by_row
        size: i32 = 0
        for row in range(self.matrix.n_rows):
            self.stack[size] = row
            size += self.basic[row] < 0 and self.row_counts[row] == 1
        while size:
            size -= 1
            row = self.stack[size]
            if self.row_counts[row] != 1:
                continue
            place: i32 = lines.starts[row]
            while place < lines.starts[row + 1] and not self.column_counts[lines.indices[place]]:
                place += 1
            self.work += place - lines.starts[row]
            first: i32 = self.lower.n_entries
            if (
                place < lines.starts[row + 1]
                and self.eliminate(lines.indices[place], row, self.lower.size) >= 0
            ):
                for place in range(first, self.lower.n_entries):
                    self.stack[size] = self.lower.indices[place]
                    size += self.row_counts[self.lower.indices[place]] == 1

    def eliminate(self, column: i32, row: i32, first_eta: i32) -> i32:
        """On this row, unless it is -1. Answers the pivot's row, or -1."""
        lines, dense = self.matrix.by_column, self.column
        size: i32 = 0
        for place in range(lines.starts[column], lines.starts[column + 1]):
            self.touched[size], self.is_touched[lines.indices[place]] = lines.indices[place], True
            dense[lines.indices[place]] = lines.values[place]
            size += 1
        n_own: i32 = size
        for number in range(first_eta, self.lower.size):
            eta = self.lower.etas + number
            value: f64 = dense[eta.row]
            if not value:
                continue
            self.work += 2 * (eta.end - eta.first)
            for place in range(eta.first, eta.end):
                index: i32 = self.lower.indices[place]
                dense[index] -= self.lower.values[place] * value
                if not self.is_touched[index]:
                    self.touched[size], self.is_touched[index] = index, True
                    size += 1
        self.work += 20 + self.lower.size - first_eta + 10 * size
        chosen: i32 = self.choose_pivot(size, row)
        pivot: f64 = dense[chosen] if chosen >= 0 else 0
        first: i32 = self.lower.n_entries
        for place in range(size):
            index = self.touched[place]
            if pivot and index != chosen and fabs(dense[index]) > NOISE:
                if self.basic[index] >= 0:
                    add_entry(self.upper, index, dense[index])
                else:
                    add_entry(self.lower, index, dense[index] / pivot)
            self.row_counts[index] -= place < n_own and (chosen >= 0 or row < 0)
            dense[index], self.is_touched[index] = 0, False
        if chosen >= 0 or row < 0:
            self.column_counts[column] = 0
        if chosen >= 0:
            self.basic[chosen] = column
            self.upper.close(chosen, pivot)
        if self.lower.n_entries > first:
            self.lower.close(chosen, 1)
        return chosen

    def choose_pivot(self, size: i32, wanted: i32) -> i32:
        """Of the entries that are large enough, the one whose row is shortest."""
        if max(self.lower.n_entries, self.upper.n_entries) + size > self.lower.entry_room:
            return -1
        least: f64 = LEAST_PIVOT
        for place in range(size):
            if self.basic[self.touched[place]] < 0:
                least = max(least, THRESHOLD * fabs(self.column[self.touched[place]]))
        if wanted >= 0:
            return wanted if fabs(self.column[wanted]) >= least else -1
        best: i32 = -1
        for place in range(size):
            row: i32 = self.touched[place]
            is_fit: cython.bint = self.basic[row] < 0 and fabs(self.column[row]) >= least
            if is_fit and (best < 0 or self.row_counts[row] < self.row_counts[best]):
                best = row
        return best

    def solve(self, vector: f64s) -> None:
        """Multiply by the basis's inverse."""
        self.lower.solve(vector, False)
        self.upper.solve(vector, True)
        self.updates.solve(vector, False)

    def solve_transposed(self, vector: f64s) -> None:
        self.updates.solve_transposed(vector, True)
        self.upper.solve_transposed(vector, False)
        self.lower.solve_transposed(vector, True)

    def replace(self, row: i32, variable: i32, solved: f64s) -> None:
        """For one that is not worn. `solved` is the variable's column, after `solve`."""
        for index in range(self.matrix.n_rows):
            if fabs(solved[index]) > NOISE and index != row:
                add_entry(self.updates, index, solved[index])
        self.updates.close(row, solved[row])
        self.basic[row] = variable

    def is_worn(self) -> cython.bint:
        is_full: cython.bint = self.updates.n_entries + self.matrix.n_rows > self.updates.entry_room
        return is_full or self.updates.size == MOST_UPDATES or self.updates.work > WEAR * self.cost + 5000

    def take_work(self) -> i64:
        work: i64 = self.work + self.lower.work + self.upper.work + self.updates.work
        self.work, self.lower.work, self.upper.work = -self.updates.work, 0, 0
        return work
