"""Tables of allowed or forbidden rows."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.kernel.constraints.relation import PairSets
from hybrid_async.kernel.constraints.table import RowSets, ranked
from hybrid_async.lowering.terms.term import LOWERINGS, Term, Values
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.table import STAR, Table
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr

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

    @cached_property
    def n_values(self) -> int:
        """In all its columns."""
        return sum(column.size for column in self.columns if column) if len(self.matrix) else 0

    def complement(self, domains: tuple[Domain, ...]) -> Rows | None:
        """The other points of these domains, if they are few."""
        if math.prod(domain.size for domain in domains) > MOST_COMPLEMENT_ROWS or len(domains) > 16:
            return None
        if domains not in self._complements:
            self._complements[domains] = Rows(_other_points(self.matrix, domains))
        return self._complements[domains]

    @cached_property
    def pairs(self) -> PairSets | None:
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


class InTable(Term):
    """Parameter: the `Rows`, of which there is at least one."""

    __slots__ = ()


def in_table(terms: Terms, items: Sequence[Term], matrix: Values) -> Term:
    if not len(matrix) or not items:
        return terms.constant(int(len(matrix) > 0))
    key = (matrix.shape, matrix.tobytes()) if matrix.size < 4096 else id(matrix)
    return terms.make(InTable, items, terms.common.once(key, lambda: Rows(matrix)))


@LOWERINGS.of(Table)
def _table(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    matrix, forbidden = node.params
    term = in_table(terms, args, matrix)
    return terms.negation(term) if forbidden else term
