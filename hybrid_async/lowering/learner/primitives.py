"""The encoder's rules for sums, their comparisons, and disjunctions."""

import cython
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, push
from cython.cimports.hybrid_async.lowering.learner.encoder import EXACT, Encoder
from cython.cimports.hybrid_async.lowering.learner.literals import ALWAYS_TRUE, Pair, moved
from cython.cimports.hybrid_async.lowering.learner.sums import Sum
from cython.cimports.hybrid_async.lowering.presolve.aliases import Alias, Aliases, equated
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    DISJUNCTION,
    IS_ZERO,
    LINEAR,
    NEGATION,
    OTHER,
    argument,
    arity,
    constant_of,
    is_boolean,
    is_pair,
    is_shift,
    kind_of,
)

from hybrid_async.lowering.learner.lookups import TINY_DOMAIN, link_values
from hybrid_async.lowering.learner.size import SMALL_DOMAIN
from hybrid_async.lowering.terms.terms import Terms


class FullEncoder(Encoder):
    def __init__(self, terms: Terms, aliases: Aliases, pairwise: bool) -> None:
        Encoder.__init__(self, terms, aliases, pairwise)
        self.sum, self.pending = Sum(self.plan), Ints()

    def define(self, term: i32, result: Pair) -> cython.int:
        if kind_of(self.table, term) == OTHER:
            return Encoder.define(self, term, result)
        self.sum.gather(self, term, 1, True)
        self.sum.add_operand(result, -1)
        self.sum.post(ALWAYS_TRUE, 1, 0)
        return self.sum.post(ALWAYS_TRUE, -1, 0)

    def ready_literal(self, term: i32) -> i32:
        table, kind = self.table, kind_of(self.table, term)
        if kind in (OTHER, DISJUNCTION):
            return Encoder.ready_literal(self, term) if kind == OTHER else -1
        form: i32 = argument(table, term, 0)
        value: i64 = 0
        if is_shift(table, form):
            form, value = argument(table, form, 0), -constant_of(table, form)
        elif kind_of(table, form) == LINEAR:
            return -1
        return self.equals(form, value) if kind == IS_ZERO else self.plan.at_most(self.operand(form), value)

    def imply(self, condition: i32, term: i32, holds: cython.bint) -> cython.int:
        table, kind = self.table, kind_of(self.table, term)
        if kind == AT_MOST_ZERO:
            self.sum.gather(self, argument(table, term, 0), 1 if holds else -1, False)
            return self.sum.post(condition, 1, 0 if holds else -1)
        if kind == IS_ZERO:
            return self.imply_equation(condition, term, holds)
        if kind == OTHER:
            return Encoder.imply(self, condition, term, holds)
        if holds:
            return self.imply_any(condition, term)
        for place in range(arity(table, term)):
            self.require(argument(table, term, place), False, condition)
        return 0

    def imply_equation(self, condition: i32, term: i32, holds: cython.bint) -> cython.int:
        if self.imply_by_values(condition, term, holds):
            return 0
        plan, total = self.plan, self.sum
        total.gather(self, argument(self.table, term, 0), 1, True)
        if holds:
            total.post(condition, 1, 0)
            return total.post(condition, -1, 0)
        below: i32 = plan.new_literal()
        above: i32 = below ^ 1 if condition == ALWAYS_TRUE else plan.new_literal()
        plan.short_clause(condition ^ 1, below, above)
        plan.short_clause(below ^ 1, above ^ 1)
        total.post(below, 1, -1)
        return total.post(above, -1, -1)

    def imply_by_values(self, condition: i32, term: i32, holds: cython.bint) -> cython.bint:
        """For an equation of two terms that have few values. False if the bounds need rows as well."""
        x: i32 = 0
        y: Alias = Alias(0, 1, 0)
        if not equated(self.table, term, cython.address(x), cython.address(y)):
            return False
        x_size, y_size = self.size(x), self.size(y.other)
        few: i64 = SMALL_DOMAIN if condition == ALWAYS_TRUE else TINY_DOMAIN
        value: i64
        literal: i32
        if not holds and min(x_size, y_size) <= few:
            if x_size < y_size:
                x, y = y.other, Alias(x, y.sign, -y.sign * y.offset)
            for value, literal in self.values(y.other).items():
                self.plan.short_clause(
                    condition ^ 1, literal ^ 1, self.equals(x, y.sign * value + y.offset) ^ 1
                )
            return True
        if holds and max(x_size, y_size) <= few:
            others = {y.sign * value + y.offset: literal for value, literal in self.values(y.other).items()}
            link_values(self.plan, condition, self.values(x), others)
            return max(x_size, y_size) <= 2
        return False

    def imply_any(self, condition: i32, term: i32) -> cython.int:
        table = self.table
        if condition == ALWAYS_TRUE and arity(table, term) == 2:
            if self.post_order(argument(table, term, 0), argument(table, term, 1)):
                return 0
            for side in range(2):
                first, second = argument(table, term, side), argument(table, term, 1 - side)
                if self.is_private(second) and not self.is_private(first):
                    return self.require(second, True, self.sufficient(first) ^ 1)
        start: i64 = self.pending.size
        push(self.pending, condition ^ 1)
        for place in range(arity(table, term)):
            literal: i32 = self.sufficient(argument(table, term, place))
            push(self.pending, literal)
        size, self.pending.size = self.pending.size - start, start
        return self.plan.add_clause(self.pending.at + start, size)

    def is_precedence(
        self, term: i32, earlier: cython.pointer[Pair], later: cython.pointer[Pair]
    ) -> cython.bint:
        """Whether the condition says earlier <= later, of two integers whose offsets can be added up."""
        table = self.table
        holds: cython.bint = kind_of(table, term) != NEGATION
        term = term if holds else argument(table, term, 0)
        if kind_of(table, term) != AT_MOST_ZERO or not is_pair(table, argument(table, term, 0), -1):
            return False
        form: i32 = argument(table, term, 0)
        if is_boolean(table, argument(table, form, 0)) or is_boolean(table, argument(table, form, 1)):
            return False
        x: Pair = moved(self.operand(argument(table, form, 0)), constant_of(table, form))
        y: Pair = self.operand(argument(table, form, 1))
        earlier[0], later[0] = x if holds else moved(y, 1), y if holds else x
        return max(magnitude(x[1]), magnitude(y[1])) < LIMIT // 4

    def post_order(self, first: i32, second: i32) -> cython.bint:
        """If they are two precedences of which only one can hold, one literal stands for both."""
        a: Pair = (0, 0)
        b, c, d = a, a, a
        if not self.is_precedence(first, cython.address(a), cython.address(b)):
            return False
        if not self.is_precedence(second, cython.address(c), cython.address(d)):
            return False
        opposed: cython.bint = (a[0] == d[0] and b[0] == c[0]) or (a[0] == c[0] ^ 1 and b[0] == d[0] ^ 1)
        if not opposed or a[1] - b[1] + c[1] - d[1] <= 0:
            return False
        literal: i32 = self.plan.order_literal(a, b, c, d)
        for side in range(2):
            term: i32 = second if side else first
            if self.is_encoded(term):
                self.plan.equate(self.literal(term, 0), literal ^ side)
            else:
                self.assume(term, literal ^ side, EXACT)
        return True
