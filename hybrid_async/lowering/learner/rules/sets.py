"""Sets and predicates."""

from __future__ import annotations

from itertools import pairwise

from hybrid_async.kernel.learner.constraints.predicate import Predicate
from hybrid_async.lowering.learner.arrays import TRUE
from hybrid_async.lowering.learner.encoder import CONDITIONS, LITERALS, Encoder
from hybrid_async.lowering.learner.size import SMALL_DOMAIN
from hybrid_async.lowering.terms.function_kinds import InSet
from hybrid_async.lowering.terms.kinds.predicate import Called
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import Domain


@CONDITIONS.of(InSet)
def _in_set(encoder: Encoder, term: InSet, holds: bool, condition: int) -> None:
    confine(encoder, term.args[0], term.allowed(holds), condition)


@LITERALS.of(InSet)
def _in_simple_set(encoder: Encoder, term: Term) -> int | None:
    (item,), values = term.args, term.params[0]
    if values.size == 1:
        return int(encoder.equals(item, values.lo))
    if len(values.intervals) > 1 or (item.lo < values.lo and values.hi < item.hi):
        return None
    x = encoder.operand(item)
    return int(
        encoder.plan.at_most(x, values.hi) if values.lo <= item.lo else encoder.plan.at_least(x, values.lo)
    )


def confine(encoder: Encoder, item: Term, values: Domain, condition: int = TRUE) -> None:
    """condition → the item has one of the values."""
    plan = encoder.plan
    if not values or item.is_boolean:
        plan.clause([condition ^ 1, *[encoder.equals(item, value) for value in values & Domain([(0, 1)])]])
        return
    x = encoder.operand(item)
    plan.clause([condition ^ 1, plan.at_least(x, values.lo)])
    plan.clause([condition ^ 1, plan.at_most(x, values.hi)])
    if len(values.intervals) > 1 and encoder.size(item) <= SMALL_DOMAIN:
        literals = encoder.values(item)
        for value, literal in literals.items():
            if values.lo < value < values.hi and value not in values:
                plan.clause([condition ^ 1, literal ^ 1])
        if condition != TRUE:
            plan.clause([condition ^ 1, *[literal for value, literal in literals.items() if value in values]])
        return
    for (_, end), (start, _) in pairwise(values.intervals):
        plan.clause([condition ^ 1, plan.at_most(x, end), plan.at_least(x, start)])


@LITERALS.of(Called)
def _call(encoder: Encoder, term: Term) -> int:
    if (Called, term.id) not in encoder.shared:
        literal = encoder.shared[Called, term.id] = encoder.plan.new_literal()
        items = [encoder.operand(arg) for arg in term.args]
        encoder.plan.add(Predicate, items, term.params[0], literal)
    return int(encoder.shared[Called, term.id])


@CONDITIONS.of(Called)
def _called(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    encoder.plan.clause([condition ^ 1, _call(encoder, term) ^ (not holds)])
