"""Evaluates a model as the user wrote it, in plain Python. It shares no code with the kernel."""

from collections import Counter
from collections.abc import Sequence
from operator import mul
from typing import Any, cast

from hybrid_async.caching import cached_property
from hybrid_async.model.constraints.all_different import AllDifferent
from hybrid_async.model.expression import Expr, Variable, bottom_up
from hybrid_async.model.model import Model
from hybrid_async.model.nodes import CONSTANT, SUM
from hybrid_async.model.parts import Constraint


class Checker:
    """One point: a value for each of the model's variables, by index."""

    def __init__(self, model: Model, point: Sequence[int]) -> None:
        self._model = model
        self._point = point
        self._values: dict[Expr, int | None] = {}

    def value(self, expr: Expr) -> int | None:
        """The expression's value at the point; None where it is undefined."""
        known = self._values
        for node in bottom_up(expr, known.__contains__):
            if isinstance(node, Variable):
                known[node] = self._point[node.index]
                continue
            args = [known[arg] for arg in node.args]
            known[node] = (
                node.evaluate_partial(args) if None in args else node.evaluate(cast(list[int], args))
            )
        return known[expr]

    def violated(self) -> list[Constraint]:
        return [self._model._constraints[place] for place in self.broken]

    @cached_property
    def broken(self) -> list[int]:
        """The places of the violated constraints."""
        constraints, found = self._model._constraints, []
        if constraints.flat:
            values, conditions = self._node_values, constraints.flat.conditions.data
            found = [place for place, node in enumerate(conditions) if not values[node]]
        added = enumerate(constraints.added, constraints.n_flat)
        return found + [place for place, each in added if not self.value(each.condition)]

    def eval(self) -> int:
        """The paper's Definition 4: violated hard constraints, an all-different counting its equal pairs."""
        return sum(self._violations(each.condition) for each in self.violated() if each.weight is None)

    def objective(self) -> int | None:
        """The objective, made worse by the weight of each violated soft constraint."""
        penalty = sum(each.weight or 0 for each in self.violated())
        if self._model._objective is None:
            return penalty
        value, maximize = self._objective_value(), self._model._objective.maximize
        return None if value is None else value + (-penalty if maximize else penalty)

    def fault(self, *, hard: bool = True) -> str | None:
        """Why the point is no solution, or None if it is one. Without `hard`, only domains count."""
        variables = self._model._variables
        for index, (domain, value) in enumerate(zip(variables.domains(), self._point, strict=True)):
            if value not in domain:
                return f"{variables[index].name} = {value} is outside its domain"
        if not hard:
            return None
        for constraint in self.violated():
            if constraint.weight is None:
                return f"it violates {constraint.name}"
        if self._model._objective and self._objective_value() is None:
            return "its objective is undefined"
        return None

    def _objective_value(self) -> int | None:
        assert self._model._objective is not None
        source = self._model._objective.source
        return self.value(source) if isinstance(source, Expr) else self._node_values[source]

    @cached_property
    def _node_values(self) -> list[int | None]:
        """Of the flat form. The variables' come last and backwards, where their negative numbers find them."""
        assert self._model._variables.flat is not None
        nodes = self._model._variables.flat.nodes
        values: list[Any] = [*[None] * len(nodes), *reversed(self._point)]
        arguments, weights, prototypes = nodes.arguments.data, nodes.weights.data, nodes.prototypes
        rows = zip(
            nodes.operators.data, nodes.values.data, nodes.starts.data, nodes.starts[1:].data, strict=False
        )
        for node, (operator, own, start, end) in enumerate(rows):
            args = [values[each] for each in arguments[start:end]]
            if None in args:
                values[node] = prototypes[operator].evaluate_partial(args)
            elif operator == SUM:
                values[node] = sum(map(mul, weights[own : own + len(args)], args))
            else:
                values[node] = own if operator == CONSTANT else prototypes[operator].evaluate(args)
        return values

    def _violations(self, condition: Expr) -> int:
        if not isinstance(condition, AllDifferent):
            return 1
        counts = Counter(map(self.value, condition.args))
        return 1 if None in counts else sum(count * (count - 1) // 2 for count in counts.values())
