"""All-different and its kin: inverses, circuits, routes, cardinalities and value precedence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from hybrid_async.kernel.learner.constraints.all_different import HallIntervals
from hybrid_async.kernel.learner.constraints.circuit import NoSubtour
from hybrid_async.kernel.learner.constraints.matching import Matching
from hybrid_async.kernel.learner.constraints.routes import NoLoop
from hybrid_async.lowering.learner.arrays import FALSE, TRUE, minus
from hybrid_async.lowering.learner.encoder import GLOBALS, Encoder
from hybrid_async.lowering.learner.rules.sets import confine
from hybrid_async.lowering.learner.size import MOST_CELLS, SMALL_DOMAIN
from hybrid_async.lowering.terms.kinds.counting import Cardinalities
from hybrid_async.lowering.terms.kinds.permutations import Cycle, Distinct, DistinctExcept, Paired, Routed
from hybrid_async.lowering.terms.kinds.sequences import FirstOccurrences
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import Domain

FEWEST_FOR_HALL_SETS = 4
MOST_MATCHED = 1000  # items: the matching recurses once for each
MOST_VALUES_AN_ITEM = 3  # with more, intervals give far shorter reasons than a matching


def _takers(encoder: Encoder, items: Sequence[Term]) -> dict[int, list[int]] | None:
    """For each value, the literals that an item takes it; None if they would be too many."""
    n_cells = sum(map(encoder.size, items))
    if n_cells > min(MOST_CELLS, len(items) * max(SMALL_DOMAIN, 2 * len(items))):
        return None
    takers = defaultdict(list)
    for item in items:
        for value, literal in encoder.values(item).items():
            takers[value].append(literal)
    return takers


@GLOBALS.of(Distinct)
def _distinct(encoder: Encoder, term: Term) -> bool:
    if encoder.pairwise or len(term.args) == 2:
        return False
    plan, takers = encoder.plan, _takers(encoder, term.args)
    for literals in takers.values() if takers else ():
        plan.at_most_one(literals)
        if takers and len(takers) == len(term.args):
            plan.clause(literals)
    if takers and len(term.args) < FEWEST_FOR_HALL_SETS:
        return True
    if takers and len(takers) / MOST_VALUES_AN_ITEM <= len(term.args) <= MOST_MATCHED:
        numbers = {value: number for number, value in enumerate(takers)}
        options = [
            [(numbers[value], each) for value, each in encoder.values(arg).items()] for arg in term.args
        ]
        plan.add(Matching, options, len(numbers))
        return True
    items = [encoder.operand(arg) for arg in term.args]
    if len(set(items)) < len(items):
        plan.clause([])
    plan.add(HallIntervals, items, takers is not None)
    plan.add(HallIntervals, list(map(minus, items)), takers is not None)
    return True


@GLOBALS.of(DistinctExcept)
def _distinct_except(encoder: Encoder, term: Term) -> bool:
    takers = _takers(encoder, term.args)
    for value, literals in takers.items() if takers else ():
        if value not in term.params[0].params[0]:
            encoder.plan.at_most_one(literals)
    return takers is not None


@GLOBALS.of(Paired)
def _inverse(encoder: Encoder, term: Term) -> bool:
    length = term.params[0].params[0]
    forward, backward = term.args[:length], term.args[length:]
    for ones, others in ((forward, backward), (backward, forward))[: 1 + (len(forward) == len(backward))]:
        for i, item in enumerate(ones):
            confine(encoder, item, Domain([(0, len(others) - 1)]))
            for j in range(max(item.lo, 0), min(item.hi + 1, len(others))):
                encoder.plan.clause([encoder.equals(item, j) ^ 1, encoder.equals(others[j], i)])
    return True


@GLOBALS.of(Cycle)
def _cycle(encoder: Encoder, term: Cycle) -> bool:
    """The term always comes with its permutation, which is a fact where this is."""
    size = len(term.args)
    arcs = [encoder.equals(item, node) for item in term.args for node in range(size)]
    if size > 1 and not term.is_optional:
        for loop in arcs[:: size + 1]:
            encoder.plan.clause([loop ^ 1])
        arcs[:: size + 1] = [FALSE] * size
    encoder.plan.add(NoSubtour, [encoder.operand(item) for item in term.args], arcs)
    return True


@GLOBALS.of(Routed)
def _routes(encoder: Encoder, term: Routed) -> bool:
    """As in a subcircuit, a node that is left out follows itself, so cuts and neighbourhoods read both alike."""
    size = term.params[0].params[0]
    literals = [encoder.literal(arg) for arg in term.args]
    arcs = literals[:-size]
    arcs[:: size + 1] = [present ^ 1 for present in literals[-size:]]
    encoder.plan.add(NoLoop, size, arcs)
    return True


@GLOBALS.of(Cardinalities)
def _cardinalities(encoder: Encoder, term: Cardinalities) -> bool:
    encoder.require(term.implied(encoder.terms))
    return False


@GLOBALS.of(FirstOccurrences)
def _precedence(encoder: Encoder, term: Term) -> bool:
    plan, (values, covered) = encoder.plan, term.params[0].params
    for earlier, later in pairwise(values):
        unseen = TRUE
        for item in term.args:
            plan.clause([unseen ^ 1, encoder.equals(item, later) ^ 1])
            unseen = plan.conjunction([unseen, encoder.equals(item, earlier) ^ 1])
    for value in values if covered else ():
        plan.clause([encoder.equals(item, value) for item in term.args])
    return True
