"""Sums with decimal coefficients, for objectives. Each is an integer expression over a whole denominator."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.expression import KINDS, Const, Expr, as_expr, bracketed
from hybrid_async.model.inputs import EXACT_FLOATS, Fractional, Unbuilt, as_integer, is_fraction, unwrapped

MOST_PLACES = 100  # a Decimal's exponent may be so large that its ratio would fill the memory


def ratio(number: Any) -> tuple[int, int]:
    """In lowest terms. A float stands for its shortest decimal, if that is short enough to be what was written."""
    if isinstance(number, np.ndarray) and not number.ndim:
        number = number[()]
    if not is_fraction(number) or not hasattr(number, "as_integer_ratio"):
        return as_integer(number, "a weight"), 1
    from decimal import Decimal  # a plain solve does without it

    if isinstance(number, float | np.floating):
        # Every decimal of up to `precision` digits comes back from its float unchanged.
        plain = number if isinstance(number, np.floating) else float(number)
        most, number = np.finfo(type(plain)).precision, Decimal(str(plain))
        if len(number.as_tuple().digits) > most:
            raise InputError(
                f"the float {number} is no short decimal, so it cannot be scaled exactly. Round it, as in "
                "round(number, 4) or array.round(4), or write it as a Fraction"
            )
    if isinstance(number, Decimal) and number.adjusted() < -MOST_PLACES:
        raise InputError(f"{number} has too many decimal places to be scaled: round it")
    return number.as_integer_ratio()  # type: ignore[no-any-return]


def _operator(ufunc: str, function: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def method(self: Scaled, other: Any) -> Any:
        operands = (other, self) if reflected else (self, other)
        if isinstance(other, Unbuilt) or isinstance(unwrapped(other), np.ndarray | list | tuple):
            return getattr(np, ufunc)(*operands)
        return function(*operands)

    return method


def weighted_sum(items: Sequence[Any], weights: Sequence[Any]) -> Expr | Scaled:
    """Any item or weight may have decimals. It is a plain expression if they cancel."""
    known: dict[float, tuple[int, int]] = {}  # prices repeat, and reading one is slow
    args, tops, bottoms = [], [], []
    for item, weight in zip(items, weights, strict=True):
        if type(weight) is int:
            top, bottom = weight, 1
        elif type(weight) is float:
            top, bottom = known.get(weight) or known.setdefault(weight, ratio(weight))
        else:
            top, bottom = ratio(weight)
        arg, denominator = numerator_and_denominator(item)
        common = math.gcd(top, denominator)
        args.append(arg)
        tops.append(top // common)
        bottoms.append(bottom * (denominator // common))
    scale = math.lcm(*set(bottoms))
    factors = tuple([top * (scale // bottom) for top, bottom in zip(tops, bottoms, strict=True)])
    return over(args[0] if factors == (1,) else KINDS["sum"](tuple(args), factors), scale)


def over(numerator: Expr, denominator: int) -> Expr | Scaled:
    return numerator if denominator == 1 else Scaled(numerator, denominator)


def numerator_and_denominator(item: object) -> tuple[Expr, int]:
    if isinstance(item, Expr):
        return item, 1
    if isinstance(item, Scaled):
        return item.numerator, item.denominator
    if is_fraction(item[()] if isinstance(item, np.ndarray) else item):
        top, bottom = ratio(item)
        return Const(top), bottom
    return as_expr(item), 1


def _add(left: object, right: object) -> Expr | Scaled:
    return weighted_sum((left, right), (1, 1))


def _subtract(left: object, right: object) -> Expr | Scaled:
    return weighted_sum((left, right), (1, -1))


def _multiply(left: object, right: object) -> Expr | Scaled:
    for item, weight in ((left, right), (right, left)):
        if not isinstance(weight, Expr | Scaled):
            return weighted_sum([item], [weight])
    (a, a_denominator), (b, b_denominator) = numerator_and_denominator(left), numerator_and_denominator(right)
    return over(a * b, a_denominator * b_denominator)


LINEAR = {"add": _add, "subtract": _subtract, "multiply": _multiply}  # by numpy's name


class Scaled(Fractional):
    """numerator / denominator. It is no `Expr`, so all that takes one refuses it, and the solver sees only integers."""

    __slots__ = ("numerator", "denominator")
    __pandas_priority__ = Expr.__pandas_priority__
    __array_ufunc__ = Expr.__array_ufunc__

    def __init__(self, numerator: Expr, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator

    def __repr__(self) -> str:
        return f"{bracketed(repr(self.numerator))} / {self.denominator}"

    def __reduce__(self) -> tuple[object, ...]:
        return Scaled, (self.numerator, self.denominator)

    __add__, __radd__ = _operator("add", _add), _operator("add", _add, True)
    __sub__, __rsub__ = _operator("subtract", _subtract), _operator("subtract", _subtract, True)
    __mul__, __rmul__ = _operator("multiply", _multiply), _operator("multiply", _multiply, True)

    def __neg__(self) -> Scaled:
        return Scaled(-self.numerator, self.denominator)

    def __pos__(self) -> Scaled:
        return self

    def __truediv__(self, other: object) -> NoReturn:
        raise TypeError("a sum cannot be divided: multiply it by a decimal or a Fraction")

    def _refuse(self, *_: object) -> NoReturn:
        raise self.refusal()

    __hash__ = object.__hash__
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __bool__ = __abs__ = __invert__ = _refuse
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __pow__ = __rpow__ = __rtruediv__ = _refuse
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = is_in = implies = _refuse


def whole_multiples(numbers: np.ndarray[Any, Any]) -> tuple[np.ndarray[Any, Any], int] | None:
    """An array of floats as integers over one denominator; None if those would be very large."""
    values, places = np.unique(numbers, return_inverse=True)
    if not np.isfinite(values).all() or np.abs(values).max(initial=0) > EXACT_FLOATS:
        return None
    ratios = [ratio(value) for value in values]
    scale = math.lcm(*{bottom for _, bottom in ratios})
    tops = [top * (scale // bottom) for top, bottom in ratios]
    if max(map(abs, tops), default=0) > EXACT_FLOATS:
        return None
    return np.array(tops, np.int64)[places].reshape(numbers.shape), scale
