"""One model, lowered on demand and shared by all its workers."""

from __future__ import annotations

import copy
import dataclasses
import threading
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from hybrid_async.collector import collector_paused
from hybrid_async.kernel.store import Store, bitset_span
from hybrid_async.lowering.flat.gather import gather
from hybrid_async.lowering.network import build as network
from hybrid_async.lowering.network.plan import NetworkPlan, store_of
from hybrid_async.lowering.terms import structure
from hybrid_async.lowering.terms.build import Translation
from hybrid_async.lowering.terms.criteria import with_one_objective
from hybrid_async.lowering.terms.problem import Numbers, Problem
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.terms import Common, Terms
from hybrid_async.model.constraints.predicate import Predicate
from hybrid_async.model.domain import Domain
from hybrid_async.model.model import Model

if TYPE_CHECKING:  # a quick solve loads neither of these back ends
    from hybrid_async.lowering.graph.plan import GraphArrays
    from hybrid_async.lowering.learner.arrays import Arrays
    from hybrid_async.lowering.learner.layout import Layout
    from hybrid_async.lowering.learner.linear.build import Linear
    from hybrid_async.lowering.learner.linear.cost import CostSum
    from hybrid_async.lowering.learner.size import Size
    from hybrid_async.lowering.presolve.run import Presolved

T = TypeVar("T")


class Lowered:
    """`poll` is called often during every pass, and may raise to abandon the work."""

    @collector_paused()
    def __init__(
        self,
        model: Model,
        *,
        max_csp: bool = False,
        pairwise: bool = False,
        presolve: bool = True,
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        self.model, self.max_csp, self._pairwise, self._presolve = model, max_csp, pairwise, presolve
        self.n_vars, self.outputs = len(model._variables), model._distinct_over()
        self._plans: dict[str, Any] = {}
        self._own_plans: dict[str, Any] = {}  # those that depend on the box
        self._locks: dict[str, threading.Lock] = {}
        self.box: Mapping[int, Domain] = {}  # see `within`
        self.is_void = False  # some variable has no value there
        model, self.scoring = with_one_objective(model, poll)
        self._source, self._gathered = model, gather(model, poll)
        self.terms = Terms(Table(model._variables.domains(), len(self._gathered.nodes)), Common(poll))
        translation = Translation(model, self._gathered, self.terms, max_csp)
        self.problem, self._clashing = translation.problem(), translation.clashing
        self.cost = self.problem.cost  # to be minimised
        self._conditions, self._hard = translation.conditions, translation.hard
        self._definitions = translation.definitions(self.outputs)

    def within(self, model: Model, box: Mapping[int, Domain]) -> Lowered:
        """For one run of a model that is this one, with some variables kept to these domains. It shares the plans."""
        other = copy.copy(self)
        other.model, other.is_void = model, not all(box.values())
        other.box = {} if other.is_void else box
        other._own_plans = {}
        return other

    def universe(self) -> Store:
        """The declared domains, or those of the box."""
        return store_of(self._domains())  # type: ignore[no-any-return]

    def objective(self, cost: int) -> int:
        """The first objective, as the checker gives it."""
        return self.scoring.integers(cost)[0]

    def network_plan(self, strong: bool) -> NetworkPlan:
        name = "strong" if strong else "plain"
        return self._once(name, lambda: network.build(self.problem, strong=strong, pairwise=self._pairwise))

    def bare_plan(self) -> NetworkPlan:
        return network.bare(self.problem)

    def graph_plan(self) -> GraphArrays:
        plan = self._whole_graph_plan()
        if not self.box:
            return plan
        # Variables share move tables only where the universe has them alike.
        numbers, alike, domains = dict[Domain, int](), plan.domain_numbers.copy(), self._domains()
        alike[list(self.box)] = [
            numbers.setdefault(domains[var], self.n_vars + len(numbers)) for var in self.box
        ]
        return plan._replace(domain_numbers=alike)

    def _whole_graph_plan(self) -> GraphArrays:
        from hybrid_async.lowering.graph.build import build

        problem = self.problem
        if self.max_csp:  # its cost is eval itself
            problem = dataclasses.replace(problem, conditions=self._conditions, origins=self._hard, cost=None)
        return self._once(
            "graph", lambda: build(problem, self._definitions, self._clashing, swaps=not self.max_csp)
        )

    def presolved(self) -> Presolved:
        """A new one at each call, for a back end to use up."""
        from hybrid_async.lowering.presolve.run import presolve, unchanged

        def translate(terms: Terms, images: Any) -> Problem:
            return Translation(self._source, self._gathered, terms, self.max_csp, images).problem()

        return presolve(self.problem, translate) if self._presolve else unchanged(self.problem)

    def learner_plan(self) -> Arrays:
        if not self.box:
            return self._whole_learner_plan()
        from hybrid_async.lowering.learner.boxes import within

        if "learner" not in self._own_plans:
            self._own_plans.setdefault("learner", within(self._whole_learner_plan(), self.box))
        return self._own_plans["learner"]  # type: ignore[no-any-return]

    def _whole_learner_plan(self) -> Arrays:
        from hybrid_async.lowering.learner.build import build

        return self._once(
            "learner", lambda: build(self.presolved(), self.better_when_larger, pairwise=self._pairwise)
        )

    def linear_plan(self) -> Linear | None:
        from hybrid_async.lowering.learner.linear.build import linearise

        return self._once("linear", lambda: linearise(self._whole_learner_plan()))

    def cost_sum(self) -> CostSum:
        from hybrid_async.lowering.learner.linear.cost import cost_sum

        return self._once("cost", lambda: cost_sum(self._whole_learner_plan()))

    def layout(self) -> Layout:
        from hybrid_async.lowering.learner.layout import Hints, lay_out

        def hints() -> Hints:
            searched = [var for phase in self.model._phases for var in phase.variables]
            arrays = [each[:2] for each in self.model._declarations.outputs().values() if each.shape]
            return Hints(self.decisions, searched, arrays)

        return self._once(
            "layout", lambda: lay_out(self._whole_learner_plan(), hints(), list(self.cost_sum().parts))
        )

    @property
    def has_learner_plan(self) -> bool:
        return "learner" in self._plans

    @property
    def calls_python(self) -> bool:
        return any(isinstance(each, Predicate) for each in self._gathered.nodes.prototypes)

    @property
    def learner_size(self) -> Size:
        from hybrid_async.lowering.learner.size import estimate

        return self._once("size", lambda: estimate(self.terms.table))

    @property
    def better_when_larger(self) -> Numbers:
        """The variables whose increase lowers the cost."""
        cost = self.terms.false if self.cost is None else self.cost
        return self._once(  # type: ignore[no-any-return]
            "larger", lambda: structure.better_when_larger(self.terms.table, cost, self._definitions)
        )

    @property
    def defined(self) -> Numbers:
        """The variables that a constraint defines."""
        return self._definitions.variables  # type: ignore[no-any-return]

    @property
    def decisions(self) -> Numbers:
        """The others."""
        return self._once("decisions", lambda: np.flatnonzero(self._definitions.terms < 0).astype(np.int32))

    @property
    def degrees(self) -> Numbers:
        """For each variable, the number of constraints that it appears in."""
        table, poll = self.terms.table, self.terms.common.poll
        return self._once("degrees", lambda: structure.degrees(table, self._conditions, poll))  # type: ignore[no-any-return]

    def _domains(self) -> list[Domain]:
        """A wide variable has no holes in a network, so it gets none here."""
        domains, span = list(self.problem.domains), bitset_span(True)
        for var, domain in self.box.items():
            is_wide = domains[var].hi - domains[var].lo >= span
            domains[var] = Domain([(domain.lo, domain.hi)]) if is_wide else domain
        return domains

    def _once(self, name: str, build: Callable[[], T]) -> T:
        """Each plan has its own lock, so that a worker waits only for the one that it needs."""
        if name in self._plans:
            return self._plans[name]  # type: ignore[no-any-return]
        with self._locks.setdefault(name, threading.Lock()):
            if name not in self._plans:
                self._plans[name] = build()
            return self._plans[name]  # type: ignore[no-any-return]
