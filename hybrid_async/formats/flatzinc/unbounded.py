"""Gives each `var int` a domain: what the constraints imply, and past that the widest that the arithmetic allows."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from hybrid_async.formats.flatzinc.intervals import (
    EVERYTHING,
    INF,
    Conditions,
    End,
    Interval,
    Intervals,
    NoValueLeft,
    mentioned,
    times,
)
from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Bounded, Expr, Global, Variable
from hybrid_async.model.logic import Comparison
from hybrid_async.model.parts import AssumedBounds

MOST_BITS = LIMIT.bit_length() - 1
FALLBACK_BITS = 31  # where no width is known to be safe
WIDENINGS = 3  # variables that share no large product get different widths, in up to so many groups


class Assumptions(NamedTuple):
    """Variables go by their indices."""

    domains: dict[int, Interval]  # of the free variables. Empty if there is no solution
    ends: dict[int, AssumedBounds]
    proved_bound: int | None  # on the objective, by inference alone


def bound(system: System, maximize: bool, contradictory: bool) -> Assumptions:
    implied = dict.fromkeys(system.open, EVERYTHING)
    if contradictory or not system.settle(implied):
        return Assumptions({}, {}, None)
    unbounded = [each for each in system.free if INF in map(abs, implied[each])]
    bits = system.widest([*unbounded], implied)
    final = _within(implied, bits)
    holds = not bits or system.settle(final)
    ends = {}
    for variable in unbounded:
        chosen = final[variable] if holds else _of_width(bits[variable])
        ends[variable.index] = AssumedBounds(
            *(
                end if abs(known) == INF else None
                for end, known in zip(chosen, implied[variable], strict=True)
            )
        )
    if not holds:
        return Assumptions({}, ends, None)
    domains = {each.index: final[each] for each in system.free}
    if system.objective is None or not ends:
        return Assumptions(domains, ends, None)
    best = Intervals(implied).of(system.objective)[maximize]
    return Assumptions(domains, ends, None if abs(best) == INF else best)


def _bits(end: End) -> int:
    return 1 if abs(end) == INF else max(1, min(end.bit_length(), MOST_BITS))


def _of_width(bits: int) -> Interval:
    return 1 - 2**bits, 2**bits - 1


def _within(implied: dict[Expr, Interval], bits: dict[Expr, int]) -> dict[Expr, Interval]:
    bounds = dict(implied)
    for variable, width in bits.items():
        (lo, hi), (least, most) = implied[variable], _of_width(width)
        bounds[variable] = (least if lo == -INF else lo), (most if hi == INF else hi)
    return bounds


class System:
    """The constraints on the variables that have no domain."""

    def __init__(
        self,
        open_variables: list[Expr],
        free: list[Variable],  # those of them that nothing defines
        conditions: list[Expr],
        values: dict[Expr, Expr],  # of the others, each after its inputs
        objective: Expr | None,
    ) -> None:
        self.open, self.free, self.objective, self._values = open_variables, free, objective, values
        self._conditions = Conditions(conditions, open_variables)

    def settle(self, bounds: dict[Expr, Interval]) -> bool:
        """Narrows the bounds. False if they leave no solution."""
        try:
            if any(lo > hi for lo, hi in bounds.values()):
                return False
            Intervals(bounds).settle(self._conditions)
        except NoValueLeft:
            return False
        return True

    def widest(self, variables: list[Expr], implied: dict[Expr, Interval]) -> dict[Expr, int]:
        """For each variable, the bits of its assumed bound. Those that a wider one would overflow drop out."""
        # An assumed end must at least lie beyond the implied one.
        bits = {each: max(_bits(end) for end in implied[each]) for each in variables}

        def widened(width: int) -> dict[Expr, int]:
            return bits | {each: max(bits[each], width) for each in variables}

        def overflowing(width: int) -> set[Expr]:
            bounds = _within(implied, widened(width))
            return self._overflowing(bounds) - hopeless if self.settle(bounds) else set()

        hopeless: set[Expr] = set()  # by this cautious measure; lowering has the last word on them
        hopeless, width = overflowing(1), FALLBACK_BITS
        limited = self._feeding(hopeless)
        for _ in range(WIDENINGS):
            bits.update((each, max(bits[each], width)) for each in variables if each in limited)
            if not (variables := [each for each in variables if each not in limited]):
                break
            width = bisect_left(range(1, MOST_BITS + 1), True, key=lambda each: bool(overflowing(each)))
            limited = self._feeding(overflowing(width + 1)) if width < MOST_BITS else set(variables)
        return widened(width)

    def _overflowing(self, bounds: dict[Expr, Interval]) -> set[Expr]:
        """The conditions that could compute a value out of range. Lowering sees only the free variables' bounds."""
        intervals = Intervals({each: _with_zero(bounds[each]) for each in self.free})
        for variable, value in self._values.items():
            intervals.bounds[variable] = _with_zero(intervals.of(value))
        return {each for each in self._conditions.all if _reach(each, intervals) >= LIMIT}

    def _feeding(self, conditions: Iterable[Expr]) -> set[Expr]:
        found: set[Expr] = set().union(*map(mentioned, conditions))
        for variable, value in reversed(self._values.items()):
            if variable in found:
                found |= mentioned(value)
        return found


def _with_zero(interval: Interval) -> Interval:
    return min(interval[0], 0), max(interval[1], 0)


def _reach(expr: Expr, intervals: Intervals) -> End:
    """The widest range of any value, or any part of a sum, that it computes."""
    if isinstance(expr, Bounded):
        return 0
    spans = [_with_zero(intervals.of(arg)) for arg in expr.args]
    if isinstance(expr, Sum):
        spans = [times((weight, weight), span) for weight, span in zip(expr.params[0], spans, strict=True)]
    elif not isinstance(expr, Comparison | Global):  # a global constraint may add up any of its arguments
        spans = [_with_zero(intervals.of(expr))]
    return max([sum(hi - lo for lo, hi in spans), *(_reach(arg, intervals) for arg in expr.args)])
