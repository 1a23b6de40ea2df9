"""Posts the facts through an encoder, and reads off the model's variables."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.machine import i32, i32s
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, pop, push, push_long
from cython.cimports.hybrid_async.lowering.learner.encoder import EXACT
from cython.cimports.hybrid_async.lowering.learner.literals import Pair, moved, negated
from cython.cimports.hybrid_async.lowering.learner.primitives import FullEncoder
from cython.cimports.hybrid_async.lowering.presolve.aliases import Alias, equated
from cython.cimports.hybrid_async.lowering.presolve.facts import Facts
from cython.cimports.hybrid_async.lowering.terms.table import (
    FIRST_LEAF,
    LEAF,
    argument,
    arity,
    factor_of,
    is_boolean,
    item_of,
    kind_of,
    least,
    most,
    n_items,
)

from hybrid_async.lowering.presolve.aliases import image
from hybrid_async.model.domain import Domain


def count_uses(encoder: FullEncoder, facts: Facts, cost: i32) -> cython.int:
    table, stack = encoder.table, Ints([cost])
    for place in range(facts.codes.size):
        if facts.codes.at[place] >= 0:
            push(stack, facts.codes.at[place] >> 1)
    while stack.size:
        term: i32 = pop(stack)
        encoder.cover()
        for place in range(arity(table, term)):
            encoder.uses.at[argument(table, term, place)] += 1
            if encoder.uses.at[argument(table, term, place)] == 1:
                push(stack, argument(table, term, place))
    return 0


def is_definition(encoder: FullEncoder, fact: i32, leaf: i32s, defined: cython.pointer[Alias]) -> cython.bint:
    """Whether it says that a term is sign * a variable + offset, and so needs no Boolean or integer of its own."""
    table = encoder.table
    if not equated(table, fact, leaf, defined) or kind_of(table, leaf[0]) != LEAF:
        return False
    defined.offset *= -defined.sign
    term: i32 = defined.other
    if not table.entries[term].height:
        return False
    if not is_boolean(table, term):
        return encoder.is_function(term)
    is_flag: cython.bint = is_boolean(table, leaf[0]) and defined.offset == (defined.sign < 0)
    return is_flag and encoder.is_condition(term) and not table.is_literal(term)


def find_definitions(encoder: FullEncoder, facts: Facts) -> Ints:
    """By fact: the term that it defines, or 0. It narrows the variables to those terms' bounds."""
    table, found = encoder.table, Ints()
    taken: Ints = facts.stated.copy()
    found.fill_to(facts.codes.size, 0)
    taken.fill_to(table.size, 0)
    leaf: i32 = 0
    defined: Alias = Alias(0, 1, 0)
    for place in range(facts.codes.size):
        code: i32 = facts.codes.at[place]
        encoder.cover()
        if (
            code < 0
            or not code & 1
            or not is_definition(encoder, code >> 1, cython.address(leaf), cython.address(defined))
        ):
            continue
        if not taken.at[defined.other]:
            taken.at[defined.other], found.at[place] = True, defined.other
            if not is_boolean(table, defined.other):
                bounds = Domain([(least(table, defined.other), most(table, defined.other))])
                encoder.aliases.narrow(
                    leaf - FIRST_LEAF, image(bounds, defined.sign, -defined.sign * defined.offset)
                )
    return found


def post_facts(encoder: FullEncoder, facts: Facts, cost: i32) -> bool:
    """False if they are seen to have no solution. Then only the variables have been made."""
    table, plan = encoder.table, encoder.plan
    definitions: Ints = find_definitions(encoder, facts)
    encoder.make_roots()
    if facts.contradictory or encoder.aliases.contradictory:
        plan.clause([])
        return False
    count_uses(encoder, facts, cost)
    leaf: i32 = 0
    defined: Alias = Alias(0, 1, 0)
    for place in range(facts.codes.size):
        code: i32 = facts.codes.at[place]
        if code >= 0 and arity(table, code >> 1):
            encoder.assume(code >> 1, not code & 1, EXACT)
        if not definitions.at[place]:
            continue
        is_definition(encoder, code >> 1, cython.address(leaf), cython.address(defined))
        if is_boolean(table, defined.other):
            encoder.assume(defined.other, encoder.literal(leaf) ^ (defined.sign < 0), 0)
        else:
            x: Pair = encoder.operand(leaf)
            encoder.bind(defined.other, moved(x if defined.sign > 0 else negated(x), defined.offset))
    encoder.encode_cuts()
    for place in range(facts.codes.size):
        if facts.codes.at[place] >= 0 and facts.codes.at[place] & 1:
            plan.origin = facts.origins.at[place]
            encoder.sum.note_choice(encoder, facts.codes.at[place] >> 1)
    # Global constraints come last, so that they find the order literals that the model has made itself.
    for wants_whole in range(2):
        for place in range(facts.codes.size):
            code, term, plan.origin = facts.codes.at[place], definitions.at[place], facts.origins.at[place]
            if code < 0 or encoder.is_whole(code >> 1) != wants_whole:
                continue
            if not term:
                encoder.post(code >> 1, code & 1)
            elif is_boolean(table, term):
                encoder.literal(term)
            else:
                encoder.define(term, encoder.operand(term))
    plan.origin = -1
    return True


def variables(encoder: FullEncoder) -> Any:
    """As `Arrays.variables` has them."""
    table, found = encoder.table, Longs()
    for leaf in range(FIRST_LEAF, FIRST_LEAF + len(table.domains)):
        x: Pair = (0, 0)
        if is_boolean(table, leaf):
            x = ~encoder.literal(leaf), 0
        else:
            x = encoder.operand(leaf)
        push_long(found, x[0])
        push_long(found, x[1])
    return found.take().reshape(-1, 2)


def cheaper_literals(encoder: FullEncoder, cost: i32) -> list[int]:
    """For each condition in the cost, the literal that lowers it."""
    table = encoder.table
    return [
        encoder.literal(item_of(table, cost, place)) ^ (factor_of(table, cost, place) > 0)
        for place in range(n_items(table, cost))
        if is_boolean(table, item_of(table, cost, place))
    ]
