"""Which of the user's constraints a learner's event or time is due to.

Clauses, edges, rows and groups run in bulk. Time spent there goes to one of those that were read, drawn at random.
"""

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.learner.clauses import ClauseStore, Watch, clause_at
from cython.cimports.hybrid_async.kernel.learner.differences import Differences
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.groups import Groups
from cython.cimports.hybrid_async.kernel.learner.rows import Rows
from cython.cimports.hybrid_async.kernel.learner.trail import (
    BY_CLAUSE,
    FIRST_EXPLAINER,
    IMPLIED,
    NONE,
    Events,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN, Meter, is_due


class Attribution:
    def __init__(
        self, meter: Meter, clauses: ClauseStore, differences: Differences, rows: Rows, groups: Groups
    ) -> None:
        self.meter, self.trail, self.clauses = meter, clauses.trail, clauses
        self.differences, self.rows, self.groups = differences, rows, groups

    def origin_of(self, number: i32) -> i32:
        """Of an event, or of the failed step just past the last."""
        event: Events = self.trail.events + number
        if event.cause >= FIRST_EXPLAINER:
            return cython.cast(Explainer, self.explainers[event.cause]).origin_of(number)
        if event.cause == BY_CLAUSE:
            return self.origin_of_clause(event.detail)
        if event.cause == IMPLIED and event.literal != NONE:
            return self.origin_of_pair(event.detail, event.literal)
        return NO_ORIGIN

    def origin_of_clause(self, place: i32) -> i32:
        """The model's clauses that have none only tie a variable's literals together."""
        origin: i32 = clause_at(self.clauses, place).glue
        return origin if place < self.clauses.first_learnt and origin >= 0 else NO_ORIGIN

    def origin_of_pair(self, premise: i32, implied: i32) -> i32:
        groups = self.groups.by_member
        if premise < 2 * self.trail.n_planned:
            for place in range(groups.starts[premise], groups.starts[premise + 1]):
                group: i32 = groups.items[place]
                for index in range(self.groups.starts[group], self.groups.starts[group + 1]):
                    if self.groups.members[index] == implied ^ 1:
                        return self.groups.origins[group] if self.groups.origins[group] >= 0 else NO_ORIGIN
        watches = self.clauses.watches + premise
        for index in range(watches.size):
            if watches.items[index].place < 0 and watches.items[index].blocker == implied:
                return self.origin_of_clause(~watches.items[index].place)
        return NO_ORIGIN

    def count_prunings(self, end: i64, origin: i32) -> None:
        """The events up to `end`. With NO_ORIGIN, the origin of each is looked up."""
        self.meter.countdown -= end - self.n_counted
        self.n_counted = end
        while self.meter.countdown < 0:
            self.meter.sample(self.origin_of(end + self.meter.countdown) if origin == NO_ORIGIN else origin)

    def count_run(self, origin: i32, first: i64) -> None:
        """Of an explainer, which made the events from `first` on. Those that it explained at once do not name it."""
        if is_due(self.meter):
            self.meter.charge(origin)
        self.count_prunings(first, NO_ORIGIN)
        self.count_prunings(self.trail.n_events, origin)

    def charge_clauses(self, first: i64) -> None:
        """They have heard of the queue's literals from `first` on."""
        count: i64 = 0
        for index in range(first, self.clauses.head):
            count += self.clauses.watches[self.trail.queue[index]].size
        drawn: i64 = self.draw(count)
        for index in range(first, self.clauses.head):
            watches = self.clauses.watches + self.trail.queue[index]
            if drawn < watches.size:
                watch: Watch = watches.items[drawn]
                self.meter.charge(self.origin_of_clause(max(watch.place, ~watch.place)))
                return
            drawn -= watches.size
        self.meter.charge(NO_ORIGIN)

    def charge_literal(self, literal: i32) -> None:
        origin: i32 = NO_ORIGIN
        if literal < 2 * self.trail.n_planned:
            edges, groups = self.differences.by_condition, self.groups.by_member
            uses = self.rows.starts + self.rows.n_views + literal
            n_rows: i64 = uses[1] - uses[0]
            n_edges: i64 = edges.starts[literal + 1] - edges.starts[literal]
            n_groups: i64 = groups.starts[literal + 1] - groups.starts[literal]
            drawn: i64 = self.draw(n_rows + n_edges + n_groups)
            if drawn < n_rows:
                origin = self.rows.rows[self.rows.uses[uses[0] + drawn].row].origin
            elif drawn < n_rows + n_edges:
                origin = self.differences.edges[edges.items[edges.starts[literal] + drawn - n_rows]].origin
            elif n_groups:
                origin = self.groups.origins[groups.items[groups.starts[literal] + drawn - n_rows - n_edges]]
                origin = origin if origin >= 0 else NO_ORIGIN
        self.meter.charge(origin)

    def charge_view(self, view: i32) -> None:
        origin: i32 = NO_ORIGIN
        if view != NONE:
            n_rows: i64 = self.rows.starts[view + 1] - self.rows.starts[view]
            n_edges: i64 = self.differences.starts[view + 1] - self.differences.starts[view]
            drawn: i64 = self.draw(n_rows + n_edges)
            if drawn < n_rows:
                origin = self.rows.rows[self.rows.uses[self.rows.starts[view] + drawn].row].origin
            elif n_edges:
                origin = self.differences.edges[self.differences.starts[view] + drawn - n_rows].origin
        self.meter.charge(origin)

    def draw(self, count: i64) -> i64:
        return random_below(cython.address(self.meter.chance), count)
