"""A whole model as nodes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.lowering.flat.builder import Builder
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.model import Model
from hybrid_async.model.nodes import Nodes


class Gathered(NamedTuple):
    nodes: Nodes
    conditions: NDArray[np.int32]  # the node of each constraint
    objective: int | None


def gather(model: Model, poll: Callable[[], None]) -> Gathered:
    flat, added = model._constraints.flat, model._constraints.added
    objective = model._objective.source if model._objective else None
    if flat and not added and not isinstance(objective, Expr):
        return Gathered(flat.nodes, flat.conditions, objective)

    def index_of(variable: Variable) -> int:
        try:
            return model._index_of(variable)
        except InputError:
            raise InputError(f"the variable {variable.name!r} belongs to another model") from None

    builder = Builder(index_of, poll)
    if flat:
        builder.start_from(flat.nodes)
    conditions = np.array([builder.number(each.condition) for each in added], np.int32)
    if flat:
        conditions = np.concatenate([flat.conditions, conditions])
    if isinstance(objective, Expr):
        objective = builder.number(objective)
    return Gathered(builder.finish(), conditions, objective)
