"""Elements, extremes, arithmetic and counts."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations

import numpy as np

from hybrid_async.kernel.constraints.arithmetic import Operation
from hybrid_async.kernel.learner.constraints.arithmetic import Arithmetic
from hybrid_async.kernel.learner.constraints.element import Element
from hybrid_async.kernel.learner.constraints.minimum import Minimum
from hybrid_async.lowering.learner.arrays import FALSE, TRUE, ZERO, Operand, minus
from hybrid_async.lowering.learner.encoder import CONDITIONS, DOMAINS, FUNCTIONS, Encoder
from hybrid_async.lowering.learner.lookups import TINY_DOMAIN, link_values, post_lookup
from hybrid_async.lowering.learner.plan import Plan
from hybrid_async.lowering.learner.size import SMALL_DOMAIN
from hybrid_async.lowering.terms.function_kinds import Binary, Extreme, Pick
from hybrid_async.lowering.terms.functions import cell_values
from hybrid_async.lowering.terms.kinds.counting import Occurring, Variety
from hybrid_async.lowering.terms.kinds.permutations import Pairs
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import Domain

MOST_LINKS = 400  # cells times values, up to which an element also ties the values
LARGEST_DIVIDEND = 2**60  # so that a quotient's rows stay in range

_QUOTIENTS = (Operation.QUOTIENT, Operation.FLOORED_QUOTIENT)
_FLOORED = (Operation.FLOORED_QUOTIENT, Operation.FLOORED_REMAINDER)


def _chosen(encoder: Encoder, term: Term) -> list[int]:
    """For each cell of an element, the literal that the clamped index is there."""
    index, last = term.args[0], len(term.args) - 2
    if (Pick, index.id, last) in encoder.shared:
        return encoder.shared[Pick, index.id, last]  # type: ignore[no-any-return]
    if encoder.is_grid(index, last + 1):
        encoder.values(index, last + 1)
    chosen = [encoder.equals(index, place) for place in range(last + 1)]
    if index.lo < 0:
        chosen[0] = encoder.plan.at_most(encoder.operand(index), 0)
    if index.hi > last:
        chosen[last] = encoder.plan.at_least(encoder.operand(index), last)
    encoder.shared[Pick, index.id, last] = chosen
    return chosen


@CONDITIONS.of(Pick)
def _pick_condition(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    pairs = zip(_chosen(encoder, term), term.args[1:], strict=True)
    options = [(literal, encoder.sufficient(cell, holds)) for literal, cell in pairs if literal != FALSE]
    for literal, cell in options:
        encoder.plan.clause([condition ^ 1, literal ^ 1, cell])
    # Implied: some cell will do, and the index is at one that can.
    encoder.plan.clause([condition ^ 1, *[literal if cell == TRUE else cell for literal, cell in options]])
    if any(cell == FALSE for _, cell in options):
        encoder.plan.clause([condition ^ 1, *[literal for literal, cell in options if cell != FALSE]])


DOMAINS[Pick] = lambda term: cell_values(term._table, term.id)


@FUNCTIONS.of(Pick)
def _pick(encoder: Encoder, term: Term, result: Operand) -> None:
    plan = encoder.plan
    options = [pair for pair in zip(_chosen(encoder, term), term.args[1:], strict=True) if pair[0] != FALSE]
    chosen, cells = [literal for literal, _ in options], [encoder.operand(cell) for _, cell in options]
    if all(plan.size(cell) == 1 for cell in cells):
        post_lookup(plan, chosen, map(plan.lo, cells), result)
        return
    _post_element(plan, chosen, cells, result)
    widest = max(map(plan.size, [result, *cells]))
    if widest <= TINY_DOMAIN and widest * len(cells) <= MOST_LINKS:
        values = {value: plan.equals(result, value) for value in plan.domain(result)}
        for literal, cell in options:
            link_values(plan, literal, values, encoder.values(cell))


def _post_element(plan: Plan, chosen: list[int], cells: list[Operand], result: Operand) -> None:
    plan.add(Element, result, chosen, cells)
    plan.add(Element, minus(result), chosen, list(map(minus, cells)))


@FUNCTIONS.of(Extreme)
def _extreme(encoder: Encoder, term: Term, result: Operand) -> None:
    items = [encoder.operand(arg) for arg in term.args]
    if term.params[0] > 0:
        items, result = list(map(minus, items)), minus(result)
    _post_minimum(encoder.plan, items, result)


def _post_minimum(plan: Plan, items: list[Operand], result: Operand) -> None:
    for item in items:
        plan.precedes(TRUE, result, item)
    plan.add(Minimum, result, items)


@FUNCTIONS.of(Binary)
def _binary(encoder: Encoder, term: Term, result: Operand) -> None:
    plan, (operation,), (a, b) = encoder.plan, term.params, term.args
    if operation == Operation.PRODUCT and (a.is_boolean or b.is_boolean):
        flag, factor = (a, b) if a.is_boolean else (b, a)
        literal = encoder.literal(flag)
        _post_element(plan, [literal ^ 1, literal], [ZERO, encoder.operand(factor)], result)
    elif operation == Operation.MAGNITUDE:
        x = encoder.operand(a)
        _post_minimum(plan, [x, minus(x)], minus(result))
        for truth, side in ((plan.at_least(x, 0), x), (plan.at_most(x, 0), minus(x))):
            plan.precedes(truth, side, result)
            plan.precedes(truth, result, side)
    elif b.lo == b.hi and operation not in _QUOTIENTS and encoder.size(a) <= SMALL_DOMAIN:
        literals = encoder.values(a)
        results = term.vector([np.array(list(literals), np.int64), np.array(b.lo, np.int64)])
        post_lookup(plan, list(literals.values()), results.tolist(), result)
    elif not _post_division(encoder, term, result):
        plan.add(Arithmetic, operation, [encoder.operand(a), encoder.operand(b), result])


def _post_division(encoder: Encoder, term: Term, result: Operand) -> bool:
    """By a positive constant, rounding down: dividend == divisor * quotient + remainder."""
    plan, (operation,), (a, b) = encoder.plan, term.params, term.args
    if operation in (Operation.PRODUCT, Operation.POWER) or not 0 < b.lo == b.hi:
        return False
    if (a.lo < 0 and operation not in _FLOORED) or max(a.hi, -a.lo, b.lo) > LARGEST_DIVIDEND:
        return False
    if operation in _QUOTIENTS:
        parts, most = [(result, -b.lo)], b.lo - 1
    else:
        parts, most = [(plan.new_integer(Domain([(a.lo // b.lo, a.hi // b.lo)])), -b.lo), (result, -1)], 0
    parts.append((encoder.operand(a), 1))
    plan.row(TRUE, [], parts, most)
    plan.row(TRUE, [], [(x, -weight) for x, weight in parts], 0)
    return True


def _post_count(plan: Plan, literals: list[int], result: Operand) -> None:
    for sign in (1, -1):
        plan.row(TRUE, [(literal, sign) for literal in literals], [(result, -sign)], 0)


@FUNCTIONS.of(Occurring)
def _occurring(encoder: Encoder, term: Term, result: Operand) -> None:
    _post_count(encoder.plan, [encoder.equals(arg, term.params[0]) for arg in term.args], result)


@FUNCTIONS.of(Pairs)
def _pairs(encoder: Encoder, term: Term, result: Operand) -> None:
    pairs = [encoder.literal(encoder.terms.equal(a, b)) for a, b in combinations(term.args, 2)]
    _post_count(encoder.plan, pairs, result)


@FUNCTIONS.of(Variety)
def _variety(encoder: Encoder, term: Term, result: Operand) -> None:
    others: dict[int, list[int]] = defaultdict(list)
    for arg in term.args:
        for value, literal in encoder.values(arg).items():
            others[value].append(literal ^ 1)
    excepted = set(term.params[2])
    used = [encoder.plan.conjunction(each) ^ 1 for value, each in others.items() if value not in excepted]
    _post_count(encoder.plan, used, result)
