"""Which value a decision gives: the last that the Boolean had (Pipatsrisawat and Darwiche 2007), or the *target*'s.

The target is the incumbent (Demirović, Chu and Stuckey 2018), and before there is one, the longest assignment
without a conflict (Biere and Fleury 2020).
"""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.learner.order import Order
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, Trail, view_before
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner


class Phases(Owner):
    def __init__(self, trail: Trail, order: Order, wished_literals: Any, wished_views: Any) -> None:
        """At first the wished literals are true and the wished views high; all else is false or low."""
        self.trail, self.order = trail, order
        self.saved, self.target = self.new_u8(trail.boolean_room), self.new_u8(trail.n_planned)
        self.target_values, self.prefers_high = self.new_i64(trail.n_integers), self.new_u8(trail.n_integers)
        code: i32
        for code in wished_views:
            self.prefers_high[code >> 1] = not code & 1
        for integer in range(trail.n_integers):
            high: cython.bint = self.prefers_high[integer]
            self.target_values[integer] = (
                -trail.root_lo[2 * integer + 1] if high else trail.root_lo[2 * integer]
            )
        for boolean in range(1, trail.n_planned):
            view: i32 = trail.booleans[boolean].view
            self.saved[boolean] = view != NONE and self.prefers_high[view >> 1]
            order.insert(boolean)
        for code in wished_literals:
            self.saved[code >> 1] = self.target[code >> 1] = not code & 1

    def release(self) -> None:
        """After an undo."""
        for index in range(self.trail.n_released):
            literal: i32 = self.trail.released[index]
            self.saved[literal >> 1] = not literal & 1
            if not self.order.places[literal >> 1]:
                self.order.insert(literal >> 1)
        self.trail.work += 3 * self.trail.n_released

    def take_target(self, n_queued: i64, event: i32) -> None:
        """From the start of the trail: so many literals, and the bounds before the event."""
        for index in range(n_queued):
            literal: i32 = self.trail.queue[index]
            if literal >> 1 < self.trail.n_planned:
                self.target[literal >> 1] = not literal & 1
        for integer in range(self.trail.n_integers):
            lo: i64 = view_before(self.trail, 2 * integer, event)
            hi: i64 = -view_before(self.trail, 2 * integer + 1, event)
            self.target_values[integer] = min(max(self.target_values[integer], lo), hi)
        self.trail.work += n_queued + 3 * self.trail.n_integers
        self.target_depth = n_queued
        self.n_targets += 1

    def literal(self, boolean: i32) -> i32:
        if not self.aims:
            return 2 * boolean + (not self.saved[boolean])
        rung = self.trail.booleans + boolean
        if rung.view == NONE:
            return 2 * boolean + (not self.target[boolean])
        return 2 * boolean + (self.target_values[rung.view >> 1] < rung.bound)
