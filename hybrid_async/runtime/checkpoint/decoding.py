"""Rebuilds a model from the plain data that `encoding` makes, and checks each part on the way."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.table import STAR
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import KINDS, Const, Expr, as_condition
from hybrid_async.model.flat import row_label
from hybrid_async.model.forms import composed
from hybrid_async.model.model import Model
from hybrid_async.model.parts import AssumedBounds, Constraint, Objective, SearchPhase
from hybrid_async.model.words import Vocabulary
from hybrid_async.runtime.checkpoint import origins
from hybrid_async.runtime.checkpoint.archive import require
from hybrid_async.runtime.checkpoint.checks import Members, document, integer, integers, typed
from hybrid_async.runtime.checkpoint.printing import printing
from hybrid_async.runtime.checkpoint.signatures import DOMAIN, FUNCTION, MATRIX, SIGNATURES


def decode(members: Members, functions: Sequence[Callable[..., object]] = ()) -> Model:
    structure, notes = document(members, "model/structure"), document(members, "model/notes")
    if structure["functions"] != len(functions):
        raise InputError(
            "its model calls Python predicates, and a checkpoint holds no code, so it needs the model's source "
            "again: `hybrid-async resume CHECKPOINT SOURCE [NAME=VALUE ...]`, or `solve(model, resume=CHECKPOINT)`"
        )
    model = Model(typed(notes["name"], str, "name"))
    _declare(model, members, structure)
    nodes = _nodes(model, members, structure, functions)
    conditions = integers(members, "model/constraints", None, lo=0, hi=len(nodes) - 1).tolist()
    weights = dict(structure["weights"])
    sources = origins.read(notes.get("origins"), len(conditions))
    for place, (number, label) in enumerate(zip(conditions, notes["labels"], strict=True)):
        origin, is_row = sources[place]
        name = row_label(origin) if is_row else None if label is None else typed(label, str, "labels")
        weight = integer(weights[place], "weights", 1, math.inf) if place in weights else None
        model._constraints.added.append(Constraint(as_condition(nodes[number]), name, weight, origin, is_row))
    if structure["objective"] is not None:
        written = structure["objective"], *structure.get("later_objectives", ())
        model._set_objectives([_objective(nodes, *each) for each in written])
    if (projection := structure.get("projection")) is not None:
        model._projection = [
            integer(index, "projection", hi=len(model._variables) - 1) for index in projection
        ]
    _annotate(model, notes)
    _add_later_notes(model, notes)
    return printing(model, notes["printing"]) if notes["printing"] else model


def _objective(nodes: Sequence[Expr], number: object, maximize: object, scale: object = 1) -> Objective:
    source = nodes[integer(number, "objective")]
    return Objective(source, bool(maximize), integer(scale, "objective", 1, LIMIT - 1))


def _declare(model: Model, members: Members, structure: Any) -> None:
    domains = [DOMAIN.read(each) for each in structure["domains"]]
    chosen = integers(members, "model/domains", None, lo=0, hi=len(domains) - 1).tolist()
    for name, sizes, output in structure["declarations"]:
        shape, start = tuple(integer(size, "shapes") for size in sizes), len(model._variables)
        own = [domains[number] for number in chosen[start : start + math.prod(shape)]]
        require(len(own) == math.prod(shape), "declarations")
        model._declare(name, shape, own, typed(output, bool, "declarations"))
    require(len(chosen) == len(model._variables), "declarations")


def _nodes(model: Model, members: Members, structure: Any, functions: Sequence[object]) -> list[Expr]:
    matrices = [
        integers(members, f"model/matrices/{number}", None, None, lo=STAR)
        for number in range(structure["matrices"])
    ]
    for matrix in matrices:
        matrix.flags.writeable = False
    operators = [_operator(matrices, functions, *each) for each in structure["operators"]]
    chosen = integers(members, "model/operators", None, lo=0).tolist()
    arities = integers(members, "model/arities", len(chosen), lo=0).tolist()
    arguments = iter(integers(members, "model/arguments", sum(arities), lo=0).tolist())
    nodes: list[Expr] = list(model._variables)
    for number, arity in zip(chosen, arities, strict=True):
        nodes.append(operators[number](tuple(map(nodes.__getitem__, islice(arguments, arity)))))
    return nodes


def _operator(
    matrices: Sequence[object], functions: Sequence[object], kind: str, *written: Any
) -> Callable[[tuple[Expr, ...]], Expr]:
    if kind == "const":
        constant = Const(typed(written[0], int, "constants"))
        return lambda _: constant
    if kind not in SIGNATURES:
        raise InputError(f"its model uses {kind!r}, which this release lacks: try a newer hybrid-async")
    signature, params = SIGNATURES[kind], []
    for parameter, value in zip(signature.parameters, written, strict=True):
        read = parameter.read(value)
        params.append(
            matrices[read] if parameter is MATRIX else functions[read] if parameter is FUNCTION else read
        )
    on_shape_alone = MATRIX in signature.parameters  # checking a shared matrix at each use would be slow
    checked: set[int] = set()

    def build(args: tuple[Expr, ...]) -> Expr:
        if len(args) not in checked:
            require(signature.fits(args, *params), f"arguments of {kind}")
            if on_shape_alone:
                checked.add(len(args))
        return KINDS[kind](args, *params)

    return build


def _annotate(model: Model, notes: Any) -> None:
    last = len(model._variables) - 1
    for indices, variable_rule, value_rule in notes["phases"]:
        variables = [integer(index, "search annotations", hi=last) for index in indices]
        rules = typed(variable_rule, str, "search annotations"), typed(value_rule, str, "search annotations")
        model._phases.append(SearchPhase(variables, *rules))
    for listed, names in notes["symbols"]:
        symbols = tuple(typed(symbol, str, "symbols") for symbol in listed)
        for name in names:
            cells = [model._variables[index] for index in model._declarations[name].indices]
            require(all(cell.lo >= 0 and cell.hi < len(symbols) for cell in cells), "symbols")
            model._symbols[name] = symbols
    model._undefined = {integer(index, "undefined cells", hi=last) for index in notes["undefined"]}


def _add_later_notes(model: Model, notes: Any) -> None:
    """Version 1 has none of these."""
    for name, form in notes.get("forms", {}).items():
        values = iter([0] * (len(model._declarations[name].indices) + 1))
        try:
            composed(form, values)
        except (StopIteration, ValueError):
            require(False, "forms")
        require(len(list(values)) == 1, "forms")
        model._forms[name] = form

    last = len(model._constraints) - 1
    model._assumptions = [integer(place, "assumptions", hi=last) for place in notes.get("assumptions", ())]
    for name, axes, values in notes.get("words", ()):
        model._words[typed(name, str, "words")] = Vocabulary(
            tuple(
                tuple(typed(label, str, "words") for label in axis)
                if type(axis) is list
                else integer(axis, "words", -LIMIT)
                for axis in axes
            ),
            {integer(value, "words", -LIMIT): typed(text, str, "words") for value, text in values},
        )

    def end(value: object) -> int | None:
        return None if value is None else integer(value, "assumed bounds", -LIMIT, LIMIT)

    for index, lo, hi in notes.get("assumed", ()):
        require(lo is not None or hi is not None, "assumed bounds")
        model._assumed[integer(index, "assumed bounds", hi=len(model._variables) - 1)] = AssumedBounds(
            end(lo), end(hi)
        )
    model._proved_bound = end(notes.get("proved_bound"))
    for index, value in notes.get("warm_start", ()):
        model._hint[integer(index, "warm start", hi=len(model._variables) - 1)] = typed(
            value, int, "warm start"
        )
