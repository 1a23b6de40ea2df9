"""A linear row that may be replaced at any time, since each of its steps notes all that explains it."""

import cython
from cython.cimports.hybrid_async.kernel.learner.dual_row import Addend
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import FALSE, NONE, Trail, because, because_view, imply
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64, i64s, magnitude

# An explanation first drops the gains that are under this part of what it can spare.
SHARES = cython.declare(i64, 8)


class DualRow(Explainer):
    def __init__(self, trail: Trail) -> None:
        Explainer.__init__(self, trail, SLOWEST)

    def make_room(self, count: i32) -> None:
        self.addends = cython.cast(cython.pointer[Addend], self.allocate(count, cython.sizeof(Addend)))

    def load(self, codes: i32s, bases: i64s, weights: i64s, count: i32, limit: i64) -> None:
        """Σ weight * (column - base) <= limit. Every part of it fits in 61 bits."""
        self.size, self.limit = 0, limit
        for column in range(count):
            weight: i64 = weights[column]
            if not weight:
                continue
            falls: i32 = weight < 0
            zero: i64 = -bases[column] if falls else bases[column]
            self.addends[self.size] = Addend(
                magnitude(weight), falls if codes[column] < 0 else zero, codes[column] ^ falls
            )
            self.size += 1
        self.trail.work += count

    def least(self, addend: cython.pointer[Addend]) -> i64:
        return self.trail.views[addend.code].lo if addend.code >= 0 else self.trail.truth[~addend.code] > 0

    def propagate(self) -> cython.bint:
        """An event's detail leads to two notes: the gains' place and the item's weight; its code and its least."""
        slack: i64 = self.limit
        for place in range(self.size):
            slack -= self.addends[place].weight * (
                self.least(self.addends + place) - self.addends[place].zero
            )
        self.trail.work += 2 * self.size
        if slack < 0:
            return self.trail.fail(FALSE, self.cause, self.trail.note(self.note_gains(slack), 0))
        gains: i32 = NONE
        for place in range(self.size):
            code, weight = self.addends[place].code, self.addends[place].weight
            least: i64 = self.trail.views[code].lo if code >= 0 else 0
            span: i64 = -self.trail.views[code ^ 1].lo - least if code >= 0 else not self.trail.truth[~code]
            if weight * span <= slack:
                continue
            if gains == NONE:
                gains = self.note_gains(slack)
            detail: i32 = self.trail.note(gains, weight)
            self.trail.note(code, least)
            if code < 0:
                imply(self.trail, ~code ^ 1, self.cause, detail)
            elif not self.trail.lift(code ^ 1, -least - slack // weight, NONE, self.cause, detail):
                return False
        return True

    def note_gains(self, slack: i64) -> i32:
        """How many there are, and the slack; then each one's code and weight, and its gain on the root."""
        first: i32 = self.trail.note(0, slack)
        count: i64 = 0
        for place in range(self.size):
            code: i32 = self.addends[place].code
            gain: i64 = self.least(self.addends + place)
            if code >= 0:
                gain -= self.trail.root_lo[code]
            if gain and (code >= 0 or self.trail.booleans[~code >> 1].event):
                self.trail.note(code, self.addends[place].weight)
                self.trail.note(gain, 0)
                count += 1
        if not self.trail.out_of_memory:
            self.trail.notes[first] = count
        self.trail.work += self.size + 4 * count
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
