"""Linear facts: of those on one sum only the tightest stay, and no weight is larger than it need be."""

import cython
from cython.cimports.hybrid_async.kernel.machine import i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, PairMap, breathe, push
from cython.cimports.hybrid_async.lowering.presolve.facts import Facts
from cython.cimports.hybrid_async.lowering.terms.algebra import Algebra
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    IS_ZERO,
    LINEAR,
    argument,
    arity,
    constant_of,
    is_boolean,
    kind_of,
    least,
    most,
    weight_of,
)

UPPER = cython.declare(i64, 1)
LOWER = cython.declare(i64, 0)


def form_of(facts: Facts, place: i64) -> i32:
    """The sum of two or more items that a fact bounds, or -1."""
    code: i32 = facts.codes.at[place]
    if code < 0:
        return -1
    kind = kind_of(facts.table, code >> 1)
    if kind != AT_MOST_ZERO and (kind != IS_ZERO or not code & 1):
        return -1
    form: i32 = argument(facts.table, code >> 1, 0)
    return form if kind_of(facts.table, form) == LINEAR and arity(facts.table, form) > 1 else -1


def drop_dominated(facts: Facts, algebra: Algebra) -> None:
    """Two opposite bounds that meet become an equation."""
    table = facts.table
    tightest, limits = (
        PairMap(),
        PairMap(),
    )  # by the sum without its constant, and the side: a fact, and its bound
    bodies: Ints = Ints()
    n_facts: i64 = facts.codes.size
    for place in range(n_facts):
        breathe(place)
        form: i32 = form_of(facts, place)
        push(bodies, -1)
        if form < 0:
            continue
        algebra.sum.clear(0)
        for item in range(arity(table, form)):
            algebra.sum.add(argument(table, form, item), weight_of(table, form, item))
        body: i32 = algebra.linear()
        bodies.at[place] = body
        holds: cython.bint = facts.codes.at[place] & 1
        is_equation: cython.bint = kind_of(table, facts.codes.at[place] >> 1) == IS_ZERO
        limit: i64 = (not holds) - constant_of(table, form)
        for side in range(2):
            old: i64 = limits.get(
                body, side, most(table, body) + 1 if side == UPPER else least(table, body) - 1
            )
            tighter: cython.bint = limit < old if side == UPPER else limit > old
            if (is_equation and (tighter or limit == old)) or (side == holds and tighter):
                tightest.put(body, side, place)
                limits.put(body, side, limit)
    for place in range(n_facts):
        body = bodies.at[place]
        if body < 0:
            continue
        upper, lower = tightest.get(body, UPPER, -1), tightest.get(body, LOWER, -1)
        gap: i64 = 1 if upper < 0 or lower < 0 else limits.get(body, UPPER, 0) - limits.get(body, LOWER, 0)
        facts.contradictory |= gap < 0
        if place != upper and (place != lower or not gap):
            facts.drop(place)
        elif not gap and upper != lower:
            facts.replace(place, algebra.equal(body, table.constant(limits.get(body, UPPER, 0))))


def tighten(facts: Facts, algebra: Algebra) -> None:
    for place in range(facts.codes.size):
        breathe(place)
        form: i32 = form_of(facts, place)
        if form >= 0 and kind_of(facts.table, facts.codes.at[place] >> 1) == AT_MOST_ZERO:
            condition: i32 = tightened(algebra, form, 1 if facts.codes.at[place] & 1 else -1)
            if condition >= 0:
                facts.replace(place, condition)


def tightened(algebra: Algebra, form: i32, sign: i64) -> i32:
    """For form <= 0, or with a negative sign form >= 1: the same with smaller weights or as a clause, or -1.

    It says that Σ weight * (the item's distance from its worst end) >= excess. Distances are whole numbers, so no
    weight need pass the excess (Crowder, Johnson and Padberg 1983).
    """
    table = algebra.table
    excess: i64 = most(table, form) if sign > 0 else 1 - least(table, form)
    is_clause, is_loose = True, False
    for place in range(arity(table, form)):
        weight: i64 = magnitude(weight_of(table, form, place))
        is_clause = is_clause and weight >= excess and is_boolean(table, argument(table, form, place))
        is_loose = is_loose or weight > excess
    if is_clause:
        literals: Ints = Ints()
        for place in range(arity(table, form)):
            item: i32 = argument(table, form, place)
            push(literals, algebra.negation(item) if sign * weight_of(table, form, place) > 0 else item)
        return algebra.disjunction(literals)
    if not is_loose:
        return -1
    algebra.begin(excess)
    for place in range(arity(table, form)):
        item, weight = (
            argument(table, form, place),
            max(-excess, min(excess, sign * weight_of(table, form, place))),
        )
        algebra.add(item, weight)
        algebra.add_constant(most(table, item) if weight > 0 else least(table, item), -weight)
    return -1 if algebra.overflows() else algebra.at_most_zero()
