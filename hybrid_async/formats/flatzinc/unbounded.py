"""Gives each `var int` a domain: what the constraints imply, and past that the widest that the arithmetic allows."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.catalogue import condition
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
from hybrid_async.formats.flatzinc.program import FlatConstraint, FlatVariable, FlatZincError, Program
from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Bounded, Const, Expr, Global, Variable
from hybrid_async.model.logic import Comparison
from hybrid_async.model.parts import AssumedBounds

MOST_BITS = LIMIT.bit_length() - 1
FALLBACK_BITS = 31  # where no width is known to be safe
WIDENINGS = 3  # variables that share no large product get different widths, in up to so many groups
_ALL = Domain([(1 - LIMIT, LIMIT - 1)])


class Assumptions(NamedTuple):
    ends: dict[FlatVariable, AssumedBounds]
    proved_bound: int | None  # on the objective, by inference alone


def bound(program: Program, definitions: list[FlatConstraint], others: list[FlatConstraint]) -> Assumptions:
    """Sets the domains of the unbounded variables that nothing defines. Marks the program if none would do."""
    defined = {definition.result for definition in definitions}
    free = [each for each in program.variables if each.domain is None and each not in defined]
    if not free:
        return Assumptions({}, None)
    system = _System(program, definitions, others, free)
    implied = dict.fromkeys(system.open, EVERYTHING)
    if program.contradictory or not system.settle(implied):
        return Assumptions(_contradict(program, free, {}), None)
    unbounded = [each for each in free if INF in map(abs, implied[system.exprs[each]])]
    bits = system.widest([system.exprs[each] for each in unbounded], implied)
    final = _within(implied, bits)
    holds = not bits or system.settle(final)
    ends = {}
    for variable in unbounded:
        expr = system.exprs[variable]
        chosen = final[expr] if holds else _of_width(bits[expr])
        ends[variable] = AssumedBounds(
            *(end if abs(known) == INF else None for end, known in zip(chosen, implied[expr], strict=True))
        )
    if not holds:
        return Assumptions(_contradict(program, free, ends), None)
    for variable in free:
        variable.domain = Domain([final[system.exprs[variable]]])
    if program.objective is None or not ends:
        return Assumptions(ends, None)
    best = Intervals(implied).of(system.expr(program.objective))[program.maximize]
    return Assumptions(ends, None if abs(best) == INF else best)


def _contradict(
    program: Program, free: list[FlatVariable], ends: dict[FlatVariable, AssumedBounds]
) -> dict[FlatVariable, AssumedBounds]:
    program.contradictory = True
    for variable in free:
        variable.domain = Domain([(0, 0)])
    return ends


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


class _System:
    """The constraints on unbounded variables, as expressions over stand-ins."""

    def __init__(
        self,
        program: Program,
        definitions: list[FlatConstraint],
        others: list[FlatConstraint],
        free: list[FlatVariable],
    ) -> None:
        self.exprs: dict[FlatVariable | int, Expr] = {}
        self.open = [self.expr(each) for each in program.variables if each.domain is None]
        self._free = [self.expr(each) for each in free]
        self._values: dict[Expr, Expr] = {}  # of the open variables that are defined, each after its inputs
        conditions = []
        for constraint in (*definitions, *others):
            if any(each.domain is None for each in (*constraint.inputs(), *_result(constraint))):
                conditions.append(self._built(constraint, with_result=True))
        for definition in definitions:
            if definition.result.domain is None:
                self._values[self.expr(definition.result)] = self._built(definition, with_result=False)
        self._conditions = Conditions(conditions, self.open)

    def expr(self, term: FlatVariable | int) -> Expr:
        if term not in self.exprs:
            self.exprs[term] = (
                Const(term) if isinstance(term, int) else Variable(0, term.name, term.domain or _ALL)
            )
        return self.exprs[term]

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
        intervals = Intervals({each: _with_zero(bounds[each]) for each in self._free})
        for variable, value in self._values.items():
            intervals.bounds[variable] = _with_zero(intervals.of(value))
        return {each for each in self._conditions.all if _reach(each, intervals) >= LIMIT}

    def _feeding(self, conditions: Iterable[Expr]) -> set[Expr]:
        found: set[Expr] = set().union(*map(mentioned, conditions))
        for variable, value in reversed(self._values.items()):
            if variable in found:
                found |= mentioned(value)
        return found

    def _built(self, constraint: FlatConstraint, *, with_result: bool) -> Expr:
        args: list[Any] = constraint.arguments(self.expr, with_result=with_result)
        try:
            return condition(constraint.builtin, args) if with_result else constraint.builtin.build(*args)
        except InputError as error:
            raise FlatZincError(constraint.offset, error) from None


def _result(constraint: FlatConstraint) -> list[FlatVariable]:
    return [constraint.result] if isinstance(constraint.result, FlatVariable) else []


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
