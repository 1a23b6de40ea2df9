"""From a model's nodes to its `Problem`."""

from __future__ import annotations

from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.lowering.flat.gather import Gathered
from hybrid_async.lowering.rules import load_rules
from hybrid_async.lowering.terms import kinds
from hybrid_async.lowering.terms.normalise import Normaliser
from hybrid_async.lowering.terms.problem import Clashing, Numbers, Problem, out_of_range
from hybrid_async.lowering.terms.structure import Definitions, definitions
from hybrid_async.lowering.terms.term import OutOfRange, Term
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.all_different import AllDifferent
from hybrid_async.model.model import Model

load_rules(kinds)


class Translation:
    """`images` gives each variable the term that stands for it in a primitive, where presolve has found one."""

    def __init__(
        self, model: Model, gathered: Gathered, terms: Terms, max_csp: bool, images: Any = None
    ) -> None:
        self._model, self._gathered, self._terms, self._max_csp = model, gathered, terms, max_csp
        self._weights = model._constraints.weights()
        if max_csp and (self._weights or model._objective):
            raise InputError(
                "max-csp counts violations itself, so the model can have no objective or soft constraint"
            )
        nodes, conditions, objective = gathered
        self._normaliser = Normaliser(terms, nodes, terms.common.poll, images)
        try:
            roots = self._normaliser.run(
                conditions if objective is None else np.append(conditions, objective)
            )
        except OutOfRange:
            raise out_of_range(model, self._first_user(self._normaliser.current)) from None
        self.conditions: Numbers = roots[: len(conditions)]
        self.hard: Numbers = np.delete(np.arange(len(conditions), dtype=np.int32), list(self._weights))
        self.clashing = self._clashing()  # by the constraint's place

    def problem(self) -> Problem:
        origins, objective = self.hard[: 0 if self._max_csp else None], self._gathered.objective
        defined = self._terms.true.id if objective is None else self._normaliser.guard(objective)
        try:
            cost = self._cost()
        except OutOfRange:
            raise out_of_range(self._model, -1) from None
        conditions = np.append(self.conditions[origins], np.int32(defined))
        return Problem(self._model, self._terms, conditions, np.append(origins, np.int32(-1)), cost)

    def definitions(self, outputs: Any) -> Definitions:
        derived = np.ones(len(self._terms.table.domains), np.uint8)
        derived[outputs] = False
        if (objective := self._model._objective_variable()) is not None:
            derived[objective] = True
        origins = self.hard[: 0 if self._max_csp else None]
        return definitions(self._normaliser, self._gathered.conditions[origins], origins, derived)

    def _cost(self) -> Term | None:
        terms, objective = self._terms, self._model._objective
        weights = dict.fromkeys(range(len(self.conditions)), 1) if self._max_csp else self._weights
        pairs, scale = [], objective.scale if objective else 1
        for place, weight in weights.items():
            if self._max_csp and place in self.clashing:
                pairs.append((self.clashing[place].count(terms).id, weight))
            else:
                pairs.append((terms.algebra.negation(self.conditions[place]), weight * scale))
        if objective:
            pairs.append((self._normaliser.term(self._gathered.objective), -1 if objective.maximize else 1))
        return terms.view(terms.algebra.exact_linear(pairs, 0)) if pairs or self._max_csp else None

    def _clashing(self) -> dict[int, Clashing]:
        (nodes, conditions, _), terms = self._gathered, self._terms
        operators = [place for place, each in enumerate(nodes.prototypes) if isinstance(each, AllDifferent)]
        places = np.flatnonzero(conditions >= 0) if operators else conditions[:0]
        found = {}
        for place in places[np.isin(nodes.operators[conditions[places]], operators)].tolist():
            arguments = nodes.arguments_of(conditions[place])
            items = [terms.view(self._normaliser.plain_term(each)) for each in arguments]
            guards = {self._normaliser.guard(each) for each in arguments}
            found[place] = Clashing(items, terms.conjunction(map(terms.view, guards)))
        return found

    def _first_user(self, node: int) -> int:
        """The place of the first constraint that has the node in it, or -1."""
        nodes, users = self._gathered.nodes, {node}
        for later in range(node + 1, len(nodes)):
            if not users.isdisjoint(nodes.arguments_of(later)):
                users.add(later)
        conditions = enumerate(self._gathered.conditions.tolist())
        return next((place for place, condition in conditions if condition in users), -1)
