"""All-different and its kin: inverses, circuits and routes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import LOWERINGS, Term
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.all_different import AllDifferent, AllDifferentExcept, all_different
from hybrid_async.model.constraints.circuit import Circuit, is_permutation
from hybrid_async.model.constraints.inverse import Inverse
from hybrid_async.model.constraints.routes import Routes
from hybrid_async.model.constraints.subcircuit import Subcircuit
from hybrid_async.model.expression import Global

MOST_COUNTED_VALUES = 64  # for each item: past this, equal pairs are counted one by one


class Distinct(Whole):
    __slots__ = ()

    def fits(self) -> bool:
        return True


class DistinctExcept(Whole):
    __slots__ = ()

    def most_violation(self) -> int:
        return len(self.args) ** 2


class Pairs(Term):
    """The number of pairs of equal arguments."""

    __slots__ = ()


class Paired(Whole):
    """Two lists that point at each other."""

    __slots__ = ()


class Cycle(Whole):
    __slots__ = ()

    @property
    def is_optional(self) -> bool:
        return isinstance(self.params[0], Subcircuit)


class Routed(Whole):
    """No cycle misses the depot. The term always comes with the degrees of the nodes, which are a fact where it is."""

    __slots__ = ()

    def successors(self, terms: Terms) -> list[Term]:
        return [terms.term(each) for each in self.params[0].successors(self.args)]


def span_of(items: Sequence[Term]) -> tuple[int, int]:
    return min(item.lo for item in items), max(item.hi for item in items)


def equal_pairs(terms: Terms, items: Sequence[Term]) -> Term:
    if len(items) > 2 and (span := span_of(items))[1] - span[0] < MOST_COUNTED_VALUES * len(items):
        return terms.make(Pairs, items, hi=len(items) * (len(items) - 1) // 2)
    return terms.linear([(terms.equal(a, b), 1) for a, b in combinations(items, 2)], 0)


@LOWERINGS.of(AllDifferent)
def _all_different(terms: Terms, node: Global, args: Sequence[Term]) -> Term:
    return Distinct.of(terms, node, args) if len(args) > 1 else terms.true


@LOWERINGS.of(Inverse)
def _inverse(terms: Terms, node: Global, args: Sequence[Term]) -> Term:
    """The implied all-different counts values, which the pairs alone do not."""
    return terms.conjunction(
        [Paired.of(terms, node, args), terms.term(all_different(args[: node.params[0]]))]
    )


@LOWERINGS.of(Circuit, Subcircuit)
def _cycle(terms: Terms, node: Global, args: Sequence[Term]) -> Term:
    """The permutation is stated apart too, for its propagators and so that local search moves by swaps."""
    return terms.conjunction([terms.term(is_permutation(args)), Cycle.of(terms, node, args)])


@LOWERINGS.of(Routes)
def _routes(terms: Terms, node: Routes, args: Sequence[Term]) -> Term:
    return terms.conjunction([terms.term(node.degrees(args)), Routed.of(terms, node, args)])


LOWERINGS[AllDifferentExcept] = DistinctExcept.of
