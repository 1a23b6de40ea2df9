"""Gathers a learner's Booleans, integers and primitives. It knows nothing of terms."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from operator import itemgetter
from typing import Any

import numpy as np

from hybrid_async.lowering.learner.arrays import Arrays, Operand, Table
from hybrid_async.model.domain import LIMIT, Domain

TRUE, FALSE = 0, 1
ZERO: Operand = (0, 0)
LARGEST_PAIRED_GROUP = 4  # at-most-one is clauses up to this size

Edge = tuple[int, int, int]  # source, target, weight: target >= source + weight


def minus(x: Operand) -> Operand:
    return x[0] ^ 1, -x[1]


def plus(x: Operand, offset: int) -> Operand:
    return x[0], x[1] + offset


def edge_between(earlier: Operand, later: Operand) -> Edge:
    """earlier <= later, in the one of its two forms that sorts first."""
    weight = earlier[1] - later[1]
    return min((earlier[0], later[0], weight), (later[0] ^ 1, earlier[0] ^ 1, weight))


class Plan:
    def __init__(self) -> None:
        self.origin = -1  # the user's constraint being posted
        self.n_booleans = 1
        self.domains = [Domain([(0, 0)])]
        self.lows = [0, 0]  # by view
        self.conditions: dict[Edge, int] = {}  # a literal under which each edge has been posted
        self.on_machines: set[frozenset[int]] = set()  # the pairs of start views that a global keeps apart
        self._rungs: dict[tuple[int, int], int] = {}  # by even view and bound
        self._integers: dict[int, Operand] = {}  # of the Booleans that are rungs or are tied to one
        self._rung_booleans: set[int] = set()
        self._equalities: dict[tuple[int, int], int] = {}  # by integer and value
        self._rung_rows, self._equality_rows, self._clauses = array("q"), array("q"), array("i")
        self._edges, self._row_heads, self._row_items = array("q"), array("q"), array("q")
        self._group_sizes, self._group_members = array("q"), array("q")
        self._explainers: list[tuple[Any, tuple[Any, ...], int]] = []

    def new_literal(self, count: int = 1) -> int:
        """The first of so many, which are 2 apart."""
        self.n_booleans += count
        return 2 * (self.n_booleans - count)

    def new_integer(self, domain: Domain) -> Operand:
        if domain.size == 1:
            return 0, domain.lo
        view = len(self.lows)
        self.domains.append(domain)
        self.lows += domain.lo, -domain.hi
        for (_, end), (start, _) in pairwise(domain.intervals):
            self.clause([self._rung(view, end + 1) ^ 1, self._rung(view, start)])
        return view, 0

    def integer_of(self, literal: int) -> Operand:
        """1 where it holds, and 0 elsewhere."""
        if literal <= FALSE:
            return 0, 1 - literal
        boolean = literal >> 1
        if boolean not in self._integers:
            x = self._integers[boolean] = self.new_integer(Domain([(0, 1)]))
            if boolean in self._rung_booleans:
                self.equate(2 * boolean, self.at_least(x, 1))
            else:
                self._make_rung(boolean, x[0], 1)
        return plus(minus(self._integers[boolean]), 1) if literal & 1 else self._integers[boolean]

    def lo(self, x: Operand) -> int:
        return self.lows[x[0]] + x[1]

    def hi(self, x: Operand) -> int:
        return x[1] - self.lows[x[0] ^ 1]

    def size(self, x: Operand) -> int:
        return self.domains[x[0] >> 1].size

    def domain(self, x: Operand) -> Domain:
        domain = self.domains[x[0] >> 1]
        if x[0] & 1:
            return Domain((x[1] - hi, x[1] - lo) for lo, hi in domain.intervals)
        return domain.shifted(x[1]) if x[1] else domain

    def at_least(self, x: Operand, value: int) -> int:
        view, bound = x[0], value - x[1]
        if view & 1:
            return self.at_least((view ^ 1, 0), 1 - bound) ^ 1
        if not self.lows[view] < bound <= -self.lows[view + 1]:
            return TRUE if bound <= self.lows[view] else FALSE
        intervals = self.domains[view >> 1].intervals
        if len(intervals) > 1:
            bound = max(bound, intervals[bisect_left(intervals, bound, key=itemgetter(1))][0])
        return self._rung(view, bound)

    def at_most(self, x: Operand, value: int) -> int:
        return self.at_least(x, value + 1) ^ 1

    def equals(self, x: Operand, value: int) -> int:
        key = integer, own = x[0] >> 1, x[1] - value if x[0] & 1 else value - x[1]
        if (literal := self._equalities.get(key)) is not None:
            return literal
        if own not in self.domains[integer]:
            return FALSE
        above, below = self.at_least((2 * integer, 0), own), self.at_most((2 * integer, 0), own)
        if above == TRUE or below == TRUE:
            literal = above + below
        else:
            literal = self.new_literal()
            self._clauses.extend(
                (literal ^ 1, above, -1, literal ^ 1, below, -1, literal, above ^ 1, below ^ 1, -1)
            )
        self._equalities[key] = literal
        self._equality_rows.extend((integer, own, literal))
        return literal

    def conjunction(self, literals: Iterable[int]) -> int:
        """A literal that holds exactly where all of these do."""
        distinct = [each for each in dict.fromkeys(literals) if each != TRUE]
        if len(distinct) < 2 or FALSE in distinct:
            return FALSE if FALSE in distinct else sum(distinct)
        literal = self.new_literal()
        self.clause([literal, *[each ^ 1 for each in distinct]])
        for each in distinct:
            self.clause([literal ^ 1, each])
        return literal

    def clause(self, literals: Sequence[int]) -> None:
        """It may hold constants and repeats."""
        if TRUE not in literals:
            self._clauses.extend(literals)
            self._clauses.append(-2 - self.origin)

    def clauses(self, matrix: Table) -> None:
        """One a row."""
        ended = np.column_stack([matrix, np.full(len(matrix), -2 - self.origin)])
        self._clauses.frombytes(ended.astype(np.intc).tobytes())

    def equate(self, a: int, b: int) -> None:
        if a != b:
            self.clause([a ^ 1, b])
            self.clause([a, b ^ 1])

    def at_most_one(self, literals: Iterable[int]) -> None:
        members: dict[int, None] = {}
        for literal in literals:
            if literal in members:
                self.clause([literal ^ 1])
            members[literal] = None
        members.pop(FALSE, None)
        if len(members) <= LARGEST_PAIRED_GROUP:
            for a, b in combinations(members, 2):
                self.clause([a ^ 1, b ^ 1])
        elif TRUE in members:
            for literal in members.keys() - {TRUE}:
                self.clause([literal ^ 1])
        else:
            self._group_sizes.append(len(members))
            self._group_members.extend(members)

    def precedes(self, condition: int, earlier: Operand, later: Operand) -> None:
        """condition → earlier <= later."""
        if earlier[0] > 1 and later[0] > 1 and earlier[0] >> 1 != later[0] >> 1:
            edge = edge_between(earlier, later)
            if self.lo(earlier) <= self.hi(later) and abs(edge[2]) <= LIMIT:
                if condition != FALSE and self.hi(earlier) > self.lo(later):
                    self._edges.extend((*edge, condition, self.origin))
                    self.conditions[edge] = condition if self.conditions.get(edge) != TRUE else TRUE
                return
        self.row(condition, [], [(earlier, 1), (later, -1)], 0)

    def row(
        self,
        condition: int,
        literals: Iterable[tuple[int, int]],
        operands: Iterable[tuple[Operand, int]],
        limit: int,
    ) -> None:
        """condition → Σ weight * item <= limit, as the simplest primitive that says it."""
        weights: dict[int, int] = {}  # by even view, or by ~literal of a Boolean
        for literal, weight in literals:
            if literal & 1:
                limit, weight = limit - weight, -weight
            weights[~(literal & ~1)] = weights.get(~(literal & ~1), 0) + weight
        for (view, offset), weight in operands:
            limit -= weight * offset
            weights[view & ~1] = weights.get(view & ~1, 0) + (-weight if view & 1 else weight)
        weights.pop(0, None)
        slack, lows = limit - weights.pop(~TRUE, 0), self.lows
        items = []  # view or ~literal, positive weight, span
        for code, weight in weights.items():
            if weight < 0:
                code, weight = code ^ 1, -weight
                slack += weight * (code < 0)
            if weight and code < 0:
                items.append((code, weight, weight))
            elif weight:
                slack -= weight * lows[code]
                items.append((code, weight, weight * (-lows[code ^ 1] - lows[code])))
        self._post_row(condition, items, slack)

    def add(self, kind: Any, *arguments: Any) -> None:
        """Each learner will build `kind(trail, *arguments)`."""
        self._explainers.append((kind, arguments, self.origin))

    def finish(
        self, variables: Sequence[Operand], cost: Operand, wishes: tuple[list[int], list[int]], n_origins: int
    ) -> Arrays:
        def table(cells: Any, width: int) -> Table:
            return np.array(cells, np.int64).reshape(-1, width)

        rungs, equalities = table(self._rung_rows, 3), table(self._equality_rows, 3)
        return Arrays(
            n_booleans=self.n_booleans,
            n_origins=n_origins,
            bounds=table(self.lows, 2) * np.array([1, -1], np.int64),
            rungs=rungs[np.lexsort((rungs[:, 2], rungs[:, 1]))],
            equalities=equalities[np.lexsort((equalities[:, 1], equalities[:, 0]))],
            clauses=np.array(self._clauses, np.int32),
            edges=table(self._edges, 5),
            row_heads=table(self._row_heads, 4),
            row_items=table(self._row_items, 3),
            group_sizes=np.array(self._group_sizes, np.int64),
            group_members=np.array(self._group_members, np.int64),
            explainers=self._explainers,
            variables=table(variables, 2),
            cost=cost,
            wished_literals=wishes[0],
            wished_views=wishes[1],
        )

    def _rung(self, view: int, bound: int) -> int:
        if (literal := self._rungs.get((view, bound))) is None:
            literal = self.new_literal()
            self._make_rung(literal >> 1, view, bound)
        return literal

    def _make_rung(self, boolean: int, view: int, bound: int) -> None:
        self._rungs[view, bound] = 2 * boolean
        self._rung_booleans.add(boolean)
        self._rung_rows.extend((boolean, view, bound))

    def _post_row(self, condition: int, items: list[tuple[int, int, int]], slack: int) -> None:
        total = sum([span for _, _, span in items])
        if condition == FALSE or total <= slack:
            return
        if slack < 0:
            self.clause([condition ^ 1])
            return
        views = [item for item in items if item[0] >= 0]
        if not views:
            weights = sorted([weight for _, weight, _ in items])
            if total - weights[0] <= slack:
                self.clause([condition ^ 1, *[~code ^ 1 for code, _, _ in items]])
                return
            if condition == TRUE and weights[-1] <= slack < weights[0] + weights[1]:
                self.at_most_one([~code for code, _, _ in items])
                return
        elif len(items) == 1:
            view, weight, _ = items[0]
            self.clause([condition ^ 1, self.at_most((view, 0), self.lows[view] + slack // weight)])
            return
        elif len(items) == 2 == len(views) and items[0][1] == items[1][1]:
            (x, weight, _), (y, _, _) = items
            if abs(most := self.lows[x] + self.lows[y] + slack // weight) <= LIMIT:
                self.precedes(condition, (x, 0), (y ^ 1, most))
                return
        elif condition == TRUE and len(items) == len(views) + 1 <= 3:  # a big M, which is a condition
            code, weight, _ = min(items)
            self._post_row(TRUE, views, slack)
            self._post_row(~code, views, slack - weight)
            return
        self._row_heads.extend((len(items), slack, condition, self.origin))
        for item in items:
            self._row_items.extend(item)
