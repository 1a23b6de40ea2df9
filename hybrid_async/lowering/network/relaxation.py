"""One implied inequality that carries the linear relaxation's bound on the cost.

Any sum of linear constraints, the inequalities taken with non-negative multipliers, holds in every solution.
Good multipliers are the relaxation's dual values, so floating point can only weaken it, never make it wrong.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.lowering.network.hull import equations
from hybrid_async.lowering.network.plan import NetworkPlan, Recipe
from hybrid_async.model.domain import LIMIT

MOST_ENTRIES = 100_000
MOST_TABLES = 200
ITERATIONS = 400
PRECISION = 4096  # the cost's weight in the implied inequality


class Row(NamedTuple):
    """constant + Σ weight * variable <= 0, or == 0."""

    variables: list[int]
    weights: list[int]
    constant: int
    is_equation: bool


def post_relaxation(plan: NetworkPlan, cost: int) -> None:
    if (listed := plan.rows(MOST_ENTRIES)) is None:
        return
    stated = list(map(Row._make, listed))
    definition = next((row for row in stated if row.is_equation and _weight(row, cost) in (1, -1)), None)
    rows = [*(row for row in stated if row is not definition), *_table_rows(plan)]
    if definition is None:
        definition, sign, objective = Row([], [], 0, True), 0, {cost: 1}
    else:  # scaled to read `objective - cost == 0`
        sign = -_weight(definition, cost)
        objective = {var: sign * weight for var, weight in zip(*definition[:2], strict=True) if var != cost}
    # Bounds propagation already does what rows on two variables can for one variable's bound.
    if len(objective) == 1 and all(len(row.variables) <= 2 for row in rows):
        return
    if sum(len(row.variables) for row in rows) > MOST_ENTRIES:
        return
    if not any(var in objective for row in rows for var in row.variables):
        return
    multipliers = [round(PRECISION * value) for value in _dual_values(plan, objective, rows)]
    weights, constant = Counter[int](), 0
    for row, multiplier in [(definition, PRECISION * sign), *zip(rows, multipliers, strict=True)]:
        constant += multiplier * row.constant
        for var, weight in zip(row.variables, row.weights, strict=True):
            weights[var] += multiplier * weight
    used = {var: weight for var, weight in weights.items() if weight}
    reach = sum(abs(weight) * max(plan.domain(var).hi, -plan.domain(var).lo) for var, weight in used.items())
    if (
        any(multipliers)
        and reach + abs(constant) < LIMIT
        and all(abs(weight) < LIMIT for weight in used.values())
    ):
        plan.add_linear(Recipe.AT_MOST, used.items(), constant)
        plan.reduced_costs = {var: weight for var, weight in used.items() if var in objective}


def _table_rows(plan: NetworkPlan) -> Iterator[Row]:
    found: dict[int, list[list[int]]] = {}  # by matrix, since many constraints share one
    for variables, matrix in plan.tables:
        if id(matrix) not in found:
            found[id(matrix)] = equations(matrix) if len(found) < MOST_TABLES else []
        for *weights, constant in found[id(matrix)]:
            used = [var for var, weight in zip(variables, weights, strict=True) if weight]
            if len(used) > 1:
                yield Row(used, [weight for weight in weights if weight], constant, True)


def _weight(row: Row, var: int) -> int:
    return sum(weight for other, weight in zip(row.variables, row.weights, strict=True) if other == var)


def _dual_values(plan: NetworkPlan, objective: dict[int, int], rows: list[Row]) -> list[float]:
    """By Chambolle and Pock's primal-dual iteration, on variables scaled to 0..1 and rows to unit size."""
    variables, columns = np.unique([var for row in rows for var in row.variables], return_inverse=True)
    lows, highs = np.array([(each.lo, each.hi) for each in map(plan.domain, variables.tolist())], float).T
    lines = np.repeat(np.arange(len(rows)), [len(row.variables) for row in rows])
    entries = np.array([weight for row in rows for weight in row.weights], float)

    def by_row(values: Any) -> Any:
        return np.bincount(lines, values, len(rows))

    def by_column(values: Any) -> Any:
        return np.bincount(columns, values, len(variables))

    constants = np.array([row.constant for row in rows], float) + by_row(entries * lows[columns])
    entries *= (highs - lows)[columns]
    costs = np.array([objective.get(var, 0) for var in variables.tolist()], float) * (highs - lows)
    sizes = np.maximum(np.sqrt(by_row(entries**2)), 1)
    scale = max(float(np.abs(costs).max()), 1)
    entries, constants, costs = entries / sizes[lines], constants / sizes, costs / scale
    primal_step = 1 / np.maximum(by_column(np.abs(entries)), 1e-9)
    dual_step = 1 / np.maximum(by_row(np.abs(entries)), 1e-9)
    floors = np.where([row.is_equation for row in rows], -np.inf, 0)
    point, duals = np.zeros(len(variables)), np.zeros(len(rows))
    best, best_bound = duals, -np.inf
    for _ in range(ITERATIONS):
        reduced = costs + by_column(entries * duals[lines])
        if (bound := np.minimum(reduced, 0).sum() + duals @ constants) > best_bound:
            best, best_bound = duals, bound
        moved = np.clip(point - primal_step * reduced, 0, 1)
        duals = np.maximum(
            duals + dual_step * (by_row(entries * (2 * moved - point)[columns]) + constants), floors
        )
        point = moved
    return list(map(float, best * scale / sizes))
