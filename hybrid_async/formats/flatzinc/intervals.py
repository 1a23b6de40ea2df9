"""Bounds that may be infinite, narrowed by constraints: up an expression, then down it again (HC4-revise)."""

import math
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any, TypeAlias

from hybrid_async.model.arithmetic import Abs, Maximum, Minimum, Power, Product, Quotient, Remainder, Sum
from hybrid_async.model.constraints.circuit import Circuit
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.constraints.inverse import Inverse
from hybrid_async.model.constraints.subcircuit import Subcircuit
from hybrid_async.model.constraints.table import STAR, Table
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Bounded, Condition, Expr, bottom_up
from hybrid_async.model.logic import And, Comparison, IfThenElse, Member
from hybrid_async.model.values import values_of

End: TypeAlias = Any  # an int, or a float that is infinite
Interval: TypeAlias = tuple[End, End]

INF = math.inf
EVERYTHING: Interval = (-INF, INF)
# Bounds can creep towards each other for ever, so only so many narrowings of finite ones are followed up.
NARROWINGS_A_CONDITION, LEAST_NARROWINGS = 8, 200
_DIFFERENCES = {"==": (0, 0), "<=": (-INF, 0), "<": (-INF, -1), ">=": (0, INF), ">": (1, INF)}


class NoValueLeft(Exception):
    """The conditions cannot all hold."""


class Conditions:
    """Conditions that must hold, and for each of the open variables those that mention it."""

    def __init__(self, conditions: Sequence[Expr], open_variables: Sequence[Expr]) -> None:
        self.all = conditions
        self.on: dict[Expr, list[Expr]] = defaultdict(list)
        wanted = set(open_variables)
        for condition in conditions:
            for variable in mentioned(condition) & wanted:
                self.on[variable].append(condition)


class Intervals:
    """`bounds` holds the open variables. Any other keeps its declared bounds."""

    def __init__(self, bounds: dict[Expr, Interval]) -> None:
        self.bounds = bounds
        self._narrowed: list[tuple[Expr, bool]] = []  # each with whether an end became finite

    def settle(self, conditions: Conditions) -> None:
        queue, queued = deque(conditions.all), set(conditions.all)
        budget = LEAST_NARROWINGS + NARROWINGS_A_CONDITION * len(queue)
        while queue:
            queued.remove(condition := queue.popleft())
            self._require(condition)
            for variable, became_finite in self._narrowed:
                budget -= not became_finite
                if became_finite or budget > 0:
                    woken = [each for each in conditions.on[variable] if each not in queued]
                    queue += woken
                    queued.update(woken)
            self._narrowed.clear()

    def of(self, expr: Expr) -> Interval:
        if isinstance(expr, Bounded):
            return self.bounds.get(expr) or (expr.lo, expr.hi)
        if isinstance(expr, Condition):
            return 0, 1
        args = [self.of(arg) for arg in expr.args]
        match expr:
            case Sum():
                terms = [times((w, w), arg) for w, arg in zip(expr.params[0], args, strict=True)]
                return sum(lo for lo, _ in terms), sum(hi for _, hi in terms)
            case Product():
                lo, hi = times(*args)
                return (max(lo, 0), hi) if expr.args[0] is expr.args[1] else (lo, hi)
            case Abs():
                return max(0, args[0][0], -args[0][1]), _size(args[0])
            case Minimum() | Maximum():
                pick = min if isinstance(expr, Minimum) else max
                return pick(lo for lo, _ in args), pick(hi for _, hi in args)
            case Element() | IfThenElse():
                cells = args[len(expr.params[0]) if isinstance(expr, Element) else 1 :] or [(0, 0)]
                return min(lo for lo, _ in cells), max(hi for _, hi in cells)
            case Quotient() | Remainder() | Power() if max(map(_size, args)) < INF:
                values = values_of(expr, [Domain([arg]) for arg in args])
                return (-INF if values.lo <= -LIMIT else values.lo), (
                    INF if values.hi >= LIMIT else values.hi
                )
            case Quotient():
                return (0 if min(args[0][0], args[1][0]) >= 0 else -_size(args[0])), _size(args[0])
            case Remainder():
                most = max(_size(args[1]) - 1, 0)
                return (0 if args[0][0] >= 0 and not expr.params[0] else -most), most
            case Power():
                return (0 if args[0][0] >= 0 or _is_even(args[1]) else -INF), INF
        return 0, len(args)  # every other function counts its arguments, or picks one's place

    def _require(self, condition: Expr) -> None:
        args = condition.args
        match condition:
            case And():
                for part in args:
                    self._require(part)
            case Comparison() if condition.params[0] in _DIFFERENCES:
                self._narrow_sum(args, (1, -1), *_DIFFERENCES[condition.params[0]])
            case Member() if values := condition.params[0]:
                self._narrow(args[0], values.lo, values.hi)
            case Table() if len(condition.params[0]) and not condition.params[1]:
                for item, column in zip(args, condition.params[0].T, strict=True):
                    if column.min() != STAR:
                        self._narrow(item, int(column.min()), int(column.max()))
            case Circuit() | Subcircuit():
                for item in args:
                    self._narrow(item, 0, len(args) - 1)
            case Inverse() if 2 * condition.params[0] == len(args):
                for item in args:
                    self._narrow(item, 0, condition.params[0] - 1)

    def _narrow(self, expr: Expr, lo: End, hi: End) -> None:
        """The expression is defined, and lies in lo..hi."""
        old = self.of(expr)
        lo, hi = max(lo, old[0]), min(hi, old[1])
        if lo > hi:
            raise NoValueLeft
        args, size = expr.args, _size((lo, hi))
        match expr:
            case Bounded() if expr in self.bounds:
                # An end beyond the limit is weakened, so that numbers cannot grow without end.
                new = (
                    (old[0] if lo <= -LIMIT else min(lo, LIMIT)),
                    (old[1] if hi >= LIMIT else max(hi, -LIMIT)),
                )
                if new != old:
                    self.bounds[expr] = new
                    self._narrowed.append((expr, _n_infinite(new) < _n_infinite(old)))
            case Sum():
                self._narrow_sum(args, expr.params[0], lo, hi)
            case Product() if args[0] is args[1]:
                self._narrow_root(args[0], size, 2)
            case Product():
                for factor, other in (args, args[::-1]):
                    self._narrow(factor, *_cofactor((lo, hi), self.of(other)))
            case Abs():
                self._narrow(args[0], -hi, hi)
            case Minimum() | Maximum():
                for item in args:
                    self._narrow(item, *((lo, INF) if isinstance(expr, Minimum) else (-INF, hi)))
            case Element():
                for index, length in zip(args, expr.params[0], strict=False):
                    self._narrow(index, 0, length - 1)
            case Quotient():
                most = (size + 1) * max(_size(self.of(args[1])), 1)
                self._narrow(args[0], -most, most)
            case Power() if size < INF:
                if (least := self.of(args[1])[0]) >= 1:
                    self._narrow_root(args[0], size, least)
                if self.of(args[0])[0] >= 2:
                    self._narrow(args[1], 0, size.bit_length())

    def _narrow_root(self, base: Expr, size: End, exponent: int) -> None:
        if size < INF:
            root = math.isqrt(size) if exponent == 2 else min(size, 1 << -(-size.bit_length() // exponent))
            self._narrow(base, -root, root)

    def _narrow_sum(self, args: Sequence[Expr], weights: Sequence[int], lo: End, hi: End) -> None:
        terms = [times((weight, weight), self.of(arg)) for weight, arg in zip(weights, args, strict=True)]
        lows, highs = (
            _sums_of_others([t[0] for t in terms], -INF),
            _sums_of_others([t[1] for t in terms], INF),
        )
        for arg, weight, least, most in zip(args, weights, lows, highs, strict=True):
            if weight:
                self._narrow(arg, *_cofactor((lo - most, hi - least), (weight, weight)))


def mentioned(expr: Expr) -> set[Expr]:
    """All its nodes."""
    seen: set[Expr] = set()
    for node in bottom_up(expr, seen.__contains__):
        seen.add(node)
    return seen


def times(a: Interval, b: Interval) -> Interval:
    corners = [x * y if x and y else 0 for x in a for y in b]
    return min(corners), max(corners)


def _cofactor(product: Interval, factor: Interval) -> Interval:
    """The integers whose product with some value of `factor` lies in `product`."""
    (lo, hi), (least, most) = product, factor
    if most < 0:
        return _cofactor((-hi, -lo), (-most, -least))
    if least > 0:
        return -_floor(-lo, least if lo <= 0 else most), _floor(hi, least if hi >= 0 else most)
    return EVERYTHING if lo <= 0 <= hi else (-_size(product), _size(product))


def _floor(dividend: End, divisor: End) -> End:
    return dividend if abs(dividend) == INF else -(dividend < 0) if divisor == INF else dividend // divisor


def _sums_of_others(ends: list[End], infinite: float) -> list[End]:
    finite, n_infinite = sum(end for end in ends if end != infinite), ends.count(infinite)
    return [
        infinite if n_infinite > (end == infinite) else finite if end == infinite else finite - end
        for end in ends
    ]


def _size(interval: Interval) -> End:
    return max(-interval[0], interval[1])


def _is_even(interval: Interval) -> bool:
    return bool(interval[0] == interval[1] and interval[0] % 2 == 0)


def _n_infinite(interval: Interval) -> int:
    return int(interval[0] == -INF) + int(interval[1] == INF)
