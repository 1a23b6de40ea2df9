"""Where CPMpy's partial functions are defined.

An undefined term makes the nearest condition around it false, in CPMpy as here. But a rule may put conditions of
its own in between, or leave an argument out. So each term carries *guards*, which all hold just where it is defined.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from cpmpy.expressions.utils import get_bounds

from hybrid_async import Expr, total

Item: TypeAlias = Expr | int


def as_expr(item: Item) -> Expr:
    return item if isinstance(item, Expr) else total([item])


def bounds(source: Any) -> tuple[float, float]:
    """Of a CPMpy expression or a constant."""
    try:
        lo, hi = get_bounds(source)
    except (ZeroDivisionError, NotImplementedError):  # a divisor that is always 0; a user's own function
        return -math.inf, math.inf
    return lo, hi


def guards_of(source: Any, args: Sequence[Any]) -> list[Expr]:
    """The guards of a function itself, given its translated arguments. None where its bounds make it total."""
    if source.name in ("div", "mod"):
        lo, hi = bounds(source.args[1])
        return [as_expr(args[1]) != 0] if lo <= 0 <= hi else []
    if source.name in ("element", "nd_element"):
        shape = (len(args[0]),) if source.name == "element" else np.shape(source.args[0])
        return [
            as_expr(index).is_in(range(size))
            for index, size, (lo, hi) in zip(args[1:], shape, map(bounds, source.args[1:]), strict=True)
            if lo < 0 or hi >= size
        ]
    return []
