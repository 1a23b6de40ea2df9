"""all_different_lists(rows): rows[i] != rows[j] for all i < j, unless they equal an excepted row."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.arguments import as_matrix, as_values, joined, split
from hybrid_async.model.constraints.table import table
from hybrid_async.model.expression import Bounded, Condition, Expr, Global
from hybrid_async.model.inputs import members
from hybrid_async.model.logic import all_of, any_of


class AllDifferentLists(Global, Condition, kind="all_different_lists"):
    """Arguments: the cells in row order. Parameters: the number of rows, the rows that may repeat."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        height, excepted = self.params
        others = [row for row in map(tuple, split(values, height)) if row not in excepted]
        return int(len(set(others)) == len(others))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        height, excepted = self.params
        rows = split(args, height)
        may_repeat = [[table(row, excepted)] if excepted else [] for row in rows]
        return all_of(
            any_of((a != b for a, b in zip(rows[i], rows[j], strict=True)), may_repeat[i])
            for i, j in combinations(range(height), 2)
        )


def all_different_lists(rows: object, except_rows: Iterable[Iterable[int]] = ()) -> Expr:
    """No two of the rows are equal, though any number may equal one of `except_rows`."""
    matrix = as_matrix(rows, "all_different_lists", ordered=False)
    excepted = tuple(
        as_values(row, "a cell of an excepted row", ordered=True)
        for row in members(except_rows, "except_rows", ordered=False)
    )
    for row in excepted:
        if matrix and len(row) != len(matrix[0]):
            raise InputError(
                f"all_different_lists() has rows of {len(matrix[0])} items but an excepted row of {len(row)}"
            )
    return AllDifferentLists(joined(matrix), len(matrix), excepted)
