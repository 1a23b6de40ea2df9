"""result == x OP y, for products, quotients, remainders, powers and magnitudes. Prunes bounds only.

Each operation says only what range it maps two ranges to; the propagator finds the rest by bisection.
A zero divisor or a negative exponent gives 0 here: the lowering has made the enclosing condition false.
"""

import cython
from cython.cimports.hybrid_async.kernel.constraints.arithmetic import (
    FLOORED_QUOTIENT,
    FLOORED_REMAINDER,
    MAGNITUDE,
    POWER,
    PRODUCT,
    QUOTIENT,
    REMAINDER,
    Operation,
    Range,
)
from cython.cimports.hybrid_async.kernel.domain import BOUNDS
from cython.cimports.hybrid_async.kernel.local.graph import Formula, input_value
from cython.cimports.hybrid_async.kernel.machine import LIMIT, floor_div, i32, i64, i64s
from cython.cimports.hybrid_async.kernel.propagator import Propagator
from cython.cimports.hybrid_async.kernel.store import Store, restrict


def hull(a: Range, b: Range) -> Range:
    return Range(min(a.lo, b.lo), max(a.hi, b.hi))


def negated(a: Range) -> Range:
    return Range(-a.hi, -a.lo)


def raised(base: i64, exponent: i64) -> i64:
    if -1 <= base <= 1 and exponent > 2:
        exponent = 2 - exponent % 2
    result: i64 = 1
    for _ in range(exponent):
        result *= base
    return result


def powers(base: Range, exponent: Range) -> Range:
    found: Range = Range(0, 0) if exponent.lo < 0 else Range(LIMIT, -LIMIT)
    if exponent.hi < 0:
        return found
    least = max(exponent.lo, 0)
    # The extremes lie at a bound of the base or at 0, with an extreme exponent of either parity.
    for corner in range(12):
        value = base.lo if corner < 4 else base.hi if corner < 8 else min(max(0, base.lo), base.hi)
        times = min(least + corner % 2, exponent.hi) if corner & 2 else max(exponent.hi - corner % 2, least)
        power = raised(value, times)
        found = hull(found, Range(power, power))
    return found


def divided(operation: Operation, a: Range, b: Range) -> Range:
    """For a positive divisor."""
    floored: cython.bint = operation == FLOORED_QUOTIENT or operation == FLOORED_REMAINDER
    low_by, high_by = (b.lo if a.lo < 0 else b.hi), (b.hi if a.hi < 0 else b.lo)
    least = floor_div(a.lo, low_by) if floored else a.lo // low_by
    most = floor_div(a.hi, high_by) if floored else a.hi // high_by
    if operation == QUOTIENT or operation == FLOORED_QUOTIENT:
        return Range(least, most)
    if least == most and b.lo == b.hi:
        return Range(a.lo - least * b.lo, a.hi - least * b.lo)
    if floored:
        return Range(0, min(b.hi - 1, a.hi) if a.lo >= 0 else b.hi - 1)
    return Range(max(1 - b.hi, min(a.lo, 0)), min(b.hi - 1, max(a.hi, 0)))


def image(operation: Operation, a: Range, b: Range) -> Range:
    """A range that holds every result; exact for two single values."""
    if operation == PRODUCT:
        p, q, r, s = a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi
        return Range(min(p, q, r, s), max(p, q, r, s))
    if operation == MAGNITUDE:
        return Range(max(0, a.lo, -a.hi), max(a.hi, -a.lo))
    if operation == POWER:
        return powers(a, b)
    found: Range = Range(0, 0) if b.lo <= 0 <= b.hi else Range(LIMIT, -LIMIT)
    if b.hi > 0:
        found = hull(found, divided(operation, a, Range(max(b.lo, 1), b.hi)))
    if b.lo < 0:
        mirrored: Range = divided(operation, negated(a), Range(max(-b.hi, 1), -b.lo))
        found = hull(
            found, negated(mirrored) if operation == REMAINDER or operation == FLOORED_REMAINDER else mirrored
        )
    return found


def shaved(operation: Operation, x: Range, y: Range, result: Range, first: cython.bint, work: i64s) -> Range:
    """The first or second operand, less the impossible ranges at its ends, in steps that double and then halve."""
    kept: Range = x if first else y
    for from_below in range(2):
        step: i64 = 1
        growing: cython.bint = True
        while step and kept.lo <= kept.hi:
            reach = min(step - 1, kept.hi - kept.lo)
            start = kept.lo if from_below else kept.hi - reach
            tried: Range = Range(start, start + reach)
            found: Range = image(operation, tried, y) if first else image(operation, x, tried)
            work[0] += 10
            if found.lo <= result.hi and result.lo <= found.hi:
                growing = False
            elif from_below:
                kept.lo += reach + 1
            else:
                kept.hi -= reach + 1
            growing = growing and step < LIMIT
            step = 2 * step if growing else step // 2
    return kept


class Arithmetic(Propagator):
    def __init__(self, store: Store, operation: Operation, x: i32, y: i32, result: i32) -> None:
        self.x, self.y = self.watch(store, x, BOUNDS, -1), self.watch(store, y, BOUNDS, -1)
        self.operation, self.result = operation, self.watch(store, result, BOUNDS, -1)

    def propagate(self, store: Store) -> cython.bint:
        found: Range = image(self.operation, Range(self.x.lo, self.x.hi), Range(self.y.lo, self.y.hi))
        if self.result.lo <= found.lo and found.hi <= self.result.hi:
            return restrict(store, self.result, found.lo, found.hi)
        return (
            restrict(store, self.result, found.lo, found.hi)
            and self.shave(store, True)
            and self.shave(store, False)
        )

    def shave(self, store: Store, first: cython.bint) -> cython.bint:
        x: Range = Range(self.x.lo, self.x.hi)
        y: Range = Range(self.y.lo, self.y.hi)
        result: Range = Range(self.result.lo, self.result.hi)
        kept: Range = shaved(self.operation, x, y, result, first, cython.address(store.work))
        return restrict(store, self.x if first else self.y, kept.lo, kept.hi)


class ArithmeticValue(Formula):
    def __init__(self, operation: Operation) -> None:
        self.operation = operation

    def reset(self) -> i64:
        a, b = input_value(self, 0), input_value(self, 1)
        return image(self.operation, Range(a, a), Range(b, b)).lo
