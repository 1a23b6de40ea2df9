"""The base of global constraints that have both a propagator and a formula for local search."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from hybrid_async.kernel.local.graph import Shape
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.decomposed import Decomposed
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import all_of

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan

# The kernel adds arguments up unchecked. Larger ones go through the decomposition, whose sums are checked.
LARGEST_ARGUMENT = 2**40
LARGEST_VIOLATION = 2**60


class Native(Decomposed):
    __slots__ = ()

    def add_propagators(self, plan: NetworkPlan) -> None:
        raise NotImplementedError

    def formula(self) -> tuple[Any, tuple[Any, ...]]:
        """The kernel's formula over all the arguments, and what it is built from."""
        raise NotImplementedError

    def most_violation(self) -> int:
        raise NotImplementedError

    def side_condition(self) -> Expr:
        """The part of the constraint that the formula does not check."""
        return all_of()

    def post_natively(self, plan: NetworkPlan) -> None:
        if self.fits():
            self.add_propagators(plan)
        else:
            super().post_natively(plan)

    def node(self, plan: GraphPlan) -> int:
        if not self.fits():
            return super().node(plan)
        return plan.combined(Shape.IS_ZERO, [self.violation(plan, True)], 1)

    def violation(self, plan: GraphPlan, holds: bool) -> int:
        if not holds or not self.fits():
            return super().violation(plan, holds)
        most = self.most_violation()
        node = plan.formula(*self.formula(), [plan.node(arg) for arg in self.args], 0, most)
        if (side := plan.terms.term(self.side_condition())).lo:
            return node
        other = plan.violation(side, True)
        return plan.combined(Shape.IDENTITY, [node, other], most + plan.nodes[other].hi)

    def fits(self) -> bool:
        small = all(max(arg.hi, -arg.lo) < LARGEST_ARGUMENT for arg in self.args)
        return small and self.most_violation() < LARGEST_VIOLATION


def variables(plan: NetworkPlan, terms: Iterable[Term]) -> list[int]:
    return [plan.var(term) for term in terms]


def amounts(plan: NetworkPlan, terms: Iterable[Term]) -> list[int]:
    """Their variables, which are kept from being negative."""
    found = variables(plan, terms)
    for var in found:
        plan.restrict(var, Domain([(0, LIMIT)]))
    return found


def non_negative(terms: Iterable[Term]) -> Expr:
    return all_of(term >= 0 for term in terms if term.lo < 0)
