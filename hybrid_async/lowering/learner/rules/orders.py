"""The literals that say which of two things comes first."""

from __future__ import annotations

from hybrid_async.lowering.learner.arrays import Operand
from hybrid_async.lowering.learner.plan import FALSE, TRUE, Plan, edge_between

Precedence = tuple[Operand, Operand]  # the first is at most the second


def order_literal(plan: Plan, one: Precedence, other: Precedence) -> int:
    """Post that `one` holds where the literal does, and `other` elsewhere. A pair that comes again has the same."""
    known, opposite = plan.conditions.get(edge_between(*one)), plan.conditions.get(edge_between(*other))
    if known == TRUE or plan.hi(one[0]) <= plan.lo(one[1]):
        return TRUE
    if opposite == TRUE or plan.hi(other[0]) <= plan.lo(other[1]):
        return FALSE
    if known is not None and opposite == known ^ 1:
        return known
    literal = plan.new_literal()
    plan.precedes(literal, *one)
    plan.precedes(literal ^ 1, *other)
    return literal


def precedence_literal(plan: Plan, precedence: Precedence) -> int:
    """A new literal that implies the precedence, or a constant where the bounds decide it."""
    earlier, later = precedence
    if plan.hi(earlier) <= plan.lo(later) or plan.conditions.get(edge_between(earlier, later)) == TRUE:
        return TRUE
    if plan.lo(earlier) > plan.hi(later):
        return FALSE
    literal = plan.new_literal()
    plan.precedes(literal, earlier, later)
    return literal
