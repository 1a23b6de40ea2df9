"""Counts of a constant value, and global cardinalities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hybrid_async.kernel.constraints.cardinality import CardinalityExcess, Occurrences
from hybrid_async.kernel.local.graph import Shape
from hybrid_async.lowering.term import Term, lowers
from hybrid_async.lowering.terms.decomposed import Decomposed
from hybrid_async.lowering.terms.leaves import Leaf, values_of
from hybrid_async.lowering.terms.linear import at_most_zero, equal, is_zero, linear
from hybrid_async.model.constraints.count import Count
from hybrid_async.model.constraints.global_cardinality import GlobalCardinality
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan
    from hybrid_async.lowering.normalise import Terms


class Occurring(Term):
    """Parameter: the value to count among the arguments."""

    __slots__ = ()

    def define(self, plan: NetworkPlan, result: int) -> None:
        plan.add(Occurrences, [plan.var(arg) for arg in self.args], self.params[0], result)

    def node(self, plan: GraphPlan) -> int:
        value = plan.terms.constant(self.params[0])
        matches = [(equal(plan.terms, arg, value), 1) for arg in self.args]
        return plan.weighted(Shape.IDENTITY, matches, 0, self.lo, self.hi)


def occurrences(terms: Terms, items: Sequence[Term], value: Term) -> Term:
    if value.lo != value.hi or len(items) < 3 or all(item.is_boolean for item in items):
        return linear(terms, [(equal(terms, item, value), 1) for item in items], 0)
    possible = [item for item in items if item.lo <= value.lo <= item.hi and value.lo in values_of(item)]
    open_items = [item for item in possible if item.lo != item.hi]
    counted = terms.make(Occurring, open_items, value.lo, hi=len(open_items))
    return linear(terms, [(counted, 1)], len(possible) - len(open_items))


class Cardinalities(Decomposed):
    __slots__ = ()

    def post_natively(self, plan: NetworkPlan) -> None:
        super().post_natively(plan)
        plan.post(self.implied(plan.terms))

    def implied(self, terms: Terms) -> Term:
        """The counts of distinct values add up to the number of items, or to less."""
        (values, closed), items = self.params[0].params, self.params[0].parts(self.args)[0]
        counts = [(occurrences(terms, items, terms.constant(value)), 1) for value in set(values)]
        covered = closed or self._covers(items, values)
        return (is_zero if covered else at_most_zero)(terms, counts, -len(items))

    def violation(self, plan: GraphPlan, holds: bool) -> int:
        if not holds or not (ranges := self._ranges()):
            return super().violation(plan, holds)
        items = self.params[0].parts(self.args)[0]
        lows, highs = zip(*ranges.values(), strict=True)
        most = sum(lows) + len(items)
        return plan.formula(
            CardinalityExcess, (list(ranges), lows, highs), [plan.node(x) for x in items], 0, most
        )

    def stand_in(self, terms: Terms) -> Term | None:
        return None if self._ranges() else self.expansion(terms)

    def swap_group(self) -> tuple[Sequence[Term], Sequence[int]] | None:
        items = self.params[0].parts(self.args)[0]
        values = [value for value, (low, _) in self._ranges().items() for _ in range(low)]
        for item in items:
            if item.lo == item.hi and item.lo in values:
                values.remove(item.lo)
        leaves = [item for item in items if item.lo != item.hi]
        return (
            (leaves, values)
            if len(values) == len(leaves) and all(isinstance(x, Leaf) for x in leaves)
            else None
        )

    def _ranges(self) -> dict[int, tuple[int, int]]:
        """Each value's constant, feasible range of counts, if that is all the constraint says."""
        values, closed = self.params[0].params
        items, lows, highs = self.params[0].parts(self.args)
        constant = all(bound.lo == bound.hi for bound in (*lows, *highs))
        if not constant or len(set(values)) < len(values) or (closed and not self._covers(items, values)):
            return {}
        bounds = zip(values, lows, highs, strict=True)
        ranges = dict(
            sorted((value, (max(low.lo, 0), min(high.lo, len(items)))) for value, low, high in bounds)
        )
        in_range = all(abs(value) < LIMIT for value in values)
        return ranges if in_range and all(low <= high for low, high in ranges.values()) else {}

    @staticmethod
    def _covers(items: Sequence[Term], values: Sequence[int]) -> bool:
        counted = Domain.of(values)
        return all(domain & counted == domain for domain in {values_of(item) for item in items})


@lowers(Count)
def _count(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return occurrences(terms, args[1:], args[0])


lowers(GlobalCardinality)(Cardinalities.of)
