"""The model's variables, as the learner's Booleans and integers."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.trail import (
    FALSE,
    NONE,
    TRUE,
    Operand,
    Trail,
    bound_of,
    lower,
    upper,
    view_of,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data


def plain(trail: Trail, literal: i32) -> Atom:
    if trail.booleans[literal >> 1].view == NONE:
        return Atom(0, NONE, literal)
    return Atom(bound_of(trail, literal), view_of(trail, literal), NONE)


def truth_of(trail: Trail, atom: Atom) -> i32:
    if atom.view == NONE:
        return trail.truth[atom.literal]
    return (trail.views[atom.view].lo >= atom.bound) - (-trail.views[atom.view ^ 1].lo < atom.bound)


class Variables(Owner):
    def __init__(self, trail: Trail, operands: Any, equalities: Any) -> None:
        """`equalities` has sorted rows of an integer, a value and a literal."""
        self.trail, self.size, self.operands = trail, len(operands), trail.operands(self, operands.tolist())
        self.starts = self.copy_i32(equalities[:, 0].searchsorted(np.arange(trail.n_integers + 1)))
        self.values, self.equalities = self.copy_i64(equalities[:, 1]), self.copy_i32(equalities[:, 2])

    def lo(self, var: i32) -> i64:
        x: Operand = self.operands[var]
        return lower(self.trail, x) if x.view >= 0 else self.trail.truth[~x.view] > 0

    def hi(self, var: i32) -> i64:
        x: Operand = self.operands[var]
        return upper(self.trail, x) if x.view >= 0 else self.trail.truth[~x.view] >= 0

    def count(self, var: i32) -> i64:
        """Its values, as far as literals show holes."""
        x: Operand = self.operands[var]
        size: i64 = self.hi(var) - self.lo(var) + 1
        if x.view >= 0:
            lo, hi = self.trail.views[x.view & ~1].lo, -self.trail.views[x.view | 1].lo
            for place in range(self.starts[x.view >> 1], self.starts[(x.view >> 1) + 1]):
                size -= lo < self.values[place] < hi and self.trail.truth[self.equalities[place]] < 0
            self.trail.work += self.starts[(x.view >> 1) + 1] - self.starts[x.view >> 1]
        return size

    def at_least(self, var: i32, value: i64) -> Atom:
        x: Operand = self.operands[var]
        if x.view < 0:
            return plain(self.trail, TRUE if value < 1 else ~x.view if value == 1 else FALSE)
        if value <= self.trail.root_lo[x.view] + x.offset:
            return Atom(0, NONE, TRUE)
        if value > x.offset - self.trail.root_lo[x.view ^ 1]:
            return Atom(0, NONE, FALSE)
        return Atom(value - x.offset, x.view, NONE)

    def at_most(self, var: i32, value: i64) -> Atom:
        above: Atom = self.at_least(var, value + 1)
        if above.view == NONE:
            return Atom(0, NONE, above.literal ^ 1)
        return Atom(1 - above.bound, above.view ^ 1, NONE)

    def equality(self, var: i32, value: i64) -> i32:
        """The literal of var == value, or NONE. The value must lie within the variable's declared bounds."""
        x: Operand = self.operands[var]
        if x.view < 0:
            return ~x.view ^ (value == 0)
        wanted: i64 = x.offset - value if x.view & 1 else value - x.offset
        first, end = self.starts[x.view >> 1], self.starts[(x.view >> 1) + 1]
        while first < end:
            middle: i32 = (first + end) >> 1
            if self.values[middle] == wanted:
                return self.equalities[middle]
            if self.values[middle] < wanted:
                first = middle + 1
            else:
                end = middle
        return NONE

    def toward(self, var: i32, value: i64) -> Atom:
        """An open atom that brings an unfixed variable nearer to a value within its bounds."""
        literal: i32 = self.equality(var, value)
        if literal != NONE and not self.trail.truth[literal]:
            return plain(self.trail, literal)
        return self.at_most(var, value) if value < self.hi(var) else self.at_least(var, value)

    def condition_of(self, code: i32, bound: i64) -> tuple | None:
        """For Python: view >= bound, or ~literal, as `Workspace.last_decision` words it. None if it is auxiliary."""
        for var in range(self.size):
            x: Operand = self.operands[var]
            if x.view >> 1 == code >> 1 and code < 0:
                return var, int(x.view == code), int(x.view == code), False
            if x.view == code:
                return var, bound + x.offset, LIMIT, False
            if x.view >> 1 == code >> 1:
                return var, -LIMIT, x.offset - bound, False
            if x.view >= 0 and code < 0:
                for place in range(self.starts[x.view >> 1], self.starts[(x.view >> 1) + 1]):
                    if self.equalities[place] >> 1 == ~code >> 1:
                        value: i64 = x.offset + (-self.values[place] if x.view & 1 else self.values[place])
                        return var, value, value, self.equalities[place] != ~code
        return None

    def box(self) -> Any:
        """For Python: each variable's bounds."""
        table = np.empty((self.size, 2), np.int64)
        cell: i64s = cython.cast(i64s, array_data(table))
        for var in range(self.size):
            cell[2 * var], cell[2 * var + 1] = self.lo(var), self.hi(var)
        return table
