"""Splitting (section 2.6.3): each turns an unfixed domain into at least two strictly smaller parts."""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.domain import (
    Condition,
    Var,
    after,
    contains,
    count_between,
    nearest_value,
    nth_value,
    opposite,
)
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, LIMIT, PAUSED, Status, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.search.splitting import (
    GREATEST,
    LEAST,
    LOWER_HALF,
    MEDIAN,
    MIDDLE,
    RANDOM,
    Part,
    ValueRule,
)
from cython.cimports.hybrid_async.kernel.search.workspace import Workspace
from cython.cimports.hybrid_async.kernel.store import fix

MOST_TRIED = cython.declare(i64, 4096)  # an arc-consistent split bisects a larger domain


class Split(Owner):
    def __init__(self, part_room: i64 = 2) -> None:
        self.parts = cython.cast(cython.pointer[Part], self.allocate(part_room, cython.sizeof(Part)))
        self.part_room = part_room

    def split(self, space: Workspace, x: Var) -> Status:
        """FAILED if it finds the individual empty."""
        self.bisect(x)
        return DONE

    def in_two(self, x: Var, first: Condition) -> None:
        size: i64 = 1 if first.lo == first.hi else count_between(x, first.lo, first.hi)
        self.parts[0], self.parts[1] = Part(first, size), Part(opposite(first), x.size - size)
        self.n_parts = 2

    def bisect(self, x: Var) -> None:
        self.in_two(x, Condition(x.index, False, -LIMIT, nth_value(x, (x.size - 1) // 2)))

    def single_out(self, x: Var, value: i64) -> None:
        """A wide domain cannot lose an inner value, so it is cut there, which makes the value a bound."""
        if value == x.hi:
            self.in_two(x, Condition(x.index, False, value, LIMIT))
        elif value == x.lo or not x.bits:
            self.in_two(x, Condition(x.index, False, -LIMIT, value))
        else:
            self.in_two(x, Condition(x.index, False, value, value))

    def by_rule(self, space: Workspace, x: Var, rule: ValueRule) -> None:
        middle = x.lo + (x.hi - x.lo) // 2
        if rule == LEAST:
            self.single_out(x, x.lo)
        elif rule == GREATEST:
            self.single_out(x, x.hi)
        elif rule == MEDIAN:
            self.single_out(x, nth_value(x, (x.size - 1) // 2))
        elif rule == MIDDLE:
            self.single_out(x, nearest_value(x, middle))
        elif rule == RANDOM:
            self.single_out(x, nth_value(x, random_below(cython.address(space.random), x.size)))
        elif rule == LOWER_HALF:
            self.in_two(x, Condition(x.index, False, -LIMIT, middle))
        else:
            self.in_two(x, Condition(x.index, False, middle + 1, LIMIT))

    def conditions(self) -> list[tuple[int, bool, int, int, int]]:
        """The last split, for Python: variable, negated, lo, hi and size of each part."""
        found = []
        for index in range(self.n_parts):
            condition: Condition = self.parts[index].condition
            found.append(
                (condition.var, bool(condition.negated), condition.lo, condition.hi, self.parts[index].size)
            )
        return found


class Bisection(Split):
    """Two halves whose sizes differ by at most one."""


class ArcConsistent(Split):
    """One child for each interval of supported values: those that reduction does not refute."""

    def __init__(self) -> None:
        Split.__init__(self, MOST_TRIED)

    def split(self, space: Workspace, x: Var) -> Status:
        if not self.scanning:
            if x.size > MOST_TRIED:
                return Split.split(self, space, x)
            self.scanning, self.value, self.n_parts = True, x.lo, 0
        while self.value != LIMIT:
            if not self.propagating:
                space.store.push()
                fix(space.store, x, self.value)
            status = space.network.propagate()
            self.propagating = status == PAUSED
            if self.propagating:
                return PAUSED
            space.network.undo_to(space.depth)
            if (
                status == DONE
                and self.n_parts
                and self.parts[self.n_parts - 1].condition.hi == self.value - 1
            ):
                self.parts[self.n_parts - 1].condition.hi += 1
                self.parts[self.n_parts - 1].size += 1
            elif status == DONE:
                self.parts[self.n_parts] = Part(Condition(x.index, False, self.value, self.value), 1)
                self.n_parts += 1
            self.value = after(x, self.value)
        self.scanning = False
        if not self.n_parts:
            return FAILED
        if self.n_parts == 1 or space.population.n_waiting + self.n_parts > space.room:
            self.bisect(x)
        return DONE


class OneValue(Split):
    """The guide's value against the rest where it is still there; else by the variable's `ValueRule`."""

    def __init__(self, rules: Sequence[int], guided: cython.bint) -> None:
        Split.__init__(self)
        self.rules, self.guided = self.copy_i64(rules), guided

    def split(self, space: Workspace, x: Var) -> Status:
        if self.guided and space.n_guides and x.index < space.n_vars and contains(x, space.guide[x.index]):
            self.single_out(x, space.guide[x.index])
        else:
            self.by_rule(space, x, cython.cast(ValueRule, self.rules[x.index]))
        return DONE
