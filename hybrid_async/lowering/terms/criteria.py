"""A model's objectives as one cost, and a cost in the user's words.

Objectives in order of priority are the digits of one number: each weighs more than all that the later ones can
differ by. So the least cost is the lexicographic optimum, and nothing in a search knows that there are several.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.lowering.flat.gather import gather
from hybrid_async.lowering.terms.build import Translation
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.terms import Common, Terms
from hybrid_async.model.arithmetic import total
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Objective


class Criterion(NamedTuple):
    """Its *part* of the cost is its integer value times `sign`. That of a later one is one of `span` from `least`."""

    sign: int = 1
    scale: int = 1
    least: int = 0
    span: int = 0

    def shown(self, part: int) -> float:
        return self.sign * part if self.scale == 1 else self.sign * part / self.scale


class Scoring(NamedTuple):
    first: Criterion = Criterion()
    later: tuple[Criterion, ...] = ()

    def parts(self, cost: int) -> list[int]:
        """Of a bound on the cost, each is a bound on its part where those before it are met."""
        parts = []
        for each in reversed(self.later):
            cost, digit = divmod(cost - each.least, each.span)
            parts.append(each.least + digit)
        return [cost, *reversed(parts)]

    def cost(self, objectives: Sequence[float]) -> int:
        cost = 0
        for each, value in zip((self.first, *self.later), objectives, strict=True):
            cost = cost * each.span + each.sign * round(value * each.scale)
        return cost

    def integers(self, cost: int) -> list[int]:
        """As `Checker.objectives` gives them."""
        return [each.sign * part for each, part in self._paired(cost)]

    def objectives(self, cost: int) -> list[float]:
        return [each.shown(part) for each, part in self._paired(cost)]

    def objective(self, cost: int) -> float:
        return self.first.shown(self.parts(cost)[0])

    def column(self, costs: Any) -> Any:
        """`objective` for each of an array of costs."""
        if self.first.scale == 1 and not self.later:
            return self.first.sign * costs
        return list(map(self.objective, costs.tolist()))

    def bound(self, least_cost: int) -> float:
        """On the first objective. What it prints as never claims more than was proved."""
        first, part = self.first, self.parts(least_cost)[0]
        shown = first.shown(part)
        if first.scale == 1:
            return shown
        from fractions import Fraction

        while first.sign * Fraction(repr(shown)) * first.scale > part:
            shown = math.nextafter(shown, -first.sign * math.inf)
        return shown

    def is_within(self, gap: float, cost: int, least_cost: int) -> bool:
        """Whether the first objective that is not proved best is within this share of itself from its bound."""
        from fractions import Fraction

        numerator, denominator = Fraction(repr(gap)).as_integer_ratio()
        for part, least in zip(self.parts(cost), self.parts(least_cost), strict=True):
            if part != least:
                return (part - least) * denominator <= abs(part) * numerator
        return True

    def _paired(self, cost: int) -> zip[tuple[Criterion, int]]:
        return zip((self.first, *self.later), self.parts(cost), strict=True)


def with_one_objective(model: Model, poll: Callable[[], None]) -> tuple[Model, Scoring]:
    """The model to lower, and how to read its cost."""
    if (first := model._objective) is None:
        return model, Scoring()
    scoring = Scoring(Criterion(_sign(first), first.scale))
    if not model._later_objectives:
        return model, scoring
    later = []
    for objective in model._later_objectives:
        least, most = _cost_range(model, objective, poll)
        later.append(Criterion(_sign(objective), objective.scale, least, most - least + 1))
    weights = [math.prod(each.span for each in later[place:]) for place in range(len(later) + 1)]
    penalties = first.scale * sum(model._constraints.weights().values())
    widest = max(map(abs, _cost_range(model, first, poll))) + penalties + 1
    widest = widest * weights[0] + sum(abs(c.least) * w for c, w in zip(later, weights[1:], strict=True))
    if max(widest, first.scale * weights[0]) >= LIMIT:
        raise InputError(
            "the objectives' ranges, multiplied together, are not inside ±2^62. Narrow their variables' domains, "
            "or optimise the first alone, add its value as a constraint, and go on to the next"
        )
    objectives, one = model._objectives(), copy.copy(model)
    signed = [_sign(first) * _sign(each) * weight for each, weight in zip(objectives, weights, strict=True)]
    source = total([model._objective_expr(each) for each in objectives], signed)
    # The scale multiplies the weights of soft constraints, which count in the first objective.
    one._objective, one._later_objectives = Objective(source, first.maximize, first.scale * weights[0]), []
    return one, scoring._replace(later=tuple(later))


def _sign(objective: Objective) -> int:
    return -1 if objective.maximize else 1


def _cost_range(model: Model, objective: Objective, poll: Callable[[], None]) -> tuple[int, int]:
    alone = model._only([])
    alone._objective = objective._replace(source=model._objective_expr(objective))
    gathered = gather(alone, poll)
    terms = Terms(Table(model._variables.domains(), len(gathered.nodes)), Common(poll))
    cost = Translation(alone, gathered, terms, False).problem().cost
    assert cost is not None
    return cost.lo, cost.hi
