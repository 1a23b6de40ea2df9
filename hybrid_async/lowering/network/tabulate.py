"""Turns a term over a few small domains into a table, which propagates to domain consistency."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Longs, push_long
from cython.cimports.hybrid_async.lowering.network.plan import NetworkPlan
from cython.cimports.hybrid_async.lowering.network.tables import post_rows
from cython.cimports.hybrid_async.lowering.network.tabulate import (
    AS_FUNCTION,
    MOST_NODES,
    MOST_VARIABLES,
    SHORT_SPAN,
)
from cython.cimports.hybrid_async.lowering.terms.table import (
    DISJUNCTION,
    IS_ZERO,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    Table,
    argument,
    arity,
    is_pair,
    kind_of,
    least,
    most,
    weight_of,
)

from hybrid_async.lowering.rules import Rules
from hybrid_async.lowering.terms.kinds.tables import Rows
from hybrid_async.lowering.terms.term import Leaf, Term, Values
from hybrid_async.model.domain import Domain

BUDGET = 30_000_000  # points evaluated for one model, so that lowering stays quick
COST_OF_A_TABLE = 5_000  # in points, however small it is
ROOM = 2_000_000  # for the values that the propagators of wider tables than pairs keep, at 8 bytes each
VALUES_A_TABLE = 100  # the rest of such a propagator

# By the number of its variables: the most points at which a table beats a term's own propagators.
USUAL = cython.declare(tuple, (0, 1 << 16, 1 << 16, 1 << 13, 1 << 8))
SCALED_SUM = cython.declare(
    tuple, (0, 1 << 12, 1 << 12, 1 << 10, 0)
)  # its values have gaps, which bounds miss
PLAIN_SUM = cython.declare(tuple, (0, 1 << 12, 1 << 9, 0, 0))
TABLE_LIMITS = (
    Rules()
)  # (table, a term's number, the usual limit): the limit for a term that is not primitive


def is_short_difference(table: Table, term: i32, span: i64) -> cython.bint:
    """Whether it is x - y + constant, for two variables that each span at most that many values."""
    if kind_of(table, term) != LINEAR or arity(table, term) != 2:
        return False
    for place in range(2):
        item: i32 = argument(table, term, place)
        if kind_of(table, item) != LEAF or most(table, item) - least(table, item) >= span:
            return False
    return magnitude(weight_of(table, term, 0)) == 1 and weight_of(table, term, 0) == -weight_of(
        table, term, 1
    )


class Tabulator:
    def __init__(self, plan: NetworkPlan, table: Table) -> None:
        self.plan, self.table, self.tables, self.budget, self.form = plan, table, {}, BUDGET, Longs()
        self.room = ROOM

    def post(self, term: i32, holds: i32, result: i32) -> cython.bint:
        """False if the term is better left to its own propagators. `result` is for AS_FUNCTION."""
        plan = self.plan
        self.n_variables = self.n_nodes = self.form.size = 0
        if (kind_of(self.table, term) != OTHER and not self.limit(term, 1)) or not self.read_form(term):
            return False
        if holds == AS_FUNCTION and self.n_variables > 1 and not plan.keeps_holes(result):
            return False  # most of what a table finds would be lost
        n_points: f64 = 1
        for place in range(self.n_variables):
            var: i32 = self.scope[place]
            n_points *= (
                plan.domain(var).size if plan.shapes.at[var] else plan.highs.at[var] - plan.lows.at[var] + 1
            )
            push_long(self.form, plan.lows.at[var])
            push_long(self.form, plan.highs.at[var])
            push_long(self.form, plan.shapes.at[var])
        if n_points > USUAL[self.n_variables] or n_points > self.limit(term, self.n_variables):
            return False
        push_long(self.form, holds)
        key = cython.cast(cython.p_char, self.form.at)[: 8 * self.form.size]
        variables = [self.scope[place] for place in range(self.n_variables)]
        rows = self.tables.get(key)
        if rows is None:
            if self.budget < 0:
                return False
            self.budget -= cython.cast(i64, n_points) * self.n_nodes + COST_OF_A_TABLE
            domains = {var: plan.domain(var) for var in variables}
            rows = self.tables[key] = Rows(_rows(self.table.view(term), domains, holds))
        if self.n_variables + (holds == AS_FUNCTION) > 2:
            if rows.n_values + VALUES_A_TABLE > self.room:
                return False
            self.room -= rows.n_values + VALUES_A_TABLE
        post_rows(plan, rows, [*variables, result] if holds == AS_FUNCTION else variables)
        return True

    def read_form(self, term: i32) -> cython.bint:
        """List the term's nodes with variables numbered by first use, so that alike terms share a table."""
        table, kind = self.table, kind_of(self.table, term)
        self.n_nodes += 1
        push_long(self.form, kind)
        if kind == LEAF:
            place: i32 = 0
            while place < self.n_variables and self.scope[place] != table.entries[term].constant:
                place += 1
            if place == MOST_VARIABLES:
                return False
            self.scope[place], self.n_variables = (
                table.entries[term].constant,
                max(self.n_variables, place + 1),
            )
            push_long(self.form, place)
            return True
        if self.n_nodes + arity(table, term) > MOST_NODES + 1:
            return False
        if kind == OTHER and table.class_of(term).vector is Term.vector:
            return False
        push_long(self.form, table.entries[term].constant)
        push_long(self.form, arity(table, term))
        for index in range(arity(table, term)):
            if kind == LINEAR:
                push_long(self.form, weight_of(table, term, index))
            if not self.read_form(argument(table, term, index)):
                return False
        return True

    def limit(self, term: i32, n_variables: i32) -> i64:
        table, kind = self.table, kind_of(self.table, term)
        usual: i64 = USUAL[n_variables]
        if kind == OTHER:
            rule = TABLE_LIMITS.get(table.class_of(term))
            return usual if rule is None else rule(table, term, usual)
        if kind == DISJUNCTION:  # a clause of conditions on single variables is already domain consistent
            return 0 if self.all_literals(term) else usual
        if kind == LINEAR:
            if is_short_difference(table, term, SHORT_SPAN):
                return 0
            if not self.all_leaves(term) and not self.all_literals(term):
                return usual
            for place in range(arity(table, term)):
                if magnitude(weight_of(table, term, place)) > 1:
                    return SCALED_SUM[n_variables]
            return PLAIN_SUM[n_variables]
        if not arity(table, term):
            return 0
        form: i32 = argument(table, term, 0)
        if kind == NEGATION:
            return self.limit(form, n_variables)
        if kind == IS_ZERO and is_pair(table, form, -1):
            for place in range(2):
                if kind_of(table, argument(table, form, place)) == LEAF:
                    return 0  # the other side is lowered on its own, and equality loses nothing
        if not self.all_leaves(form if kind_of(table, form) == LINEAR else term):
            return usual
        return 0

    def all_literals(self, term: i32) -> cython.bint:
        for place in range(arity(self.table, term)):
            if not self.table.is_literal(argument(self.table, term, place)):
                return False
        return True

    def all_leaves(self, term: i32) -> cython.bint:
        for place in range(arity(self.table, term)):
            if arity(self.table, argument(self.table, term, place)):
                return False
        return True


def _rows(term: Term, domains: dict[int, Domain], holds: int) -> Values:
    axes = [
        np.arange(each.lo, each.hi + 1) if len(each.intervals) == 1 else np.fromiter(each, np.int64)
        for each in domains.values()
    ]
    columns = axes if len(axes) == 1 else [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
    values = _values(term, dict(zip(domains, columns, strict=True)))
    if holds == AS_FUNCTION:
        return np.column_stack([*columns, values])
    return np.column_stack(columns)[values == holds]


def _values(term: Term, columns: dict[int, Values]) -> Any:
    """An array, or for a constant just its value."""
    if type(term) is Leaf:
        return columns[term.params[0]]
    return term.vector([_values(arg, columns) for arg in term.args]) if term.args else term.lo
