"""The learner's side of a linear relaxation: it shows an oracle its bounds, and propagates the row that comes back.

The oracle vouches that the row holds in every solution that beats the incumbent, and that it fits in 61 bits. Its
propagation is exact, and gives both the bound on the cost and the fixing by reduced costs. The oracle's point only
guides.
"""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST, Explainer
from cython.cimports.hybrid_async.kernel.learner.relaxation import NOTHING, POINT, UNFINISHED, Verdict
from cython.cimports.hybrid_async.kernel.learner.trail import FALSE, NONE, Trail, because, because_view, imply
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64, i64s, magnitude
from cython.cimports.hybrid_async.kernel.memory import array_data

TOLERANCE = cython.declare(f64, 1e-5)
# An explanation first drops the gains that are under this part of what it can spare.
SHARES = cython.declare(i64, 8)


class Relaxation(Explainer):
    def __init__(self, trail: Trail) -> None:
        Explainer.__init__(self, trail, SLOWEST)

    def attach(self, codes: Any, bases: Any, oracle: Callable[[int], int]) -> None:
        """Column 0 is the cost. `oracle(level)` answers a `Verdict`, and does not raise."""
        count: i32 = len(codes)
        self.codes, self.bases, self.oracle, self.n_columns = (
            self.copy_i32(codes),
            self.copy_i64(bases),
            oracle,
            count,
        )
        self.lows, self.highs, self.weights = np.zeros((3, count), np.int64)
        self.point = np.zeros(count)
        self.low, self.high = (
            cython.cast(i64s, array_data(self.lows)),
            cython.cast(i64s, array_data(self.highs)),
        )
        self.weight, self.values = (
            cython.cast(i64s, array_data(self.weights)),
            cython.cast(f64s, array_data(self.point)),
        )
        self.of_integer = self.copy_i32(np.full(self.trail.n_integers, NONE))
        self.of_boolean = self.copy_i32(np.full(self.trail.n_planned, NONE))
        for column in range(1, count):
            if self.codes[column] >= 0:
                self.of_integer[self.codes[column] >> 1] = column
            else:
                self.of_boolean[~self.codes[column] >> 1] = column
        self.stale = True

    def read_bounds(self) -> None:
        views, truth = self.trail.views, self.trail.truth
        for column in range(self.n_columns):
            code: i32 = self.codes[column]
            if code >= 0:
                self.low[column] = views[code].lo - self.bases[column]
                self.high[column] = -views[code + 1].lo - self.bases[column]
            else:
                self.low[column], self.high[column] = truth[~code] > 0, truth[~code] >= 0
        self.trail.work += 2 * self.n_columns

    def is_due(self) -> cython.bint:
        """At a fixpoint. A point that is still within the bounds is still the best."""
        if not self.enabled or self.stale or not self.has_point:
            return self.enabled and (self.stale or self.trail.level > 2 * self.level + 8)
        for place in range(self.n_queued, self.trail.n_queued):
            literal: i32 = self.trail.queue[place]
            column: i32 = self.of_boolean[literal >> 1] if literal >> 1 < self.trail.n_planned else NONE
            self.stale |= column >= 0 and not -TOLERANCE < self.values[column] + (literal & 1) - 1 < TOLERANCE
        for place in range(self.n_events, self.trail.n_events):
            view: i32 = self.trail.events[place].view
            column = self.of_integer[view >> 1] if view != NONE else NONE
            if column >= 0:
                height: f64 = self.values[column] + self.bases[column]
                self.stale |= (-height if view & 1 else height) < self.trail.views[view].lo - TOLERANCE
        self.n_queued, self.n_events = self.trail.n_queued, self.trail.n_events
        return self.stale

    def undo_to(self, level: i32) -> None:
        """Once the trail is back at this level."""
        self.stale |= level < self.level
        self.n_queued, self.n_events = (
            min(self.n_queued, self.trail.n_queued),
            min(self.n_events, self.trail.n_events),
        )

    def settle(self) -> None:
        """The root's events are forgotten, so whether they left the point out is not known."""
        self.stale, self.n_queued, self.n_events = True, 0, 1

    def consult(self) -> cython.bint:
        """False on a conflict."""
        self.read_bounds()
        verdict: Verdict = self.ask()
        self.stale, self.has_point, self.level = verdict == UNFINISHED, verdict == POINT, self.trail.level
        self.n_queued, self.n_events = self.trail.n_queued, self.trail.n_events
        self.n_consultations += 1
        if verdict == NOTHING or self.apply_row():
            return True
        self.n_conflicts += 1
        return False

    def ask(self) -> Verdict:
        return cython.cast(Verdict, cython.cast(i32, self.oracle(self.trail.level)))

    def apply_row(self) -> cython.bint:
        """An event's detail leads to two notes: the gains' place and the item's weight; its code and its least."""
        slack: i64 = self.limit
        for column in range(self.n_columns):
            slack -= self.weight[column] * (
                self.low[column] if self.weight[column] > 0 else self.high[column]
            )
        self.trail.work += 3 * self.n_columns
        if slack < 0:
            return self.trail.fail(FALSE, self.cause, self.trail.note(self.note_gains(slack), 0))
        gains: i32 = NONE
        for column in range(self.n_columns):
            weight: i64 = magnitude(self.weight[column])
            falls: i32 = self.weight[column] < 0
            if weight * (self.high[column] - self.low[column]) <= slack:
                continue
            if gains == NONE:
                gains = self.note_gains(slack)
            code: i32 = self.codes[column] ^ falls
            least: i64 = 0
            if code >= 0:
                least = (
                    -self.high[column] - self.bases[column]
                    if falls
                    else self.low[column] + self.bases[column]
                )
            detail: i32 = self.trail.note(gains, weight)
            self.trail.note(code, least)
            if code < 0:
                if not imply(self.trail, ~code ^ 1, self.cause, detail):
                    return False
            elif self.trail.views[code ^ 1].lo < -least - slack // weight and not self.trail.lift(
                code ^ 1,
                max(-least - slack // weight, self.trail.views[code ^ 1].lo + 1),
                NONE,
                self.cause,
                detail,
            ):
                return False
        return True

    def note_gains(self, slack: i64) -> i32:
        """How many there are, and the slack; then each one's code and weight, and its gain on the root."""
        first: i32 = self.trail.note(0, slack)
        count: i64 = 0
        for column in range(self.n_columns):
            weight: i64 = self.weight[column]
            falls: i32 = weight < 0
            code: i32 = self.codes[column] ^ falls
            gain: i64 = 0
            if weight and code >= 0:
                gain = self.trail.views[code].lo - self.trail.root_lo[code]
            elif weight:
                gain = self.trail.truth[~code] > 0 and self.trail.booleans[~code >> 1].event != 0
            if gain:
                self.trail.note(code, magnitude(weight))
                self.trail.note(gain, 0)
                count += 1
        if not self.trail.out_of_memory:
            self.trail.notes[first] = count
        return first

    def explain(self, event: i32, bound: i64) -> None:
        """As a row does: it leaves out, or weakens, as many gains as the slack allows."""
        if self.trail.out_of_memory:
            return
        own: i64s = self.trail.notes + self.trail.events[event].detail
        head: i64s = self.trail.notes + own[0]
        spare: i64 = -1 - head[1]
        if own[1]:
            spare += own[1] * (1 - bound - own[3] if own[2] >= 0 else 1)
        self.trail.work += 6 * head[0]
        small: i64 = spare // SHARES
        for index in range(head[0]):
            gain: i64s = head + 2 + 4 * index
            gain[3] = own[1] and gain[0] == own[2]  # whether it is left out
            if not gain[3] and gain[1] * gain[2] <= min(small, spare):
                gain[3], spare = True, spare - gain[1] * gain[2]
        for index in range(head[0]):
            gain = head + 2 + 4 * index
            if gain[3]:
                continue
            given: i64 = min(gain[2], spare // gain[1])
            spare -= given * gain[1]
            if given < gain[2] and gain[0] < 0:
                because(self.trail, ~gain[0])
            elif given < gain[2]:
                because_view(self.trail, gain[0], self.trail.root_lo[gain[0]] + gain[2] - given)
