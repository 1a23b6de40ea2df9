"""The steps of presolve, in order."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.lowering.presolve import clauses, rows
from hybrid_async.lowering.presolve.aliases import Aliases
from hybrid_async.lowering.presolve.facts import Facts
from hybrid_async.lowering.presolve.probing import Prober
from hybrid_async.lowering.terms.problem import Problem
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.terms import Terms

MOST_ROUNDS = 2  # of normalising again. Only a round that fixes or merges a variable is followed by another


class Presolved(NamedTuple):
    """The facts, with the aliases and their domains, have exactly the model's solutions. Its terms may be added to."""

    problem: Problem
    facts: Facts
    aliases: Aliases


def unchanged(problem: Problem) -> Presolved:
    problem = dataclasses.replace(problem, terms=problem.terms.forked())
    return Presolved(problem, _facts(problem), Aliases(problem.domains))


def presolve(problem: Problem, translate: Callable[[Terms, Any], Problem]) -> Presolved:
    """`translate(terms, images)` normalises the model again, into a new table."""
    problem, facts, aliases = unchanged(problem)
    for number in range(MOST_ROUNDS):
        n_narrowed, n_removed = aliases.n_narrowed, aliases.n_removed
        Prober(facts, problem.terms.common.poll).run(facts, aliases, number == 0)
        aliases.absorb_all(facts)
        gained = aliases.n_removed > n_removed or (aliases.n_narrowed > n_narrowed and not number)
        if not gained or facts.contradictory or aliases.contradictory:
            break
        terms = Terms(Table(aliases.all_domains(), len(problem.terms)), problem.terms.common)
        try:
            simpler = translate(terms, aliases.images(terms.algebra))
        except InputError:  # an alias has made a sum too wide
            break
        problem.terms.table.forget_objects()
        problem, facts = simpler, _facts(simpler)
    algebra = problem.terms.algebra
    rows.drop_dominated(facts, algebra)
    rows.tighten(facts, algebra)
    aliases.absorb_all(facts)
    clauses.drop_subsumed(facts)
    clauses.merge_cliques(facts, algebra)
    return Presolved(problem, facts, aliases)


def _facts(problem: Problem) -> Facts:
    return Facts(problem.terms.table, problem.conditions, problem.origins)
