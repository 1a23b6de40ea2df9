"""One model as the arrays of a graph. Eval counts the user's own constraints, so none is presolved away."""

from __future__ import annotations

from collections.abc import Mapping

from hybrid_async.kernel.store import bitset_span
from hybrid_async.lowering.graph import rules
from hybrid_async.lowering.graph.encoder import Encoder
from hybrid_async.lowering.graph.plan import GraphArrays, GraphPlan
from hybrid_async.lowering.graph.rules.functions import distance_to
from hybrid_async.lowering.rules import load_rules
from hybrid_async.lowering.terms.problem import Clashing, Problem
from hybrid_async.lowering.terms.structure import Definitions

load_rules(rules)


def build(
    problem: Problem, definitions: Definitions, clashing: Mapping[int, Clashing], *, swaps: bool
) -> GraphArrays:
    plan, span = GraphPlan(problem.domains), bitset_span(True)
    with problem.terms.fork() as terms:
        encoder = Encoder(plan, terms)
        with problem.blaming(lambda: encoder.origin):
            encoder.define_all(definitions)
            encoder.require_all(problem.conditions, problem.origins, dict(clashing), swaps)
            # The store does not show the holes of a wide domain to the moves.
            for var, domain in enumerate(problem.domains):
                if len(domain.intervals) > 1 and domain.hi - domain.lo >= span:
                    encoder.require_none(distance_to(plan, var, domain, domain.hi - domain.lo), False)
            return plan.finish(None if problem.cost is None else encoder.node(problem.cost), problem.origins)
