"""Large arrays with decimal coefficients: a batch of integer expressions over one denominator."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from hybrid_async.model import batching
from hybrid_async.model.batch import Array, Batch, mapped
from hybrid_async.model.decimals import LINEAR, Scaled, ratio, whole_multiples
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.inputs import Unbuilt, is_fraction


class ScaledBatch(Batch):
    """Its cells are no expressions, so only the functions of this file take it as an operand."""

    holds_expressions = False

    def __init__(self, numerators: Batch, denominator: int) -> None:
        super().__init__(numerators.prototype, numerators.shape, [numerators], np.asarray)
        self.numerators, self.denominator = numerators, denominator

    def _build(self) -> Array:
        return mapped(lambda cell: Scaled(cell, self.denominator), self.numerators.cells(), object)


def cell_by_cell(name: str, *inputs: object) -> Batch | None:
    """As `batching.cell_by_cell`, where some input has decimals."""
    if (name not in LINEAR and name != "negative") or not any(map(_has_decimals, inputs)):
        return None
    if batching.common_shape([0 if _is_scalar(each) else each for each in inputs]) is None:
        return None
    parts = [part for each in inputs if (part := _parts(each))]
    if len(parts) < len(inputs):
        return None
    operands, denominators = zip(*parts, strict=True)
    scale = math.prod(denominators) if name == "multiply" else math.lcm(*denominators)
    if scale >= LIMIT or (batch := batching.cell_by_cell(name, *operands)) is None:
        return None
    if name in ("add", "subtract"):
        signs = batch.prototype.params[0]
        weights = tuple(sign * (scale // each) for sign, each in zip(signs, denominators, strict=True))
        batch.prototype = type(batch.prototype)(batch.prototype.args, weights)
    return batch if scale == 1 else ScaledBatch(batch, scale)


def _is_scalar(value: Any) -> bool:
    return not issubclass(type(value), Unbuilt) and (type(value) is Scaled or is_fraction(value))


def _has_decimals(value: Any) -> bool:
    if type(value) is np.ndarray:
        return bool(value.dtype.kind == "f")
    return isinstance(batching.batch_of(value), ScaledBatch) or _is_scalar(value)


def _parts(value: Any) -> tuple[Any, int] | None:
    """What `batching` takes as an operand, and its denominator."""
    if isinstance(batch := batching.batch_of(value), ScaledBatch):
        return batch.numerators, batch.denominator
    if not _has_decimals(value):
        return value, 1
    if type(value) is np.ndarray:
        return whole_multiples(value)
    return (value.numerator, value.denominator) if type(value) is Scaled else ratio(value)
