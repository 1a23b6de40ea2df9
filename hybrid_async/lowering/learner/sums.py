"""A sum over literals and operands, to be posted as rows. One is in hand at a time."""

import cython
from cython.cimports.hybrid_async.kernel.machine import i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.hybrid_async.lowering.learner.encoder import EXACT, NECESSARY, SUFFICIENT, Encoder
from cython.cimports.hybrid_async.lowering.learner.literals import Pair
from cython.cimports.hybrid_async.lowering.learner.plan import Plan
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.hybrid_async.lowering.terms.table import (
    IS_ZERO,
    LINEAR,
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
    weight_of,
)

from hybrid_async.lowering.learner.lookups import post_lookup
from hybrid_async.model.domain import Domain


class Sum:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.literals, self.weights, self.operands = plan, Ints(), Longs(), Longs()
        self.choice_of, self.choices, self.chosen, self.counts = Ints(), [], {}, Tally()

    def note_choice(self, encoder: Encoder, fact: i32) -> cython.int:
        """For a true fact, if it says that exactly one of some conditions holds."""
        table = encoder.table
        if kind_of(table, fact) != IS_ZERO or kind_of(table, argument(table, fact, 0)) != LINEAR:
            return 0
        form: i32 = argument(table, fact, 0)
        if least(table, form) != -1 and most(table, form) != 1:
            return 0
        for place in range(arity(table, form)):
            if magnitude(weight_of(table, form, place)) != 1 or not is_boolean(
                table, argument(table, form, place)
            ):
                return 0
        sign: i64 = 1 if least(table, form) == -1 else -1
        group = tuple(
            [
                encoder.literal(argument(table, form, place)) ^ (sign * weight_of(table, form, place) < 0)
                for place in range(arity(table, form))
            ]
        )
        if len({each >> 1 for each in group}) == len(group):
            self.choice_of.fill_to(2 * self.plan.n_booleans, -1)
            literal: i32
            for literal in group:
                self.choice_of.at[literal] = len(self.choices)
            self.choices.append(group)
        return 0

    def gather(self, encoder: Encoder, form: i32, sign: i64, exact: cython.bint) -> cython.int:
        """sign * form. With `exact` the literals serve for the other sign too."""
        table = encoder.table
        for _ in range(2):  # the first pass encodes the items, which may gather other sums
            self.literals.size = self.weights.size = self.operands.size = 0
            for place in range(n_items(table, form)):
                item, weight = item_of(table, form, place), sign * factor_of(table, form, place)
                if not is_boolean(table, item):
                    x: Pair = encoder.operand(item)
                    self.add_operand(x, weight)
                    continue
                literal: i32 = encoder.literal(
                    item, EXACT if exact else NECESSARY if weight > 0 else SUFFICIENT
                )
                push(self.literals, literal)
                push_long(self.weights, weight)
        self.constant = sign * constant_of(table, form)
        return self.gather_choices() if len(self.choices) and self.literals.size > 1 else 0

    def add_operand(self, x: Pair, weight: i64) -> cython.int:
        push_long(self.operands, x[0])
        push_long(self.operands, x[1])
        return push_long(self.operands, weight)

    def choice(self, literal: i32) -> i32:
        return self.choice_of.at[literal] if literal < self.choice_of.size else -1

    def gather_choices(self) -> cython.int:
        """A whole group of which exactly one holds adds at least its least weight, which only an integer shows."""
        counts, n_items = self.counts, self.literals.size + self.operands.size // 3
        counts.clear(0)
        for place in range(self.literals.size):
            if self.choice(self.literals.at[place]) < 0 <= self.choice(self.literals.at[place] ^ 1):
                self.constant += self.weights.at[place]
                self.literals.at[place], self.weights.at[place] = (
                    self.literals.at[place] ^ 1,
                    -self.weights.at[place],
                )
            if self.choice(self.literals.at[place]) >= 0:
                counts.add(self.choice(self.literals.at[place]), 1)
        found: dict = {}  # by group: the weight of each member
        for place in range(counts.items.size):
            size: i64 = len(self.choices[counts.items.at[place]])
            if size <= counts.weights.at[place] and size != n_items:
                found[counts.items.at[place]] = {}
        if not found:
            return 0
        for place in range(self.literals.size):
            weights = found.get(self.choice(self.literals.at[place]))
            if weights is not None:
                weights[self.literals.at[place]] = (
                    weights.get(self.literals.at[place], 0) + self.weights.at[place]
                )
        found = {
            number: weights for number, weights in found.items() if len(weights) == len(self.choices[number])
        }
        for number, weights in found.items():
            group = self.choices[number]
            sign = -1 if weights[group[0]] < 0 else 1
            values = tuple([sign * weights[each] for each in group])
            if (number, values) not in self.chosen:
                self.chosen[number, values] = self.plan.new_integer(Domain.of(values))
                post_lookup(self.plan, group, values, self.chosen[number, values])
            self.add_operand(self.chosen[number, values], sign)
        for place in range(self.literals.size):
            if self.choice(self.literals.at[place]) in found:
                self.weights.at[place] = 0
        return 0

    def post(self, condition: i32, sign: i64, limit: i64) -> cython.int:
        """condition → sign * the sum <= limit."""
        plan = self.plan
        plan.sum.clear(sign * self.constant - limit)
        for place in range(self.literals.size):
            plan.add_literal(self.literals.at[place], sign * self.weights.at[place])
        for place in range(0, self.operands.size, 3):
            x: Pair = (self.operands.at[place], self.operands.at[place + 1])
            plan.add_operand(x, sign * self.operands.at[place + 2])
        return plan.end_row(condition)
