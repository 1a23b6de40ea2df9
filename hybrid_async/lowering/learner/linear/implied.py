"""The rows that lookups, elements, products, circuits and resources imply."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.kernel.constraints.arithmetic import Operation
from hybrid_async.kernel.learner.constraints.arithmetic import Arithmetic
from hybrid_async.kernel.learner.constraints.circuit import NoSubtour
from hybrid_async.kernel.learner.constraints.cumulative import TimeTable
from hybrid_async.kernel.learner.constraints.element import Element
from hybrid_async.kernel.learner.constraints.no_overlap import EdgeFinding
from hybrid_async.kernel.learner.constraints.routes import NoLoop
from hybrid_async.lowering.learner.arrays import FALSE, TRUE, Arrays, Operand, Table, minus, plus
from hybrid_async.lowering.learner.linear.writer import Writer
from hybrid_async.lowering.rules import Rules

MOST_CELLS = 32  # of an element that gets a row for each
LONGEST_PATH = 200  # of precedences, from a task to the cost
MOST_THRESHOLDS = 5  # for each end of the windows of a resource
MOST_PAIRED = 300  # nodes of a circuit that gets a row for each two
NEAR = 2**40  # a difference with a larger constant is not followed
UNRELATED = -(2**62)

IMPLIED = Rules()  # (rows, the explainer's arguments)


class Implied:
    def __init__(self, writer: Writer, plan: Arrays) -> None:
        self.writer, self._plan = writer, plan
        self._lows: list[int] = (plan.bounds * np.array([1, -1], np.int64)).ravel().tolist()

    def write(self) -> None:
        for chosen, values, result in self._plan.lookups:
            self.writer.row([(literal, 1) for literal in chosen], [], 1, equation=True)
            least = min(values)
            literals = [(literal, value - least) for literal, value in zip(chosen, values, strict=True)]
            self.writer.row(literals, [(plus(result, -least), -1)], 0, equation=True)
        for kind, arguments, _ in self._plan.explainers:
            if kind in IMPLIED:
                IMPLIED[kind](self, *arguments)

    def lo(self, x: Operand) -> int:
        return self._lows[x[0]] + x[1]

    def hi(self, x: Operand) -> int:
        return x[1] - self._lows[x[0] ^ 1]

    @property
    def cost(self) -> Operand:
        return self._plan.cost

    def tail(self, x: Operand) -> int | None:
        """The most that the cost is known to exceed it by."""
        found = int(self._tails[x[0]])
        return None if found == UNRELATED else found + self.cost[1] - x[1]

    @cached_property
    def _tails(self) -> Table:
        """By view: longest paths to the cost's, by Bellman and Ford. Stopping early only makes them shorter."""
        edges = np.concatenate([self._plan.edges[self._plan.edges[:, 3] == 0, :3], self._differences()])
        edges = edges[np.abs(edges[:, 2]) < NEAR]
        sources, targets, weights = np.concatenate(
            [edges, np.column_stack([edges[:, 1::-1] ^ 1, edges[:, 2]])]
        ).T
        tails = np.full(len(self._lows), UNRELATED)
        tails[self.cost[0]] = 0
        for _ in range(LONGEST_PATH):
            better = (tails[targets] > UNRELATED) & (tails[targets] + weights > tails[sources])
            if not better.any():
                break
            np.maximum.at(tails, sources[better], tails[targets[better]] + weights[better])
        return tails

    def _differences(self) -> Table:
        """From each row that always holds and has at most three views, with its other items at their least."""
        heads, items, found = self._plan.row_heads, self._plan.row_items, []
        owners = np.repeat(np.arange(len(heads)), heads[:, 0])
        units = (items[:, 0] >= 0) & (items[:, 1] == 1) & (heads[owners, 2] == 0)
        owners, views = owners[units].tolist(), items[units, 0].tolist()
        for first, (owner, view) in enumerate(zip(owners, views, strict=True)):
            for second in range(first + 1, min(first + 3, len(owners))):
                if owners[second] == owner:
                    most = int(heads[owner, 1]) + self._lows[view] + self._lows[views[second]]
                    found += [(view, views[second] ^ 1, -most)] if abs(most) < NEAR else []
        return np.array(found, np.int64).reshape(-1, 3)


@IMPLIED.of(Element)
def _element(rows: Implied, result: Operand, chosen: Sequence[int], cells: Sequence[Operand]) -> None:
    """The result is at least the one cell that is chosen."""
    least = min(map(rows.lo, cells))
    lows = [(literal, rows.lo(cell) - least) for literal, cell in zip(chosen, cells, strict=True)]
    rows.writer.row(lows, [(plus(result, -least), -1)], 0)
    for literal, cell in zip(chosen, cells, strict=True) if len(cells) <= MOST_CELLS else ():
        rows.writer.row([], [(cell, 1), (result, -1)], 0, condition=literal, lazy=True)


@IMPLIED.of(Arithmetic)
def _product(rows: Implied, operation: int, operands: Sequence[Operand]) -> None:
    """McCormick's four planes: (±x - its least) * (±y - its least) >= 0."""
    x, y, result = operands
    for a, a_sign in ((x, 1), (minus(x), -1)) if operation == Operation.PRODUCT else ():
        for b, b_sign in ((y, 1), (minus(y), -1)):
            items = [(a, rows.lo(b)), (b, rows.lo(a)), (result, -a_sign * b_sign)]
            rows.writer.row([], items, rows.lo(a) * rows.lo(b), lazy=True)


@IMPLIED.of(NoSubtour, NoLoop)
def _no_turning_back(rows: Implied, nodes: Any, literals: Sequence[int]) -> None:
    """Two nodes do not follow each other, where neither is a depot and some third node is visited."""
    size = math.isqrt(len(literals))
    arcs, has_depot = np.reshape(np.array(literals, np.int32), (size, size)), isinstance(nodes, int)
    if size <= MOST_PAIRED and (has_depot or (arcs.diagonal() == FALSE).sum() > 2):
        ones, others = np.array(np.triu_indices(size - has_depot, 1)) + has_depot
        clauses = np.column_stack([arcs[ones, others] ^ 1, arcs[others, ones] ^ 1, np.full(len(ones), -1)])
        rows.writer.write_clauses(clauses[(clauses[:, :2] != TRUE).all(axis=1)].astype(np.int32).ravel())


@IMPLIED.of(TimeTable, EdgeFinding)
def _energy(rows: Implied, tasks: Sequence[Any], capacity: Operand = (0, 1)) -> None:
    """The areas of the tasks within a window fit in it. Its end is a time, or lies some way before the cost.

    The widest window of each kind is a row from the start, and the others are cuts.
    """
    height, starts = rows.hi(capacity), [rows.lo(start) for start, *_ in tasks]
    areas = [
        (present, max(0, rows.lo(length)) * max(0, rows.lo(demand)))
        for _, _, length, demand, present in tasks
    ]
    ends, tails = [rows.hi(end) for _, end, *_ in tasks], [rows.tail(end) for _, end, *_ in tasks]
    for first, (earliest, later) in enumerate(_thresholds(starts)):
        for second, (negated, within) in enumerate(_thresholds([-end for end in ends])):
            if (width := -negated - earliest) >= 0 and later & within:
                inside = [areas[task] for task in sorted(later & within)]
                rows.writer.row(inside, [(capacity, -width)], 0, lazy=bool(first or second))
                rows.writer.row(inside, [], height * width, lazy=bool(first or second))
        for second, (tail, within) in enumerate(_thresholds(tails)):
            if later & within:
                margin = min(
                    earliest + tail, rows.lo(rows.cost)
                )  # with no task present the row must hold too
                inside = [areas[task] for task in sorted(later & within)]
                rows.writer.row(inside, [(rows.cost, -height)], -height * margin, lazy=bool(first or second))


def _thresholds(values: Sequence[int | None]) -> list[tuple[int, set[int]]]:
    """A few of the values, from the least, each with the places of those that reach it."""
    distinct = sorted({each for each in values if each is not None})
    return [
        (least, {place for place, each in enumerate(values) if each is not None and each >= least})
        for least in distinct[:: 1 + len(distinct) // MOST_THRESHOLDS]
    ]
