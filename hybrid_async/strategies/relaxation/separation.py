"""One round of cuts: which rows to make them from, and which to keep."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hybrid_async.lowering.learner.linear.build import Linear
from hybrid_async.strategies.relaxation import cuts
from hybrid_async.strategies.relaxation.cuts import Anchored, Box, Cut
from hybrid_async.strategies.relaxation.exclusions import Exclusions

MOST_CUTS = 100  # in a round
MOST_SOURCES, MOST_TABLEAU_ROWS = 40, 15
LEAST_DISTANCE = 1e-3
MOST_PARALLEL = 0.95  # the cosine between two cuts of one round
LARGEST_WEIGHT, LARGEST_REACH = 2**31, 2**50
DENSEST = 0.2  # of the columns, in a cut from the tableau
ALWAYS_SPARSE = 100
TABLEAU_SCALE = 2**30
CUT_WORK = 50_000  # that numpy takes for one attempt
FRACTIONAL = 0.02


class Separator:
    def __init__(self, linear: Linear, program: Any, learner: Any) -> None:
        self.work, self._exclusions = 0, Exclusions(linear, learner)
        self._linear, self._pool, self._program = linear, program.pool, program
        self._random = np.random.default_rng(0)

    def round(self, box: Box) -> list[Cut]:
        """For a program that is at its optimum, within the root's box."""
        found = [*self._exclusions.cuts(box.point), *self._from_rows(box), *self._from_tableau(box)]
        for arcs in self._linear.circuits:
            found += cuts.subtours(self._linear, arcs, box.point)
            self.work += min(len(arcs), cuts.MOST_NODES) ** 3 // 3
        self.work += CUT_WORK * (5 + len(found))
        scored = [(cut.distance(box.point), cut) for cut in found if self._fits(cut)]
        scored.sort(key=lambda pair: -pair[0])
        kept: list[Cut] = []
        directions = np.zeros((min(len(scored), MOST_CUTS), len(box.point)), np.float32)
        for distance, cut in scored:
            if distance < LEAST_DISTANCE or len(kept) == MOST_CUTS:
                break
            direction = cut.weights / np.linalg.norm(cut.weights.astype(float))
            if (directions[: len(kept), cut.columns] * direction).sum(axis=1).max(initial=0) < MOST_PARALLEL:
                directions[len(kept), cut.columns] = direction
                kept.append(cut)
        return kept

    def _fits(self, cut: Cut) -> bool:
        sizes = np.abs(cut.weights.astype(float))
        reach = sizes @ self._linear.spans[cut.columns] + abs(cut.limit)
        return bool(len(sizes) and sizes.max() < LARGEST_WEIGHT and reach < LARGEST_REACH)

    def _from_rows(self, box: Box) -> Iterator[Cut]:
        """Covers and roundings of the tight rows that have unequal weights and a fractional column."""
        rows = self._program.rows()
        sizes, columns, weights, limits, equations = self._pool.rows(
            rows[self._program.all_factors[: len(rows)] != 0]
        )
        if not len(sizes):
            return
        starts, fractional = np.cumsum(sizes) - sizes, np.abs(box.point - np.rint(box.point)) > FRACTIONAL
        promising = np.maximum.reduceat(np.abs(weights) * fractional[columns], starts) > 1
        for row in self._random.permutation(np.flatnonzero(promising))[:MOST_SOURCES].tolist():
            part = slice(starts[row], starts[row] + sizes[row])
            for sign in (1, -1)[: 1 + equations[row]]:
                source = Cut(columns[part].astype(np.int64), sign * weights[part], sign * int(limits[row]))
                self.work += 2 * CUT_WORK
                yield from filter(None, (cuts.cover(source, box), cuts.rounding(source, box)))

    def _from_tableau(self, box: Box) -> Iterator[Cut]:
        """Gomory's: a rounding of the sum of rows that gives a fractional basic column. Slacks are integers too."""
        program, pool, rows = self._program, self._pool, self._program.rows()
        basic = program.basic_variables()
        parts = np.where(basic > 0, np.abs(box.point - np.rint(box.point))[basic], 0)
        places = np.argsort(-parts * self._random.uniform(0.5, 1, len(parts)))[:MOST_TABLEAU_ROWS]
        has_slack = pool.rows(rows)[4] == 0 if parts.any() else None
        for place in places[parts[places] > FRACTIONAL].tolist():
            weights, limit, multipliers, _ = pool.combine(rows, program.inverse_row(place), TABLEAU_SCALE)
            columns, divisor = weights.nonzero()[0], abs(int(weights[basic[place]]))
            anchored = Anchored(Cut(columns, weights[columns], limit), box)
            self.work += 2 * CUT_WORK + 40 * (len(rows) + len(weights))
            is_tame = divisor and np.abs(multipliers).max() <= divisor * LARGEST_WEIGHT
            if not (is_tame and anchored.can_round(divisor)):
                continue
            cut = anchored.restored(*cuts.rounded(anchored.weights, anchored.limit, divisor))
            slacks = cuts.rounded(multipliers * has_slack, anchored.limit, divisor)[0]
            weights, limit, _, scale = pool.combine(rows, -slacks, 1)
            weights[cut.columns] += cut.weights
            columns = weights.nonzero()[0]
            is_exact = scale == 1 or not slacks.any()
            if is_exact and len(columns) <= ALWAYS_SPARSE + DENSEST * len(weights):
                yield Cut(columns, weights[columns], cut.limit + limit)
