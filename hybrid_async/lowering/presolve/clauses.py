"""Disjunctions among the facts: repeated and subsumed ones go, and pairs that form a clique become an at-most-one."""

import cython
from cython.cimports.hybrid_async.kernel.machine import i32, i64, u64
from cython.cimports.hybrid_async.kernel.vectors import Ints, PairMap, breathe, mixed, push
from cython.cimports.hybrid_async.lowering.presolve.facts import Facts
from cython.cimports.hybrid_async.lowering.terms.algebra import Algebra, Tally
from cython.cimports.hybrid_async.lowering.terms.table import DISJUNCTION, Table, argument, arity, kind_of

from hybrid_async.lowering.cliques import cliques

LONGEST_SUBSUMED = cython.declare(i32, 6)  # each pair of its conditions is looked up
SMALLEST_CLIQUE = 5  # a smaller at-most-one is posted as its pairs anyway


def clause_at(facts: Facts, place: i64) -> i32:
    code: i32 = facts.codes.at[place]
    return code >> 1 if code >= 0 and kind_of(facts.table, code >> 1) == DISJUNCTION else -1


def are_alike(table: Table, one: i32, other: i32, scratch: Tally) -> cython.bint:
    """For two of one length."""
    scratch.clear(0)
    for place in range(arity(table, one)):
        scratch.add(argument(table, one, place), 1)
        scratch.add(argument(table, other, place), 1)
    return scratch.items.size == arity(table, one)


def drop_subsumed(facts: Facts) -> None:
    """Those that have the conditions of an earlier one in another order, or the two of a pair and more."""
    table, pairs, longer, scratch = facts.table, PairMap(), PairMap(), Tally()
    for place in range(facts.codes.size):
        breathe(place)
        clause: i32 = clause_at(facts, place)
        if clause >= 0 and arity(table, clause) == 2:
            a, b = argument(table, clause, 0), argument(table, clause, 1)
            if pairs.get(min(a, b), max(a, b), False):
                facts.drop(place)
            pairs.put(min(a, b), max(a, b), True)
    for place in range(facts.codes.size):
        breathe(place)
        clause = clause_at(facts, place)
        if clause < 0 or arity(table, clause) == 2:
            continue
        size: i32 = arity(table, clause)
        code: u64 = 0
        is_subsumed: cython.bint = False
        for first in range(size):
            a = argument(table, clause, first)
            code += mixed(mixed(0, a), 1)
            for second in range(first if pairs.size and size <= LONGEST_SUBSUMED else 0):
                b = argument(table, clause, second)
                is_subsumed = is_subsumed or pairs.get(min(a, b), max(a, b), False)
        earlier: i32 = longer.get(code >> 1, size, -1)
        if is_subsumed or (earlier >= 0 and are_alike(table, earlier, clause, scratch)):
            facts.drop(place)
        else:
            longer.put(code >> 1, size, clause)


def merge_cliques(facts: Facts, algebra: Algebra) -> None:
    """Where of each two of some literals one holds, at most one of them all is false."""
    table, edges, places = facts.table, Ints(), PairMap()
    a: i32
    b: i32
    for place in range(facts.codes.size):
        breathe(place)
        clause: i32 = clause_at(facts, place)
        if clause >= 0 and arity(table, clause) == 2:
            a, b = argument(table, clause, 0), argument(table, clause, 1)
            if table.is_literal(a) and table.is_literal(b):
                push(edges, a)
                push(edges, b)
                places.put(min(a, b), max(a, b), place)
    for clique in cliques(edges.take().reshape(-1, 2), SMALLEST_CLIQUE):
        origin: i32 = -1
        algebra.begin(len(clique) - 1)
        for a in clique:
            algebra.add(a, -1)
            for b in clique:
                place = places.get(a, b, -1)
                if place >= 0:
                    origin = facts.origins.at[place]
                    if facts.codes.at[place] >= 0:
                        facts.drop(place)
        facts.add(algebra.at_most_zero(), True, origin)
