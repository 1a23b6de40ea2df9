"""One model's hard conditions and cost, as a learner's arrays."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from hybrid_async.lowering.learner.aliases import Aliases, equated, image
from hybrid_async.lowering.learner.arrays import Arrays
from hybrid_async.lowering.learner.encoder import CONDITIONS, EXACT, FUNCTIONS, Encoder
from hybrid_async.lowering.learner.facts import Fact, count_uses, facts_of
from hybrid_async.lowering.learner.machines import post_machines
from hybrid_async.lowering.learner.plan import FALSE, TRUE, ZERO, minus, plus
from hybrid_async.lowering.learner.rules import register_rules
from hybrid_async.lowering.learner.rules.linear import note_choice
from hybrid_async.lowering.normalise import Terms
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.decomposed import Decomposed
from hybrid_async.lowering.terms.leaves import Leaf
from hybrid_async.lowering.terms.linear import flattened
from hybrid_async.model.domain import Domain

register_rules()


def build(
    terms: Terms,
    conditions: Iterable[tuple[int, Term]],
    cost: Term | None,
    *,
    larger: Collection[int] = (),
    pairwise: bool = False,
    enter: Callable[[int], None] = lambda origin: None,
) -> Arrays:
    """Each condition comes with its origin, which `enter` hears of before it is posted.

    `larger` are the variables whose increase lowers the cost.
    """
    facts, aliases = facts_of(conditions), Aliases(terms.leaves)
    n_origins = 1 + max([fact.origin for fact in facts], default=-1)
    facts = [fact for fact in facts if not aliases.absorb(fact)]
    truths = {fact.term.id: fact.holds for fact in facts}
    definitions = _definitions(facts, truths, aliases)
    uses = count_uses([fact.term for fact in facts] + ([] if cost is None else [cost]))
    encoder = Encoder(terms, aliases, uses, pairwise=pairwise)
    plan = encoder.plan
    if aliases.contradictory or len(truths) < len(facts):
        plan.clause([])
    for term, holds, _ in facts:
        if term.args:
            encoder.assume(term, TRUE if holds else FALSE, EXACT)
    for leaf, defined, sign, offset in definitions.values():
        if defined.is_boolean:
            encoder.assume(defined, encoder.literal(leaf) ^ (sign < 0), 0)
        else:
            x = encoder.operand(leaf)
            encoder.bind(defined, plus(x if sign > 0 else minus(x), offset))
    encoder.encode_cuts(0)
    for term, holds, plan.origin in facts:
        note_choice(encoder, term, holds)
    # Global constraints come last, so that they find the order literals that the model has made itself.
    for term, holds, plan.origin in sorted(facts, key=lambda fact: isinstance(fact.term, Decomposed)):
        enter(plan.origin)
        if term.id not in definitions:
            encoder.post(term, holds)
        elif (defined := definitions[term.id][1]).is_boolean:
            encoder.literal(defined)
        else:
            encoder.define(defined)
    plan.origin = -1
    enter(-1)
    post_machines(plan)
    objective = ZERO if cost is None else encoder.operand(cost)
    variables = [encoder.variable(leaf) for leaf in terms.leaves]
    wishes = [variables[var][0] for var in sorted(larger)]
    for arg, weight in flattened([] if cost is None else [(cost, 1)], 0)[0].items():
        if arg.is_boolean:
            wishes.append(~(encoder.literal(arg) ^ (weight > 0)))
    wished = (
        [~code for code in wishes if code < 0],
        [code for code in wishes if code > 1] + [objective[0] ^ 1],
    )
    return plan.finish(variables, objective, wished, n_origins)


def _definitions(
    facts: list[Fact], truths: dict[int, bool], aliases: Aliases
) -> dict[int, tuple[Leaf, Term, int, int]]:
    """By the fact's id: a term that is sign * a variable + offset, and so needs no Boolean or integer of its own."""
    found = {}
    taken = set(truths)
    for fact in facts:
        if not fact.holds or not (sides := equated(fact.term)):
            continue
        leaf, term, sign, offset = sides
        offset *= -sign
        if type(leaf) is not Leaf or term.id in taken or not term.height:
            continue
        if term.is_boolean:
            if (
                type(term) not in CONDITIONS
                or not leaf.is_boolean
                or offset != (sign < 0)
                or term.is_literal()
            ):
                continue
        elif type(term) not in FUNCTIONS:
            continue
        taken.add(term.id)
        aliases.narrow(leaf.index, image(Domain([(term.lo, term.hi)]), sign, -sign * offset))
        found[fact.term.id] = leaf, term, sign, offset
    return {} if aliases.contradictory else found
