"""One model, lowered on demand and shared by all its workers."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from hybrid_async.caching import cached_property
from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.kernel.store import Store, bitset_span
from hybrid_async.lowering import structure
from hybrid_async.lowering.graph_plan import GraphPlan
from hybrid_async.lowering.network_plan import NetworkPlan
from hybrid_async.lowering.normalise import OutOfRange, Terms
from hybrid_async.lowering.relaxation import post_relaxation
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.all_different import equal_pairs, post_cliques
from hybrid_async.lowering.terms.leaves import Leaf
from hybrid_async.lowering.terms.linear import linear
from hybrid_async.lowering.terms.logic import conjunction, negation
from hybrid_async.model.constraints.all_different import AllDifferent
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Variable, bottom_up
from hybrid_async.model.logic import if_then_else
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Constraint

if TYPE_CHECKING:  # a quick solve never loads the learner
    from hybrid_async.lowering.learner.arrays import Arrays


class Lowered:
    """`poll` is called often during every pass, and may raise to abandon the work."""

    @collector_paused()
    def __init__(
        self,
        model: Model,
        *,
        max_csp: bool = False,
        pairwise: bool = False,
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        self.model, self.max_csp = model, max_csp
        self._poll, self._pairwise = poll, pairwise
        self._lock = threading.RLock()
        self._networks: dict[bool, NetworkPlan] = {}
        self._graph: GraphPlan | None = None
        self._learner: Arrays | None = None
        self._learner_lock = threading.Lock()  # its own, since it makes its terms apart
        self.terms = Terms(model)
        self.n_vars = len(model._variables)
        self.outputs = model._distinct_over()
        self._conditions: list[Term] = []
        for constraint in model._constraints:
            with self._lowering(constraint):
                self._conditions.append(self.terms.term(constraint.condition))
        self._objective_defined = self.terms.true
        with self._lowering(None):
            self.cost = self._cost()  # to be minimised
        self.n_terms = len(self.terms)  # before any back end adds its own

    def universe(self) -> Store:
        """The declared domains."""
        return Store([variable.domain.intervals for variable in self.model._variables], self.n_vars)

    def objective(self, cost: int) -> int:
        """A cost in the user's sense."""
        return (
            -cost if self.model._objective and self.model._objective.maximize and not self.max_csp else cost
        )

    def network_plan(self, strong: bool) -> NetworkPlan:
        with self._lock:
            if strong not in self._networks:
                plan = NetworkPlan(self.terms, strong, pairwise=self._pairwise)
                for plan.origin, constraint, condition in self._hard():
                    with self._lowering(constraint):
                        plan.post(condition)
                if strong and not self._pairwise:
                    post_cliques(plan)
                plan.origin = -1
                with self._lowering(None):
                    plan.post(self._objective_defined)
                    plan.cost = None if self.cost is None else plan.var(self.cost)
                if strong and plan.cost is not None:
                    post_relaxation(plan, plan.cost)
                self._networks[strong] = plan
            return self._networks[strong]

    def bare_plan(self) -> NetworkPlan:
        """The variables and the cost, with no constraint."""
        plan = NetworkPlan(self.terms, False, pairwise=False)
        if self.cost is not None:
            plan.cost = plan.new_var(Domain([(self.cost.lo, self.cost.hi)]))
        return plan

    def graph_plan(self) -> GraphPlan:
        with self._lock:
            if self._graph is None:
                self._graph = self._plan_graph()
            return self._graph

    def learner_plan(self) -> Arrays:
        from hybrid_async.lowering.learner.build import build

        origin = -1

        def enter(next_origin: int) -> None:
            nonlocal origin
            origin = next_origin
            self._poll()

        with self._learner_lock:
            if self._learner is None:
                conditions = [(index, term) for index, _, term in self._hard()]
                try:
                    self._learner = build(
                        self.terms.first(self.n_terms),
                        [*conditions, (-1, self._objective_defined)],
                        self.cost,
                        larger=self.better_when_larger,
                        pairwise=self._pairwise,
                        enter=enter,
                    )
                except OutOfRange:
                    raise _out_of_range(self.model._constraints[origin] if origin >= 0 else None) from None
            return self._learner

    @property
    def has_learner_plan(self) -> bool:
        return self._learner is not None

    @cached_property
    def learner_size(self) -> int:
        from hybrid_async.lowering.learner.size import estimate

        return estimate(self.terms.made(self.n_terms)) + self.n_vars

    @cached_property
    def better_when_larger(self) -> set[int]:
        """The variables whose increase lowers the cost."""
        return set() if self.cost is None else structure.better_when_larger(self.cost, self.definitions)

    @cached_property
    def definitions(self) -> dict[int, Term]:
        derived = set(range(self.n_vars)).difference(self.outputs)
        if (objective := self.model._objective_variable()) is not None:
            derived.add(objective)
        with self._lock:
            return structure.definitions(self.terms, (each.condition for _, each, _ in self._hard()), derived)

    @cached_property
    def decisions(self) -> list[int]:
        """The variables that no constraint defines."""
        return [var for var in range(self.n_vars) if var not in self.definitions]

    @cached_property
    def degrees(self) -> list[int]:
        """For each variable, the number of constraints that it appears in."""
        degrees = [0] * self.n_vars
        for condition in self._conditions:
            self._poll()
            seen: set[object] = set()
            for term in bottom_up(condition, seen.__contains__):
                seen.add(term)
                if isinstance(term, Leaf):
                    degrees[term.index] += 1
        return degrees

    def _hard(self) -> Iterator[tuple[int, Constraint, Term]]:
        for index, (constraint, term) in enumerate(
            zip(self.model._constraints, self._conditions, strict=True)
        ):
            if constraint.weight is None and not self.max_csp:
                yield index, constraint, term

    def _violations(self, constraint: Constraint, condition: Term) -> Term:
        """Its part of eval."""
        if not isinstance(constraint.condition, AllDifferent):
            return negation(self.terms, condition)
        items = [self.terms.normalise(arg) for arg in constraint.condition.args]
        defined = conjunction(self.terms, [guard for _, guard in items])
        return self.terms.term(if_then_else(defined, equal_pairs(self.terms, [item for item, _ in items]), 1))

    def _cost(self) -> Term | None:
        both = list(zip(self.model._constraints, self._conditions, strict=True))
        soft = [(negation(self.terms, term), each.weight) for each, term in both if each.weight is not None]
        if self.max_csp and (soft or self.model._objective):
            raise InputError(
                "max-csp counts violations itself, so the model can have no objective or soft constraint"
            )
        if self.max_csp:
            return linear(self.terms, [(self._violations(*each), 1) for each in both], 0)
        if self.model._objective:
            objective, self._objective_defined = self.terms.normalise(self.model._objective_expr())
            soft.append((objective, -1 if self.model._objective.maximize else 1))
        return linear(self.terms, soft, 0) if soft else None

    def _plan_graph(self) -> GraphPlan:
        plan = GraphPlan(self.terms)
        for var, term in self.definitions.items():
            with self._lowering(self.model._variables[var]):
                plan.define(var, term)
        for constraint, condition in zip(self.model._constraints, self._conditions, strict=True):
            if constraint.weight is not None:
                continue
            with self._lowering(constraint):
                pairs = isinstance(constraint.condition, AllDifferent)
                # A term that was cut for its depth has only its truth value left.
                if pairs and not (condition.counts_pairs and condition.height):
                    plan.require_none(self._violations(constraint, condition))
                else:
                    plan.require(condition, pairs=pairs, swaps=not self.max_csp)
        with self._lowering(None):
            plan.require(self._objective_defined)
            for leaf in self.terms.leaves:
                if leaf.hi - leaf.lo >= bitset_span(True) and len(leaf.domain.intervals) > 1:
                    plan.require_domain(leaf)
            if self.cost is not None and not self.max_csp:
                plan.cost = plan.node(self.cost)
        return plan

    @contextmanager
    def _lowering(self, part: Constraint | Variable | None) -> Iterator[None]:
        self._poll()
        try:
            yield
        except OutOfRange:
            raise _out_of_range(part) from None


def _out_of_range(part: Constraint | Variable | None) -> InputError:
    kind = "constraint that defines" if isinstance(part, Variable) else "constraint"
    what = "the objective" if part is None else f"the {kind} {part.name}"
    return InputError(f"{what} could compute a value that is not strictly inside ±2^62")
