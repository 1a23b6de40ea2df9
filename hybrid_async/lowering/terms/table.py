"""Tables of allowed or forbidden rows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.kernel.constraints.equal import Equal
from hybrid_async.kernel.constraints.relation import PairSets, Relation
from hybrid_async.kernel.constraints.table import CompactTable, RowMatch, RowSets, ranked
from hybrid_async.lowering.term import Term, Values, lowers
from hybrid_async.lowering.terms.logic import negation
from hybrid_async.model.constraints.table import STAR, Table
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan
    from hybrid_async.lowering.normalise import Terms

MOST_MATRIX_BITS = 1 << 21
MOST_COMPLEMENT_ROWS = 1 << 16


class Rows:
    """A matrix of rows, with the forms of it that the kernel reads. Constraints with the same rows share one."""

    def __init__(self, matrix: Values) -> None:
        self.matrix = matrix
        self._complements: dict[tuple[Domain, ...], Rows] = {}

    @cached_property
    def sets(self) -> RowSets:
        return RowSets(self.matrix, STAR)

    @cached_property
    def columns(self) -> list[Domain | None]:
        """Each column's values; None for one with a star."""
        distinct = [ranked(column, STAR)[0].tolist() for column in self.matrix.T]
        return [None if values[0] == STAR else Domain.of(values) for values in distinct]

    def post(self, plan: NetworkPlan, variables: Sequence[int]) -> None:
        """The variables match a row."""
        if not len(self.matrix):
            plan.fail()
            return
        for var, values in zip(variables, self.columns, strict=True):
            if values:
                plan.restrict(var, values)
        variables = _distinct(plan, variables)
        if all(self.columns):
            plan.tables.append((variables, self.matrix))
        pairs = self._pairs if len(variables) == 2 and all(map(plan.keeps_holes, variables)) else None
        if pairs and pairs.is_difference:
            plan.differ(variables[0], variables[1])
        elif pairs:
            plan.add(Relation, variables, pairs)
        elif len(variables) > 1:
            plan.add(CompactTable, variables, self.sets, False)

    def forbid(self, plan: NetworkPlan, variables: Sequence[int]) -> None:
        if (rest := self.complement(tuple(plan.domains[var] for var in variables))) is not None:
            rest.post(plan, variables)
        else:
            plan.add(CompactTable, _distinct(plan, variables), self.sets, True)

    def complement(self, domains: tuple[Domain, ...]) -> Rows | None:
        """The other points of these domains, if they are few."""
        if math.prod(domain.size for domain in domains) > MOST_COMPLEMENT_ROWS or len(domains) > 16:
            return None
        if domains not in self._complements:
            self._complements[domains] = Rows(_other_points(self.matrix, domains))
        return self._complements[domains]

    @cached_property
    def _pairs(self) -> PairSets | None:
        """For two columns of short span."""
        xs, ys = self.columns
        if not xs or not ys or (xs.hi - xs.lo + 64) * (ys.hi - ys.lo + 64) > MOST_MATRIX_BITS:
            return None
        return PairSets(self.matrix, xs, ys)


def _other_points(rows: Values, domains: Sequence[Domain]) -> Values:
    axes = [np.fromiter(domain, np.int64) for domain in domains]
    places, starred = np.empty_like(rows), rows == STAR
    inside = np.ones(len(rows), bool)
    for index, axis in enumerate(axes):
        places[:, index] = np.minimum(axis.searchsorted(rows[:, index]), len(axis) - 1)
        inside &= starred[:, index] | (axis[places[:, index]] == rows[:, index])
    free = np.ones([len(axis) for axis in axes], bool)
    has_star = starred.any(axis=1)
    free[tuple(places[inside & ~has_star].T)] = False
    for row in np.where(starred, -1, places)[inside & has_star].tolist():
        free[tuple(slice(None) if place < 0 else place for place in row)] = False
    return np.array([axis[found] for axis, found in zip(axes, free.nonzero(), strict=True)]).T


def _distinct(plan: NetworkPlan, variables: Sequence[int]) -> list[int]:
    """With a copy in place of each variable that has come before."""
    distinct: dict[int, None] = {}
    for var in variables:
        copy = plan.new_var(plan.domains[var]) if var in distinct else var
        if copy != var:
            plan.add(Equal, copy, var, 0, plan.constant(1))
        distinct[copy] = None
    return list(distinct)


class InTable(Term):
    """Parameter: the `Rows`, of which there is at least one."""

    __slots__ = ()

    def post(self, plan: NetworkPlan, holds: bool) -> None:
        rows: Rows = self.params[0]
        (rows.post if holds else rows.forbid)(plan, [plan.var(arg) for arg in self.args])

    def define(self, plan: NetworkPlan, result: int) -> None:
        rows: Rows = self.params[0]
        variables = [plan.var(arg) for arg in self.args]

        def ending(matrix: Values, value: int) -> Values:
            return np.column_stack([matrix, np.full(len(matrix), value)])

        # A row with result 0 is forbidden; with result 1, the items must match a row.
        denied, required = plan.terms.shared(
            ("reified", rows),
            lambda: (
                Rows(ending(rows.matrix, 0)),
                Rows(np.vstack([ending(rows.matrix, 1), ending(np.full((1, len(variables)), STAR), 0)])),
            ),
        )
        denied.forbid(plan, [*variables, result])
        required.post(plan, [*variables, result])

    def node(self, plan: GraphPlan) -> int:
        return plan.formula(RowMatch, (self.params[0].sets,), [plan.node(arg) for arg in self.args], 0, 1)


def in_table(terms: Terms, items: Sequence[Term], matrix: Values) -> Term:
    if not len(matrix) or not items:
        return terms.constant(int(len(matrix) > 0))
    key = (matrix.shape, matrix.tobytes()) if matrix.size < 4096 else id(matrix)
    return terms.make(InTable, items, terms.shared(key, lambda: Rows(matrix)))


@lowers(Table)
def _table(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    matrix, forbidden = node.params
    term = in_table(terms, args, matrix)
    return negation(terms, term) if forbidden else term
