"""What every chart is made of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from hybrid_async.errors import InputError, unknown_name
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Const, Expr
from hybrid_async.model.logic import all_of

MOST_PIECES = 5_000  # of one chart, so that a frame stays quick


class Piece(NamedTuple):
    """A task, a stop, a box, an item or a cell."""

    name: str  # the same at every point, such as "start[3]"
    text: str  # its value in words
    label: str  # short, to write on it
    held: tuple[tuple[Expr, int], ...]  # what puts it there
    color: int = 0  # a class, as a `Cell`'s
    x: float = 0
    y: float = 0
    width: float = 1  # for a stop, these two lead to the next
    height: float = 1
    conflict: bool = False
    value_names: Mapping[int, str] | None = None  # None unless it has one value, which a user can type

    def condition(self, value: str | None = None) -> Expr:
        """That it stays as it is, or takes this value."""
        subjects = self.held if value is None else self.held[:1]
        if all(isinstance(expr, Const) for expr, _ in subjects):
            raise InputError(f"{self.name} is fixed by the model")
        if value is None:
            conditions = [expr == number for expr, number in self.held]
            return conditions[0] if len(conditions) == 1 else all_of(conditions)
        if self.value_names is None:
            raise InputError(f"{self.name} is not one number, so it can only be pinned as it is")
        numbers = {name: number for number, name in self.value_names.items()}
        if numbers and value not in numbers:
            raise unknown_name("value", value, numbers)
        try:
            number = numbers[value] if numbers else int(value)
        except ValueError:
            raise InputError(f"the value must be a whole number, not {value!r}") from None
        if abs(number) >= LIMIT:
            raise InputError("the value must lie strictly inside ±2^62")
        return self.held[0][0] == number


class Lane(NamedTuple):
    """A machine, a resource, a route, a bin or a row."""

    name: str
    pieces: Sequence[Piece]
    capacity: int | None = None


class Chart:
    kind: Literal["schedule", "routes", "sequences", "boxes", "bins", "grid"]
    title: str
    columns: Sequence[str] = ()  # a grid's headings

    def lanes(self, point: Point) -> list[Lane]:
        """A piece whose variables have no values there is left out."""
        raise NotImplementedError
