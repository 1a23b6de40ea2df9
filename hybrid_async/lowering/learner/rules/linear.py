"""Sums and their comparisons."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hybrid_async.lowering.learner.aliases import equated, shifted_form
from hybrid_async.lowering.learner.arrays import Operand
from hybrid_async.lowering.learner.encoder import (
    CONDITIONS,
    EXACT,
    FUNCTIONS,
    LITERALS,
    NECESSARY,
    SUFFICIENT,
    Encoder,
)
from hybrid_async.lowering.learner.plan import FALSE, TRUE, Plan, minus, plus
from hybrid_async.lowering.learner.rules.orders import Precedence
from hybrid_async.lowering.learner.size import SMALL_DOMAIN
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.linear import AtMostZero, IsZero, Linear
from hybrid_async.lowering.terms.logic import Negation
from hybrid_async.model.domain import Domain

TINY_DOMAIN = 24  # up to this, each value is worth a clause for every constraint under a condition


class Sum:
    """sign * form, over literals and operands. With `exact` the literals serve for the other sign too."""

    def __init__(self, encoder: Encoder, form: Term, sign: int, *, exact: bool) -> None:
        weights, constant = form.params if type(form) is Linear else ((1,), 0)
        self.plan, self.constant = encoder.plan, sign * constant
        self.literals: list[tuple[int, int]] = []
        self.operands: list[tuple[Operand, int]] = []
        for arg, weight in zip(form.args if type(form) is Linear else (form,), weights, strict=True):
            weight *= sign
            if arg.is_boolean:
                needed = EXACT if exact else NECESSARY if weight > 0 else SUFFICIENT
                self.literals.append((encoder.literal(arg, needed), weight))
            else:
                self.operands.append((encoder.operand(arg), weight))
        if encoder.choices and len(self.literals) > 1:
            self._gather_choices(encoder)

    def at_most(self, condition: int, limit: int) -> None:
        self.plan.row(condition, self.literals, self.operands, limit - self.constant)

    def at_least(self, condition: int, limit: int) -> None:
        literals, operands = [(x, -w) for x, w in self.literals], [(x, -w) for x, w in self.operands]
        self.plan.row(condition, literals, operands, self.constant - limit)

    def _gather_choices(self, encoder: Encoder) -> None:
        """A whole group of which exactly one holds adds at least its least weight, which only an integer shows."""
        found: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
        for literal, weight in self.literals:
            if group := encoder.choices.get(literal):
                found[group][literal] = found[group].get(literal, 0) + weight
        gathered: set[int] = set()
        for group, weights in found.items():
            if len(weights) < len(group) or len(group) == len(self.literals) + len(self.operands):
                continue
            sign = -1 if weights[group[0]] < 0 else 1
            values = tuple(sign * weights[literal] for literal in group)
            if (group, values) not in encoder.shared:
                encoder.shared[group, values] = self.plan.new_integer(Domain.of(values))
                post_lookup(self.plan, group, values, encoder.shared[group, values])
            self.operands.append((encoder.shared[group, values], sign))
            gathered.update(group)
        self.literals = [each for each in self.literals if each[0] not in gathered]


def note_choice(encoder: Encoder, term: Term, holds: bool) -> None:
    """For a fact that says that exactly one of some conditions holds."""
    if not holds or type(term) is not IsZero or type(form := term.args[0]) is not Linear:
        return
    if form.params[1] == -1 and set(form.params[0]) == {1} and all(arg.is_boolean for arg in form.args):
        group = tuple(encoder.literal(arg) for arg in form.args)
        if len({literal >> 1 for literal in group}) == len(group):
            encoder.choices.update(dict.fromkeys(group, group))


def post_lookup(plan: Plan, chosen: Sequence[int], values: Iterable[int], result: Operand) -> None:
    """The result is the value of whichever literal holds. Others see to it that exactly one does."""
    supports: dict[int, list[int]] = defaultdict(list)
    for literal, value in zip(chosen, values, strict=True):
        if literal != FALSE:
            supports[value].append(literal)
    for value, literals in supports.items():
        taken = plan.equals(result, value)
        plan.clause([taken ^ 1, *literals])
        for literal in literals:
            plan.clause([literal ^ 1, taken])
    for lo, hi in (
        plan.domain(result) & Domain.of(supports).complement(plan.lo(result), plan.hi(result))
    ).intervals:
        if hi - lo < TINY_DOMAIN:
            for value in range(lo, hi + 1):
                plan.clause([plan.equals(result, value) ^ 1])
        else:
            plan.clause([plan.at_most(result, lo - 1), plan.at_least(result, hi + 1)])


def precedence_of(encoder: Encoder, term: Term) -> Precedence | None:
    """If the condition compares two integers."""
    holds = type(term) is not Negation
    term = term if holds else term.args[0]
    if type(term) is not AtMostZero or type(form := term.args[0]) is not Linear or form.params[0] != (1, -1):
        return None
    if form.args[0].is_boolean or form.args[1].is_boolean:
        return None
    x, y = plus(encoder.operand(form.args[0]), form.params[1]), encoder.operand(form.args[1])
    return (x, y) if holds else (plus(y, 1), x)


@FUNCTIONS.of(Linear)
def _linear(encoder: Encoder, term: Term, result: Operand) -> None:
    total = Sum(encoder, term, 1, exact=True)
    total.operands.append((result, -1))
    total.at_most(TRUE, 0)
    total.at_least(TRUE, 0)


@LITERALS.of(AtMostZero)
def _bound(encoder: Encoder, term: Term) -> int | None:
    form = shifted_form(term.args[0])
    return form and encoder.plan.at_most(encoder.operand(form[0]), -form[1])


@CONDITIONS.of(AtMostZero)
def _at_most_zero(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    Sum(encoder, term.args[0], 1 if holds else -1, exact=False).at_most(condition, 0 if holds else -1)


@LITERALS.of(IsZero)
def _value(encoder: Encoder, term: Term) -> int | None:
    form = shifted_form(term.args[0])
    return form and encoder.equals(form[0], -form[1])


@CONDITIONS.of(IsZero)
def _is_zero(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    plan = encoder.plan
    if sides := equated(term):
        x, y, sign, offset = sides
        sizes = encoder.size(x), encoder.size(y)
        most = SMALL_DOMAIN if condition == TRUE else TINY_DOMAIN
        if not holds and min(sizes) <= most:
            if sizes[0] < sizes[1]:
                x, y, offset = y, x, -sign * offset
            for value, literal in encoder.values(y).items():
                plan.clause([condition ^ 1, literal ^ 1, encoder.equals(x, sign * value + offset) ^ 1])
            return
        if holds and max(sizes) <= most:
            others = {sign * value + offset: literal for value, literal in encoder.values(y).items()}
            link_values(plan, condition, encoder.values(x), others)
            if max(sizes) <= 2:
                return
    total = Sum(encoder, term.args[0], 1, exact=True)
    if holds:
        total.at_most(condition, 0)
        total.at_least(condition, 0)
        return
    below = plan.new_literal()
    above = below ^ 1 if condition == TRUE else plan.new_literal()
    plan.clause([condition ^ 1, below, above])
    plan.clause([below ^ 1, above ^ 1])
    total.at_most(below, -1)
    total.at_least(above, 1)


def link_values(plan: Plan, condition: int, ones: dict[int, int], others: dict[int, int]) -> None:
    """condition → two things, each with a literal for every value, are equal."""
    for given, implied in ((ones, others), (others, ones))[: 1 if len(ones) == len(others) == 2 else 2]:
        for value, literal in given.items():
            plan.clause([condition ^ 1, literal ^ 1, implied.get(value, FALSE)])


def same(plan: Plan, condition: int, x: Operand, y: Operand) -> None:
    plan.precedes(condition, x, y)
    plan.precedes(condition, minus(x), minus(y))
