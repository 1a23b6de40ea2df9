"""Finds the machines that a model states as separate disjunctions, so that they get edge finding too."""

from __future__ import annotations

from hybrid_async.kernel.learner.constraints.no_overlap import EdgeFinding
from hybrid_async.lowering.cliques import cliques
from hybrid_async.lowering.learner.plan import TRUE, Plan
from hybrid_async.lowering.terms.native import LARGEST_ARGUMENT

MOST_EDGE_FOUND = 100  # tasks: a run is quadratic
MOST_MACHINES_A_TASK = 3  # on average; overlapping cliques past that cost more than they prune


def post_machines(plan: Plan) -> None:
    delays: dict[tuple[int, int, int], int] = {}  # by condition, earlier view and later view
    for (source, target, weight), condition in plan.conditions.items():
        if source & 1:
            source, target = target ^ 1, source ^ 1
        if not (source | target) & 1 and 0 < weight < LARGEST_ARGUMENT:
            delays[condition, source, target] = weight
    apart = {
        (a, b): weight
        for (condition, a, b), weight in delays.items()
        if (condition ^ 1, b, a) in delays and frozenset((a, b)) not in plan.on_machines
    }
    room = MOST_MACHINES_A_TASK * len({a for a, _ in apart})
    for clique in cliques(pair for pair in apart if pair[0] < pair[1]):
        small = all(max(-plan.lows[view], -plan.lows[view ^ 1]) < LARGEST_ARGUMENT for view in clique)
        if small and len(clique) <= min(room, MOST_EDGE_FOUND):
            room -= len(clique)
            durations = [min(apart[a, b] for b in clique if b != a) for a in clique]
            tasks = [((a, 0), (a, d), (0, d), (0, 1), TRUE) for a, d in zip(clique, durations, strict=True)]
            plan.add(EdgeFinding, tasks)
