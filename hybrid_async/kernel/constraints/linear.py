"""control == holds  <=>  constant + Σ weight * x  <=  0 (or == 0). Bounds consistency; no inner value goes,
except the last one that would make a sum that must differ from 0 equal to it.
"""

import cython
from cython.cimports.hybrid_async.kernel.constraints.linear import Summand
from cython.cimports.hybrid_async.kernel.domain import (
    BOUNDS,
    FIXED,
    MAX_LOWERED,
    MIN_RAISED,
    REMOVED,
    Var,
    contains,
    is_fixed,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, i64s, magnitude
from cython.cimports.hybrid_async.kernel.propagator import LINEAR, TINY, Propagator, entail
from cython.cimports.hybrid_async.kernel.store import Store, assign, fix, remove, restrict
from cython.cimports.libc.stdlib import free, malloc

UNLIMITED = cython.declare(i64, LIMIT - 1 + LIMIT)


class Linear(Propagator):
    def __dealloc__(self) -> None:
        free(self.summands)

    def fill(
        self, store: Store, items: i64s, size: i64, constant: i64, control: i32, holds: i64
    ) -> cython.int:
        """In place of `__init__`. `items` has a variable and a weight for each summand."""
        self.control, self.holds = self.watch(store, control, FIXED, -1), holds
        self.n_open, self.rest = size, constant
        self.priority = TINY if size <= 3 else LINEAR
        self.summands = cython.cast(cython.pointer[Summand], malloc(max(size, 1) * cython.sizeof(Summand)))
        if not self.summands:
            raise MemoryError
        one_sided = isinstance(self, LinearAtMost) and is_fixed(self.control) and self.control.lo == holds
        # The loss of one inner value can decide a reified equation.
        changes: i32 = REMOVED if isinstance(self, LinearEqual) and not is_fixed(self.control) else BOUNDS
        for index in range(size):
            weight: i64 = items[2 * index + 1]
            events: i32 = (MIN_RAISED if weight > 0 else MAX_LOWERED) if one_sided else changes
            self.summands[index] = Summand(self.watch(store, items[2 * index], events, -1), weight)
        return 0

    def measure(self, store: Store) -> None:
        n_open, rest = self.n_open, self.rest
        least: i64 = 0
        most: i64 = 0
        widest: i64 = 0
        store.work += 3 * n_open
        for index in range(n_open - 1, -1, -1):
            summand: Summand = self.summands[index]
            low, high = summand.weight * summand.x.lo, summand.weight * summand.x.hi
            if low == high:
                rest += low
                n_open -= 1
                self.summands[index] = self.summands[n_open]
                self.summands[n_open] = summand
            else:
                least += min(low, high)
                most += max(low, high)
                widest = max(widest, magnitude(high - low))
        if n_open != self.n_open:
            assign(store, cython.address(self.n_open), n_open)
            assign(store, cython.address(self.rest), rest)
        self.least, self.most, self.widest = least + rest, most + rest, widest

    def tighten(self, store: Store, rise: i64, fall: i64) -> cython.bint:
        """Let no summand exceed its least value by more than `rise`, or its greatest by less than `-fall`."""
        if self.widest <= min(rise, fall):
            return True
        store.work += 3 * self.n_open
        slack: i64 = min(rise, fall)
        for index in range(self.n_open):
            x: Var = self.summands[index].x
            weight = self.summands[index].weight
            if magnitude(weight) * (x.hi - x.lo) <= slack:
                continue
            up, down = (rise, fall) if weight > 0 else (fall, rise)
            weight = magnitude(weight)
            if weight != 1:
                up, down = up // weight, down // weight
            lo, hi = x.hi - min(down, x.hi - x.lo), x.lo + min(up, x.hi - x.lo)
            if not restrict(store, x, lo, hi):
                return False
            # Only a bound that lands past where it was sent can let an equation prune more.
            exact: cython.bint = (x.lo == lo) & (x.hi == hi) & (weight == 1)
            x.cause = x.cause if exact | (max(rise, fall) == UNLIMITED) else cython.NULL
        return True


class LinearAtMost(Linear):
    def propagate(self, store: Store) -> cython.bint:
        self.measure(store)
        if self.most <= 0:
            return fix(store, self.control, self.holds) and entail(store, self)
        if self.least > 0:
            return fix(store, self.control, 1 - self.holds) and entail(store, self)
        if not is_fixed(self.control):
            return True
        if self.control.lo == self.holds:
            return self.tighten(store, -self.least, UNLIMITED)
        return self.tighten(store, UNLIMITED, self.most - 1)


class LinearEqual(Linear):
    def propagate(self, store: Store) -> cython.bint:
        self.measure(store)
        if self.least > 0 or self.most < 0:
            return fix(store, self.control, 1 - self.holds) and entail(store, self)
        if not self.n_open:
            return fix(store, self.control, self.holds)
        if is_fixed(self.control) and self.control.lo == self.holds:
            return self.tighten(store, -self.least, self.most)
        if self.n_open > 1:
            return True
        last: Summand = self.summands[0]
        value = -self.rest // last.weight
        if self.rest % last.weight or not contains(last.x, value):
            return fix(store, self.control, 1 - self.holds) and entail(store, self)
        return not is_fixed(self.control) or remove(store, last.x, value)
