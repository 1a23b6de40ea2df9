"""The dual simplex method, with steepest edges (Forrest and Goldfarb 1992) and bound flipping (Koberstein 2005).

Every variable has two bounds, slacks too. Invariant: each one outside the basis is at the bound that its reduced cost
prefers, so any basis will do to start from, and gives a bound on the cost. Nothing that it answers is trusted.
"""

import cython
from cython.cimports.hybrid_async.kernel.chance import random_fraction
from cython.cimports.hybrid_async.kernel.linear.factor import Factor
from cython.cimports.hybrid_async.kernel.linear.matrix import Matrix
from cython.cimports.hybrid_async.kernel.linear.simplex import (
    INFEASIBLE,
    OPTIMAL,
    TOO_COSTLY,
    UNFINISHED,
    Ending,
)
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.string import memcpy, memset

PRIMAL_TOLERANCE, DUAL_TOLERANCE = cython.declare(f64, 1e-7), cython.declare(f64, 1e-9)
LEAST_PIVOT, NOISE = cython.declare(f64, 1e-7), cython.declare(f64, 1e-12)
MOST_DRIFT = cython.declare(f64, 1e-6)  # between a pivot as its row and as its column have it
PERTURBATION = cython.declare(f64, 1e-6)  # of the costs, so that few ratios tie
LEAST_NORM = cython.declare(f64, 1e-4)
STEP_GROWTH = cython.declare(f64, 8)  # while whole groups of variables flip
FEW_RIVALS = cython.declare(i32, 16)


class Simplex(Owner):
    def __init__(self, matrix: Matrix, direction: f64) -> None:
        """It minimises the first column times the direction. The caller sets the columns' bounds."""
        self.matrix, self.factor = matrix, Factor(matrix)
        room: i64 = matrix.n_columns + matrix.row_room
        self.lows, self.highs, self.values = self.new_f64(room), self.new_f64(room), self.new_f64(room)
        self.costs, self.reduced_costs, self.norms = (
            self.new_f64(room),
            self.new_f64(room),
            self.new_f64(room),
        )
        self.is_basic, self.pivot_row = self.new_u8(room), self.new_f64(room)
        self.listed, self.rivals = self.new_i32(room), self.new_i32(room)
        self.inverse, self.entering = self.new_f64(matrix.row_room), self.new_f64(matrix.row_room)
        self.scratch = self.new_f64(matrix.row_room)
        for column in range(matrix.n_columns):
            self.costs[column] = PERTURBATION * (0.5 + random_fraction(cython.address(self.random)))
        self.costs[0] = direction

    def add_slack(self, most: f64) -> None:
        """For the row that the matrix has just been given."""
        slack: i32 = self.matrix.n_columns + self.matrix.n_rows - 1
        self.lows[slack], self.highs[slack], self.is_basic[slack], self.norms[slack] = 0, most, True, 1
        self.is_fresh = False

    def move_slack(self, row: i32, place: i32) -> None:
        """With its row. The rows that go must have basic slacks."""
        old, new = self.matrix.n_columns + row, self.matrix.n_columns + place
        self.highs[new], self.values[new] = self.highs[old], self.values[old]
        self.is_basic[new], self.norms[new], self.is_fresh = self.is_basic[old], self.norms[old], False

    def solve(self, cut_off: f64, work: i64) -> Ending:
        ending: Ending = UNFINISHED
        work_end: i64 = self.work + work
        if self.is_fresh:
            self.place_values()
        while ending == UNFINISHED:
            if not self.is_fresh or self.factor.is_worn():
                self.refresh()
            row: i32 = self.choose_leaving()
            self.work += self.factor.take_work()
            if self.costs[0] * self.values[0] > cut_off:
                return TOO_COSTLY
            if row < 0 or self.work > work_end:
                return OPTIMAL if row < 0 else UNFINISHED
            leaving: i32 = self.factor.basic[row]
            self.ray_sign = 1 if self.values[leaving] < self.lows[leaving] else -1
            target: f64 = self.lows[leaving] if self.ray_sign > 0 else self.highs[leaving]
            self.find_inverse_row(row)
            self.find_pivot_row()
            entering: i32 = self.choose_entering(self.ray_sign, fabs(self.values[leaving] - target))
            if entering < 0:
                ending = INFEASIBLE
            else:
                self.pivot(row, entering, target)
            for place in range(self.n_listed):
                self.pivot_row[self.listed[place]] = 0
            self.n_iterations += 1
        return ending

    def refresh(self) -> None:
        """Factorise, and work out the reduced costs and the values again."""
        n_rows, n_columns, lines, duals = (
            self.matrix.n_rows,
            self.matrix.n_columns,
            self.matrix.by_row,
            self.scratch,
        )
        self.factor.factorise(self.is_basic)
        memset(self.is_basic, 0, n_columns + n_rows)
        for row in range(n_rows):
            self.is_basic[self.factor.basic[row]], duals[row] = True, self.costs[self.factor.basic[row]]
        self.factor.solve_transposed(duals)
        memcpy(self.reduced_costs, self.costs, 8 * n_columns)
        for row in range(n_rows):
            self.reduced_costs[n_columns + row] = -duals[row]
            for place in range(lines.starts[row], lines.starts[row + 1] if duals[row] else 0):
                self.reduced_costs[lines.indices[place]] -= duals[row] * lines.values[place]
        for row in range(n_rows):
            self.reduced_costs[self.factor.basic[row]] = 0
        self.work += lines.starts[n_rows] + 4 * n_rows
        self.is_fresh = True
        self.place_values()

    def place_values(self) -> None:
        rest, values = self.scratch, self.values
        memcpy(rest, self.matrix.limits, 8 * self.matrix.n_rows)
        for variable in range(self.matrix.n_columns + self.matrix.n_rows):
            if not self.is_basic[variable]:
                reduced: f64 = self.reduced_costs[variable]
                stays_high: cython.bint = reduced < DUAL_TOLERANCE and values[variable] > self.lows[variable]
                values[variable] = (
                    self.highs[variable] if reduced < -DUAL_TOLERANCE or stays_high else self.lows[variable]
                )
                if values[variable]:
                    self.add_column(rest, variable, -values[variable])
        self.factor.solve(rest)
        for row in range(self.matrix.n_rows):
            values[self.factor.basic[row]] = rest[row]
        self.work += 3 * (self.matrix.n_columns + self.matrix.n_rows)

    def add_column(self, vector: f64s, variable: i32, factor: f64) -> None:
        if variable >= self.matrix.n_columns:
            vector[variable - self.matrix.n_columns] += factor
            return
        lines = self.matrix.by_column
        for place in range(lines.starts[variable], lines.starts[variable + 1]):
            vector[lines.indices[place]] += factor * lines.values[place]
        self.work += 4 + lines.starts[variable + 1] - lines.starts[variable]

    def choose_leaving(self) -> i32:
        """The row of the basic variable that is furthest out of its bounds, for its norm; or -1."""
        best: i32 = -1
        most: f64 = 0
        for row in range(self.matrix.n_rows):
            variable: i32 = self.factor.basic[row]
            excess: f64 = max(
                self.lows[variable] - self.values[variable], self.values[variable] - self.highs[variable]
            )
            if excess > PRIMAL_TOLERANCE and excess * excess > most * self.norms[variable]:
                best, most = row, excess * excess / self.norms[variable]
        self.work += 2 * self.matrix.n_rows
        return best

    def find_inverse_row(self, row: i32) -> None:
        memset(self.inverse, 0, 8 * self.matrix.n_rows)
        self.inverse[row] = 1
        self.factor.solve_transposed(self.inverse)

    def find_pivot_row(self) -> None:
        lines, pivot_row, listed = self.matrix.by_row, self.pivot_row, self.listed
        size: i32 = 0
        for row in range(self.matrix.n_rows):
            factor: f64 = self.inverse[row]
            if fabs(factor) < NOISE:
                continue
            listed[size], pivot_row[self.matrix.n_columns + row] = self.matrix.n_columns + row, factor
            size += 1
            for place in range(lines.starts[row], lines.starts[row + 1]):
                column: i32 = lines.indices[place]
                if not pivot_row[column]:
                    listed[size] = column
                    size += 1
                total: f64 = pivot_row[column] + factor * lines.values[place]
                pivot_row[column] = total if total else 1e-100  # so that it is not listed twice
            self.work += 8 + 2 * (lines.starts[row + 1] - lines.starts[row])
        self.n_listed = size
        self.work += self.matrix.n_rows + 8 * size

    def choose_entering(self, sign: f64, excess: f64) -> i32:
        """Variables flip, in the order of their ratios, for as long as that leaves some excess. -1 if all do."""
        size: i32 = 0
        step: f64 = INFINITY
        for place in range(self.n_listed):
            variable: i32 = self.listed[place]
            if self.is_basic[variable] or self.lows[variable] == self.highs[variable]:
                continue
            pull: f64 = self.pivot_row[variable] * (
                sign if self.values[variable] > self.lows[variable] else -sign
            )
            if pull > LEAST_PIVOT:
                self.rivals[size] = variable
                size += 1
                step = min(step, (fabs(self.reduced_costs[variable]) + DUAL_TOLERANCE) / pull)
        self.n_flips = 0
        is_coarse: cython.bint = True
        while self.n_flips < size:
            slope: f64 = excess
            end: i32 = self.pass_up_to(size, step * (STEP_GROWTH if is_coarse else 1), cython.address(slope))
            if slope > PRIMAL_TOLERANCE:
                excess, self.n_flips = slope, end
            elif is_coarse:
                is_coarse, size = False, self.halve_rivals(end, cython.address(excess))
            else:
                size = end
                break
            step = INFINITY
            for place in range(self.n_flips, size):
                variable = self.rivals[place]
                step = min(
                    step,
                    (fabs(self.reduced_costs[variable]) + DUAL_TOLERANCE) / fabs(self.pivot_row[variable]),
                )
        best: i32 = -1
        for place in range(self.n_flips, size):  # their ratios are nearly the same (Harris 1973)
            if best < 0 or fabs(self.pivot_row[self.rivals[place]]) > fabs(self.pivot_row[best]):
                best = self.rivals[place]
        return best

    def halve_rivals(self, size: i32, excess: cython.pointer[f64]) -> i32:
        """Not all of these can flip. As in quickselect, flip or drop half of them while they are many."""
        while size - self.n_flips > FEW_RIVALS:
            middle: i32 = self.rivals[(self.n_flips + size) // 2]
            slope: f64 = excess[0]
            step: f64 = (fabs(self.reduced_costs[middle]) + DUAL_TOLERANCE) / fabs(self.pivot_row[middle])
            end: i32 = self.pass_up_to(size, step, cython.address(slope))
            if end == size:
                break
            if slope > PRIMAL_TOLERANCE:
                excess[0], self.n_flips = slope, end
            else:
                size = end
        return size

    def pass_up_to(self, size: i32, step: f64, slope: cython.pointer[f64]) -> i32:
        """Bring forward the rivals whose ratios are within the step, and take their flips off the slope."""
        end: i32 = self.n_flips
        for place in range(self.n_flips, size):
            variable: i32 = self.rivals[place]
            pull: f64 = fabs(self.pivot_row[variable])
            if not fabs(self.reduced_costs[variable]) > step * pull * (1 + NOISE):
                self.rivals[place], self.rivals[end] = self.rivals[end], variable
                slope[0] -= pull * (self.highs[variable] - self.lows[variable])
                end += 1
        self.work += 6 * (size - self.n_flips)
        return end

    def flip(self) -> None:
        memset(self.scratch, 0, 8 * self.matrix.n_rows)
        for place in range(self.n_flips):
            variable: i32 = self.rivals[place]
            old: f64 = self.values[variable]
            self.values[variable] = self.lows[variable] if old > self.lows[variable] else self.highs[variable]
            self.add_column(self.scratch, variable, self.values[variable] - old)
        self.factor.solve(self.scratch)
        for row in range(self.matrix.n_rows):
            self.values[self.factor.basic[row]] -= self.scratch[row]
        self.work += self.matrix.n_rows

    def pivot(self, row: i32, entering: i32, target: f64) -> None:
        """The row's variable leaves the basis, for this bound."""
        n_rows, basic, column, products = self.matrix.n_rows, self.factor.basic, self.entering, self.scratch
        memset(column, 0, 8 * n_rows)
        self.add_column(column, entering, 1)
        self.factor.solve(column)
        pivot: f64 = column[row]
        self.is_fresh = fabs(pivot - self.pivot_row[entering]) < MOST_DRIFT * fabs(pivot)
        if not self.is_fresh and (self.factor.updates.size or not fabs(pivot) > NOISE):
            if (
                not self.factor.updates.size
            ):  # even new factors are no good, so it starts again from the slacks
                memset(self.is_basic, 0, self.matrix.n_columns)
            return
        if self.n_flips:
            self.flip()
        step: f64 = self.reduced_costs[entering] / self.pivot_row[entering]
        for place in range(self.n_listed):
            if not self.is_basic[self.listed[place]]:
                self.reduced_costs[self.listed[place]] -= step * self.pivot_row[self.listed[place]]
        leaving: i32 = basic[row]
        self.reduced_costs[entering], self.reduced_costs[leaving] = 0, -step
        norm: f64 = 0
        for index in range(n_rows):
            products[index] = self.inverse[index]
            norm += products[index] * products[index]
        self.factor.solve(products)
        move: f64 = (self.values[leaving] - target) / pivot
        for index in range(n_rows):
            if column[index]:
                variable, ratio = basic[index], column[index] / pivot
                self.values[variable] -= move * column[index]
                self.norms[variable] = max(
                    LEAST_NORM, self.norms[variable] + ratio * (ratio * norm - 2 * products[index])
                )
        self.values[leaving], self.norms[entering] = target, max(LEAST_NORM, norm / (pivot * pivot))
        self.values[entering] += move
        self.is_basic[entering], self.is_basic[leaving] = True, False
        self.factor.replace(row, entering, column)
        self.work += 100 + 6 * n_rows
