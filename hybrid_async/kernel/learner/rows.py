"""All the constraints `condition → Σ weight * item <= limit`, where an item is a view or a literal.

Each row keeps its slack up to date, and runs only when that is less than its widest addend. An explanation leaves
out, or weakens, as many premises as the slack allows (Feydy and Stuckey 2009).
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.rows import Addend, Row, Use
from cython.cimports.hybrid_async.kernel.learner.trail import (
    NONE,
    Trail,
    assign,
    because,
    because_view,
    event_of,
    imply,
    true_before,
    view_before,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import array_data


class Rows(Explainer):
    def __init__(self, trail: Trail, heads: Any, items: Any) -> None:
        """A head is a row's length, slack, condition and origin. An item is a code, a weight and a span.

        The trail is still as planned, and the slack is with every literal false.
        """
        Explainer.__init__(self, trail)
        n_rows: i64 = len(heads)
        owners = np.repeat(np.arange(n_rows), heads[:, 0])
        items = np.ascontiguousarray(items[np.lexsort((-items[:, 2], owners))])
        self.rows = cython.cast(cython.pointer[Row], self.allocate(n_rows, cython.sizeof(Row)))
        self.addends = cython.cast(cython.pointer[Addend], self.allocate(len(items), cython.sizeof(Addend)))
        self.gains = self.new_i64(heads[:, 0].max(initial=0))
        self.mask = 2 ** int(n_rows).bit_length() - 1
        self.queue, self.tail, self.n_views = self.new_i32(self.mask + 1), n_rows, 2 * trail.n_integers
        head: i64s = cython.cast(i64s, array_data(heads))
        item: i64s = cython.cast(i64s, array_data(items))
        end: i32 = 0
        for number in range(n_rows):
            first, end = end, end + head[0]
            self.rows[number] = Row(head[1], item[2], head[1], first, end, head[2], True, head[3])
            self.queue[number] = number
            for place in range(first, end):
                least: i64 = trail.views[item[0]].lo if item[0] >= 0 else 0
                self.addends[place] = Addend(item[1], item[2], least, item[0], number)
                item += 3
            head += 4
        keys = np.where(items[:, 0] < 0, self.n_views + ~items[:, 0], items[:, 0])
        keys = np.concatenate([keys, self.n_views + heads[:, 2]])
        uses = np.column_stack(
            [np.pad(items[:, 1], (0, n_rows)), np.concatenate([owners, np.arange(n_rows)])]
        )
        order = keys.argsort(kind="stable")
        uses = np.ascontiguousarray(uses[order])
        self.starts = self.copy_i32(
            keys[order].searchsorted(np.arange(self.n_views + 2 * trail.n_planned + 1))
        )
        self.uses = cython.cast(cython.pointer[Use], self.allocate(len(uses), cython.sizeof(Use)))
        item = cython.cast(i64s, array_data(uses))
        for place in range(cython.cast(i64, len(uses))):
            self.uses[place] = Use(item[2 * place], item[2 * place + 1])

    def tighten(self, key: i32, step: i64) -> None:
        """A view has risen by `step`, or with `n_views` added to it, a literal has become true."""
        truth = self.trail.truth
        self.trail.work += 3 * (self.starts[key + 1] - self.starts[key])
        for place in range(self.starts[key], self.starts[key + 1]):
            use: Use = self.uses[place]
            row = self.rows + use.row
            # Its condition has been false at least as long, so it stays so until this is undone.
            if truth[row.condition] < 0:
                continue
            assign(self.trail, cython.address(row.slack), row.slack - use.weight * step)
            if row.slack < (row.widest if truth[row.condition] else 0) and not row.queued:
                row.queued, self.queue[self.tail & self.mask] = True, use.row
                self.tail += 1

    def clear(self) -> None:
        while self.head != self.tail:
            self.rows[self.queue[self.head & self.mask]].queued = False
            self.head += 1

    def run_next(self) -> cython.bint:
        """Every event so far must have been heard of."""
        row = self.rows + self.queue[self.head & self.mask]
        views, truth = self.trail.views, self.trail.truth
        row.queued, slack = False, row.slack
        self.head += 1
        self.trail.work += 6
        if slack < 0:
            return imply(self.trail, row.condition ^ 1, self.cause, ~(row - self.rows))
        if truth[row.condition] <= 0:
            return True
        place: i32 = row.first
        while place < row.end and self.addends[place].span > slack:
            addend = self.addends + place
            if addend.code < 0:
                if not truth[~addend.code] and not imply(self.trail, ~addend.code ^ 1, self.cause, place):
                    return False
            elif addend.weight * (-views[addend.code ^ 1].lo - views[addend.code].lo) > slack:
                most: i64 = views[addend.code].lo + (slack if addend.weight == 1 else slack // addend.weight)
                self.trail.lift(addend.code ^ 1, -most, NONE, self.cause, place)
            place += 1
        self.trail.work += place - row.first
        return True

    def read_gains(self, row: cython.pointer[Row], event: i32, skipped: i32) -> i64:
        """What each addend had gained on the root before the event. Answers the slack that they left."""
        slack: i64 = row.first_slack
        for place in range(row.first, row.end):
            addend = self.addends + place
            gain: i64 = 0
            if place == skipped:
                pass
            elif addend.code >= 0:
                least: i64 = view_before(self.trail, addend.code, event)
                slack -= addend.weight * (least - addend.least)
                gain = least - self.trail.root_lo[addend.code]
            elif true_before(self.trail, ~addend.code, event):
                slack -= addend.weight
                gain = self.trail.booleans[~addend.code >> 1].event != 0
            self.gains[place - row.first] = gain
        self.trail.work += 3 * (row.end - row.first)
        return slack

    def cite_gains(self, row: cython.pointer[Row], spare: i64) -> None:
        """Cite all but `spare` of the gains: whole ones are dropped, the narrowest first; then views are weakened."""
        for place in range(row.end - 1, row.first - 1, -1):
            if not spare:
                break
            worth: i64 = self.addends[place].weight * self.gains[place - row.first]
            if worth <= spare:
                spare, self.gains[place - row.first] = spare - worth, 0
        for place in range(row.first, row.end):
            addend, gain = self.addends + place, self.gains[place - row.first]
            if not gain:
                continue
            if addend.code < 0:
                because(self.trail, ~addend.code)
                continue
            if spare >= addend.weight:
                gain, spare = gain - spare // addend.weight, spare % addend.weight
            because_view(self.trail, addend.code, self.trail.root_lo[addend.code] + gain)

    def explain(self, event: i32, bound: i64) -> None:
        place: i32 = self.trail.events[event].detail
        if place < 0:
            row = self.rows + ~place
            self.cite_gains(row, -1 - self.read_gains(row, event, NONE))
            return
        addend = self.addends + place
        row = self.rows + addend.row
        excess: i64 = addend.weight * (1 - bound - addend.least if addend.code >= 0 else 1)
        because(self.trail, row.condition)
        self.cite_gains(row, excess - self.read_gains(row, event, place) - 1)

    def link(self, event: i32) -> i32:
        """The source is the view of the same weight that rose last."""
        moved: i32 = self.trail.events[event].detail
        row = self.rows + self.addends[moved].row
        self.read_gains(row, event, moved)
        source: i32 = 0
        chosen: i32 = NONE
        for place in range(row.first, row.end):
            addend = self.addends + place
            if place != moved and addend.code >= 0 and addend.weight == self.addends[moved].weight:
                least: i64 = self.trail.root_lo[addend.code] + self.gains[place - row.first]
                if event_of(self.trail, addend.code, least) > source:
                    source, chosen = event_of(self.trail, addend.code, least), place
        if source:
            self.gains[chosen - row.first] = 0
            because(self.trail, row.condition)
            self.cite_gains(row, 0)
        return source

    def origin_of(self, event: i32) -> i32:
        place: i32 = self.trail.events[event].detail
        return self.rows[~place if place < 0 else self.addends[place].row].origin
