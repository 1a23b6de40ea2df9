"""Which operations on arrays make a batch.

Each function gives None unless it is sure that the work cell by cell would succeed, and would build the same
expressions. That work is then done at once, so every error is raised there.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from hybrid_async.model.arithmetic import Abs, Product, Quotient, Remainder, Sum
from hybrid_async.model.batch import BUILDING, Array, Batch
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Bounded, Condition, Const, Expr
from hybrid_async.model.inputs import Unbuilt
from hybrid_async.model.logic import And, Comparison, Not, Or, Xor

LEAST_CELLS = 256  # below this, numpy's cost for each call outweighs that of the objects

_ONE, _TWO = (Const(0),), (Const(0), Const(0))
_RELATIONS = {
    **{"equal": "==", "not_equal": "!=", "less": "<", "less_equal": "<="},
    **{"greater": ">", "greater_equal": ">="},
}
PROTOTYPES: dict[str, Expr] = {  # by numpy's name for the operation
    "add": Sum(_TWO, (1, 1)),
    "subtract": Sum(_TWO, (1, -1)),
    "negative": Sum(_ONE, (-1,)),
    "multiply": Product(_TWO),
    "floor_divide": Quotient(_TWO, True),
    "remainder": Remainder(_TWO, True),
    "absolute": Abs(_ONE),
    "invert": Not(_ONE),
    "bitwise_and": And(_TWO),
    "bitwise_or": Or(_TWO),
    "bitwise_xor": Xor(_TWO),
    **{name: Comparison(_TWO, relation) for name, relation in _RELATIONS.items()},
}
MIRRORED = {
    **{"equal": "equal", "not_equal": "not_equal", "less": "greater", "greater": "less"},
    **{"less_equal": "greater_equal", "greater_equal": "less_equal"},
}
_CONNECTIVES = (Not, And, Or, Xor)


def cell_by_cell(name: str, *inputs: object) -> Batch | None:
    """The operation that numpy calls so."""
    if name not in PROTOTYPES or (shape := common_shape(inputs)) is None:
        return None
    operands = _operands(inputs, conditions=isinstance(PROTOTYPES[name], _CONNECTIVES))
    if operands is None:
        return None
    if _is_numbers(operands[0]) and (name in MIRRORED or isinstance(PROTOTYPES[name], _CONNECTIVES)):
        name, operands = MIRRORED.get(name, name), operands[::-1]  # Python hands these to the expression
    return Batch(PROTOTYPES[name], shape, operands, _side_by_side)


def along(kind: type[Expr], array: object, axis: object) -> Batch | None:
    """The `Sum`, `And` or `Or` of each line along one axis, of several."""
    shape = common_shape([array])
    if shape is None or len(shape) < 2 or type(axis) is not int or not -len(shape) <= axis < len(shape):
        return None
    if (operands := _operands([array], conditions=kind is not Sum)) is None:
        return None
    rest = list(shape)
    length = rest.pop(axis)
    prototype = Sum(_ONE * length, (1,) * length) if kind is Sum else kind(_ONE * length)
    return Batch(prototype, tuple(rest), operands, lambda cells: np.moveaxis(cells, axis, -1))


def matrix_product(first: object, second: object) -> Batch | None:
    """Of numbers and expressions, in either order, where the result is an array."""
    a, b = _shape(first), _shape(second)
    if not a or not b or len(a) > 2 or len(b) > 2 or a[-1] != b[0] or not (shape := a[:-1] + b[1:]):
        return None
    if math.prod(shape) * b[0] < max(LEAST_CELLS, 1):
        return None
    if (operands := _operands([first, second], conditions=False)) is None:
        return None

    def rows(left: Array) -> Array:
        return left[..., np.newaxis, :] if len(b) == 2 else left

    left, right = operands
    if isinstance(right, np.ndarray) and _is_numbers(right):
        return Batch(Sum((), ()), shape, [left], rows, right.T)
    if isinstance(left, np.ndarray) and _is_numbers(left):
        return Batch(Sum((), ()), shape, [right], np.transpose, rows(left))
    return None


def batch_of(value: object) -> Batch | None:
    """That of an array whose cells have not been asked for. A batch may stand for its array."""
    if not issubclass(type(value), Unbuilt):
        return value if type(value) is Batch else None
    with BUILDING:
        return getattr(value, "_batch", None)


def _side_by_side(*operands: Array) -> Array:
    return np.stack(np.broadcast_arrays(*operands), axis=-1)


def _is_numbers(operand: Batch | Array) -> bool:
    return isinstance(operand, np.ndarray) and operand.dtype != object


def _shape(value: Any) -> tuple[int, ...] | None:
    """None for what is not a plain number, an expression or an array: a masked array or a Series, say."""
    kind = type(value)
    if issubclass(kind, Expr | int | np.integer | np.bool_):
        return ()
    return value.shape if kind in (np.ndarray, Batch) or getattr(kind, "_joins_batches", False) else None


def common_shape(inputs: Any) -> tuple[int, ...] | None:
    shapes: list[Any] = [_shape(each) for each in inputs]
    if None in shapes:
        return None
    least = (
        1 if any(map(batch_of, inputs)) else LEAST_CELLS
    )  # a few deferred cells may stand for many objects
    if math.prod(map(math.prod, shapes)) < least:  # the quick test, for small arrays
        return None
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        return None
    return shape if shape and math.prod(shape) >= max(least, 1) else None


def _operands(inputs: Any, *, conditions: bool) -> list[Batch | Array] | None:
    operands = []
    for each in inputs:
        if (operand := _operand(each, conditions)) is None:
            return None
        operands.append(operand)
    return None if all(map(_is_numbers, operands)) else operands


def _operand(value: Any, conditions: bool) -> Batch | Array | None:
    """An array is copied, since its owner may change it before the cells are built."""
    if (batch := batch_of(value)) is not None:
        fits = isinstance(batch.prototype, Condition) if conditions else batch.holds_expressions
        return batch if fits else None
    array = np.array(value)
    if array.dtype.kind in "iub":
        least, most = (0, 1) if conditions else (1 - LIMIT, LIMIT - 1)
        fits = least <= int(array.min()) and int(array.max()) <= most
        return array.astype(np.int64, copy=False) if fits else None
    if array.dtype != object:
        return None
    cells = array.ravel().tolist()
    wanted = Condition | Bounded if conditions else Expr
    if not all(issubclass(kind, wanted) for kind in set(map(type, cells))):
        return None
    return array if not conditions or all(cell.is_boolean for cell in cells) else None
