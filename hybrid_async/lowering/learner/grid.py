"""Literals for the values of a sum of two. Its bounds would hide from them that a row or a column has gone."""

from __future__ import annotations

from collections import defaultdict

from hybrid_async.lowering.learner.arrays import FALSE
from hybrid_async.lowering.learner.plan import Plan


def post_grid(
    plan: Plan, rows: dict[int, int], columns: dict[int, int], weights: tuple[int, int], constant: int
) -> dict[int, int]:
    """From the literals of the two arguments' values."""
    cells: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for i, row in rows.items():
        for j, column in columns.items():
            if row != FALSE and column != FALSE:
                cells[weights[0] * i + weights[1] * j + constant].append((row, column))
    literals = {value: plan.new_literal() for value in sorted(cells)}
    lines: dict[tuple[int, int], list[int]] = defaultdict(list)
    for value, literal in literals.items():
        for axis in range(2):
            plan.clause([literal ^ 1, *[cell[axis] for cell in cells[value]]])
        for row, column in cells[value]:
            plan.clause([row ^ 1, column ^ 1, literal])
            if len(cells[value]) > 1:
                plan.clause([literal ^ 1, row ^ 1, column])
                plan.clause([literal ^ 1, column ^ 1, row])
            lines[0, row].append(literal)
            lines[1, column].append(literal)
    for (_, line), crossed in lines.items():
        plan.clause([line ^ 1, *crossed])
    return literals
