"""Reading and checking the arguments that several constraints share."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TypeVar

from hybrid_async.errors import InputError
from hybrid_async.model.domain import LIMIT, as_integer
from hybrid_async.model.expression import Expr, as_condition, as_exprs, leaves

T = TypeVar("T")


def as_value(value: object, what: str) -> int:
    number = as_integer(value, what)
    if abs(number) >= LIMIT:
        raise InputError(f"{what} must lie strictly inside ±2^62, not {number}")
    return number


def as_values(values: object, what: str) -> tuple[int, ...]:
    return tuple(as_value(value, what) for value in leaves(values))


def as_rows(rows: object, function: str) -> list[tuple[Expr, ...]]:
    listed = list(rows) if isinstance(rows, Iterable) else [rows]
    for row in listed:
        if not isinstance(row, Iterable):
            raise InputError(f"{function}() takes rows, each a list of items, not {row!r}")
    return [as_exprs(row) for row in listed]


def as_matrix(rows: object, function: str) -> list[tuple[Expr, ...]]:
    matrix = as_rows(rows, function)
    if len(widths := sorted({len(row) for row in matrix})) > 1:
        raise InputError(f"{function}() needs rows of one length, but got {widths[0]} and {widths[-1]} items")
    return matrix


def as_parallel(function: str, **lists: object) -> tuple[Expr, ...]:
    """Lists that must have one length, joined end to end."""
    read = {name: as_exprs(items) for name, items in lists.items()}
    if len({len(items) for items in read.values()}) > 1:
        lengths = ", ".join(f"{len(items)} {name}" for name, items in read.items())
        raise InputError(f"{function}() needs lists of one length, but got {lengths}")
    return joined(read.values())


def as_presences(present: object, count: int, function: str, what: str) -> tuple[Expr, ...]:
    """One condition for each of so many tasks or boxes."""
    conditions = tuple(map(as_condition, leaves(present)))
    if len(conditions) != count:
        raise InputError(f"{function}() got {count} {what} but {len(conditions)} conditions in `present`")
    return conditions


def joined(rows: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(chain.from_iterable(rows))


def split(items: Sequence[T], parts: int) -> list[Sequence[T]]:
    """Undoes `joined` for rows of one length."""
    return [items[len(items) * part // parts : len(items) * (part + 1) // parts] for part in range(parts)]


def check_order(relation: str, function: str) -> None:
    if relation not in ("<", "<=", ">", ">="):
        raise InputError(f"the relation of {function}() is one of '<', '<=', '>' and '>=', not {relation!r}")
