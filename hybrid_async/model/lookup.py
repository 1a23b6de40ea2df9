"""Finds a model's variables and constraints by the names that solutions and results give them."""

from __future__ import annotations

import re
from itertools import islice
from typing import Any

import numpy as np

from hybrid_async.errors import InputError, unknown_name
from hybrid_async.model.array import ExprArray
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.lists import Constraints, Declarations, Variables
from hybrid_async.model.logic import all_of

MOST_SUGGESTIONS = 2000  # names that a mistyped one is compared with
_CELL = r"(.+)\[(\d{1,18}(?:, ?\d{1,18})*)\]"


def declared_name(declarations: Declarations, name: str) -> tuple[str, tuple[int, ...]]:
    """The name of a declaration, and the indices that follow it."""
    _check(name, "variable")
    if name in declarations:
        return name, ()
    if (cell := re.fullmatch(_CELL, name)) and cell[1] in declarations:
        return cell[1], tuple(map(int, cell[2].split(",")))
    raise unknown_name("variable", name, islice(declarations, MOST_SUGGESTIONS))


def variables_at(declarations: Declarations, variables: Variables, name: str, place: tuple[int, ...]) -> Any:
    start, shape, _ = declarations[name]
    if len(place) > len(shape) or any(index >= size for index, size in zip(place, shape, strict=False)):
        raise InputError(
            f"{name!r} has the shape {shape}, and so no cell {list(place)}. Indices count from 0"
        )
    if len(place) == len(shape):
        return variables[start + int(np.ravel_multi_index(place, shape)) if shape else start]
    indices = declarations[name].indices
    return array_of(variables[indices.start : indices.stop], shape)[place]


def array_of(cells: list[Variable], shape: tuple[int, ...]) -> Any:
    return np.fromiter(cells, object, len(cells)).reshape(shape).view(ExprArray)


def named_condition(constraints: Constraints, name: str) -> Expr:
    _check(name, "constraint")
    index = constraints.by_name()
    places = index.get(name)
    if places is None:  # one without a name goes by its text, which is slow to write
        unnamed = (place for place in range(len(constraints)) if constraints.notes(place)[0] is None)
        places = [place for place in unnamed if constraints.name(place) == name]
    if not places:
        raise unknown_name("constraint", name, islice(index, MOST_SUGGESTIONS))
    conditions = [constraints[place].condition for place in places]
    return conditions[0] if len(conditions) == 1 else all_of(conditions)


def _check(name: object, what: str) -> None:
    if not isinstance(name, str):
        raise InputError(f"a {what} is looked up by its name, which is a string, not {name!r}")
