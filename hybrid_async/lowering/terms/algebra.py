"""Makes primitive terms in their normal forms.

A sum is gathered by `begin` and `add`, and ended by `linear`, `at_most_zero` or `is_zero`. Unless it `overflows`, every
part of it fits in 64 bits. One that does is for `exact_linear`, which counts in Python's integers.
"""

from collections.abc import Iterable

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import LIMIT, f64, floor_div, i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.hybrid_async.lowering.terms.table import (
    ALWAYS,
    AT_MOST_ZERO,
    DISJUNCTION,
    IS_ZERO,
    LINEAR,
    NEGATION,
    NEVER,
    Entry,
    Table,
    argument,
    arity,
    constant_of,
    factor_of,
    is_boolean,
    item_of,
    kind_of,
    least,
    most,
    n_items,
)
from cython.cimports.libc.math import fabs

from hybrid_async.lowering.terms.term import OutOfRange

SAFE_REACH = cython.declare(f64, 2.0**61)  # half the limit, which leaves room for any rounding
LONGEST_INSERTION_SORT = cython.declare(i64, 48)
LONGEST_MERGED = cython.declare(
    i32, 16
)  # merging only short disjunctions keeps a chain of them linear in size


class Tally:
    def __init__(self) -> None:
        self.items, self.weights, self.places = Ints(), Longs(), Ints()

    def clear(self, constant: i64) -> cython.int:
        self.items.size, self.weights.size, self.constant = 0, 0, constant
        return 0

    def has(self, item: i32) -> cython.bint:
        if item >= self.places.size or self.places.at[item] >= self.items.size:
            return False
        return self.items.at[self.places.at[item]] == item

    def add(self, item: i32, weight: i64) -> cython.int:
        if self.has(item):
            self.weights.at[self.places.at[item]] += weight
            return 0
        if item >= self.places.size:
            self.places.fill_to(item + 1, 0)
        self.places.at[item] = self.items.size
        push(self.items, item)
        return push_long(self.weights, weight)

    def drop_zeros(self) -> cython.int:
        """After this or `sort`, nothing more is added."""
        kept: i64 = 0
        for place in range(self.items.size):
            self.items.at[kept], self.weights.at[kept] = self.items.at[place], self.weights.at[place]
            kept += self.weights.at[kept] != 0
        self.items.size = self.weights.size = kept
        return 0

    def sort(self) -> cython.int:
        items, weights = self.items.at, self.weights.at
        for end in range(1, self.items.size):
            item, weight, place = items[end], weights[end], end
            while place and items[place - 1] > item:
                if self.items.size > LONGEST_INSERTION_SORT:
                    listed, factors = self.items.take(), self.weights.take()
                    order = np.argsort(listed)
                    self.items.extend(listed[order])
                    self.weights.extend(factors[order])
                    return 0
                items[place], weights[place] = items[place - 1], weights[place - 1]
                place -= 1
            items[place], weights[place] = item, weight
        return 0


class Algebra:
    def __init__(self, table: Table) -> None:
        self.table, self.sum, self.conditions = table, Tally(), Tally()

    def begin(self, constant: i64) -> cython.int:
        self.reach = magnitude(constant)
        return self.sum.clear(constant)

    def add(self, term: i32, weight: i64) -> cython.int:
        table = self.table
        self.add_constant(constant_of(table, term), weight)
        for place in range(n_items(table, term)):
            item, factor = item_of(table, term, place), factor_of(table, term, place)
            self.reach += fabs(cython.cast(f64, weight) * factor) * max(
                most(table, item), -least(table, item)
            )
            if self.reach < SAFE_REACH:
                self.sum.add(item, weight * factor)
        return 0

    def add_constant(self, value: i64, weight: i64) -> cython.int:
        self.reach += fabs(cython.cast(f64, weight) * value)
        if self.reach < SAFE_REACH:
            self.sum.constant += weight * value
        return 0

    def overflows(self) -> cython.bint:
        return self.reach >= SAFE_REACH

    def difference(self, left: i32, right: i32, constant: i64) -> cython.int:
        """Gather left - right + a constant of 0 or 1. Each part of a term is inside ±2^62, so this fits."""
        table = self.table
        self.sum.clear(constant_of(table, left) - constant_of(table, right) + constant)
        for place in range(n_items(table, left)):
            self.sum.add(item_of(table, left, place), factor_of(table, left, place))
        for place in range(n_items(table, right)):
            self.sum.add(item_of(table, right, place), -factor_of(table, right, place))
        return 0

    def linear(self) -> i32:
        table, total = self.table, self.sum
        total.drop_zeros()
        total.sort()
        if total.items.size == 1 and total.weights.at[0] == 1 and not total.constant:
            return total.items.at[0]
        # Any part of the sum, taken in any order, must be in range too.
        lo = hi = total.constant
        lowest, highest = min(lo, 0), max(hi, 0)
        if magnitude(lo) >= LIMIT:
            raise OutOfRange
        for place in range(total.items.size):
            item, weight = total.items.at[place], total.weights.at[place]
            low: i64 = weight * (least(table, item) if weight > 0 else most(table, item))
            high: i64 = weight * (most(table, item) if weight > 0 else least(table, item))
            if low <= -LIMIT - lowest or high >= LIMIT - highest:
                raise OutOfRange
            lo, hi, lowest, highest = lo + low, hi + high, lowest + min(low, 0), highest + max(high, 0)
        like: Entry = Entry(lo, hi, total.constant, 0, total.items.size, 0, LINEAR, 0, False)
        return table.make(like, total.items.at, total.weights.at)

    def reduce(self) -> i64:
        """Divide the weights by a common factor that leaves the first positive, and answer it."""
        total = self.sum
        total.drop_zeros()
        total.sort()
        factor: i64 = 0
        for place in range(total.items.size):
            rest: i64 = magnitude(total.weights.at[place])
            while rest and factor != 1:
                factor, rest = rest, factor % rest
        if not factor:
            return 1
        factor = -factor if total.weights.at[0] < 0 else factor
        for place in range(total.items.size if factor != 1 else 0):
            total.weights.at[place] = (
                -total.weights.at[place] if factor == -1 else total.weights.at[place] // factor
            )
        return factor

    def at_most_zero(self) -> i32:
        table, total = self.table, self.sum
        factor: i64 = self.reduce()
        # Under a negative factor it says sum >= ceil(constant / -factor), which denies sum <= that - 1.
        limit: i64 = (
            floor_div(-total.constant, factor) if factor > 0 else -floor_div(total.constant, factor) - 1
        )
        lo: i64 = 0
        hi: i64 = 0
        for place in range(total.items.size):
            item, weight = total.items.at[place], total.weights.at[place]
            lo += weight * (least(table, item) if weight > 0 else most(table, item))
            hi += weight * (most(table, item) if weight > 0 else least(table, item))
        term: i32
        if hi <= limit or lo > limit:
            term = ALWAYS if hi <= limit else NEVER
        elif total.items.size == 1 and is_boolean(table, total.items.at[0]):
            term = self.negation(total.items.at[0])
        else:
            total.constant = -limit
            term = self.compared(AT_MOST_ZERO, self.linear())
        return term if factor > 0 else self.negation(term)

    def is_zero(self) -> i32:
        table, total = self.table, self.sum
        factor: i64 = self.reduce()
        if total.constant % factor or not total.items.size:
            return NEVER if total.constant else ALWAYS
        value: i64 = -total.constant // factor
        if total.items.size == 1:
            item: i32 = total.items.at[0]
            if not table.can_be(item, value):
                return NEVER
            if is_boolean(table, item):
                return item if value else self.negation(item)
        total.constant = -value
        form: i32 = self.linear()
        return self.compared(IS_ZERO, form) if least(table, form) <= 0 <= most(table, form) else NEVER

    def compared(self, kind: i32, form: i32) -> i32:
        return self.table.make(Entry(0, 1, 0, 0, 1, 0, kind, 0, False), cython.address(form), cython.NULL)

    def exact_linear(self, pairs: Iterable[tuple[int, int]], constant: object) -> i32:
        """From terms and weights of any size."""
        table, weights = self.table, {}
        term: i32
        for term, weight in pairs:
            constant += weight * constant_of(table, term)
            for place in range(n_items(table, term)):
                item = item_of(table, term, place)
                weights[item] = weights.get(item, 0) + weight * factor_of(table, term, place)
        if abs(constant) >= LIMIT:
            raise OutOfRange
        self.sum.clear(constant)
        for term, weight in weights.items():
            if abs(weight) * max(most(table, term), -least(table, term)) >= LIMIT:
                raise OutOfRange
            self.sum.add(term, weight)
        return self.linear()

    def equal(self, left: i32, right: i32) -> i32:
        self.difference(left, right, 0)
        return self.is_zero()

    def at_most(self, left: i32, right: i32) -> i32:
        self.difference(left, right, 0)
        return self.at_most_zero()

    def negation(self, term: i32) -> i32:
        table = self.table
        if kind_of(table, term) == NEGATION:
            return argument(table, term, 0)
        like: Entry = Entry(1 - most(table, term), 1 - least(table, term), 0, 0, 1, 0, NEGATION, 0, False)
        return table.make(like, cython.address(term), cython.NULL)

    def disjunction(self, conditions: Ints) -> i32:
        table, distinct = self.table, self.conditions
        distinct.clear(0)
        for place in range(conditions.size):
            term: i32 = conditions.at[place]
            if least(table, term):
                return ALWAYS
            if kind_of(table, term) == DISJUNCTION and arity(table, term) < LONGEST_MERGED:
                for inner in range(arity(table, term)):
                    distinct.add(argument(table, term, inner), 1)
            elif most(table, term):
                distinct.add(term, 1)
        for place in range(distinct.items.size):
            term = distinct.items.at[place]
            if kind_of(table, term) == NEGATION and distinct.has(argument(table, term, 0)):
                return ALWAYS
        if distinct.items.size < 2:
            return distinct.items.at[0] if distinct.items.size else NEVER
        like: Entry = Entry(0, 1, 0, 0, distinct.items.size, 0, DISJUNCTION, 0, False)
        return table.make(like, distinct.items.at, cython.NULL)

    def conjunction(self, conditions: Ints) -> i32:
        """It leaves the conditions negated."""
        if conditions.size == 1:
            return conditions.at[0]
        for place in range(conditions.size):
            conditions.at[place] = self.negation(conditions.at[place])
        return self.negation(self.disjunction(conditions))
