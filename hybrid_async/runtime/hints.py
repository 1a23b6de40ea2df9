"""The `hint` option, as a value for some of the model's variables."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Const, Expr, Variable
from hybrid_async.model.forms import Form
from hybrid_async.model.inputs import as_integer, is_collection, members, nested, paired
from hybrid_async.model.logic import Not
from hybrid_async.model.model import Model
from hybrid_async.runtime.looks import listed
from hybrid_async.runtime.result import Result
from hybrid_async.runtime.solution import Solution
from hybrid_async.strategies.schedule import Hint

Values = Iterator[tuple[int, Any]]  # by variable. None is no hint


def read_hint(model: Model, given: object) -> Hint | None:
    """Without one, the model's file may have a warm start. A value outside its domain is no hint."""
    values = dict(model._hint if given is None else _values(model, given))
    point, domains = [LIMIT] * len(model._variables), model._variables.domains()
    for index, value in values.items():
        if value is not None and type(value) is not int:
            value = as_integer(value, f"the hint for {model._variables[index].name}")
        if value is not None and value in domains[index]:
            point[index] = value
    return Hint(np.array(point, np.int64)) if min(point, default=LIMIT) < LIMIT else None


def _values(model: Model, given: object) -> Values:
    if isinstance(given, Solution):
        return _of_solution(model, given)
    if isinstance(given, str | os.PathLike):
        from hybrid_async.formats.hint_file import read_hint_file

        named = read_hint_file(given, model)
        try:
            return iter(list(_of_known_names(model, named)))
        except InputError as error:
            raise InputError(f"{os.fspath(given)}: {error}") from None
    if isinstance(given, Result):
        raise InputError("a hint is a solution, not a result: write hint=result.solution")
    if isinstance(given, Mapping):
        return (pair for key, value in given.items() for pair in _of_key(model, key, value))
    raise InputError(
        f"hint must be a solution, a dict of values or a file's path, not {type(given).__name__}"
    )


def _of_solution(model: Model, solution: Solution) -> Values:
    mine, theirs = model._variables, solution._model._variables
    common = min(len(mine), len(theirs))
    # A model only ever gains variables, so its copies share some first ones and no others.
    if common and mine[common - 1] is theirs[common - 1]:
        return enumerate(solution._point[:common])
    names = dict.fromkeys([*solution, *solution._model._declarations.added])
    return _of_known_names(model, {name: solution[name] for name in names})


def _of_known_names(model: Model, named: Mapping[str, Any]) -> Values:
    """From another model, such as yesterday's: the names and the cells that both have."""
    known = [name for name in named if name in model._declarations]
    if named and not known:
        raise InputError(f"the hint has none of the model's variables: it begins with {next(iter(named))!r}")
    for name in known:
        yield from _of_name(model, name, named[name], exact=False)


def _of_key(model: Model, key: object, value: object) -> Values:
    if isinstance(key, str) and key in model._declarations:
        yield from _of_name(model, key, value, exact=True)
        return
    key = model.variable(key) if isinstance(key, str) else key  # a cell or a row
    pairs = [(key, value)]
    if not isinstance(key, Expr):
        cells, numbers = nested(key).cells, nested(value).cells
        if len(cells) != len(numbers):
            raise InputError(
                f"the hint has {len(numbers)} values for the {len(cells)} variables {listed(cells)}"
            )
        pairs = list(zip(*paired("hint", variables=key, values=value), strict=True))
    for cell, number in pairs:
        if isinstance(cell, Not) and isinstance(cell.args[0], Variable) and number is not None:
            cell, number = cell.args[0], 1 - as_integer(number, f"the hint for {cell!r}")
        if isinstance(cell, Variable):
            yield model._index_of(cell), number
        elif not isinstance(cell, Const):
            raise InputError(f"a hint gives values to variables, and {cell!r} is not one")


def _of_name(model: Model, name: str, value: object, *, exact: bool) -> Values:
    declared, form = model._declarations[name], model._forms.get(name)
    cells = _spread(form, value) if form else _cells(name, declared.shape, value, exact)
    symbols = {symbol: number for number, symbol in enumerate(model._symbols.get(name, ()))}
    for index, cell in zip(declared.indices, cells, strict=True):
        yield index, symbols.get(cell) if symbols and isinstance(cell, str) else cell


def _cells(name: str, shape: tuple[int, ...], value: Any, exact: bool) -> Iterator[Any]:
    if not shape:
        yield value
        return
    rows = [] if value is None else members(value, f"the hint for {name}")
    if exact and value is not None and len(rows) != shape[0]:
        raise InputError(f"the hint for {name} has a list of {len(rows)} where the array has {shape[0]}")
    for place in range(shape[0]):
        yield from _cells(name, shape[1:], rows[place] if place < len(rows) else None, exact)


def _spread(form: Form, value: Any) -> Iterator[Any]:
    """The reverse of `forms.composed`. What does not have the form is no hint."""
    match form:
        case "int":
            yield value
        case ["optional"]:
            yield from (0, 0) if value is None else (1, value)
        case ["set", possible]:
            yield from (int(each in value) if is_collection(value) else None for each in possible)
        case ["list", items]:
            parts = list(value) if is_collection(value) else []
            for place, item in enumerate(items):
                yield from _spread(item, parts[place] if place < len(parts) else None)
        case ["record", fields]:
            for name, field in fields.items():
                yield from _spread(field, value.get(name) if isinstance(value, Mapping) else None)
