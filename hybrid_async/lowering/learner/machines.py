"""Finds the machines that a model states as separate disjunctions, so that they get edge finding too."""

from __future__ import annotations

import numpy as np

from hybrid_async.kernel.learner.constraints.no_overlap import EdgeFinding
from hybrid_async.lowering.cliques import cliques
from hybrid_async.lowering.learner.arrays import TRUE
from hybrid_async.lowering.learner.plan import Plan
from hybrid_async.lowering.terms.kinds.whole import LARGEST_ARGUMENT

FEWEST_EDGE_FOUND, MOST_EDGE_FOUND = 4, 100  # tasks: a run is quadratic
MOST_MACHINES_A_TASK = 3  # on average; overlapping cliques past that cost more than they prune


def post_machines(plan: Plan) -> None:
    apart = plan.exclusions(LARGEST_ARGUMENT)
    pairs = np.array(list(apart), np.int64).reshape(-1, 2)
    room = MOST_MACHINES_A_TASK * len(np.unique(pairs))
    for clique in cliques(pairs, FEWEST_EDGE_FOUND):
        small = all(max(-plan.lo((view, 0)), plan.hi((view, 0))) < LARGEST_ARGUMENT for view in clique)
        if small and len(clique) <= min(room, MOST_EDGE_FOUND):
            room -= len(clique)
            durations = [min(apart[a, b] for b in clique if b != a) for a in clique]
            tasks = [((a, 0), (a, d), (0, d), (0, 1), TRUE) for a, d in zip(clique, durations, strict=True)]
            plan.add(EdgeFinding, tasks)
