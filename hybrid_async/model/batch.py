"""Arrays of expressions of one kind, held as the operation that makes them.

Building the objects, writing the nodes and checking a point all go the same way: turn each operand into an array
(of objects, nodes or values), let the batch arrange those into a row of arguments for each cell, and apply its
prototype to the rows.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hybrid_async.collector import collector_paused
from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.expression import Expr, as_expr, bottom_up

Array: TypeAlias = NDArray[Any]
BUILDING = threading.RLock()  # a cell is built once, whichever thread asks
_ARGS: Any = vars(Expr)["args"]  # the slot itself


class Batch:
    """It never changes. An operand is a batch, or a private array of integers or of expressions."""

    holds_expressions: ClassVar[bool] = True

    def __init__(
        self,
        prototype: Expr,
        shape: tuple[int, ...],
        operands: Sequence[Batch | Array],
        arrange: Callable[..., Array],
        weights: Array | None = None,
    ) -> None:
        self.prototype, self.shape, self.size = prototype, shape, math.prod(shape)
        self.operands = operands
        self._arrange = arrange  # from an array for each operand to one with a last axis of arguments
        self._weights = weights  # for sums that differ in them. They broadcast to the arguments
        self.built: Array | None = None

    def __deepcopy__(self, memo: object) -> Batch:
        return self

    def rows(self, operands: Sequence[Array]) -> Array:
        """The arguments of each cell."""
        arguments = self._arrange(*operands)
        return np.broadcast_to(arguments, (*self.shape, arguments.shape[-1])).reshape(self.size, -1)

    def weights(self) -> Array | None:
        """Of each cell, unless all have the prototype's."""
        if self._weights is None:
            return None
        return np.broadcast_to(self._weights, (*self.shape, self._weights.shape[-1])).reshape(self.size, -1)

    def in_order(self, done: Callable[[Batch], bool]) -> Iterator[Batch]:
        """This batch and those under it, operands first. The caller makes each one `done` as it comes."""
        return bottom_up(self, done, _unbuilt_operands)  # type: ignore[arg-type, return-value]

    def cells(self) -> Array:
        """The objects. The array is not to be changed."""
        if self.built is None:
            with BUILDING, collector_paused():
                for batch in self.in_order(lambda each: each.built is not None):
                    batch.built = batch._build()
        assert self.built is not None
        return self.built

    def _build(self) -> Array:
        rows = self.rows([_objects(each) for each in self.operands]).tolist()
        kind, weights = type(self.prototype), self.weights()
        params = map(repeat, self.prototype.params) if weights is None else [map(tuple, weights.tolist())]
        return np.fromiter(map(kind, map(tuple, rows), *params), object, self.size).reshape(self.shape)


def _unbuilt_operands(batch: Batch) -> list[Batch]:
    return [each for each in batch.operands if isinstance(each, Batch)] if batch.built is None else []


def _objects(operand: Batch | Array) -> Array:
    if isinstance(operand, Batch):
        return operand.cells()
    return operand if operand.dtype == object else mapped(as_expr, operand, object)


def mapped(function: Callable[[Any], object], cells: Array, dtype: Any) -> Array:
    return np.fromiter(map(function, cells.ravel().tolist()), dtype, cells.size).reshape(cells.shape)


class DeferredSum(Expr):
    """The sum of a batch's cells. It turns into a `Sum` when its arguments are read.

    It is no subclass of `Sum`, or Python would mirror a comparison that has a `Sum` on the left and this on the right.
    """

    __slots__ = ()
    kind = Sum.kind
    ever_made: ClassVar[bool] = False  # until then, nothing need look through a model for one
    evaluate, text = Sum.evaluate, Sum.text

    @property
    def args(self) -> tuple[Expr, ...]:
        if (batch := terms_of(self)) is not None:
            _ARGS.__set__(self, tuple(batch.cells().ravel().tolist()))
        self.__class__ = Sum  # type: ignore[assignment]
        return self.args

    @args.setter
    def args(self, terms: tuple[Expr, ...] | Batch) -> None:
        DeferredSum.ever_made = True
        _ARGS.__set__(self, terms)


DeferredSum.__name__ = Sum.__name__  # Python's own error messages show it


def terms_of(expr: Expr) -> Batch | None:
    """The batch that it adds up, if it is a sum whose arguments have not been read."""
    terms = _ARGS.__get__(expr) if type(expr) is DeferredSum else None
    return terms if isinstance(terms, Batch) else None


def built_arguments(expr: Expr) -> tuple[Expr, ...]:
    """Its arguments, but none for a sum that is still deferred."""
    return () if type(expr) is DeferredSum and terms_of(expr) else expr.args
