"""Runs clauses, then edges and groups, then rows, then the other explainers, to a fixpoint."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.attribution import Attribution
from cython.cimports.hybrid_async.kernel.learner.clauses import ClauseStore
from cython.cimports.hybrid_async.kernel.learner.differences import Differences
from cython.cimports.hybrid_async.kernel.learner.explainer import PRIORITIES, Explainer, filed
from cython.cimports.hybrid_async.kernel.learner.groups import Groups
from cython.cimports.hybrid_async.kernel.learner.propagation import EDGES, EXPLAINERS, GROUPS, ROWS
from cython.cimports.hybrid_async.kernel.learner.relaxation import Relaxation
from cython.cimports.hybrid_async.kernel.learner.rows import Rows
from cython.cimports.hybrid_async.kernel.learner.trail import (
    BY_CLAUSE,
    FALSE,
    FIRST_EXPLAINER,
    IMPLIED,
    NONE,
    NOTED,
    TRUE,
    Events,
    Trail,
    because,
    because_view,
    cite,
)
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    FOUND,
    PAUSED,
    Status,
    address,
    i32,
    i32s,
    i64,
)
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN, is_due, is_on, lapse
from cython.cimports.hybrid_async.kernel.signal import Signal

FIRST_CYCLE_CHECK = cython.declare(i32, 2)  # a view that rises again this often in a level may be on a cycle
# A view that rises so often in a level is creeping; or less often, once the level takes so much of the trail.
LONGEST_CREEP, SHORTEST_CREEP = cython.declare(i32, 4096), cython.declare(i32, 128)
MOST_CREEP_ENTRIES = cython.declare(i64, 1_000_000)


class Propagation(Owner):
    def __init__(self, trail: Trail, plan: Any, signal: Signal) -> None:
        """`plan` is a `lowering.learner.plan.Arrays`."""
        self.trail, self.signal, self.clauses = trail, signal, ClauseStore(trail)
        self.differences, self.rows = (
            Differences(trail, plan.edges),
            Rows(trail, plan.row_heads, plan.row_items),
        )
        self.groups = Groups(trail, plan.group_sizes, plan.group_members, plan.group_origins)
        self.relaxation = Relaxation(trail)
        self.kept = [self.differences, self.rows, *plan.new_explainers(trail)]
        self.kept += [self.relaxation.row, self.relaxation.root_row]
        self.list_hearers()
        self.meter, self.failed_origin = signal.meter, NO_ORIGIN
        self.attribution = Attribution(self.meter, self.clauses, self.differences, self.rows, self.groups)
        self.attribution.explainers = self.explainers
        self.event_head, self.thrifty = 1, True
        self.load_clauses(plan.clauses)
        for view in range(2 * trail.n_integers):
            self.refuted = self.refuted or not self.differences.on_bound(view)

    def list_hearers(self) -> None:
        n_views: i32 = 2 * self.trail.n_integers
        n_causes: i64 = FIRST_EXPLAINER + len(self.kept)
        self.explainers = cython.cast(cython.pointer[address], self.allocate(n_causes, 8))
        self.mask = 2 ** int(n_causes).bit_length() - 1
        for priority in range(PRIORITIES):
            self.rings[priority].causes = self.new_i32(self.mask + 1)
        views, literals, counts = [], [], []
        explainer: Explainer
        for cause, explainer in enumerate(self.kept, FIRST_EXPLAINER):
            explainer.cause, explainer.queued = cause, True
            self.explainers[explainer.cause] = cython.cast(address, explainer)
            ring = cython.address(self.rings[explainer.priority])
            ring.causes[ring.tail] = cause
            ring.tail += 1
            views += explainer.watched_views
            literals += explainer.watched_literals
            counts += [len(explainer.watched_views), len(explainer.watched_literals)]
            explainer.watched_views = explainer.watched_literals = None
        keys = np.concatenate([np.array(views, np.int64), n_views + np.array(literals, np.int64)])
        causes = np.repeat(np.tile(np.arange(FIRST_EXPLAINER, n_causes), 2), counts[::2] + counts[1::2])
        self.waking = filed(self, keys, causes, n_views + 2 * self.trail.n_planned)
        self.view_hearers, self.literal_hearers = (
            self.new_u8(n_views),
            self.new_u8(2 * self.trail.boolean_room),
        )
        self.only_clauses = n_views == 2
        for view in range(n_views):
            self.view_hearers[view] = (
                EDGES * (self.differences.starts[view] < self.differences.starts[view + 1])
                | ROWS * (self.rows.starts[view] < self.rows.starts[view + 1])
                | EXPLAINERS * (self.waking.starts[view] < self.waking.starts[view + 1])
            )
        edges, groups = self.differences.by_condition.starts, self.groups.by_member.starts
        for literal in range(TRUE + 2, 2 * self.trail.n_planned):
            key: i32 = n_views + literal
            self.literal_hearers[literal] = (
                EDGES * (edges[literal] < edges[literal + 1])
                | ROWS * (self.rows.starts[key] < self.rows.starts[key + 1])
                | GROUPS * (groups[literal] < groups[literal + 1])
                | EXPLAINERS * (self.waking.starts[key] < self.waking.starts[key + 1])
            )
            self.only_clauses = self.only_clauses and not self.literal_hearers[literal]

    def load_clauses(self, words: Any) -> None:
        """Each clause is its literals, then -2 - origin."""
        copy = words.copy()
        word: i32s = cython.cast(i32s, array_data(copy))
        count: i64 = len(copy)
        first: i64 = 0
        with cython.nogil:
            for place in range(count):
                if word[place] < 0:
                    if not self.clauses.add_at_root(word + first, place - first, -2 - word[place]):
                        self.refuted = True
                    first = place + 1
        self.clauses.first_learnt = self.clauses.size

    def run(self, work_end: i64) -> Status:
        """DONE at the fixpoint. FOUND: the view `creeper` is creeping. After that or FAILED, undo."""
        self.attribution.n_counted = self.trail.n_events
        status = self.run_to_fixpoint(work_end)
        self.attribution.count_prunings(self.trail.n_events, NO_ORIGIN)
        return status

    def run_to_fixpoint(self, work_end: i64) -> Status:
        target: address
        consistent: cython.bint
        self.failed_origin = NO_ORIGIN
        lapse(self.meter)
        while not self.signal.halted and self.trail.work < work_end:
            if self.clauses.head < self.trail.n_queued and not self.run_clauses():
                return FAILED
            if self.only_clauses:
                self.literal_head, self.event_head = self.trail.n_queued, self.trail.n_events
            if self.literal_head < self.trail.n_queued or self.event_head < self.trail.n_events:
                if not self.tell_all():
                    return FAILED
                continue
            if self.streak >= SHORTEST_CREEP and self.is_creeping():
                return FOUND
            if self.rows.head != self.rows.tail:
                row: i32 = self.rows.queue[self.rows.head & self.rows.mask]
                consistent = self.rows.run_next()
                if is_due(self.meter):
                    self.meter.charge(self.rows.rows[row].origin)
                if not consistent:
                    return FAILED
                continue
            target = self.next_explainer()
            if not target:
                self.streak = 0
                return DONE
            self.trail.n_premises = 0
            first: i64 = self.trail.n_events
            consistent = cython.cast(Explainer, target).run(self.thrifty)
            if is_on(self.meter):
                self.attribution.count_run(cython.cast(Explainer, target).origin, first)
            if not consistent:
                self.failed_origin = cython.cast(Explainer, target).origin
                return FAILED
        return PAUSED

    def run_clauses(self) -> cython.bint:
        first: i64 = self.clauses.head
        consistent = self.clauses.propagate()
        if is_due(self.meter):
            self.attribution.charge_clauses(first)
        return consistent

    def tell_all(self) -> cython.bint:
        """Of the literals and events so far."""
        consistent: cython.bint = True
        n_queued: i64 = self.trail.n_queued
        while consistent and self.literal_head < n_queued:
            self.literal_head += 1
            consistent = self.tell_literal(self.trail.queue[self.literal_head - 1])
            if is_due(self.meter):
                self.attribution.charge_literal(self.trail.queue[self.literal_head - 1])
        n_events: i64 = self.trail.n_events
        while consistent and self.event_head < n_events:
            self.event_head += 1
            consistent = self.tell_bound(self.event_head - 1)
            if is_due(self.meter):
                self.attribution.charge_view(self.trail.events[self.event_head - 1].view)
        return consistent

    def is_creeping(self) -> cython.bint:
        n_entries: i64 = self.trail.n_events + self.trail.n_cells + self.trail.n_notes
        if self.trail.level:
            start = self.trail.levels[self.trail.level - 1]
            n_entries -= start.n_events + start.n_cells + start.n_notes
        return self.streak >= LONGEST_CREEP or n_entries > MOST_CREEP_ENTRIES

    def tell_literal(self, literal: i32) -> cython.bint:
        hearers: i32 = self.literal_hearers[literal]
        if not hearers:
            return True
        if hearers & ROWS:
            self.rows.tighten(self.rows.n_views + literal, 1)
        if hearers & EXPLAINERS:
            self.wake(self.rows.n_views + literal)
        if hearers & GROUPS and not self.groups.on_literal(literal):
            return False
        return not hearers & EDGES or self.differences.on_literal(literal)

    def tell_bound(self, number: i32) -> cython.bint:
        event: Events = self.trail.events + number
        view: i32 = event.view
        if view == NONE:
            return True
        streak: i32 = event.streak
        if streak > self.streak:
            self.streak, self.creeper = streak, view
        if streak >= FIRST_CYCLE_CHECK and not streak & (streak - 1) and self.closes_cycle(number):
            return False
        hearers: i32 = self.view_hearers[view]
        if hearers & ROWS:
            self.rows.tighten(view, event.bound - event.old)
        if self.trail.views[view].event != number:
            return True
        if hearers & EXPLAINERS:
            self.wake(view)
        return not hearers & EDGES or self.differences.on_bound(view)

    def wake(self, key: i32) -> None:
        self.trail.work += self.waking.starts[key + 1] - self.waking.starts[key]
        for place in range(self.waking.starts[key], self.waking.starts[key + 1]):
            target: address = self.explainers[self.waking.items[place]]
            if not cython.cast(Explainer, target).queued:
                cython.cast(Explainer, target).queued = True
                ring = cython.address(self.rings[cython.cast(Explainer, target).priority])
                ring.causes[ring.tail & self.mask] = self.waking.items[place]
                ring.tail += 1

    def next_explainer(self) -> address:
        for priority in range(PRIORITIES):
            ring = cython.address(self.rings[priority])
            if ring.head != ring.tail:
                target: address = self.explainers[ring.causes[ring.head & self.mask]]
                ring.head += 1
                cython.cast(Explainer, target).queued = False
                return target
        return cython.NULL

    def closes_cycle(self, number: i32) -> cython.bint:
        """Whether the event follows from an earlier one on its own view by differences alone.

        The differences then add up to view >= view + a positive constant, so their conditions conflict.
        """
        self.trail.n_premises = 0
        first: i64 = self.trail.levels[self.trail.level - 1].n_events if self.trail.level else 1
        source: i32 = number
        for _ in range(2 * self.trail.n_integers):
            event: Events = self.trail.events + source
            if event.cause < FIRST_EXPLAINER or event.literal != NONE:
                return False
            source = cython.cast(Explainer, self.explainers[event.cause]).link(source)
            self.trail.work += 6
            if source < first:
                return False
            if self.trail.events[source].view == self.trail.events[number].view:
                return not self.trail.fail(FALSE, NOTED, self.trail.note_premises())
        return False

    def undo_to(self, level: i32) -> None:
        """The levels that stay were at their fixpoints."""
        undoes: cython.bint = level < self.trail.level
        self.trail.undo_to(level)
        if undoes:
            self.clauses.head = self.literal_head = self.trail.n_queued
            self.event_head, self.streak = self.trail.n_events, 0
            self.rows.clear()
            self.relaxation.undo_to(level)
            while self.next_explainer() != cython.NULL:
                pass

    def settle(self) -> None:
        self.trail.settle()
        self.clauses.head, self.literal_head, self.event_head, self.streak = 0, 0, 1, 0
        self.relaxation.settle()

    def explain(self, number: i32, bound: i64) -> None:
        event: Events = self.trail.events + number
        if event.cause == BY_CLAUSE:
            self.clauses.explain(event.detail, event.literal)
        elif event.cause == IMPLIED:
            because(self.trail, event.detail)
        elif event.cause == NOTED:
            notes = self.trail.notes + event.detail
            for index in range(1, notes[0] + 1):
                cite(self.trail, notes[2 * index], notes[2 * index + 1])
        elif event.cause >= FIRST_EXPLAINER:
            lapse(self.meter)
            cython.cast(Explainer, self.explainers[event.cause]).explain(number, bound)
            if is_due(self.meter):
                self.meter.charge(self.attribution.origin_of(number))

    def explain_conflict(self) -> None:
        """After FAILED: premises that cannot all hold."""
        failed: Events = self.trail.events + self.trail.n_events
        self.trail.n_premises = 0
        self.explain(self.trail.n_events, failed.bound)
        if failed.view == NONE:
            because(self.trail, failed.literal ^ 1)
        else:
            because_view(self.trail, failed.view ^ 1, 1 - failed.bound)

    def conflict_origin(self) -> i32:
        """What has just failed."""
        origin, self.failed_origin = self.failed_origin, NO_ORIGIN
        return self.attribution.origin_of(self.trail.n_events) if origin == NO_ORIGIN else origin
