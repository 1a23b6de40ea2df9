"""table(x, rows): x matches one of the rows."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Condition, Expr, as_sequence
from hybrid_async.model.inputs import as_flag, as_integer, members

STAR = -(2**63)  # in an array of rows: any value


class Table(Condition, kind="table"):
    """Parameters: the rows, as a read-only int64 matrix; whether they are forbidden instead of allowed."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        rows, forbidden = self.params
        for column, value in enumerate(values):
            rows = rows[(rows[:, column] == value) | (rows[:, column] == STAR)]
        return int((len(rows) > 0) != forbidden)


def _matrix(rows: Iterable[Iterable[int | None]], width: int) -> NDArray[np.int64]:
    if isinstance(rows, np.ndarray) and rows.dtype == np.int64 and rows.shape[1:] == (width,):
        matrix = rows.copy() if rows.flags.writeable else rows  # a read-only matrix can be shared
    else:
        listed = [
            [
                STAR if cell is None else as_integer(cell, "a table's cell")
                for cell in members(row, "a row of table()")
            ]
            for row in members(rows, "the rows of table()", ordered=False)
        ]
        for row in listed:
            if len(row) != width:
                raise InputError(f"table() has {width} items but a row of {len(row)} values")
            if any(abs(cell) >= LIMIT and cell != STAR for cell in row):
                raise InputError("a table's values must lie strictly inside ±2^62")
        matrix = np.array(listed, dtype=np.int64).reshape(len(listed), width)
    matrix.flags.writeable = False
    return matrix


def table(items: object, rows: Iterable[Iterable[int | None]], *, forbidden: bool = False) -> Expr:
    """The items match one of the rows, or with `forbidden` none of them. None in a row matches any value."""
    args = as_sequence(items)
    return Table(args, _matrix(rows, len(args)), as_flag(forbidden, "forbidden"))
