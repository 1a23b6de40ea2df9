"""Which nodes of a routing problem lie near each other, as far as the cost tells."""

from __future__ import annotations

import numpy as np

from hybrid_async.lowering.learner.arrays import FALSE, Arrays, Table
from hybrid_async.lowering.learner.linear.cost import cost_sum


def nearest_first(plan: Arrays, arcs: Table) -> Table | None:
    """For each node, all of them by the cost of going there and back. None if no arc has a cost."""
    parts, prices = cost_sum(plan).parts, np.zeros(2 * plan.n_booleans)
    for code, weight in parts.items():
        if code < 0:
            prices[~code] += weight
    for literals, values, (view, _) in plan.lookups:
        if weight := parts.get(view, 0) - parts.get(view ^ 1, 0):
            np.add.at(prices, list(literals), weight * np.array(values, float))
    costs = prices[arcs] - prices[arcs ^ 1]
    if not costs[1:, 1:].any():
        return None
    costs[arcs == FALSE] = np.inf
    np.fill_diagonal(costs, -np.inf)
    return np.argsort(costs + costs.T, axis=1, kind="stable")
