"""result == x OP y, for products, quotients, remainders and powers. Prunes bounds only, as the network's does.

An explanation starts from all six bounds, and lets go of each that the step can do without.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.arithmetic import Operation, Range, image, shaved
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import (
    Operand,
    Trail,
    at_least,
    at_most,
    because_at_least,
    because_at_most,
    lower_before,
    upper_before,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i64


class Arithmetic(Explainer):
    def __init__(self, trail: Trail, operation: Operation, operands: Sequence[tuple[int, int]]) -> None:
        Explainer.__init__(self, trail)
        self.operation, self.operands = operation, self.watch(operands, True, True)

    def range_before(self, place: i32, event: i32) -> Range:
        x: Operand = self.operands[place]
        return Range(lower_before(self.trail, x, event), upper_before(self.trail, x, event))

    def propagate(self) -> cython.bint:
        now: i32 = self.trail.n_events
        x, y, result = self.range_before(0, now), self.range_before(1, now), self.range_before(2, now)
        found: Range = image(self.operation, x, y)
        self.trail.work += 10
        if not self.narrow(2, found):
            return False
        if result.lo <= found.lo and found.hi <= result.hi:
            return True
        work = cython.address(self.trail.work)
        return self.narrow(0, shaved(self.operation, x, y, result, True, work)) and self.narrow(
            1, shaved(self.operation, x, y, result, False, work)
        )

    def narrow(self, place: i32, kept: Range) -> cython.bint:
        return at_least(self.trail, self.operands[place], kept.lo, self.cause, 2 * place) and at_most(
            self.trail, self.operands[place], kept.hi, self.cause, 2 * place + 1
        )

    def is_impossible(self, ranges: cython.pointer[Range]) -> cython.bint:
        found: Range = image(self.operation, ranges[0], ranges[1])
        return found.hi < ranges[2].lo or ranges[2].hi < found.lo

    def explain(self, event: i32, bound: i64) -> None:
        ranges = cython.declare(Range[3])
        for place in range(3):
            ranges[place] = self.range_before(place, event)
        moved: i32 = self.trail.events[event].detail
        if moved & 1:  # the values that went
            ranges[moved >> 1].lo = self.operands[moved >> 1].offset - bound + 1
        else:
            ranges[moved >> 1].hi = bound + self.operands[moved >> 1].offset - 1
        for side in range(6):
            if side ^ 1 == moved:
                continue
            x: Operand = self.operands[side >> 1]
            before: Range = ranges[side >> 1]
            if side & 1:
                ranges[side >> 1].hi = x.offset - self.trail.root_lo[x.view ^ 1]
            else:
                ranges[side >> 1].lo = self.trail.root_lo[x.view] + x.offset
            if self.is_impossible(ranges):
                continue
            ranges[side >> 1] = before
            if side & 1:
                because_at_most(self.trail, x, before.hi)
            else:
                because_at_least(self.trail, x, before.lo)
        self.trail.work += 60
