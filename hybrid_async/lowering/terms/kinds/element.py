"""Membership of a set, the cell that an index picks, and if-then-else."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hybrid_async.lowering.terms.term import LOWERINGS, Leaf, Term, Values, values_of
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import IfThenElse, Member


class InSet(Term):
    """Parameter: a `Domain`."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        ends = [end for lo, hi in self.params[0].intervals for end in (lo, hi + 1)]
        return np.searchsorted(ends, args[0], "right") % 2

    def allowed(self, holds: bool) -> Domain:
        """The argument's values where this is `holds`."""
        domain: Domain = self.params[0]
        return domain if holds else domain.complement(self.args[0].lo, self.args[0].hi)


class Pick(Term):
    """Arguments: the index, which is clamped into range, then the cells."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        index, *cells = args
        places = np.minimum(np.maximum(index, 0), len(cells) - 1)
        if self.is_lookup():
            return np.array(cells, np.int64)[places]
        return np.stack(np.broadcast_arrays(*args)[1:])[places, np.arange(len(index))]

    def is_lookup(self) -> bool:
        return all(cell.lo == cell.hi for cell in self.args[1:])

    def cell_values(self) -> Domain:
        cells = dict.fromkeys(self.args[1:])
        return Domain(
            span
            for cell in cells
            for span in (cell.params[1].intervals if type(cell) is Leaf else ((cell.lo, cell.hi),))
        )


def member(terms: Terms, term: Term, domain: Domain) -> Term:
    possible = values_of(term)
    common = possible & domain
    if not common or common == possible:
        return terms.constant(int(bool(common)))
    return terms.make(InSet, [term], common)


@LOWERINGS.of(Member)
def _member(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return member(terms, args[0], node.params[0])


def pick(terms: Terms, index: Term, cells: Sequence[Term]) -> Term:
    first, last = (min(max(bound, 0), len(cells) - 1) for bound in (index.lo, index.hi))
    reachable = cells[first : last + 1]
    if len(distinct := set(reachable)) == 1:
        return reachable[0]
    if index.is_boolean and all(cell.lo == cell.hi for cell in reachable):
        return terms.linear([(index, cells[1].lo - cells[0].lo)], cells[0].lo)
    lo, hi = min([cell.lo for cell in distinct]), max([cell.hi for cell in distinct])
    return terms.make(
        Pick, [terms.linear([(index, 1)], -first) if first else index, *reachable], lo=lo, hi=hi
    )


@LOWERINGS.of(Element)
def _element(terms: Terms, node: Expr, args: Sequence[Term]) -> tuple[Term, Term]:
    shape = node.params[0]
    indices, cells = args[: len(shape)], args[len(shape) :]
    if not cells:
        return terms.false, terms.false
    flat = terms.linear([(index, math.prod(shape[axis + 1 :])) for axis, index in enumerate(indices)], 0)
    ranges = [*zip(indices, shape, strict=True), (flat, len(cells))]
    checks = [
        member(terms, index, Domain([(0, size - 1)]))
        for index, size in ranges
        if index.lo < 0 or index.hi >= size
    ]
    return pick(terms, flat, cells), terms.conjunction(checks) if checks else terms.true


@LOWERINGS.of(IfThenElse)
def _if_then_else(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return pick(terms, args[0], [args[2], args[1]])
