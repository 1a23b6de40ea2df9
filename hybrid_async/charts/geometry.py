"""Where a route's stops lie. A model has only distances, from which classical scaling (Torgerson 1952) makes a map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from hybrid_async.model.arithmetic import Product, Sum
from hybrid_async.model.checker import Checker
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.expression import Const, Expr, Variable, bottom_up
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Block

MOST_STOPS = 400
MOST_NODES = 500_000  # of expressions that are looked through
LEAST_FLATNESS = 0.7  # the share of the distances that a plane must explain, or a map would mislead


def coordinates(distances: Any) -> Any | None:
    """A row for each stop. A distance that is not known is NaN, and is taken to be the shortest way round."""
    size = len(distances)
    with np.errstate(all="ignore"):
        known = np.fmin(distances, distances.T)
    known = np.where(np.isnan(known), np.inf, known)
    np.fill_diagonal(known, 0)
    if size < 3 or known.min() < 0:
        return None
    for middle in range(size):  # which also shortens a huge number that only forbids an arc
        known = np.minimum(known, known[:, middle, np.newaxis] + known[middle])
    if not np.isfinite(known).all() or not known.any():
        return None
    squares = known**2
    values, vectors = np.linalg.eigh(
        (squares.mean(0) + squares.mean(1)[:, np.newaxis] - squares - squares.mean()) / 2
    )
    if values[-2:].sum() < LEAST_FLATNESS * values[values > 0].sum():
        return None
    return vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))


def arc_costs(model: Model, arcs: Sequence[Sequence[Expr]]) -> Any:
    """Each arc's coefficient in the objective."""
    weights: dict[Expr, int] = {}
    waiting = [(1, model._objective_expr())] if model._objective else []
    for _ in range(MOST_NODES):
        if not waiting:
            break
        weight, expr = waiting.pop()
        if expr.kind == Sum.kind:
            waiting += [(weight * each, term) for each, term in zip(expr.params[0], expr.args, strict=True)]
        elif isinstance(expr, Product) and (
            factors := [each for each in expr.args if isinstance(each, Const)]
        ):
            waiting.append((weight * factors[0].lo, expr.args[factors[0] is expr.args[0]]))
        else:
            weights[expr] = weights.get(expr, 0) + weight
    return np.abs(np.array([[weights.get(arc, np.nan) for arc in row] for row in arcs], float))


def looked_up_costs(model: Model, successors: Sequence[tuple[Expr, int]]) -> Any:
    """From the tables of constants that are indexed by one stop's successor, which is an expression plus an offset."""
    size = len(successors)
    stops = {
        expr.index: (stop, offset)
        for stop, (expr, offset) in enumerate(successors)
        if isinstance(expr, Variable)
    }
    costs = np.full((size, size), np.nan)
    for var, indices, shape, cells in _look_ups(model, stops):
        stop, offset = stops[var]
        if not np.isnan(costs[stop]).all():
            continue
        for target in range(size):
            place = list(map(Checker(model, {var: target - offset}).value, indices))  # type: ignore[arg-type]
            if all(each is not None and 0 <= each < end for each, end in zip(place, shape, strict=True)):
                costs[stop, target] = cells[np.ravel_multi_index(place, shape)]  # type: ignore[arg-type]
    return costs


def _look_ups(model: Model, wanted: Any) -> Iterator[tuple[int, Sequence[Expr], Any, Any]]:
    """Of those on one wanted variable: it, the indices, the shape and the constants."""
    if flat := model._constraints.flat:
        nodes = flat.nodes
        is_element = np.array([isinstance(each, Element) for each in nodes.prototypes])
        for node in np.flatnonzero(is_element[nodes.operators])[: 20 * MOST_STOPS].tolist():
            shape, first = nodes.prototypes[nodes.operators[node]].params[0], nodes.starts[node]
            indices = nodes.arguments[first : first + len(shape)].tolist()
            cells = nodes.arguments[first + len(shape) : nodes.starts[node + 1]]
            if (
                all(nodes.is_smaller(each, 20) for each in indices)
                and (constants := nodes.constants(cells)) is not None
            ):
                variables = nodes.variables_under(indices)
                if len(variables) == 1 and (var := variables.pop()) in wanted:
                    yield var, list(map(flat.expression, indices)), shape, constants
    for expr in islice(_objects(model), MOST_NODES):
        if isinstance(expr, Element):
            shape = expr.params[0]
            arguments, items = expr.args[: len(shape)], expr.args[len(shape) :]
            used = {
                each.index for index in arguments for each in _under([index]) if isinstance(each, Variable)
            }
            if (
                len(used) == 1
                and (var := used.pop()) in wanted
                and all(isinstance(each, Const) for each in items)
            ):
                yield var, arguments, shape, [each.lo for each in items]  # type: ignore[attr-defined]


def _objects(model: Model) -> Iterator[Expr]:
    objective = model._objective.source if model._objective else None
    conditions = [each.condition for each in model._constraints.added if not isinstance(each, Block)]
    return _under([objective, *conditions] if isinstance(objective, Expr) else conditions)


def _under(roots: Sequence[Expr]) -> Iterator[Expr]:
    seen: set[Expr] = set()
    for root in roots:
        for expr in bottom_up(root, seen.__contains__, _inputs):
            seen.add(expr)
            yield expr


def _inputs(expr: Expr) -> Sequence[Expr]:
    return expr.args[: len(expr.params[0])] if isinstance(expr, Element) else expr.args
