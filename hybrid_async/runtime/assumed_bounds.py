"""What a verdict is worth when a reader had to assume bounds for some variables."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from hybrid_async.model.checker import Checker
from hybrid_async.model.expression import Variable
from hybrid_async.model.model import Model
from hybrid_async.model.parts import AssumedBounds
from hybrid_async.runtime.result import Result


def qualified(model: Model, result: Result, *, enumerated: bool) -> Result:
    """The result with the bounds that it may rest on. `enumerated`: it lists every optimal solution."""
    if not model._assumed:
        return result
    ends = {model._variables[index].name: list(each) for index, each in model._assumed.items()}
    if result.status == "optimal" and result.solution is not None:
        if result.objective == model._proved_bound or _cuts_off_only_worse(model):
            return dataclasses.replace(result, assumed_bounds=ends) if enumerated else result
        if _leans_on_a_bound(model, result.solution._point):
            result = dataclasses.replace(
                result, status="satisfiable", complete=False, bound=model._proved_bound
            )
    return dataclasses.replace(result, assumed_bounds=ends)


def _cuts_off_only_worse(model: Model) -> bool:
    if model._objective is None or (objective := model._objective_variable()) is None:
        return False
    better = model._objective.maximize
    return all(index == objective and ends[better] is None for index, ends in model._assumed.items())


def _leans_on_a_bound(model: Model, point: Sequence[int]) -> bool:
    """Whether the point needs the outer half of an assumed range. Multiples and squares stop short of its end."""
    inward = list(point)
    leans = False
    for index, ends in model._assumed.items():
        if (end := _near(model._variables[index], ends, point[index])) is not None:
            leans = True
            inward[index] -= end - _middle(model._variables[index], end)
    if not leans:
        return False
    # A variable that plays no part in the objective often takes its least value.
    moved = Checker(model, inward)
    return (
        inward == list(point)
        or bool(moved.fault())
        or moved.objectives() != Checker(model, point).objectives()
    )


def _middle(variable: Variable, end: int) -> int:
    """Half-way from the end to the value that is nearest to 0."""
    return (end + min(max(0, variable.lo), variable.hi)) // 2


def _near(variable: Variable, ends: AssumedBounds, value: int) -> int | None:
    if ends.hi is not None and value >= _middle(variable, ends.hi):
        return ends.hi
    return ends.lo if ends.lo is not None and value <= _middle(variable, ends.lo) else None
