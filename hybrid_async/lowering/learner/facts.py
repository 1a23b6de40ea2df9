"""The hard conditions, taken apart as far as they are conjunctions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.logic import Disjunction, Negation


class Fact(NamedTuple):
    term: Term
    holds: bool
    origin: int


def facts_of(conditions: Iterable[tuple[int, Term]]) -> list[Fact]:
    """From each condition with its origin. No fact comes twice."""
    facts = []
    seen: set[tuple[int, bool]] = set()
    for origin, condition in conditions:
        stack = [(condition, True)]
        while stack:
            term, holds = stack.pop()
            if (term.id, holds) in seen:
                continue
            seen.add((term.id, holds))
            if type(term) is Negation:
                stack.append((term.args[0], not holds))
            elif type(term) is Disjunction and not holds:
                stack += [(arg, False) for arg in reversed(term.args)]
            else:
                facts.append(Fact(term, holds, origin))
    return facts


def count_uses(roots: Iterable[Term]) -> Counter[int]:
    """By id: how many terms have each as an argument."""
    uses: Counter[int] = Counter()
    stack = list(roots)
    while stack:
        for arg in stack.pop().args:
            if arg.args:
                uses[arg.id] += 1
                if uses[arg.id] == 1:
                    stack.append(arg)
    return uses
