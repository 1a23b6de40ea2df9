"""Counts of a constant value, global cardinalities, and the number of distinct values."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import LOWERINGS, Term, values_of
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.count import Count
from hybrid_async.model.constraints.global_cardinality import GlobalCardinality
from hybrid_async.model.constraints.n_values import NValues
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr

WIDEST_VARIETY = 1 << 12  # each run of its propagator reads every item's domain over the whole span


class Occurring(Term):
    """Parameter: the value to count among the arguments."""

    __slots__ = ()


class Variety(Term):
    """Parameters: the least and the greatest value of any argument; the excepted values between them."""

    __slots__ = ()


class Cardinalities(Whole):
    __slots__ = ()

    def fits(self) -> bool:
        return True

    def is_covered(self) -> bool:
        """Whether every value of every item is counted."""
        counted, items = Domain.of(self.params[0].params[0]), self.params[0].parts(self.args)[0]
        return all(domain & counted == domain for domain in {values_of(item) for item in items})

    def implied(self, terms: Terms) -> Term:
        """The counts of distinct values add up to the number of items, or to less."""
        (values, closed), items = self.params[0].params, self.params[0].parts(self.args)[0]
        counts = [(occurrences(terms, items, terms.constant(value)), 1) for value in set(values)]
        compare = terms.equal if closed or self.is_covered() else terms.at_most
        return compare(terms.linear(counts, 0), terms.constant(len(items)))


def occurrences(terms: Terms, items: Sequence[Term], value: Term) -> Term:
    if value.lo != value.hi or len(items) < 3 or all(item.is_boolean for item in items):
        return terms.linear([(terms.equal(item, value), 1) for item in items], 0)
    possible = [item for item in items if item.lo <= value.lo <= item.hi and value.lo in values_of(item)]
    open_items = [item for item in possible if item.lo != item.hi]
    counted = terms.make(Occurring, open_items, value.lo, hi=len(open_items))
    return terms.linear([(counted, 1)], len(possible) - len(open_items))


@LOWERINGS.of(Count)
def _count(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return occurrences(terms, args[1:], args[0])


@LOWERINGS.of(NValues)
def _n_values(terms: Terms, node: NValues, args: Sequence[Term]) -> Term:
    items = list(dict.fromkeys(args))
    span = Domain((item.lo, item.hi) for item in items)
    if all(item.lo == item.hi for item in items):
        return terms.constant(node.evaluate([item.lo for item in items]))
    if span.hi - span.lo >= WIDEST_VARIETY:
        return terms.term(node.decompose(items))
    excepted = tuple(span & node.params[0])
    most = min(len(items), span.size - len(excepted))
    return terms.make(Variety, items, span.lo, span.hi, excepted, lo=int(not excepted), hi=most)


LOWERINGS[GlobalCardinality] = Cardinalities.of
