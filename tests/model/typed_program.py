"""A user's program, for `make lint` to check with mypy. It also runs, and then the values are checked against it."""

from decimal import Decimal
from typing import assert_type

import numpy as np

from hybrid_async import Expr, Model, all_different, total


def build() -> tuple[Model, list[Expr]]:
    """The model, and expressions that mypy must not take for `Any`."""
    model, prices = Model(), [1.5, 2.25, 3.0]
    x, grid = model.int_vars("x", 3, range(3)), model.int_vars("grid", (3, 3), [range(2), range(3), [0, 4]])
    on, y = model.bool_vars("on", (2, 3, 3)), model.int_var("y", range(3))
    found = [
        assert_type(x[0], Expr),
        assert_type(x[y], Expr),
        assert_type(x[1:][0], Expr),
        assert_type(next(iter(x)), Expr),
        assert_type(grid[0, 1], Expr),
        assert_type(grid[0][1], Expr),
        assert_type(grid[:, 1][0], Expr),
        assert_type(grid[1:, 1:].T[0, y], Expr),
        assert_type(grid.ravel()[4], Expr),
        assert_type(on[1, 2, 0], Expr),
        assert_type(on[1, :, 0][2], Expr),
        assert_type(on[:, :, 0][1, 2], Expr),
        assert_type(2 * x[0] + y - 1, Expr),
        assert_type((x[0] == 1) | ~on[0][0][0], Expr),
        assert_type((x[0] < y).implies(on[0, 0, 0]), Expr),
        assert_type((y + grid)[0, 0], Expr),
        assert_type((3 - x)[0], Expr),
        assert_type((x + grid)[0, 0], Expr),
        assert_type((grid != x)[0, 0], Expr),
        assert_type((on[0] & ~on[1]).implies(grid >= [1, 1, 0])[0, 0], Expr),
        assert_type(grid.sum(), Expr),
        assert_type(grid.max(axis=0)[1], Expr),
        assert_type(on.any(axis=2)[1, 0], Expr),
        assert_type((np.ones((3, 3), int) * grid).sum(), Expr),
        assert_type(x @ [1, 2, 3], Expr),
        assert_type(model.bool_vars("flags", 2)[0], Expr),
    ]
    model.add([all_different(row) for row in grid], x <= y, on.reshape(6, 3).sum(axis=1) == 1)
    like = model.bool_vars("like", np.ones((2, 2)).shape)
    model.add(like[0].sum() == 1, [grid[place].implies(y == 1) for place in np.ndindex(1, 1)])
    model.add(x > 0, weight=np.array([1, 2, 3]))
    model.minimize(total(x, prices) + Decimal("0.5") * y, sum(x), prices @ x)
    return model, found


def mistakes(model: Model) -> None:
    """mypy reports an `ignore` that is not needed."""
    x = model.int_vars("x", 3, range(3))
    x[0].lower()  # type: ignore[attr-defined]
    x[0][1]  # type: ignore[index]
    x[0] + None  # type: ignore[call-overload]
    model.minimize(x)  # type: ignore[arg-type]
