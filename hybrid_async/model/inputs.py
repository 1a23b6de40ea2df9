"""Reads the numbers and collections that a user passes, and refuses those that could be misread."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.errors import InputError

EXACT_FLOATS = 2**53  # past this, a float may be the rounding of another integer


class Unbuilt:
    """Marks an array whose cells are not built yet. Any other `isinstance` test of it builds them."""

    __slots__ = ()
    sum: Callable[[], Any]


class Fractional:
    """Marks a sum with decimal coefficients, which only an objective can be."""

    __slots__ = ()
    denominator: int

    def refusal(self) -> InputError:
        """The advice is a power of ten where one will do, since other numbers must often be scaled with it."""
        tens = (10**places for places in range(self.denominator.bit_length()))
        factor = next((each for each in tens if each % self.denominator == 0), self.denominator)
        return InputError(
            f"{self!r} has decimal coefficients, which only a sum in an objective may have. Elsewhere, scale "
            f"the numbers until they are whole: multiply it, and what it is compared with, by {factor}"
        )


def whole(value: Any) -> int | None:
    """The integer that a number of any type equals, if there is one."""
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.ndim):
        value = value.item()
    try:
        return operator.index(value)
    except TypeError:
        pass
    try:
        rounded = int(value) if isinstance(value, Number) else None  # type: ignore[call-overload]
    except (TypeError, ValueError, OverflowError):
        return None
    if rounded is None or rounded != value or (isinstance(value, float) and abs(value) > EXACT_FLOATS):
        return None
    return int(rounded)


def as_integer(value: object, what: str) -> int:
    if (number := whole(value)) is None:
        raise InputError(f"{what} must be an integer, not {value!r}{scaling_advice(value)}")
    return number


def is_fraction(value: Any) -> bool:
    """Whether it is a finite number that is not whole."""
    if not isinstance(value, Number) or isinstance(value, complex | np.complexfloating):
        return False
    number: Any = value
    try:
        return math.isfinite(number) and bool(number != math.floor(number))
    except (TypeError, ValueError, OverflowError):
        return False


def scaling_advice(value: object) -> str:
    if isinstance(value, float | np.floating) and EXACT_FLOATS < abs(float(value)) < math.inf:
        return ": a float this large is not exact, so write it as an int"
    return ": scale the numbers until they are whole, as with prices in cents" if is_fraction(value) else ""


def widened(numbers: Any) -> Any:
    """Narrow floats as doubles of the same short decimals. numpy would turn a float32's 19.99 into 19.98999977…"""
    if not isinstance(numbers, np.ndarray | np.generic) or numbers.dtype.char not in "ef":
        return numbers
    digits, flat = np.finfo(numbers.dtype.name).precision, np.ravel(numbers)
    short = np.array([float(f"{each:.{digits}g}") for each in flat.tolist()])
    with np.errstate(over="ignore"):
        is_meant = (short.astype(flat.dtype) == flat) & (flat != np.floor(flat))
    return np.where(is_meant, short, flat).reshape(numbers.shape)


def as_flag(value: object, what: str) -> bool:
    if value is not None and whole(value) not in (0, 1):
        raise InputError(f"{what} must be True or False, not {value!r}")
    return bool(value)


def unwrapped(items: Any) -> Any:
    """A DataFrame or its like as an array. Iterating over one would give the labels of its columns."""
    if hasattr(items, "__array__") and not isinstance(items, np.ndarray | np.generic):
        return np.asarray(items)
    return items


def is_collection(items: object) -> bool:
    if isinstance(items, np.ndarray):
        return bool(items.ndim)
    return isinstance(items, Iterable) and not isinstance(items, str)


def members(items: Any, what: str, *, ordered: bool = True) -> list[Any]:
    """The members of one collection."""
    if type(items) is list:
        return items
    items = unwrapped(items)
    if not is_collection(items):
        raise InputError(f"{what} must be a list, not {items!r}")
    _check(items, ordered)
    return list(widened(np.asanyarray(items)).tolist() if isinstance(items, np.ndarray) else items)


def leaves(items: Any, *, ordered: bool = False, unbuilt: bool = False) -> Iterator[Any]:
    """The items of arrays and iterables, however nested, in row order. With `ordered`, a set is refused.

    With `unbuilt`, an array whose cells are not built is one item.
    """
    if type(items) not in (list, tuple):
        if unbuilt and isinstance(items, Unbuilt):
            yield items
            return
        items = unwrapped(items)
        if isinstance(items, np.ndarray):
            items = items.ravel().tolist()
        elif not is_collection(items):
            yield items
            return
        _check(items, ordered)
    for item in items:
        if hasattr(item, "__iter__"):
            yield from leaves(item, ordered=ordered, unbuilt=unbuilt)
        else:
            yield item


class Nested(NamedTuple):
    cells: list[Any]
    shape: tuple[Any, ...]  # a size for each dimension; rows that differ give a list of their shapes


def nested(items: Any) -> Nested:
    """`leaves` in order, and how they were arranged."""
    items = unwrapped(items)
    if not is_collection(items):
        return Nested(list(leaves(items)), ())
    if isinstance(items, np.ndarray) and not items.size:
        return Nested([], items.shape)
    rows = members(items, "")
    if not any(hasattr(row, "__iter__") for row in rows):
        return Nested(rows, (len(rows),))
    parts = list(map(nested, rows))
    shapes = [part.shape for part in parts]
    regular = shapes.count(shapes[0]) == len(shapes)
    return Nested(
        [cell for part in parts for cell in part.cells], (len(rows), *shapes[0]) if regular else (shapes,)
    )


def paired(function: str, **lists: object) -> list[list[Any]]:
    """Lists whose cells go together. A flat list goes with any shape, in row order."""
    read = {name: nested(items) for name, items in lists.items()}
    if len({len(each.cells) for each in read.values()}) > 1:
        lengths = ", ".join(f"{len(each.cells)} {name}" for name, each in read.items())
        lone = [name for name, each in read.items() if not each.shape]
        advice = f". To repeat one number, write [number] * n for the {lone[0]}" if lone else ""
        raise InputError(f"{function}() needs lists of one length, but got {lengths}{advice}")
    shaped = {name: each.shape for name, each in read.items() if not _is_flat(each)}
    if len({repr([size for size in shape if size != 1]) for shape in shaped.values()}) > 1:
        shapes = " and ".join(f"{name} of shape {_shown(shape)}" for name, shape in shaped.items())
        raise InputError(f"{function}() got {shapes}: transpose one, or flatten them in matching order")
    return [each.cells for each in read.values()]


def _is_flat(items: Nested) -> bool:
    return len(items.cells) <= 1 or len(items.cells) in items.shape or not _has_rows(items.shape)


def _has_rows(shape: tuple[Any, ...]) -> bool:
    """A list that mixes single items with lists only joins them end to end."""
    return not (isinstance(shape[0], list) and () in shape[0])


def _shown(shape: tuple[Any, ...]) -> str:
    if isinstance(shape[0], list):
        return "[" + ", ".join(" by ".join(map(str, row)) for row in shape[0]) + "]"
    return str(shape)


def _check(items: object, ordered: bool) -> None:
    if isinstance(items, Mapping):
        raise InputError(
            "got a dict where a list is meant, and would read its keys: write list(d.values()), or "
            "[d[key] for key in keys] to fix the order"
        )
    if ordered and isinstance(items, set | frozenset) and len(items) > 1:
        raise InputError("got a set where the order matters: write a list, such as sorted(s)")
