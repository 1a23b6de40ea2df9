"""Sums, products, division, powers, absolute values, minima and maxima."""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import cast

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.decimals import weighted_sum
from hybrid_async.model.expression import Expr, Operand, as_expr, as_exprs, bracketed, only_expressions
from hybrid_async.model.inputs import Unbuilt, leaves, paired, whole


class Sum(Expr, kind="sum"):
    """Σ coefficient × argument. Parameter: the coefficients."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return sum(map(mul, self.params[0], values))

    def text(self, args: Sequence[str]) -> str:
        parts = []
        for weight, arg, shown in zip(self.params[0], self.args, args, strict=False):
            factor = "" if abs(weight) == 1 else f"{abs(weight)} * "
            operand = shown if weight == 1 and isinstance(arg, Sum) else bracketed(shown)
            parts.append(f"{'-' if weight < 0 else '+'} {factor}{operand}")
        return " ".join(parts).removeprefix("+ ") or "0"


class Product(Expr, kind="product"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return values[0] * values[1]

    def text(self, args: Sequence[str]) -> str:
        return " * ".join(map(bracketed, args))


def _divide(dividend: int, divisor: int, floored: bool) -> int:
    if floored or (dividend < 0) == (divisor < 0):
        return dividend // divisor
    return -(-dividend // divisor)


class Quotient(Expr, kind="quotient"):
    """Parameter: True to round down, as Python does; False to round toward zero."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int | None:
        return _divide(values[0], values[1], self.params[0]) if values[1] else None

    def text(self, args: Sequence[str]) -> str:
        return (" // " if self.params[0] else " div ").join(map(bracketed, args))


class Remainder(Expr, kind="remainder"):
    """What the `Quotient` with the same parameter leaves."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int | None:
        dividend, divisor = values
        return dividend - divisor * _divide(dividend, divisor, self.params[0]) if divisor else None

    def text(self, args: Sequence[str]) -> str:
        return (" % " if self.params[0] else " mod ").join(map(bracketed, args))


class Power(Expr, kind="power"):
    """Undefined for a negative exponent."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int | None:
        return int(values[0] ** values[1]) if values[1] >= 0 else None

    def text(self, args: Sequence[str]) -> str:
        return " ** ".join(map(bracketed, args))


class Abs(Expr, kind="abs"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return abs(values[0])


class Minimum(Expr, kind="minimum"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return min(values)


class Maximum(Expr, kind="maximum"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return max(values)


def total(items: object, weights: Iterable[object] | None = None) -> Expr:
    """The sum of the items, each times its weight, which in an objective may be a decimal. Python's `sum` works too."""
    if weights is None:
        if isinstance(items, Unbuilt):
            return items.sum()  # type: ignore[no-any-return]
        if args := only_expressions(items) or only_expressions(items := list(leaves(items))):
            return Sum(args, (1,) * len(args))
        return _weighted(items, [1] * len(items))  # type: ignore[arg-type]
    numbers = weights.tolist() if type(weights) is np.ndarray else weights
    is_plain = type(numbers) in (list, tuple) and set(map(type, numbers)) == {int}
    if is_plain and len(args := only_expressions(items)) == len(numbers := tuple(numbers)):
        return Sum(args, numbers)
    return _weighted(*paired("total", items=items, weights=weights))


def _weighted(items: Sequence[object], weights: Sequence[object]) -> Expr:
    """To a type checker a sum with decimals is an expression too, since it cannot tell them from whole floats."""
    factors = [each if type(each) is int else whole(each) for each in weights]
    if None not in factors and all(isinstance(each, Expr) or whole(each) is not None for each in items):
        return Sum(tuple(map(as_expr, items)), tuple(factors))
    return cast(Expr, weighted_sum(items, weights))


def _some(items: object, function: str) -> tuple[Expr, ...]:
    if args := as_exprs(items):
        return args
    raise InputError(f"{function}() needs at least one item")


def minimum(*items: object) -> Expr:
    """The least of the items."""
    return Minimum(_some(items, "minimum"))


def maximum(*items: object) -> Expr:
    """The greatest of the items."""
    return Maximum(_some(items, "maximum"))


def truncated_quotient(dividend: Operand, divisor: Operand) -> Expr:
    return Quotient((as_expr(dividend), as_expr(divisor)), False)


def truncated_remainder(dividend: Operand, divisor: Operand) -> Expr:
    return Remainder((as_expr(dividend), as_expr(divisor)), False)
