"""What the terms show of each variable: whether a constraint defines it, how it moves the cost, and its degree."""

from collections.abc import Callable
from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64, magnitude, u8s
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, breathe, pop, push
from cython.cimports.hybrid_async.lowering.flat.builder import EQUAL, POLL_MASK
from cython.cimports.hybrid_async.lowering.terms.normalise import Normaliser
from cython.cimports.hybrid_async.lowering.terms.table import (
    DISJUNCTION,
    FIRST_LEAF,
    IS_ZERO,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    Table,
    argument,
    arity,
    factor_of,
    item_of,
    kind_of,
    least,
    most,
    n_items,
)

from hybrid_async.lowering.terms.term import OutOfRange

ON_PATH = cython.declare(i32, 1)
FINISHED = cython.declare(i32, 2)


class Definitions(NamedTuple):
    variables: Any  # in the order that they were found
    origins: Any  # the place of the constraint that defines each
    terms: Any  # by variable, or -1


def definitions(normaliser: Normaliser, conditions: Any, origins: Any, derived: Any) -> Definitions:
    """From the nodes of hard conditions: `x == expression`, or an equation solved for a `derived` variable."""
    terms = np.full(len(derived), -1, np.int32)
    found: i32s = cython.cast(i32s, array_data(terms))
    nodes: i32s = cython.cast(i32s, array_data(conditions))
    flags: u8s = cython.cast(u8s, array_data(derived))
    variables, places = Ints(), Ints()
    for place in range(cython.cast(i64, len(conditions))):
        if nodes[place] >= 0 and normaliser.operators[nodes[place]] == EQUAL:
            var: i32 = define_by(normaliser, nodes[place], found, flags)
            if var >= 0:
                push(variables, var)
                push(places, place)
        breathe(place)
    break_cycles(normaliser.table, found, variables.at, variables.size)
    listed = variables.take()
    kept = terms[listed] >= 0
    return Definitions(listed[kept], origins[places.take()[kept]], terms)


def define_by(normaliser: Normaliser, equation: i32, found: i32s, derived: u8s) -> i32:
    """The variable that it gives a definition, or -1."""
    table, first = normaliser.table, normaliser.starts[equation]
    later: i32 = normaliser.arguments[first + 1] < normaliser.arguments[first]  # the last variable goes first
    var: i32
    term: i32
    try:
        for side in range(2):
            var = ~normaliser.arguments[first + (side ^ later)]
            if (
                var >= 0
                and found[var] < 0
                and least(table, FIRST_LEAF + var) != most(table, FIRST_LEAF + var)
            ):
                term = normaliser.term(normaliser.arguments[first + 1 - (side ^ later)])
                if least(table, term) != most(table, term):
                    found[var] = term
                    return var
        if kind_of(table, normaliser.results[equation]) != IS_ZERO:
            return -1
        form: i32 = argument(table, normaliser.results[equation], 0)
        for place in range(n_items(table, form) if n_items(table, form) > 1 else 0):
            item, weight = item_of(table, form, place), factor_of(table, form, place)
            var = item - FIRST_LEAF
            if kind_of(table, item) == LEAF and magnitude(weight) == 1 and derived[var] and found[var] < 0:
                found[var] = normaliser.algebra.exact_linear([(item, 1), (form, -weight)], 0)
                return var
    except OutOfRange:
        pass
    return -1


def break_cycles(table: Table, found: i32s, variables: i32s, n_variables: i32) -> cython.int:
    """Depth first through terms and definitions; a definition that leads back onto the path is dropped."""
    states, path, places = Ints(), Ints(), Ints()
    states.fill_to(table.size if n_variables else 0, 0)
    for index in range(n_variables):
        breathe(index)
        following: i32 = FIRST_LEAF + variables[index]
        while True:
            if states.at[following] == ON_PATH:
                while kind_of(table, path.at[path.size - 1]) != LEAF:
                    states.at[pop(path)] = 0
                found[path.at[path.size - 1] - FIRST_LEAF] = -1
                places.size = path.size
            elif not states.at[following]:
                states.at[following] = ON_PATH
                push(path, following)
                push(places, 0)
            following = -1
            while path.size and following < 0:
                term, place = path.at[path.size - 1], places.at[path.size - 1]
                places.at[path.size - 1] += 1
                if kind_of(table, term) == LEAF:
                    following = -1 if place else found[term - FIRST_LEAF]
                elif place < arity(table, term):
                    following = argument(table, term, place)
                if following < 0:
                    states.at[pop(path)] = FINISHED
                    places.size -= 1
            if following < 0:
                break
    return 0


def better_when_larger(table: Table, cost: i32, defined: Definitions) -> Any:
    """The variables whose increase lowers the cost, as far as sums and definitions show."""
    found: i32s = cython.cast(i32s, array_data(defined.terms))
    larger, seen, stack = (
        Ints(),
        Ints(),
        Ints(),
    )  # on the stack: 2 * term, and 1 more if the cost falls with it
    seen.fill_to(table.size, False)
    push(stack, 2 * cost)
    while stack.size:
        code: i32 = pop(stack)
        term, falls, kind = code >> 1, code & 1, kind_of(table, code >> 1)
        if seen.at[term]:
            continue
        seen.at[term] = True
        if kind == LEAF:
            if falls:
                push(larger, term - FIRST_LEAF)
            if found[term - FIRST_LEAF] >= 0:
                push(stack, 2 * found[term - FIRST_LEAF] + falls)
        elif kind in (LINEAR, NEGATION, DISJUNCTION) or (kind == OTHER and table.class_of(term).increasing):
            for place in range(arity(table, term)):
                push(stack, 2 * argument(table, term, place) + (falls ^ (factor_of(table, term, place) < 0)))
    return np.sort(larger.take())


def degrees(table: Table, conditions: Any, poll: Callable[[], None]) -> Any:
    """For each variable, the number of these conditions that it appears in."""
    counts, last_seen, stack = Ints(), Ints(), Ints()
    counts.fill_to(len(table.domains), 0)
    last_seen.fill_to(table.size, -1)
    terms: i32s = cython.cast(i32s, array_data(conditions))
    n_steps: i64 = 0
    for index in range(cython.cast(i64, len(conditions))):
        push(stack, terms[index])
        while stack.size:
            term: i32 = pop(stack)
            n_steps += 1
            if not n_steps & POLL_MASK:
                poll()
            if last_seen.at[term] != index:
                last_seen.at[term] = index
                if kind_of(table, term) == LEAF:
                    counts.at[term - FIRST_LEAF] += 1
                for place in range(arity(table, term)):
                    push(stack, argument(table, term, place))
    return counts.take()
