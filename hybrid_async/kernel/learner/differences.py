"""All the constraints `condition → target >= source + weight`, as one graph.

A bound that rises is pushed along the edges whose conditions hold, and denies the condition of an edge that no
longer fits. The events of one level are Bellman and Ford's tree, so `propagation` finds a positive cycle in them.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.differences import Edge
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer, filed
from cython.cimports.hybrid_async.kernel.learner.trail import (
    NONE,
    Trail,
    because,
    because_view,
    event_of,
    imply,
    view_before,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import array_data


class Differences(Explainer):
    def __init__(self, trail: Trail, table: Any) -> None:
        """A row of the table is a source, a target, a weight, a condition and an origin."""
        Explainer.__init__(self, trail)
        both = np.concatenate([table, np.column_stack([table[:, 1::-1] ^ 1, table[:, 2:]])])
        both = np.ascontiguousarray(both[both[:, 0].argsort(kind="stable")])
        self.edges = cython.cast(cython.pointer[Edge], self.allocate(len(both), cython.sizeof(Edge)))
        row: i64s = cython.cast(i64s, array_data(both))
        for index in range(cython.cast(i64, len(both))):
            self.edges[index] = Edge(row[2], row[0], row[1], row[3], row[4])
            row += 5
        self.starts = self.copy_i32(both[:, 0].searchsorted(np.arange(2 * trail.n_integers + 1)))
        self.by_condition = filed(self, both[:, 3], np.arange(len(both)), 2 * trail.n_planned)

    def on_bound(self, view: i32) -> cython.bint:
        views, truth = self.trail.views, self.trail.truth
        bound: i64 = views[view].lo
        self.trail.work += self.starts[view + 1] - self.starts[view]
        for index in range(self.starts[view], self.starts[view + 1]):
            edge = self.edges + index
            if truth[edge.condition] > 0:
                if bound + edge.weight > views[edge.target].lo and not self.trail.lift(
                    edge.target, bound + edge.weight, NONE, self.cause, index
                ):
                    return False
            elif (
                not truth[edge.condition]
                and bound + edge.weight > -views[edge.target ^ 1].lo
                and not imply(self.trail, edge.condition ^ 1, self.cause, index)
            ):
                return False
        return True

    def on_literal(self, literal: i32) -> cython.bint:
        views = self.trail.views
        for place in range(self.by_condition.starts[literal], self.by_condition.starts[literal + 1]):
            index: i32 = self.by_condition.items[place]
            edge = self.edges + index
            bound: i64 = views[edge.source].lo + edge.weight
            self.trail.work += 3
            if bound > views[edge.target].lo and not self.trail.lift(
                edge.target, bound, NONE, self.cause, index
            ):
                return False
        return True

    def explain(self, event: i32, bound: i64) -> None:
        edge = self.edges + self.trail.events[event].detail
        if self.trail.events[event].literal == NONE:
            because(self.trail, edge.condition)
            because_view(self.trail, edge.source, bound - edge.weight)
            return
        # The edge does not fit by more than is needed. Each end gives up half of that, or what the other cannot.
        least: i64 = view_before(self.trail, edge.source, event)
        most: i64 = -view_before(self.trail, edge.target ^ 1, event)
        spare: i64 = least + edge.weight - most - 1
        given: i64 = max(spare >> 1, spare - (-self.trail.root_lo[edge.target ^ 1] - most))
        if spare >= least - self.trail.root_lo[edge.source]:
            given = least - self.trail.root_lo[edge.source]
        because_view(self.trail, edge.source, least - given)
        because_view(
            self.trail,
            edge.target ^ 1,
            -most - min(spare - given, -self.trail.root_lo[edge.target ^ 1] - most),
        )

    def link(self, event: i32) -> i32:
        edge = self.edges + self.trail.events[event].detail
        because(self.trail, edge.condition)
        return event_of(self.trail, edge.source, self.trail.events[event].bound - edge.weight)

    def origin_of(self, event: i32) -> i32:
        return self.edges[self.trail.events[event].detail].origin
