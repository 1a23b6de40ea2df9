"""A learner's arrays as a linear program: the rows that bear on the cost, as far as a budget allows."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from hybrid_async.kernel.learner.constraints.circuit import NoSubtour
from hybrid_async.kernel.learner.constraints.routes import NoLoop
from hybrid_async.lowering.cliques import cliques
from hybrid_async.lowering.learner.arrays import Arrays, Table
from hybrid_async.lowering.learner.linear.implied import Implied
from hybrid_async.lowering.learner.linear.links import write_links
from hybrid_async.lowering.learner.linear.writer import Rows, Writer

MOST_WORDS = 1_500_000  # of clauses: a plan with more gives none of them
MOST_ENTRIES, MOST_COLUMNS = 400_000, 150_000
MOST_ROUNDS = 30  # of each search through the rows
WIDEST_COLUMN = 2**50
FEWEST_IN_CLIQUE = 3


class Linear(NamedTuple):
    codes: Table  # by column: an even view, or ~ a Boolean's true literal. The first is the cost's
    bases: Table  # the value that each column calls 0
    spans: Table
    direction: int  # 1 if the cost rises with its column, and -1 if it falls
    origin: int  # the cost where its column is 0
    rows: Rows
    lazy: Any  # by row: whether it joins only once it is broken
    literals: Table  # by Boolean: 2 * its column, or -1
    circuits: list[Table]  # for each, and each set of routes: a matrix of its arcs' literals

    def items(self, literals: Table) -> Table:
        """For each literal, 2 * its column, plus 1 if it is negated; or a negative number if it has none."""
        return self.literals[literals >> 1] ^ (literals & 1)  # type: ignore[no-any-return]


def linearise(plan: Arrays) -> Linear | None:
    """None if no row bears on the cost."""
    writer, n_integers = Writer(plan), len(plan.bounds)
    writer.write_rows(plan.row_heads, plan.row_items)
    writer.write_edges(plan.edges[~_is_order(plan)])
    writer.write_groups(plan.group_sizes, plan.group_members)
    Implied(writer, plan).write()
    if len(words := _stated_clauses(plan)) <= MOST_WORDS:
        for clique in cliques(_binary_clauses(words) ^ 1, FEWEST_IN_CLIQUE):
            writer.row([(literal, 1) for literal in clique], [], 1, lazy=True)
        writer.write_clauses(words)
    write_links(writer, plan)
    rows, lazy = writer.finish()
    spans = np.concatenate([plan.bounds[:, 1] - plan.bounds[:, 0], np.ones(plan.n_booleans, np.int64)])
    cost = plan.cost[0] >> 1
    kept = _near(rows, _binding(rows, spans, cost), cost, len(spans))
    if not kept.any() or not 0 < spans[cost] < WIDEST_COLUMN:
        return None
    entries = np.repeat(kept, rows.sizes)
    keys = np.append(cost, np.setdiff1d(rows.columns[entries], cost))
    columns = np.full(len(spans), -1)
    columns[keys] = np.arange(len(keys))
    literals = np.where(columns[writer.keys] < 0, -2, 2 * columns[writer.keys])
    circuits = [each[1] for kind, each, _ in plan.explainers if kind in (NoSubtour, NoLoop)]
    return Linear(
        codes=np.where(keys < n_integers, 2 * keys, ~(2 * (keys - n_integers))),
        bases=np.append(plan.bounds[:, 0], 0)[np.minimum(keys, n_integers)],
        spans=spans[keys],
        direction=-1 if plan.cost[0] & 1 else 1,
        origin=plan.cost[1] + int(plan.bounds[cost, 0]) * (-1 if plan.cost[0] & 1 else 1),
        rows=Rows(
            rows.sizes[kept],
            columns[rows.columns[entries]],
            rows.weights[entries],
            rows.limits[kept],
            rows.equations[kept],
        ),
        lazy=lazy[kept],
        literals=literals,
        circuits=[np.reshape(arcs, (round(len(arcs) ** 0.5), -1)) for arcs in circuits if arcs],
    )


def _is_order(plan: Arrays) -> Any:
    """By edge: whether its condition only orders two tasks. Such rows are many, and hold at nearly any point."""
    conditions = plan.edges[:, 3]
    in_rows = np.zeros(plan.n_booleans, bool)
    in_rows[~plan.row_items[plan.row_items[:, 0] < 0, 0] >> 1] = in_rows[0] = True
    in_rows[~plan.variables[plan.variables[:, 0] < 0, 0] >> 1] = in_rows[plan.equalities[:, 2] >> 1] = True
    return ~in_rows[conditions >> 1]


def _stated_clauses(plan: Arrays) -> Any:
    """Without those for which there are tighter rows."""
    depth = np.zeros(len(plan.clauses) + 1, np.int8)
    np.add.at(depth, plan.linear_clauses[:, 0], 1)
    np.add.at(depth, plan.linear_clauses[:, 1], -1)
    return plan.clauses[depth.cumsum(dtype=np.int8)[:-1] == 0]


def _binary_clauses(words: Any) -> Any:
    ends = np.flatnonzero(words < 0)
    ends = ends[np.diff(ends, prepend=-1) == 3]
    return np.column_stack([words[ends - 2], words[ends - 1]])


def _binding(rows: Rows, spans: Table, cost: int) -> Any:
    """By row: False if it always holds once the columns that every row wants low, or high, are so."""
    owners = np.repeat(np.arange(len(rows.sizes)), rows.sizes)
    rising, in_equation = rows.weights > 0, rows.equations[owners] > 0
    extents, kept = rows.weights * spans[rows.columns].astype(float), np.ones(len(rows.sizes), bool)
    for _ in range(MOST_ROUNDS):
        pushed = np.zeros((2, len(spans)), bool)
        pushed[0, rows.columns[kept[owners] & (rising | in_equation)]] = True
        pushed[1, rows.columns[kept[owners] & (~rising | in_equation)]] = True
        pushed[:, cost] = True
        is_free = ~(pushed[0] & pushed[1])[rows.columns]
        most = np.bincount(owners, np.where(is_free == rising, 0, extents), len(kept))
        if not (idle := kept & (most <= rows.limits) & (rows.equations == 0)).any():
            break
        kept &= ~idle
    return kept


def _near(rows: Rows, allowed: Any, cost: int, n_keys: int) -> Any:
    """By row: whether it is among those that a breadth-first search from the cost reaches within the budget."""
    owners = np.repeat(np.arange(len(rows.sizes)), rows.sizes)
    reached, kept = np.zeros(n_keys, bool), np.zeros(len(allowed), bool)
    reached[cost] = True
    for _ in range(MOST_ROUNDS):
        wider, more = np.zeros_like(kept), reached.copy()
        wider[owners[reached[rows.columns]]] = True
        wider &= allowed
        more[rows.columns[wider[owners]]] = True
        if wider.sum() == kept.sum() or rows.sizes[wider].sum() > MOST_ENTRIES or more.sum() > MOST_COLUMNS:
            break
        kept, reached = wider, more
    return kept
