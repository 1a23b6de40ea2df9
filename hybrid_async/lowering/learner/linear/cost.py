"""The cost as a sum of parts, as far as rows define it."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hybrid_async.lowering.learner.arrays import Arrays
from hybrid_async.lowering.learner.linear.writer import Writer

MOST_EXPANSIONS = 2000


class CostSum(NamedTuple):
    """cost >= least + Σ weight * part, where a part is a literal, or a view less its least value."""

    least: int
    parts: dict[int, int]  # a positive weight, by view or ~literal


def cost_sum(plan: Arrays) -> CostSum:
    expansion = _Expansion(plan)
    view, offset = plan.cost
    lo, hi = plan.bounds[view >> 1].tolist()
    least, weights = offset + (-lo if view & 1 else lo), defaultdict(int, {view >> 1: -1 if view & 1 else 1})
    waiting = [view >> 1] if lo < hi else []
    while waiting and len(expansion.expanded) < MOST_EXPANSIONS:
        key = waiting.pop()
        if weights[key] and (found := expansion.of(key, weights[key] > 0)):
            constant, items = found
            weight = weights.pop(key)
            least += weight * constant
            for other, factor in items:
                weights[other] += weight * factor
            waiting += [other for other, _ in items if expansion.spans[other] > 1]
    parts = {}
    for key, weight in weights.items():
        least += min(weight, 0) * int(expansion.spans[key])
        if weight and expansion.spans[key]:
            code = 2 * key if key < len(plan.bounds) else ~(2 * (key - len(plan.bounds)))
            parts[code ^ (weight < 0)] = abs(weight)
    return CostSum(least, parts)


class _Expansion:
    def __init__(self, plan: Arrays) -> None:
        writer, always = Writer(plan), plan.row_heads[:, 2] == 0
        writer.write_rows(plan.row_heads[always], plan.row_items[np.repeat(always, plan.row_heads[:, 0])])
        writer.write_edges(plan.edges[plan.edges[:, 3] == 0])
        self._rows = rows = writer.finish()[0]
        self._ends, self._owners = np.cumsum(rows.sizes), np.repeat(np.arange(len(rows.sizes)), rows.sizes)
        self._order = np.argsort(rows.columns, kind="stable")
        self._sorted = rows.columns[self._order].astype(np.int64)
        self.spans = np.concatenate([np.diff(plan.bounds).ravel(), np.ones(plan.n_booleans, np.int64)])
        self.expanded: set[int] = set()

    def of(self, key: int, from_below: bool) -> tuple[int, list[tuple[int, int]]] | None:
        """A constant and weighted columns that the column is at least, or at most. It must lose nothing at the root."""
        rows, sign = self._rows, -1 if from_below else 1
        entries = self._order[slice(*np.searchsorted(self._sorted, [key, key + 1]))]
        is_equation = rows.equations[self._owners[entries]] > 0
        bounding = is_equation | (rows.weights[entries] * sign > 0)
        is_first, self.expanded = not self.expanded, self.expanded | {key}
        usable = (is_equation | (bounding & (bounding.sum() == 1))) & (np.abs(rows.weights[entries]) == 1)
        for entry in sorted(entries[usable].tolist(), key=lambda each: -rows.sizes[self._owners[each]]):
            row, own = self._owners[entry], int(rows.weights[entry])
            part = slice(self._ends[row] - rows.sizes[row], self._ends[row])
            others = rows.columns[part] != key
            columns, factors = rows.columns[part][others], -own * rows.weights[part][others]
            constant, extents = own * int(rows.limits[row]), factors * self.spans[columns]
            if from_below:
                is_tight = constant + np.minimum(extents, 0).sum() >= 0
            else:
                is_tight = constant + np.maximum(extents, 0).sum() <= self.spans[key]
            if (is_first or is_tight) and self.expanded.isdisjoint(columns.tolist()):
                return constant, list(zip(columns.tolist(), factors.tolist(), strict=True))
        return None
