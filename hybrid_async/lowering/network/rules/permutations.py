"""All-different and its kin: inverses, circuits, routes and cardinalities."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from hybrid_async.kernel.constraints.all_different import AllDifferent, Pigeonhole
from hybrid_async.kernel.constraints.all_different_bounds import HallIntervals
from hybrid_async.kernel.constraints.all_different_except import AllDifferentExcept
from hybrid_async.kernel.constraints.all_different_matching import Matching
from hybrid_async.kernel.constraints.circuit import Connected, NoSubtour
from hybrid_async.kernel.constraints.equal_pairs import PairCount
from hybrid_async.kernel.constraints.inverse import Inverse
from hybrid_async.kernel.constraints.routes import NoLoop
from hybrid_async.lowering.cliques import cliques
from hybrid_async.lowering.network.encoder import FUNCTIONS, GLOBALS, Encoder
from hybrid_async.lowering.network.plan import NetworkPlan
from hybrid_async.lowering.terms.kinds.counting import Cardinalities
from hybrid_async.lowering.terms.kinds.permutations import (
    Cycle,
    Distinct,
    DistinctExcept,
    Paired,
    Pairs,
    Routed,
    span_of,
)
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import Domain

MOST_CELLS = 1 << 22  # items times values, past which a pass over all the domains costs too much
MOST_MATCHED_CELLS = 1 << 17
MOST_HALL_ITEMS = 500
SMALLEST_CLIQUE = 4


@GLOBALS.of(Distinct)
def _distinct(encoder: Encoder, term: Term) -> None:
    plan = encoder.plan
    if plan.pairwise or len(term.args) == 2:
        for a, b in combinations(term.args, 2):
            encoder.post(encoder.terms.algebra.equal(a.id, b.id), False)
        return
    variables, offsets = encoder.views(term.args)
    if len(set(zip(variables, offsets, strict=True))) < len(variables):
        plan.fail()
    plan.add(AllDifferent, variables, offsets)
    _post_counting(plan, variables, offsets)


def _post_counting(plan: NetworkPlan, variables: Sequence[int], offsets: Sequence[int]) -> None:
    """The propagators that reason on several items at once."""
    size = len(variables)
    views = {(plan.domain(var), offset) for var, offset in zip(variables, offsets, strict=True)}
    values = Domain((lo + offset, hi + offset) for domain, offset in views for lo, hi in domain.intervals)
    cells = size * (values.hi - values.lo) if all(map(plan.keeps_holes, variables)) else MOST_CELLS
    if values.size < size:
        plan.fail()
    elif cells < MOST_CELLS and values.size == size:
        plan.add(Pigeonhole, variables, offsets, values.lo, values.hi)
    if plan.strong and cells < MOST_MATCHED_CELLS:
        plan.add(Matching, variables, offsets, values.lo, values.hi)
    elif plan.strong and size <= MOST_HALL_ITEMS:
        plan.add(HallIntervals, variables, offsets)


def post_cliques(plan: NetworkPlan) -> None:
    """For the all-different constraints that a model states as separate disequalities."""
    pairs = plan.disequalities()
    origins = np.zeros(len(plan), np.int32)  # of some disequality on each variable
    origins[pairs[:, 0]] = origins[pairs[:, 1]] = pairs[:, 2]
    for clique in cliques(pairs[:, :2], SMALLEST_CLIQUE):
        plan.origin = origins[clique[0]]
        _post_counting(plan, clique, [0] * len(clique))


@FUNCTIONS.of(Pairs)
def _pairs(encoder: Encoder, term: Term, result: int) -> None:
    encoder.plan.add(PairCount, *encoder.views(term.args), *span_of(term.args), result)


@GLOBALS.of(DistinctExcept)
def _distinct_except(encoder: Encoder, term: Whole) -> None:
    encoder.plan.add(AllDifferentExcept, encoder.vars(term.args), list(term.params[0].params[0]))


@GLOBALS.of(Paired)
def _inverse(encoder: Encoder, term: Whole) -> None:
    items, length = encoder.vars(term.args), term.params[0].params[0]
    encoder.plan.add(Inverse, items[:length], items[length:])


@GLOBALS.of(Cycle)
def _cycle(encoder: Encoder, term: Cycle) -> None:
    successors = encoder.vars(term.args)
    encoder.plan.add(NoSubtour, successors, term.is_optional)
    if encoder.plan.strong:
        encoder.plan.add(Connected, successors, term.is_optional)


@GLOBALS.of(Routed)
def _routes(encoder: Encoder, term: Routed) -> None:
    successors = encoder.vars(term.successors(encoder.terms))
    encoder.plan.add(NoLoop, successors, encoder.vars(term.args[: -len(successors)]))


@GLOBALS.of(Cardinalities)
def _cardinalities(encoder: Encoder, term: Cardinalities) -> None:
    encoder.post(encoder.terms.expansion(term))
    encoder.post(term.implied(encoder.terms))
