"""Which of a learner's integers and Booleans share a constraint.

A *node* is an integer, then a Boolean, then a constraint. A literal that speaks of one integer counts as that integer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from hybrid_async.kernel.learner.constraints.arithmetic import Arithmetic
from hybrid_async.kernel.learner.constraints.cumulative import TimeTable
from hybrid_async.kernel.learner.constraints.element import Element
from hybrid_async.kernel.learner.constraints.minimum import Minimum
from hybrid_async.kernel.learner.constraints.no_overlap import EdgeFinding
from hybrid_async.lowering.learner.arrays import Arrays, Table

MOST_LINKS = 600_000  # from each kind of primitive; past this, constraints are left out evenly


class ConstraintGraph:
    def __init__(self, plan: Arrays) -> None:
        self.n_variables = len(plan.bounds) + plan.n_booleans  # the nodes before the constraints
        self._of_boolean = np.arange(len(plan.bounds), self.n_variables)
        self._of_boolean[plan.equalities[:, 2] >> 1] = plan.equalities[:, 0]
        self._of_boolean[plan.rungs[:, 0]] = plan.rungs[:, 1] >> 1
        self._of_boolean[0] = 0
        self.tasks = [
            task for kind, each, _ in plan.explainers if kind in (TimeTable, EdgeFinding) for task in each[0]
        ]
        sources, targets, self.size = [], [], self.n_variables
        for sizes, codes in self._constraints(plan):
            owners = np.repeat(np.arange(len(sizes)), sizes)
            kept = owners % (1 + len(codes) // MOST_LINKS) == 0
            pairs = np.sort(owners[kept] * self.n_variables + self.nodes(codes[kept]))
            owners, nodes = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], self.n_variables)
            owners, nodes = owners[nodes > 0], nodes[nodes > 0]
            joins = np.bincount(owners)[owners] > 1
            owners = self.size + np.cumsum(np.diff(owners[joins], prepend=-1) > 0) - 1
            sources += [owners, nodes[joins]]
            targets += [nodes[joins], owners]
            self.size = int(owners.max(initial=self.size - 1)) + 1
        joined = np.concatenate(sources)
        self.starts = np.append(0, np.bincount(joined, minlength=self.size).cumsum()).astype(np.int32)
        self.links = np.concatenate(targets)[np.argsort(joined, kind="stable")].astype(np.int32)

    def nodes(self, codes: Any) -> Table:
        """Of views, or ~literals. A constant's is 0."""
        given: Table = np.asarray(codes, np.int64)
        return np.where(given >= 0, given >> 1, self._of_boolean[np.maximum(~given, 0) >> 1])

    def nearest(self, seeds: Table, most_hops: int, widest: int) -> Table:
        """By variable: the place of the nearest seed, through constraints of at most `widest` variables, or -1."""
        found, degrees = np.full(self.size, -1), np.diff(self.starts)
        found[seeds] = np.arange(len(seeds))
        sources = np.repeat(np.arange(self.size), degrees)
        is_open = (sources < self.n_variables) | (degrees[sources] <= widest)
        order = np.argsort(-degrees[sources[is_open]], kind="stable")  # the last to write is the smallest
        sources, targets = sources[is_open][order], self.links[is_open][order]
        for _ in range(2 * most_hops):
            spreads = (found[sources] >= 0) & (found[targets] < 0)
            found[targets[spreads]] = found[sources[spreads]]
        return found[: self.n_variables]

    def _constraints(self, plan: Arrays) -> Iterator[tuple[Any, Any]]:
        """Each batch has their sizes, and their views and ~literals."""
        ends = np.flatnonzero(plan.clauses < 0)
        yield np.diff(ends, prepend=-1) - 1, ~plan.clauses[plan.clauses >= 0]
        sizes = plan.row_heads[:, 0]
        yield sizes + 1, np.insert(plan.row_items[:, 0], np.cumsum(sizes), ~plan.row_heads[:, 2])
        yield np.full(len(plan.edges), 3), np.column_stack([plan.edges[:, :2], ~plan.edges[:, 3]]).ravel()
        yield plan.group_sizes, ~plan.group_members
        lists = [[*(x[0] for x in task[:4]), ~task[4]] for task in self.tasks]
        lists += [_codes(kind, arguments) for kind, arguments, _ in plan.explainers]
        yield (
            np.array(list(map(len, lists)), np.int64),
            np.array([code for each in lists for code in each], np.int64),
        )


def _codes(kind: Any, arguments: Sequence[Any]) -> list[int]:
    """The other explainers come with clauses or groups that link the same variables."""
    if kind is Element:
        return [arguments[0][0], *(~literal for literal in arguments[1]), *(x[0] for x in arguments[2])]
    if kind is Minimum:
        return [arguments[0][0], *(x[0] for x in arguments[1])]
    if kind is Arithmetic:
        return [x[0] for x in arguments[1]]
    return [task[0][0] for task in arguments[0]] if kind is TimeTable else []
