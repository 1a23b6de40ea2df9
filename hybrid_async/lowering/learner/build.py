"""One model's presolved facts and cost, as a learner's arrays."""

from __future__ import annotations

from hybrid_async.lowering.learner import posting, rules
from hybrid_async.lowering.learner.arrays import ZERO, Arrays
from hybrid_async.lowering.learner.machines import post_machines
from hybrid_async.lowering.learner.primitives import FullEncoder
from hybrid_async.lowering.presolve.run import Presolved
from hybrid_async.lowering.rules import load_rules
from hybrid_async.lowering.terms.problem import Numbers

load_rules(rules)


def build(presolved: Presolved, larger: Numbers, *, pairwise: bool) -> Arrays:
    """`larger` are the variables whose increase lowers the cost."""
    problem, facts, aliases = presolved
    encoder, cost = (
        FullEncoder(problem.terms, aliases, pairwise),
        problem.terms.false if problem.cost is None else problem.cost,
    )
    plan, objective, literals = encoder.plan, ZERO, []
    with problem.blaming(lambda: plan.origin):
        if posting.post_facts(encoder, facts, cost):
            post_machines(plan)
            objective, literals = encoder.operand(cost), posting.cheaper_literals(encoder, cost)
        variables = posting.variables(encoder)
    problem.terms.table.forget_objects()
    codes = variables[larger, 0]
    wishes = (~codes[codes < 0]).tolist() + literals, [*codes[codes > 1].tolist(), objective[0] ^ 1]
    arrays: Arrays = plan.finish(variables, objective, wishes, 1 + int(problem.origins.max()))
    return arrays
