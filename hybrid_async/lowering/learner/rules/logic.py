"""Disjunctions, sets and predicates."""

from __future__ import annotations

from itertools import pairwise

from hybrid_async.kernel.learner.constraints.predicate import Predicate
from hybrid_async.lowering.learner.encoder import CONDITIONS, EXACT, LITERALS, Encoder
from hybrid_async.lowering.learner.plan import TRUE
from hybrid_async.lowering.learner.rules.linear import precedence_of
from hybrid_async.lowering.learner.rules.orders import order_literal
from hybrid_async.lowering.learner.size import SMALL_DOMAIN
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.logic import Disjunction
from hybrid_async.lowering.terms.member import InSet
from hybrid_async.lowering.terms.predicate import Called, guarded
from hybrid_async.model.domain import Domain


@CONDITIONS.of(Disjunction)
def _disjunction(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    if not holds:
        for arg in term.args:
            encoder.require(arg, False, condition)
        return
    if condition == TRUE and len(term.args) == 2:
        if _post_order(encoder, *term.args):
            return
        for first, second in (term.args, term.args[::-1]):
            if encoder.is_private(second) and not encoder.is_private(first):
                encoder.require(second, True, encoder.sufficient(first) ^ 1)
                return
    encoder.plan.clause([condition ^ 1, *[encoder.sufficient(arg) for arg in term.args]])


def _post_order(encoder: Encoder, first: Term, second: Term) -> bool:
    """If they are two precedences of which only one can hold, one literal stands for both."""
    one, other = precedence_of(encoder, first), precedence_of(encoder, second)
    if not one or not other:
        return False
    (a, b), (c, d) = one, other
    opposed = (a[0], b[0]) in ((d[0], c[0]), (c[0] ^ 1, d[0] ^ 1))
    if not opposed or a[1] - b[1] + c[1] - d[1] <= 0:
        return False
    literal = order_literal(encoder.plan, one, other)
    for term, own in ((first, literal), (second, literal ^ 1)):
        if encoder.is_encoded(term):
            encoder.plan.equate(encoder.literal(term, 0), own)
        else:
            encoder.assume(term, own, EXACT)
    return True


@CONDITIONS.of(InSet)
def _in_set(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    (item,), values = term.args, term.params[0]
    confine(encoder, item, values if holds else values.complement(item.lo, item.hi), condition)


@LITERALS.of(InSet)
def _in_simple_set(encoder: Encoder, term: Term) -> int | None:
    (item,), values = term.args, term.params[0]
    if values.size == 1:
        return encoder.equals(item, values.lo)
    if len(values.intervals) > 1 or (item.lo < values.lo and values.hi < item.hi):
        return None
    x = encoder.operand(item)
    return encoder.plan.at_most(x, values.hi) if values.lo <= item.lo else encoder.plan.at_least(x, values.lo)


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
        encoder.plan.add(Predicate, items, guarded(term.params[0], encoder.terms), literal)
    return int(encoder.shared[Called, term.id])


@CONDITIONS.of(Called)
def _called(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    encoder.plan.clause([condition ^ 1, _call(encoder, term) ^ (not holds)])
