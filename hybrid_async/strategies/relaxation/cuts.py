"""Rows that hold in every solution but not at the relaxation's point. Each is derived in exact integers.

All are made at the root, whose bounds they may rest on.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.kernel.linear.graphs import light_cuts
from hybrid_async.lowering.learner.arrays import FALSE, TRUE, Table
from hybrid_async.lowering.learner.linear.build import Linear

TOLERANCE = 1e-6
LEAST_EXCESS = 0.02  # of a cover, a clique or a subtour, whose weights are all 1
PRECISION = 600  # a rounding's weights are in so many parts of a whole
LARGEST_DIVISOR = 2**50
MOST_DIVISORS = 6
MOST_NODES = 300  # of a circuit: a search for subtours is cubic


class Cut(NamedTuple):
    """Σ weight * column <= limit."""

    columns: Table
    weights: Table
    limit: int

    def distance(self, point: Any) -> float:
        weights = self.weights.astype(float)
        return float(weights @ point[self.columns] - self.limit) / max(1.0, float(np.sqrt(weights @ weights)))


class Box(NamedTuple):
    lows: Table
    highs: Table
    point: Any


def of_items(items: Table, limit: int) -> Cut:
    """At most so many of these hold. Each is 2 * a 0..1 column, plus 1 if it is negated."""
    columns, places = np.unique(items >> 1, return_inverse=True)
    weights = np.bincount(places, 1 - 2 * (items & 1)).astype(np.int64)
    return Cut(columns[weights != 0], weights[weights != 0], limit - int((items & 1).sum()))


def rounded(weights: Table, limit: int, divisor: int) -> tuple[Table, int]:
    """Mixed-integer rounding (Marchand and Wolsey 2001) of a row over integers that are not negative.

    The weights are then rounded down to PRECISION, which only weakens it.
    """
    rest = limit % divisor
    parts = min(PRECISION, divisor - rest)
    wholes, rests = np.divmod(weights, divisor)
    return parts * wholes + parts * np.maximum(rests - rest, 0) // (divisor - rest), parts * (
        limit // divisor
    )


class Anchored:
    """A row with each column measured from the bound that the point is nearer to. It fits in 61 bits."""

    def __init__(self, row: Cut, box: Box) -> None:
        lows, highs, point = box.lows[row.columns], box.highs[row.columns], box.point[row.columns]
        from_high = highs - point < point - lows
        ends, is_open = np.where(from_high, highs, lows), lows < highs
        self.limit = row.limit - int(row.weights @ ends)
        self._columns, self._ends, self._signs = (
            row.columns[is_open],
            ends[is_open],
            1 - 2 * from_high[is_open],
        )
        self.weights, self.values = row.weights[is_open] * self._signs, np.abs(point - ends)[is_open]
        self.reach = float(np.abs(self.weights) @ np.maximum(1.0, highs[is_open])) + abs(self.limit)

    def can_round(self, divisor: int) -> bool:
        fits = divisor < LARGEST_DIVISOR and PRECISION * self.reach / divisor < LARGEST_DIVISOR
        return fits and self.limit % divisor > 0

    def restored(self, weights: Table, limit: int) -> Cut:
        weights, used = weights * self._signs, weights != 0
        ends = self._ends[used].tolist()
        limit += sum(weight * end for weight, end in zip(weights[used].tolist(), ends, strict=True) if end)
        return Cut(self._columns[used], weights[used], limit)


def rounding(row: Cut, box: Box) -> Cut | None:
    """The best by a divisor that is the weight of a column between its bounds."""
    anchored, best, most = Anchored(row, box), None, TOLERANCE
    inner = np.unique(np.abs(anchored.weights[anchored.values > TOLERANCE]))[-MOST_DIVISORS:].tolist()
    for divisor in {*inner, *[each // 2 for each in inner[-2:] if each > 3]}:
        if anchored.can_round(divisor):
            weights, limit = rounded(anchored.weights, anchored.limit, divisor)
            floats = weights.astype(float)
            if (distance := (floats @ anchored.values - limit) / max(1, np.sqrt(floats @ floats))) > most:
                best, most = (weights, limit), distance
    return best and anchored.restored(*best)


def cover(row: Cut, box: Box) -> Cut | None:
    """Not all of some Booleans fit together, nor as many of them and of any that are heavier."""
    lows, highs, point = box.lows[row.columns], box.highs[row.columns], box.point[row.columns]
    rising, flags = row.weights > 0, (lows == 0) & (highs == 1)
    room = row.limit - int(row.weights @ np.where(rising, lows, highs))
    sizes, values = np.abs(row.weights[flags]), np.where(rising, point, 1 - point)[flags]
    order = np.argsort((1 - values) / sizes, kind="stable")
    count = int(np.searchsorted(sizes[order].cumsum(), room, "right")) + 1
    if room < 0 or count > len(order):
        return None
    members, spare = [], int(sizes[order[:count]].sum()) - room - 1
    for item in sorted(order[:count].tolist(), key=values.__getitem__):
        if sizes[item] <= spare:
            spare -= int(sizes[item])
        else:
            members.append(item)
    chosen = sizes >= sizes[members].max()
    chosen[members] = True
    if values[chosen].sum() < len(members) - 1 + LEAST_EXCESS:
        return None
    return of_items((2 * row.columns + ~rising)[flags][chosen], len(members) - 1)


def subtours(linear: Linear, arcs: Table, point: Any) -> Iterator[Cut]:
    """Some arc leaves a set of nodes, if a node inside and one outside are both visited."""
    items, possible = linear.items(arcs), arcs != FALSE
    if len(arcs) > MOST_NODES or ((items < 0) & (arcs > FALSE)).any():
        return
    flows = np.where(arcs > FALSE, np.abs((items & 1) - point[items >> 1]), arcs == TRUE)
    for members in light_cuts(flows + flows.T, 2 - 2 * LEAST_EXCESS):
        inside = np.isin(np.arange(len(arcs)), members)
        inside ^= inside[0]
        one, other = (np.flatnonzero(side)[flows.diagonal()[side].argmin()] for side in (inside, ~inside))
        leaving = np.outer(inside, ~inside)
        leaving[one, one] = leaving[other, other] = True
        if flows[leaving].sum() >= 1 - LEAST_EXCESS or (arcs[leaving] == TRUE).any():
            continue
        if 2 * inside.sum() > len(arcs):
            yield of_items(items[leaving & possible] ^ 1, int((leaving & possible).sum()) - 1)
            continue
        # Every node but a depot has one successor, so the same can be said of the far fewer arcs that stay.
        staying = np.outer(inside, inside) & ~leaving
        limit = int(inside.sum()) - int((arcs[staying] == TRUE).sum()) - (arcs[other, other] == FALSE)
        visit = items[other, other : other + (arcs[other, other] > FALSE)] ^ 1
        yield of_items(np.append(items[staying & (arcs > FALSE)], visit), int(limit))
