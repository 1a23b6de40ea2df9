"""Gives each term a variable, or a variable plus an offset, and posts what ties it to its arguments."""

from collections.abc import Iterable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.domain import Condition
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import POLL_MASK
from cython.cimports.hybrid_async.lowering.network.plan import AT_MOST, EQUAL, EQUATION, UNEQUAL, NetworkPlan
from cython.cimports.hybrid_async.lowering.network.tabulate import (
    AS_FUNCTION,
    SHORT_SPAN,
    Tabulator,
    is_short_difference,
)
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    CONSTANT,
    DISJUNCTION,
    IS_ZERO,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    argument,
    arity,
    constant_of,
    factor_of,
    is_pair,
    is_shift,
    item_of,
    kind_of,
    least,
    most,
    n_items,
    weight_of,
)

from hybrid_async.kernel.constraints.difference import Difference
from hybrid_async.lowering.rules import Rules
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import OutOfRange, Term
from hybrid_async.lowering.terms.terms import Terms

FUNCTIONS = Rules()  # (encoder, term, result): posts result == term, for a function or a condition
COMPILED_FUNCTIONS = Rules()  # likewise, with the term's number
CONDITIONS = Rules()  # (encoder, term, holds): posts term == holds, where that takes less than a result does
GLOBALS = Rules()  # (encoder, term): posts a global constraint that always holds, and that `fits`


class Encoder:
    def __init__(self, plan: NetworkPlan, terms: Terms) -> None:
        self.plan, self.terms, self.table = plan, terms, terms.table
        self.tabulator = Tabulator(plan, self.table) if plan.strong else None
        self.variables, self.offsets, self.posted = Ints(), Longs(), Ints()
        self.copies, self.sum = PairMap(), Tally()

    def post_all(self, conditions: Any, origins: Any) -> None:
        conditions, origins = (
            np.ascontiguousarray(conditions, np.int32),
            np.ascontiguousarray(origins, np.int32),
        )
        terms: i32s = cython.cast(i32s, array_data(conditions))
        places: i32s = cython.cast(i32s, array_data(origins))
        for index in range(cython.cast(i64, len(conditions))):
            self.plan.origin = places[index]
            self.post(terms[index])
        self.plan.origin = -1

    def cover(self) -> cython.int:
        """Make room for the terms that rules have made, and poll now and then."""
        if self.variables.size < self.table.size:
            self.variables.fill_to(self.table.size, -1)
            self.offsets.fill_to(self.table.size, 0)
            self.posted.fill_to(self.table.size, 0)
        self.n_steps += 1
        if not self.n_steps & POLL_MASK:
            self.plan.poll()
        return 0

    def finds_view(self, term: i32) -> cython.bint:
        """Whether it has a variable now, without needing one of its own."""
        self.cover()
        if self.variables.at[term] >= 0:
            return True
        table, kind = self.table, kind_of(self.table, term)
        var: i32
        if kind in (LEAF, CONSTANT):
            var = table.entries[term].constant if kind == LEAF else self.plan.constant(least(table, term))
            self.variables.at[term] = var
            return True
        inner: i32
        if is_shift(table, term):
            inner = argument(table, term, 0)
        elif kind == OTHER and issubclass(table.class_of(term), Whole):
            inner = self.terms.expansion(table.view(term))
            self.catch_up()
        else:
            return False
        var = self.base(inner)
        self.variables.at[term] = var
        self.offsets.at[term] = self.offsets.at[inner] + (constant_of(table, term) if kind == LINEAR else 0)
        return True

    def base(self, term: i32) -> i32:
        """The variable that the term is, but for its offset."""
        if not self.finds_view(term):
            self.bind(term, self.plan.new_var(least(self.table, term), most(self.table, term)))
        return self.variables.at[term]

    def view(self, term: i32) -> tuple[int, int]:
        var: i32 = self.base(term)
        return var, self.offsets.at[term]

    def views(self, terms: Iterable[Term]) -> tuple[list[int], list[int]]:
        """The variables, and the offsets."""
        views = [self.view(term) for term in terms]
        return [view[0] for view in views], [view[1] for view in views]

    def var(self, term: i32) -> i32:
        var: i32 = self.base(term)
        offset: i64 = self.offsets.at[term]
        if offset and self.copies.get(var, offset, -1) < 0:
            self.copies.put(var, offset, self.plan.new_copy(var, offset))
        return self.copies.get(var, offset, -1) if offset else var

    def vars(self, terms: Iterable[Term]) -> list[int]:
        return [self.var(term.id) for term in terms]

    def bind(self, term: i32, var: i32) -> cython.int:
        """Make an existing variable the value of a term that has none yet."""
        self.plan.confine(var, least(self.table, term), most(self.table, term))
        if self.tabulator is None or not self.tabulator.post(term, AS_FUNCTION, var):
            self.define(term, var)
        self.variables.at[term] = var
        return 0

    def define(self, term: i32, result: i32) -> cython.int:
        table, plan, kind = self.table, self.plan, kind_of(self.table, term)
        off, on = Condition(result, False, -LIMIT, 0), Condition(result, False, 1, LIMIT)
        if kind == OTHER and table.class_of(term) in COMPILED_FUNCTIONS:
            COMPILED_FUNCTIONS[table.class_of(term)](self, term, result)
        elif kind == OTHER:
            plan.poll()
            FUNCTIONS[table.class_of(term)](self, table.view(term), result)
        elif kind == LINEAR and plan.strong and is_short_difference(table, term, SHORT_SPAN):
            self.post_difference(term, result, False)
        elif kind == LINEAR:
            if most(table, term) - least(table, term) >= LIMIT:
                raise OutOfRange
            self.gather(term)
            push(self.sum.items, result)
            push_long(self.sum.weights, -1)
            plan.add_sum(EQUATION, self.sum, plan.constant(1), True)
        elif kind == DISJUNCTION:
            first: i64 = plan.n_pending
            plan.note(off)
            for place in range(arity(table, term)):
                plan.note(self.literal(argument(table, term, place), True))
            plan.end_clause(first)
            for place in range(arity(table, term)):
                self.imply(on, argument(table, term, place), False)
        elif kind == NEGATION or self.is_on_one_variable(term):
            self.imply(off, term, True)
            self.imply(on, term, False)
        else:
            self.relate(term, result, True)
        return 0

    def is_on_one_variable(self, term: i32) -> cython.bint:
        if kind_of(self.table, term) != AT_MOST_ZERO and kind_of(self.table, term) != IS_ZERO:
            return False
        form: i32 = argument(self.table, term, 0)
        return kind_of(self.table, form) != LINEAR or arity(self.table, form) == 1

    def literal(self, term: i32, holds: cython.bint) -> Condition:
        if kind_of(self.table, term) == NEGATION:
            term, holds = argument(self.table, term, 0), not holds
        compares: cython.bint = self.is_on_one_variable(term)
        subject: i32 = argument(self.table, term, 0) if compares else term
        var: i32 = self.base(subject)
        zero: i64 = -self.offsets.at[subject]
        if compares and kind_of(self.table, term) == IS_ZERO:
            return Condition(var, not holds, zero, zero)
        return (
            Condition(var, False, -LIMIT, zero)
            if compares == holds
            else Condition(var, False, zero + 1, LIMIT)
        )

    def imply(self, unless: Condition, term: i32, holds: cython.bint) -> cython.int:
        first: i64 = self.plan.n_pending
        self.plan.note(unless)
        self.plan.note(self.literal(term, holds))
        return self.plan.end_clause(first)

    def gather(self, form: i32) -> cython.int:
        """Leave it in `sum`, over variables."""
        table = self.table
        for place in range(n_items(table, form)):
            self.base(item_of(table, form, place))
        self.sum.clear(constant_of(table, form))
        for place in range(n_items(table, form)):
            item, weight = item_of(table, form, place), factor_of(table, form, place)
            self.sum.add(self.variables.at[item], weight)
            self.sum.constant += weight * self.offsets.at[item]
        return self.sum.drop_zeros()

    def relate(self, term: i32, control: i32, holds: cython.bint) -> cython.int:
        """Tie a comparison to `control`. Where that is a constant, `holds` is its value."""
        total = self.sum
        self.gather(argument(self.table, term, 0))
        if kind_of(self.table, term) == AT_MOST_ZERO:
            if not holds:  # stated as the converse, which then wakes on half as many events
                total.constant = 1 - total.constant
                for place in range(total.items.size):
                    total.weights.at[place] *= -1
            return self.plan.add_sum(AT_MOST, total, control, holds)
        if total.items.size != 2 or total.weights.at[0] != 1 or total.weights.at[1] != -1:
            return self.plan.add_sum(EQUATION, total, control, True)
        return self.plan.add_pair(
            EQUAL if holds else UNEQUAL, total.items.at[0], total.items.at[1], -total.constant, control
        )

    def post(self, term: i32, holds: cython.bint = True) -> cython.int:
        self.catch_up()
        table, plan, kind = self.table, self.plan, kind_of(self.table, term)
        if self.posted.at[term] & (1 << holds):
            return 0
        self.posted.at[term] |= 1 << holds
        first: i64 = plan.n_pending
        if not table.entries[term].height:
            self.post_value(term, holds)
        elif kind == NEGATION or (kind == DISJUNCTION and not holds):
            for place in range(arity(table, term)):
                self.post(argument(table, term, place), kind == NEGATION and not holds)
        elif self.tabulator is not None and self.tabulator.post(term, holds, -1):
            pass
        elif kind == DISJUNCTION:
            for place in range(arity(table, term)):
                plan.note(self.literal(argument(table, term, place), True))
            plan.end_clause(first)
        elif kind == OTHER:
            self.post_other(term, holds)
        elif kind == LINEAR:
            self.post_value(term, holds)
        elif self.is_on_one_variable(term):
            plan.note(self.literal(term, holds))
            plan.end_clause(first)
        elif not (holds and kind == IS_ZERO and self.post_equation(term)):
            self.relate(term, plan.constant(holds), holds)
        return 0

    def post_equation(self, term: i32) -> cython.int:
        """If it equates a variable with a term that has none, that is the term's."""
        form: i32 = argument(self.table, term, 0)
        for side in range(2 if is_pair(self.table, form, -1) and not constant_of(self.table, form) else 0):
            known, other = argument(self.table, form, side), argument(self.table, form, 1 - side)
            if not arity(self.table, known) and not self.finds_view(other):
                self.bind(other, self.var(known))
                return True
        return False

    def post_other(self, term: i32, holds: cython.bint) -> cython.int:
        whole = self.table.view(term)
        kind = type(whole)
        self.plan.poll()
        if kind in CONDITIONS:
            CONDITIONS[kind](self, whole, holds)
        elif not isinstance(whole, Whole):
            self.post_value(term, holds)
        elif holds and kind in GLOBALS and whole.fits():
            GLOBALS[kind](self, whole)
        else:
            self.post(self.terms.expansion(whole), holds)
        return 0

    def post_value(self, term: i32, value: i64) -> cython.int:
        var: i32 = self.base(term)
        return self.plan.confine(var, value - self.offsets.at[term], value - self.offsets.at[term])

    def post_difference(self, term: i32, result: i32, absolute: cython.bint) -> cython.int:
        plus: i32 = weight_of(self.table, term, 0) < 0
        x, y = self.var(argument(self.table, term, plus)), self.var(argument(self.table, term, 1 - plus))
        self.plan.add(Difference, x, y, constant_of(self.table, term), absolute, result)
        return 0

    def catch_up(self) -> cython.int:
        """Lower the cuts made so far, ahead of their users."""
        while self.n_cuts < self.table.cuts.size:
            self.n_cuts += 1
            self.base(self.table.cuts.at[self.n_cuts - 1])
        return self.cover()
