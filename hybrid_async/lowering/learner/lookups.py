"""Clauses that tie the values of one thing to those of another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hybrid_async.lowering.learner.arrays import FALSE, Operand
from hybrid_async.lowering.learner.plan import Plan
from hybrid_async.model.domain import Domain

TINY_DOMAIN = 24  # up to this, each value is worth a clause for every constraint under a condition


def post_lookup(plan: Plan, chosen: Sequence[int], values: Iterable[int], result: Operand) -> None:
    """The result is the value of whichever literal holds. Others see to it that exactly one does."""
    supports: dict[int, list[int]] = defaultdict(list)
    first, options = plan.n_words(), [pair for pair in zip(chosen, values, strict=True) if pair[0] != FALSE]
    for literal, value in options:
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
    if options:
        plan.lookups.append((*zip(*options, strict=True), result))
        plan.note_linear(first)


def link_values(plan: Plan, condition: int, ones: dict[int, int], others: dict[int, int]) -> None:
    """condition → two things, each with a literal for every value, are equal."""
    for given, implied in ((ones, others), (others, ones))[: 1 if len(ones) == len(others) == 2 else 2]:
        for value, literal in given.items():
            plan.clause([condition ^ 1, literal ^ 1, implied.get(value, FALSE)])
