"""A whole model as nodes."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.lowering.flat.builder import Builder
from hybrid_async.lowering.flat.bulk import BulkWriter
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.model import Model
from hybrid_async.model.nodes import Nodes
from hybrid_async.model.parts import Block


class Gathered(NamedTuple):
    nodes: Nodes
    conditions: NDArray[np.int32]  # the node of each constraint
    objective: int | None


def gather(model: Model, poll: Callable[[], None]) -> Gathered:
    flat, added = model._constraints.flat, model._constraints.added
    objective = model._objective.source if model._objective else None
    is_whole = flat is model._variables.flat  # else it has only some of the constraints that its nodes hold
    if flat and is_whole and not added and not isinstance(objective, Expr):
        return Gathered(flat.nodes, flat.conditions, objective)

    builder = Builder(_numbering(model), poll)
    writer = BulkWriter(builder, poll)
    parts: list[Any] = [flat.conditions if flat else np.empty(0, np.int32)]
    if flat:
        builder.start_from(flat.nodes)
    entries: Any
    for kind, entries in groupby(added, type):
        if kind is Block:
            parts += [writer.batch(each.conditions).ravel() for each in entries]
        else:
            parts.append(writer.objects([each.condition for each in entries]))
    conditions = np.concatenate(parts, dtype=np.int32)
    if isinstance(objective, Expr):
        objective = int(writer.objects([objective])[0])
    roots = None if is_whole else conditions if objective is None else np.append(conditions, objective)
    return Gathered(builder.finish(roots), conditions, objective)


def _numbering(model: Model) -> Callable[[Variable], int]:
    variables = model._variables if model._variables.flat else model._variables.added
    count = len(variables)

    def index_of(variable: Variable) -> int:
        if (index := variable.index) < count and variables[index] is variable:
            return index
        raise InputError(f"the variable {variable.name!r} belongs to another model")

    return index_of
