"""The pairs of 0..1 columns that no solution has together, and the clique cuts that they give.

An *item* is 2 * a column, plus 1 if it is negated.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hybrid_async.kernel.learner.implications import implications
from hybrid_async.kernel.linear.graphs import heavy_cliques
from hybrid_async.lowering.learner.arrays import FALSE, Table
from hybrid_async.lowering.learner.linear.build import Linear
from hybrid_async.strategies.relaxation.cuts import LEAST_EXCESS, TOLERANCE, Cut, of_items

MOST_PAIRS = 300_000
CLIQUE_BUDGET = 3_000_000  # of pairs looked at
PROBING_WORK = 3_000_000  # in a round
PAIR_WORK = 10  # to sort them


class Exclusions:
    """They are found by probing the items that the point uses, and again once the learner knows more."""

    def __init__(self, linear: Linear, learner: Any) -> None:
        self._learner, self._n_items = learner, 2 * len(linear.spans)
        # By literal. Under assumptions, the learner has more than the relaxation knows of.
        self._items = np.full(2 * learner.trail.n_planned, -1)
        self._items[: 2 * len(linear.literals)] = linear.items(np.arange(2 * len(linear.literals)))
        self._wanted = self._items > 1
        self._literals = np.full(self._n_items, -1)
        self._literals[self._items[self._wanted]] = np.flatnonzero(self._wanted)
        self._probed_at = np.full(self._n_items, -np.inf)  # the learner's conflicts
        self._arcs: Table = np.empty(0, np.int64)
        self._index()

    def cuts(self, point: Any) -> Iterator[Cut]:
        values = np.column_stack([point, 1 - point]).ravel()
        seeds = np.flatnonzero((values > TOLERANCE) & (values < 1 - TOLERANCE) & (self._literals >= 0))
        seeds = seeds[np.argsort(-values[seeds], kind="stable")]
        yield from self._probe(seeds[2 * self._probed_at[seeds] + 100 < self._learner.conflicts])
        for clique in heavy_cliques(
            self._starts, self._neighbours, values, seeds, 1 + LEAST_EXCESS, CLIQUE_BUDGET
        ):
            yield of_items(np.array(clique), 1)

    def _probe(self, items: Table) -> Iterator[Cut]:
        if not len(items) or len(self._arcs) > 2 * MOST_PAIRS:
            return
        pairs, count = implications(self._learner, self._literals[items], self._wanted, PROBING_WORK)
        self._probed_at[items[:count]], fails = self._learner.conflicts, pairs[:, 1] == FALSE
        for item in self._items[pairs[fails, 0]].tolist():
            yield of_items(np.array([item]), 0)
        a, b = (self._items[pairs[~fails][:MOST_PAIRS]] ^ [0, 1]).T
        a, b = a[a >> 1 != b >> 1], b[a >> 1 != b >> 1]
        arcs = np.sort(
            np.concatenate([self._arcs, a * self._n_items + b, b * self._n_items + a]), kind="stable"
        )
        self._arcs = arcs[np.diff(arcs, prepend=-1) > 0]
        self._learner.trail.work += PAIR_WORK * len(arcs)
        self._index()

    def _index(self) -> None:
        sources, targets = np.divmod(self._arcs, self._n_items)
        self._starts = np.searchsorted(sources, np.arange(self._n_items + 1)).astype(np.int64)
        self._neighbours = targets.astype(np.int32)
