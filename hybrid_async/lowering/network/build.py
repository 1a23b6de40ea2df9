"""One model's hard conditions and cost, as a plan for a network."""

from __future__ import annotations

from hybrid_async.lowering.network import rules
from hybrid_async.lowering.network.encoder import Encoder
from hybrid_async.lowering.network.plan import NetworkPlan
from hybrid_async.lowering.network.relaxation import post_relaxation
from hybrid_async.lowering.network.rules.permutations import post_cliques
from hybrid_async.lowering.rules import load_rules
from hybrid_async.lowering.terms.problem import Problem

load_rules(rules)


def build(problem: Problem, *, strong: bool, pairwise: bool) -> NetworkPlan:
    plan = NetworkPlan(problem.domains, problem.terms.common.poll, strong, pairwise)
    with problem.terms.fork() as terms, problem.blaming(lambda: plan.origin):
        encoder = Encoder(plan, terms)
        encoder.post_all(problem.conditions, problem.origins)
        if strong and not pairwise:
            post_cliques(plan)
        plan.origin = -1
        plan.cost = None if problem.cost is None else encoder.var(problem.cost)
    if strong and plan.cost is not None:
        post_relaxation(plan, plan.cost)
    plan.finish()
    return plan


def bare(problem: Problem) -> NetworkPlan:
    """The variables and the cost, with no constraint."""
    plan = NetworkPlan(problem.domains, problem.terms.common.poll, False, False)
    if problem.cost is not None:
        plan.cost = plan.new_var(problem.cost.lo, problem.cost.hi)
    return plan
