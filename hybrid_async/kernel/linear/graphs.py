"""Looks in a fractional point for sets of nodes that too little leaves, and for cliques that weigh too much."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i32s, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, push


def tightest_order(weights: f64s, n_nodes: i32, alive: i32s, n_alive: i32, pull: f64s) -> i32:
    """Orders the live nodes so that each is the most tied to those before it. Answers the last."""
    for place in range(n_alive):
        pull[alive[place]] = 0
    for place in range(1, n_alive):
        best: i32 = place
        for other in range(place, n_alive):
            pull[alive[other]] += weights[alive[place - 1] * n_nodes + alive[other]]
            best = other if pull[alive[other]] > pull[alive[best]] else best
        alive[place], alive[best] = alive[best], alive[place]
    return alive[n_alive - 1]


def light_cuts(matrix: Any, limit: f64) -> list[list[int]]:
    """Sets of nodes whose edges to the rest weigh less than the limit. The least cut is among them if it does.

    They are the cuts of the phases of Stoer and Wagner (1997). The matrix is symmetric.
    """
    merged = np.array(matrix, np.float64)
    n_nodes: i32 = len(merged)
    nodes, pulls = np.arange(n_nodes, dtype=np.int32), np.zeros(n_nodes)
    weights, pull = cython.cast(f64s, array_data(merged)), cython.cast(f64s, array_data(pulls))
    alive: i32s = cython.cast(i32s, array_data(nodes))
    members, found = [[node] for node in range(n_nodes)], []
    for n_alive in range(n_nodes, 1, -1):
        with cython.nogil:
            last: i32 = tightest_order(weights, n_nodes, alive, n_alive, pull)
        if pull[last] < limit:
            found.append(members[last])
        before: i32 = alive[n_alive - 2]
        members[before] = members[before] + members[last]
        for other in range(n_nodes):
            weights[before * n_nodes + other] += weights[last * n_nodes + other]
            weights[other * n_nodes + before] = weights[before * n_nodes + other]
    return found


def heavy_cliques(
    starts: Any, neighbours: Any, weights: Any, seeds: Any, limit: f64, budget: i64
) -> list[list[int]]:
    """Greedy maximal cliques that weigh more than the limit, one from each seed that no earlier one holds."""
    start: i64s = cython.cast(i64s, array_data(starts))
    neighbour: i32s = cython.cast(i32s, array_data(neighbours))
    weight: f64s = cython.cast(f64s, array_data(weights))
    marks, clique, found, covered = Ints(), Ints(), [], set()
    marks.fill_to(len(weights), 0)
    stamp: i32 = 0
    last: i32
    for last in seeds.tolist():
        if budget < 0 or last in covered:
            continue
        total: f64 = 0
        clique.size = 0
        stamp += 1
        while last >= 0:  # invariant: the common neighbours of the clique bear the stamp
            push(clique, last)
            total += weight[last]
            budget -= start[last + 1] - start[last]
            best: i32 = -1
            for place in range(start[last], start[last + 1]):
                other: i32 = neighbour[place]
                if clique.size == 1 or marks.at[other] == stamp:
                    marks.at[other] = stamp + 1
                    best = other if best < 0 or weight[other] > weight[best] else best
            stamp += 1
            last = best if best >= 0 and (weight[best] > 0 or total > limit) else -1
        if total > limit:
            found.append(clique.take().tolist())
            covered.update(found[len(found) - 1])
    return found
