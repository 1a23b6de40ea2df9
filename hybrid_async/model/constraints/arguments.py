"""Reading and checking the arguments that several constraints share."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TypeVar

from hybrid_async.errors import InputError
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Expr, as_condition, as_expr, as_sequence
from hybrid_async.model.inputs import as_integer, is_collection, leaves, members, nested, paired

T = TypeVar("T")


def as_value(value: object, what: str) -> int:
    number = as_integer(value, what)
    if abs(number) >= LIMIT:
        raise InputError(f"{what} must lie strictly inside ±2^62, not {number}")
    return number


def as_values(values: object, what: str, *, ordered: bool = False) -> tuple[int, ...]:
    return tuple(as_value(value, what) for value in leaves(values, ordered=ordered))


def as_rows(rows: object, function: str, *, ordered: bool = True) -> list[tuple[Expr, ...]]:
    listed = members(rows, f"the rows of {function}()", ordered=ordered)
    for row in listed:
        if not is_collection(row):
            raise InputError(f"{function}() takes rows, each a list of items, not {row!r}")
    return [as_sequence(row) for row in listed]


def as_matrix(rows: object, function: str, *, ordered: bool = True) -> list[tuple[Expr, ...]]:
    matrix = as_rows(rows, function, ordered=ordered)
    if len(widths := sorted({len(row) for row in matrix})) > 1:
        raise InputError(f"{function}() needs rows of one length, but got {widths[0]} and {widths[-1]} items")
    return matrix


def as_tasks(function: str, present: object, **lists: object) -> tuple[Expr, ...]:
    """Lists that go together, joined end to end; and then, if it is given, a condition for each task."""
    if present is None:
        return tuple(map(as_expr, joined(paired(function, **lists))))
    *columns, flags = paired(function, **lists, **{"conditions in `present`": present})
    return (*map(as_expr, joined(columns)), *map(as_condition, flags))


def as_successors(successors: object, function: str) -> tuple[Expr, ...]:
    """A grid of successors is read in row order. Arcs and adjacency matrices only look like one."""
    cells, shape = nested(successors)
    nodes = tuple(map(as_expr, cells))
    if len(shape) == 2 and len(nodes) > 2:
        ends = cells[:: shape[1]] + cells[1 :: shape[1]] if shape[1] in (2, 3) else nodes
        arcs = not any(isinstance(end, Expr) for end in ends)
        if arcs or all(node.is_boolean for node in nodes):
            raise InputError(
                f"{function}() takes each node's successor, not arcs or an adjacency matrix. Write "
                f"{function}(next), and for each arc from i to j, chosen == (next[i] == j). For several "
                "vehicles, routes() takes a matrix"
            )
    return nodes


def as_presences(present: object, count: int, function: str, what: str) -> tuple[Expr, ...]:
    """One condition for each of so many tasks or boxes."""
    conditions = tuple(map(as_condition, leaves(present, ordered=True)))
    if len(conditions) != count:
        raise InputError(f"{function}() got {count} {what} but {len(conditions)} conditions in `present`")
    return conditions


def joined(rows: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(chain.from_iterable(rows))


def split(items: Sequence[T], parts: int) -> list[Sequence[T]]:
    """Undoes `joined` for rows of one length."""
    return [items[len(items) * part // parts : len(items) * (part + 1) // parts] for part in range(parts)]


def check_order(relation: str, function: str) -> None:
    if not isinstance(relation, str):
        raise InputError(f"{function}() takes one list and then a relation: write {function}([a, b], '<=')")
    if relation not in ("<", "<=", ">", ">="):
        raise InputError(f"the relation of {function}() is one of '<', '<=', '>' and '>=', not {relation!r}")
