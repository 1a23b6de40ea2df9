"""Writes rows over columns, each of which is an integer less its least value, or a Boolean.

Any row may be left out of a relaxation, and one with numbers too large for floating point is.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i32s, i64, i64s, u64
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, breathe, mixed, push, push_long
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.libc.math import fabs

from hybrid_async.lowering.learner.arrays import Arrays, Operand

FURTHEST = cython.declare(f64, 2.0**50)


class Rows(NamedTuple):
    """As `kernel/linear/pool.py` takes them."""

    sizes: Any
    columns: Any
    weights: Any
    limits: Any
    equations: Any


class Writer(Owner):
    def __init__(self, plan: Arrays) -> None:
        self.n_integers, self.bounds = len(plan.bounds), self.copy_i64(plan.bounds)
        self.keys = self.n_integers + np.arange(plan.n_booleans, dtype=np.int32)
        integers = plan.rungs[:, 1] >> 1
        is_whole = (
            plan.bounds[integers, 1] - plan.bounds[integers, 0] == 1
        )  # the rung is its integer's column
        self.keys[plan.rungs[is_whole, 0]] = integers[is_whole]
        self.key_of = cython.cast(i32s, array_data(self.keys))
        self.starts, self.columns, self.equations, self.lazy = Ints([0]), Ints(), Ints(), Ints()
        self.weights, self.limits, self.sum, self.known = Longs(), Longs(), Tally(), PairMap()

    def begin(self) -> cython.int:
        self.reach = 0
        return self.sum.clear(0)

    def add_constant(self, value: i64, weight: i64) -> cython.int:
        self.reach += fabs(cython.cast(f64, value) * weight)
        self.sum.constant += value * weight if self.reach < FURTHEST else 0
        return 0

    def add_item(self, code: i64, weight: i64) -> cython.int:
        """A view less its least value, or with ~literal that literal."""
        key: i32 = code >> 1 if code >= 0 else self.key_of[~code >> 1]
        is_negated: cython.bint = (code if code >= 0 else ~code) & 1
        if key == 0 or key == self.n_integers:
            return self.add_constant(code == -1, weight)
        self.reach += fabs(cython.cast(f64, weight)) * self.span(key)
        if self.reach < FURTHEST:
            self.sum.constant += weight * self.span(key) if is_negated else 0
            self.sum.add(key, -weight if is_negated else weight)
        return 0

    def span(self, key: i32) -> i64:
        return self.bounds[2 * key + 1] - self.bounds[2 * key] if key < self.n_integers else 1

    def end(self, condition: i32, is_equation: cython.bint, is_lazy: cython.bint) -> cython.int:
        """condition → the sum is at most 0; or with no condition, perhaps is 0."""
        total = self.sum
        excess: i64 = total.constant
        for place in range(total.items.size):
            excess += max(0, total.weights.at[place]) * self.span(total.items.at[place])
        if excess <= 0 and not is_equation:
            return 0
        if condition:
            self.add_item(~(condition ^ 1), -excess)
        total.drop_zeros()
        total.sort()
        if self.reach >= FURTHEST or total.items.size < 2:
            return 0
        same, opposite = self.earlier(1), self.earlier(-1)
        if same >= 0 and self.limits.at[same] == -total.constant:
            self.equations.at[same] |= is_equation
            return 0
        if opposite >= 0 and self.limits.at[opposite] == total.constant:
            self.equations.at[opposite] = True
            self.lazy.at[opposite] &= is_lazy
            return 0
        self.known.put(self.code(1), total.items.size, self.limits.size)
        for place in range(total.items.size):
            push(self.columns, total.items.at[place])
            push_long(self.weights, total.weights.at[place])
        push(self.starts, self.columns.size)
        push(self.equations, is_equation)
        push(self.lazy, is_lazy)
        return push_long(self.limits, -total.constant)

    def code(self, sign: i64) -> i64:
        code: u64 = 0
        for place in range(self.sum.items.size):
            code = mixed(mixed(code, self.sum.items.at[place]), sign * self.sum.weights.at[place])
        return code >> 1

    def earlier(self, sign: i64) -> i32:
        """A row whose sum is this one times the sign, or -1."""
        row: i32 = self.known.get(self.code(sign), self.sum.items.size, -1)
        for place in range(self.sum.items.size if row >= 0 else 0):
            first: i32 = self.starts.at[row]
            if (
                self.columns.at[first + place] != self.sum.items.at[place]
                or self.weights.at[first + place] != sign * self.sum.weights.at[place]
            ):
                return -1
        return row

    def row(
        self,
        literals: Iterable[tuple[int, int]],
        operands: Iterable[tuple[Operand, int]],
        limit: object,
        *,
        condition: i32 = 0,
        equation: cython.bint = False,
        lazy: cython.bint = False,
    ) -> None:
        """condition → Σ weight * item <= limit. A lazy row joins the relaxation only once it is broken."""
        view: i32
        self.begin()
        try:
            for literal, weight in literals:
                self.add_item(~literal, weight)
            for (view, offset), weight in operands:
                self.add_item(view, weight)
                limit -= weight * (offset + (-self.bounds[view] if view & 1 else self.bounds[view]))
            self.add_constant(limit, -1)
        except OverflowError:
            return
        self.end(condition, equation, lazy)

    def write_rows(self, heads: Any, items: Any) -> None:
        head, item = cython.cast(i64s, array_data(heads)), cython.cast(i64s, array_data(items))
        for number in range(cython.cast(i64, len(heads))):
            self.begin()
            self.add_constant(head[1], -1)
            for place in range(head[0]):
                self.add_item(item[3 * place], item[3 * place + 1])
            self.end(head[2], False, head[2] != 0)
            item, head = item + 3 * head[0], head + 4
            breathe(number)

    def write_edges(self, edges: Any) -> None:
        edge: i64s = cython.cast(i64s, array_data(edges))
        for number in range(cython.cast(i64, len(edges))):
            self.begin()
            self.add_constant(edge[2], 1)
            for side in range(2):
                view: i64 = edge[side] ^ side
                self.add_item(view, 1)
                self.add_constant(self.bounds[view], -1 if view & 1 else 1)
            self.end(edge[3], False, edge[3] != 0)
            edge += 5
            breathe(number)

    def write_groups(self, sizes: Any, members: Any) -> None:
        size, member = cython.cast(i64s, array_data(sizes)), cython.cast(i64s, array_data(members))
        for number in range(cython.cast(i64, len(sizes))):
            self.begin()
            self.add_constant(1, -1)
            for place in range(size[number]):
                self.add_item(~member[place], 1)
            self.end(0, False, False)
            member += size[number]
            breathe(number)

    def write_clauses(self, words: Any) -> None:
        word: i32s = cython.cast(i32s, array_data(words))
        self.begin()
        for place in range(cython.cast(i64, len(words))):
            if word[place] >= 0:
                self.add_item(~word[place], -1)
                continue
            self.add_constant(1, 1)
            self.end(0, False, True)
            self.begin()
            breathe(place)

    def used_keys(self) -> Any:
        return self.columns.copy().take()

    def finish(self) -> tuple[Rows, Any]:
        """The rows, and which of them are lazy."""
        sizes, columns, weights = np.diff(self.starts.take()), self.columns.take(), self.weights.take()
        return Rows(sizes, columns, weights, self.limits.take(), self.equations.take()), self.lazy.take() > 0
