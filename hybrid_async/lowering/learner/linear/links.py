"""Rows that tie an integer to those of its literals that other rows use."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from hybrid_async.lowering.learner.arrays import Arrays
from hybrid_async.lowering.learner.linear.writer import Writer


def write_links(writer: Writer, plan: Arrays) -> None:
    used = np.zeros(len(plan.bounds) + plan.n_booleans, bool)
    used[writer.used_keys()] = True
    is_used = used[writer.keys] & (writer.keys >= len(plan.bounds))  # by Boolean
    rungs, equalities = plan.rungs[is_used[plan.rungs[:, 0]]], plan.equalities
    integers = np.union1d(rungs[:, 1] >> 1, equalities[is_used[equalities[:, 2] >> 1], 0])
    rung_ends = np.searchsorted(rungs[:, 1] >> 1, [integers, integers + 1]).T.tolist()
    value_ends = np.searchsorted(equalities[:, 0], [integers, integers + 1]).T.tolist()
    for integer, (a, b), (c, d) in zip(integers.tolist(), rung_ends, value_ends, strict=True):
        steps = [(bound, 2 * boolean) for boolean, _, bound in rungs[a:b].tolist()]
        values = [(value, literal) for _, value, literal in equalities[c:d].tolist()]
        if len(values) == plan.n_values[integer]:
            _link_all(writer, integer if used[integer] else None, values, steps)
        else:
            values = [(value, literal) for value, literal in values if is_used[literal >> 1]]
            lo, hi = plan.bounds[integer].tolist()
            _link_some(writer, integer, lo, hi, values, steps)


def _link_all(
    writer: Writer, integer: int | None, values: list[tuple[int, int]], steps: list[tuple[int, int]]
) -> None:
    """Each value has a literal."""
    lo = values[0][0]
    writer.row([(literal, 1) for _, literal in values], [], 1, equation=True)
    if integer is not None:
        writer.row(
            [(each, value - lo) for value, each in values], [((2 * integer, -lo), -1)], 0, equation=True
        )
    own = {literal >> 1 for _, literal in values}
    place, above = len(values), []
    for bound, rung in reversed(steps):
        if rung >> 1 not in own:
            while values[place - 1][0] >= bound:
                place -= 1
                above.append((values[place][1], 1))
            writer.row([*above, (rung, -1)], [], 0, equation=True)
            above = [(rung, 1)]


def _link_some(
    writer: Writer,
    integer: int,
    lo: int,
    hi: int,
    values: list[tuple[int, int]],
    steps: list[tuple[int, int]],
) -> None:
    above_lo, below_hi = ((2 * integer, -lo), -1), ((2 * integer + 1, hi), -1)
    if values:
        writer.row([(literal, 1) for _, literal in values], [], 1)
        writer.row([(literal, value - lo) for value, literal in values], [above_lo], 0)
        writer.row([(literal, hi - value) for value, literal in values], [below_hi], 0)
    if steps:
        bounds = [lo, *[bound for bound, _ in steps], hi + 1]
        gaps = [later - earlier for earlier, later in pairwise(bounds)]
        writer.row([(rung, gap) for (_, rung), gap in zip(steps, gaps, strict=False)], [above_lo], 0)
        writer.row([(rung ^ 1, gap) for (_, rung), gap in zip(steps, gaps[1:], strict=True)], [below_hi], 0)
        for (_, lower), (_, higher) in pairwise(steps):
            writer.row([(higher, 1), (lower, -1)], [], 0, lazy=True)
