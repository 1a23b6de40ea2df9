"""Makes the terms of arithmetic, extremes, elements and sets, of which a flattened model can have millions."""

import cython
from cython.cimports.hybrid_async.kernel.constraints.arithmetic import (
    FLOORED_QUOTIENT,
    FLOORED_REMAINDER,
    MAGNITUDE,
    POWER,
    PRODUCT,
    QUOTIENT,
    REMAINDER,
    Operation,
    Range,
    image,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, push
from cython.cimports.hybrid_async.lowering.terms.algebra import Algebra, Tally
from cython.cimports.hybrid_async.lowering.terms.table import (
    ALWAYS,
    LEAF,
    NEVER,
    OTHER,
    Entry,
    Table,
    argument,
    arity,
    is_boolean,
    kind_of,
    least,
    most,
)

from hybrid_async.lowering.terms.function_kinds import Binary, Extreme, InSet, Pick
from hybrid_async.lowering.terms.term import OutOfRange
from hybrid_async.model.arithmetic import Abs, Maximum, Minimum, Power, Product, Quotient, Remainder, Sum
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Const
from hybrid_async.model.logic import IfThenElse, Member

APPLIED = frozenset(
    (Abs, Const, Element, IfThenElse, Maximum, Member, Minimum, Power, Product, Quotient, Remainder, Sum)
)


@cython.cfunc
def largest(table: Table, term: i32) -> i64:
    return max(most(table, term), -least(table, term))


def cell_values(table: Table, term: i32) -> Domain:
    """A set that holds every value of a `Pick`."""
    spans: set = set()
    for place in range(1, arity(table, term)):
        cell = table.entries + argument(table, term, place)
        if cell.has_holes:
            spans.update(table.domains[cell.constant].intervals)
        else:
            spans.add((cell.lo, cell.hi))
    return Domain(spans)


class Functions:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra, self.table = algebra, algebra.table
        self.distinct, self.items, self.checks = Tally(), Ints(), Ints()

    def applied(self, prototype: object, args: Ints) -> i32:
        """For one of the kinds in APPLIED. It may change `args`."""
        kind, algebra = type(prototype), self.algebra
        self.defined = ALWAYS
        if kind is Product:
            return self.product(args.at[0], args.at[1])
        if kind is Element:
            return self.element(prototype.params[0], args)
        if kind is Maximum or kind is Minimum:
            return self.extreme(args, 1 if kind is Maximum else -1)
        if kind is Member:
            return self.member(args.at[0], prototype.params[0])
        if kind is IfThenElse:
            return self.choice(args.at[0], args.at[1], args.at[2])
        if kind is Abs:
            return self.absolute(args.at[0])
        if kind is Power:
            self.defined = algebra.at_most(NEVER, args.at[1])
            return self.power(args.at[0], args.at[1])
        if kind is Quotient or kind is Remainder:
            self.defined = algebra.negation(algebra.equal(args.at[1], NEVER))
            if kind is Quotient:
                return self.binary(
                    FLOORED_QUOTIENT if prototype.params[0] else QUOTIENT, args.at[0], args.at[1]
                )
            return self.binary(
                FLOORED_REMAINDER if prototype.params[0] else REMAINDER, args.at[0], args.at[1]
            )
        # Only a constant or a sum with a number that the nodes cannot hold comes here.
        if kind is Const:
            return algebra.exact_linear([], prototype.lo)
        return algebra.exact_linear(
            [(args.at[place], prototype.params[0][place]) for place in range(args.size)], 0
        )

    def make(self, kind: object, param: object, args: i32s, size: i64, lo: i64, hi: i64) -> i32:
        table, params = self.table, () if param is None else (param,)
        operator = table.operator_numbers.setdefault((kind, params), len(table.operators))
        if operator == len(table.operators):
            table.operators.append((kind, params))
        return table.make(Entry(lo, hi, operator, 0, size, 0, OTHER, 0, False), args, cython.NULL)

    def scaled(self, term: i32, weight: i64, constant: i64) -> i32:
        algebra = self.algebra
        algebra.begin(constant)
        algebra.add(term, weight)
        return algebra.exact_linear([(term, weight)], constant) if algebra.overflows() else algebra.linear()

    def binary(self, operation: i32, a: i32, b: i32) -> i32:
        """The caller has made sure that it cannot overflow."""
        table = self.table
        found: Range = image(
            cython.cast(Operation, operation),
            Range(least(table, a), most(table, a)),
            Range(least(table, b), most(table, b)),
        )
        args = cython.declare(i32[2], [a, b])
        return self.make(Binary, operation, args, 2, found.lo, found.hi)

    def product(self, a: i32, b: i32) -> i32:
        table = self.table
        if least(table, a) == most(table, a):
            return self.scaled(b, least(table, a), 0)
        if least(table, b) == most(table, b):
            return self.scaled(a, least(table, b), 0)
        if is_boolean(table, a) and is_boolean(table, b):
            self.items.size = 0
            push(self.items, a)
            push(self.items, b)
            return self.algebra.conjunction(self.items)
        if largest(table, a) > (LIMIT - 1) // largest(table, b):
            raise OutOfRange
        return (
            self.binary(POWER, a, table.constant(2)) if a == b else self.binary(PRODUCT, min(a, b), max(a, b))
        )

    def power(self, base: i32, exponent: i32) -> i32:
        reach, factor = cython.cast(i64, 1), max(1, largest(self.table, base))
        for _ in range(min(most(self.table, exponent), 64)):
            if reach > (LIMIT - 1) // factor:
                raise OutOfRange
            reach *= factor
        return self.binary(POWER, base, exponent)

    def absolute(self, term: i32) -> i32:
        if least(self.table, term) >= 0 or most(self.table, term) <= 0:
            return self.scaled(term, 1 if least(self.table, term) >= 0 else -1, 0)
        return self.binary(MAGNITUDE, term, NEVER)

    def extreme(self, args: Ints, sign: i64) -> i32:
        """The maximum, or with sign -1 the minimum."""
        table, distinct = self.table, self.distinct
        lo = hi = -sign * LIMIT
        all_boolean: cython.bint = True
        for place in range(args.size):
            low, high = least(table, args.at[place]), most(table, args.at[place])
            lo, hi = (max(lo, low), max(hi, high)) if sign > 0 else (min(lo, low), min(hi, high))
            all_boolean = all_boolean and is_boolean(table, args.at[place])
        if all_boolean:
            return self.algebra.disjunction(args) if sign > 0 else self.algebra.conjunction(args)
        distinct.clear(0)
        for place in range(args.size):
            if least(table, args.at[place]) <= hi and most(table, args.at[place]) >= lo:
                distinct.add(args.at[place], 1)
        if distinct.items.size == 1:
            return distinct.items.at[0]
        return self.make(Extreme, sign, distinct.items.at, distinct.items.size, lo, hi)

    def clamped(self, term: i32, lo: i64, hi: i64) -> i32:
        for sign in range(-1, 2, 2):
            self.items.size = 0
            push(self.items, term)
            push(self.items, self.table.constant(lo if sign > 0 else hi))
            term = self.extreme(self.items, sign)
        return term

    def member(self, term: i32, domain: Domain) -> i32:
        table = self.table
        if kind_of(table, term) == LEAF:
            possible = table.domains[table.entries[term].constant]
        else:
            possible = Domain([(least(table, term), most(table, term))])
        common = possible & domain
        if not common or common == possible:
            return ALWAYS if common else NEVER
        return self.make(InSet, common, cython.address(term), 1, 0, 1)

    def choice(self, condition: i32, then: i32, otherwise: i32) -> i32:
        cells = cython.declare(i32[2], [otherwise, then])
        return self.pick(condition, cells, 2)

    def pick(self, index: i32, cells: i32s, size: i64) -> i32:
        table = self.table
        first, last = min(max(least(table, index), 0), size - 1), min(max(most(table, index), 0), size - 1)
        lo, hi = LIMIT, -LIMIT
        all_same = all_fixed = cython.cast(cython.bint, True)
        for place in range(first, last + 1):
            cell: i32 = cells[place]
            lo, hi = min(lo, least(table, cell)), max(hi, most(table, cell))
            all_same = all_same and cell == cells[first]
            all_fixed = all_fixed and least(table, cell) == most(table, cell)
        if all_same:
            return cells[first]
        if all_fixed and is_boolean(table, index):
            return self.scaled(index, least(table, cells[1]) - least(table, cells[0]), least(table, cells[0]))
        self.items.size = 0
        push(self.items, self.scaled(index, 1, -first) if first else index)
        for place in range(first, last + 1):
            push(self.items, cells[place])
        return self.make(Pick, None, self.items.at, self.items.size, lo, hi)

    def element(self, shape: tuple, args: Ints) -> i32:
        """The arguments are an index for each axis, then the cells."""
        table, n_axes = self.table, cython.cast(i64, len(shape))
        n_cells: i64 = args.size - n_axes
        if not n_cells:
            self.defined = NEVER
            return NEVER
        flat: i32 = args.at[0]
        if n_axes > 1:
            pairs, stride = [], n_cells
            for axis in range(n_axes):
                stride //= cython.cast(i64, shape[axis])
                pairs.append((args.at[axis], stride))
            flat = self.algebra.exact_linear(pairs, 0)
        self.checks.size = 0
        for axis in range(n_axes + (n_axes > 1)):
            index: i32 = args.at[axis] if axis < n_axes else flat
            size: i64 = shape[axis] if axis < n_axes else n_cells
            if least(table, index) < 0 or most(table, index) >= size:
                push(self.checks, self.member(index, Domain([(0, size - 1)])))
        self.defined = self.algebra.conjunction(self.checks)
        return self.pick(flat, args.at + n_axes, n_cells)
