"""Gathers a learner's primitives: edges, rows, at-most-ones and explainers. It knows nothing of terms."""

from collections.abc import Iterable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import LIMIT, f64, i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, push, push_long
from cython.cimports.hybrid_async.lowering.learner.literals import ALWAYS_FALSE, ALWAYS_TRUE, Literals, Pair
from cython.cimports.hybrid_async.lowering.learner.plan import Edge, Item
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.libc.math import fabs

from hybrid_async.lowering.learner.arrays import Arrays, Operand

LARGEST_PAIRED_GROUP = 4  # at-most-one is clauses up to this size


class Plan(Literals):
    def __init__(self) -> None:
        Literals.__init__(self)
        self.conditions, self.on_machines, self.explainers = PairMap(), PairMap(), []
        self.edges, self.row_heads, self.row_items = Longs(), Longs(), Longs()
        self.group_sizes, self.group_members, self.group_origins = Longs(), Longs(), Longs()
        self.lookups = []
        self.sum, self.items, self.scratch = Tally(), Longs(), Ints()

    def at_most_one(self, literals: Iterable[int]) -> None:
        members: dict = {}
        literal: i32
        for literal in literals:
            if literal in members:
                self.short_clause(literal ^ 1)
            members[literal] = None
        members.pop(ALWAYS_FALSE, None)
        listed: list = list(members)
        if ALWAYS_TRUE in members:
            for literal in listed:
                self.short_clause(literal ^ (literal != ALWAYS_TRUE))
        elif len(listed) <= LARGEST_PAIRED_GROUP:
            for first in range(len(listed)):
                for second in range(first + 1, len(listed)):
                    self.short_clause(listed[first] ^ 1, listed[second] ^ 1)
        else:
            push_long(self.group_sizes, len(listed))
            push_long(self.group_origins, self.origin)
            for literal in listed:
                push_long(self.group_members, literal)

    def edge_between(self, earlier: Pair, later: Pair, edge: cython.pointer[Edge]) -> cython.bint:
        """earlier <= later, in the one of its two forms that sorts first. False if its weight is too large."""
        if (
            fabs(cython.cast(f64, earlier[1]) - later[1]) > 1.5 * LIMIT
            or magnitude(earlier[1] - later[1]) > LIMIT
        ):
            return False
        if earlier[0] <= later[0] ^ 1:
            edge[0] = Edge(earlier[0], later[0], earlier[1] - later[1])
        else:
            edge[0] = Edge(later[0] ^ 1, earlier[0] ^ 1, earlier[1] - later[1])
        return True

    def condition_of(self, earlier: Pair, later: Pair) -> i32:
        """A literal that implies earlier <= later, or -1 if there is none yet."""
        edge: Edge = Edge(0, 0, 0)
        if self.hi(earlier) <= self.lo(later):
            return ALWAYS_TRUE
        if not self.edge_between(earlier, later, cython.address(edge)):
            return -1
        return self.conditions.get(edge.source << 32 | edge.target, edge.weight, -1)

    def precedes(self, condition: i32, earlier: Pair, later: Pair) -> cython.int:
        """condition → earlier <= later."""
        edge: Edge = Edge(0, 0, 0)
        if condition == ALWAYS_FALSE or self.hi(earlier) <= self.lo(later):
            return 0
        joins_two: cython.bint = earlier[0] > 1 and later[0] > 1 and earlier[0] >> 1 != later[0] >> 1
        if (
            joins_two
            and self.lo(earlier) <= self.hi(later)
            and self.edge_between(earlier, later, cython.address(edge))
        ):
            push_long(self.edges, edge.source)
            push_long(self.edges, edge.target)
            push_long(self.edges, edge.weight)
            push_long(self.edges, condition)
            push_long(self.edges, self.origin)
            if self.condition_of(earlier, later) != ALWAYS_TRUE:
                self.conditions.put(edge.source << 32 | edge.target, edge.weight, condition)
            return 0
        self.sum.clear(0)
        self.add_operand(earlier, 1)
        self.add_operand(later, -1)
        return self.end_row(condition)

    def order_literal(self, a: Pair, b: Pair, c: Pair, d: Pair) -> i32:
        """Post that a <= b where the literal holds, and c <= d elsewhere. A pair that comes again has the same."""
        known, opposite = self.condition_of(a, b), self.condition_of(c, d)
        if known == ALWAYS_TRUE or opposite == ALWAYS_TRUE:
            return ALWAYS_TRUE if known == ALWAYS_TRUE else ALWAYS_FALSE
        if known < 0 or opposite != known ^ 1:
            known = self.new_literal()
            self.precedes(known, a, b)
            self.precedes(known ^ 1, c, d)
        return known

    def precedence_literal(self, earlier: Pair, later: Pair) -> int:
        """A new literal that implies earlier <= later, or a constant where that is decided."""
        if self.condition_of(earlier, later) == ALWAYS_TRUE:
            return ALWAYS_TRUE
        if self.lo(earlier) > self.hi(later):
            return ALWAYS_FALSE
        literal: i32 = self.new_literal()
        self.precedes(literal, earlier, later)
        return literal

    def note_on_machine(self, a: i64, b: i64) -> None:
        self.on_machines.put(min(a, b), max(a, b), True)

    def exclusions(self, longest: i64) -> dict[tuple[int, int], int]:
        """For two views that no global constraint keeps apart, though a literal orders them: the first's delay."""
        delays, found = PairMap(), {}
        for place in range(self.conditions.size):
            known = self.conditions.pairings[place]
            a, b = known.first >> 32, known.first & 0x7FFFFFFF
            a, b = (b ^ 1, a ^ 1) if a & 1 else (a, b)
            if (
                not (a | b) & 1
                and 0 < known.second < longest
                and not self.on_machines.get(min(a, b), max(a, b), False)
            ):
                delays.put(a << 32 | b, known.value, known.second)
        for place in range(delays.size):
            known = delays.pairings[place]
            a, b = known.first >> 32, known.first & 0x7FFFFFFF
            if delays.get(b << 32 | a, known.second ^ 1, 0):
                found[a, b] = known.value
        return found

    def row(
        self,
        condition: i32,
        literals: Iterable[tuple[int, int]],
        operands: Iterable[tuple[Operand, int]],
        limit: i64,
    ) -> None:
        """condition → Σ weight * item <= limit. Every part of it, with the limit, fits in 64 bits."""
        self.sum.clear(-limit)
        for literal, weight in literals:
            self.add_literal(literal, weight)
        for x, weight in operands:
            self.add_operand(x, weight)
        self.end_row(condition)

    def add_literal(self, literal: i32, weight: i64) -> cython.int:
        self.sum.constant += weight * ((literal & 1) ^ (literal <= ALWAYS_FALSE))
        return self.sum.add(literal | 1, -weight if literal & 1 else weight) if literal > ALWAYS_FALSE else 0

    def add_operand(self, x: Pair, weight: i64) -> cython.int:
        self.sum.constant += weight * (self.hi(x) if x[0] & 1 else self.lo(x))
        return self.sum.add(x[0] & ~1, -weight if x[0] & 1 else weight) if x[0] > 1 else 0

    def end_row(self, condition: i32) -> cython.int:
        """condition → the sum is at most 0."""
        total, slack = self.sum, -self.sum.constant
        total.drop_zeros()
        self.items.size = 0
        for place in range(total.items.size):
            key, weight = total.items.at[place], total.weights.at[place]
            span: i64 = magnitude(weight) * (1 if key & 1 else -self.lows.at[key + 1] - self.lows.at[key])
            slack += span if weight < 0 else 0
            push_long(self.items, ~((key - 1) ^ (weight < 0)) if key & 1 else key ^ (weight < 0))
            push_long(self.items, magnitude(weight))
            push_long(self.items, span)
        return self.post_row(
            condition, cython.cast(cython.pointer[Item], self.items.at), total.items.size, slack
        )

    def post_row(self, condition: i32, items: cython.pointer[Item], size: i64, slack: i64) -> cython.int:
        """As the simplest primitive that says it."""
        if slack < 0:
            return self.short_clause(condition ^ 1)
        excess: i64 = -slack
        for place in range(size):
            excess += items[place].span
        if (
            condition == ALWAYS_FALSE
            or excess <= 0
            or self.post_simpler(condition, items, size, slack, excess)
        ):
            return 0
        push_long(self.row_heads, size)
        push_long(self.row_heads, slack)
        push_long(self.row_heads, condition)
        push_long(self.row_heads, self.origin)
        for place in range(size):
            push_long(self.row_items, items[place].code)
            push_long(self.row_items, items[place].weight)
            push_long(self.row_items, items[place].span)
        return 0

    def post_simpler(
        self, condition: i32, items: cython.pointer[Item], size: i64, slack: i64, excess: i64
    ) -> cython.bint:
        views = cython.declare(Item[2])
        flag: Item = Item(0, 0, 0)
        n_views: i64 = 0
        lightest, second, heaviest = LIMIT - 1 + LIMIT, LIMIT - 1 + LIMIT, cython.cast(i64, 0)
        self.scratch.size = 0
        for place in range(size):
            item: Item = items[place]
            if item.code >= 0:
                views[n_views & 1] = item
                n_views += 1
            else:
                flag = item
                push(self.scratch, ~item.code ^ 1)
            lightest, second = min(lightest, item.weight), min(second, max(lightest, item.weight))
            heaviest = max(heaviest, item.weight)
        if not n_views and lightest >= excess:
            push(self.scratch, condition ^ 1)
            self.add_clause(self.scratch.at, self.scratch.size)
        elif not n_views and condition == ALWAYS_TRUE and heaviest <= slack and slack - lightest < second:
            self.at_most_one([~items[place].code for place in range(size)])
        elif size == 1:
            view: i64 = views[0].code
            self.short_clause(
                condition ^ 1, self.at_most((view, 0), self.lows.at[view] + slack // views[0].weight)
            )
        elif size == 2 == n_views and lightest == heaviest:
            most: i64 = self.lows.at[views[0].code] + self.lows.at[views[1].code] + slack // lightest
            if magnitude(most) > LIMIT:
                return False
            self.precedes(condition, (views[0].code, 0), (views[1].code ^ 1, most))
        elif (
            n_views and condition == ALWAYS_TRUE and size == n_views + 1 <= 3
        ):  # a big M, which is a condition
            self.post_row(ALWAYS_TRUE, views, n_views, slack)
            self.post_row(~flag.code, views, n_views, slack - flag.weight)
        else:
            return False
        return True

    def add(self, kind: Any, *arguments: Any) -> None:
        """Each learner will build `kind(trail, *arguments)`."""
        self.explainers.append((kind, arguments, self.origin))

    def finish(self, variables: Any, cost: Operand, wishes: tuple[Any, Any], n_origins: int) -> Arrays:
        rungs, equalities = self.rungs.table(), self.equalities.table()
        rungs = np.column_stack([rungs[:, 2] >> 1, rungs[:, :2]])
        bounds = self.lows.take().reshape(-1, 2) * np.array([1, -1], np.int64)
        n_values = bounds[:, 1] - bounds[:, 0] + 1
        n_values[list(self.holed)] = [domain.size for domain in self.holed.values()]
        return Arrays(
            n_booleans=self.n_booleans,
            n_origins=n_origins,
            bounds=bounds,
            n_values=n_values,
            rungs=rungs[np.lexsort((rungs[:, 2], rungs[:, 1]))],
            equalities=equalities[np.lexsort((equalities[:, 1], equalities[:, 0]))],
            clauses=self.words.take(),
            edges=self.edges.take().reshape(-1, 5),
            row_heads=self.row_heads.take().reshape(-1, 4),
            row_items=self.row_items.take().reshape(-1, 3),
            group_sizes=self.group_sizes.take(),
            group_members=self.group_members.take(),
            group_origins=self.group_origins.take(),
            explainers=self.explainers,
            lookups=self.lookups,
            linear_clauses=self.linear_clauses.take().reshape(-1, 2),
            variables=variables,
            cost=cost,
            wished_literals=wishes[0],
            wished_views=wishes[1],
        )
