"""Evaluates a model as the user wrote it, in plain Python. It shares no code with the kernel."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, count
from operator import mul, not_
from typing import Any, cast

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.model.batch import Array, Batch, built_arguments, mapped, terms_of
from hybrid_async.model.constraints.all_different import AllDifferent
from hybrid_async.model.expression import RELATIONS, Const, Expr, Variable
from hybrid_async.model.logic import And, Comparison, Not, Or
from hybrid_async.model.model import Model
from hybrid_async.model.nodes import CONSTANT, SUM
from hybrid_async.model.parts import Block, Constraint, Objective

OBJECT_COST = 20  # building and checking a row as objects costs as much as checking so many in arrays
MOST_NESTED = 20  # a deferred sum that lies under so many others builds its objects, which take no recursion


class Checker:
    """One point: a value for each of the model's variables, by index."""

    def __init__(self, model: Model, point: Sequence[int]) -> None:
        self._model = model
        self._point = point
        self._values: dict[Expr, int | None] = {}
        self._batches: dict[Batch, Array] = {}
        self._nesting = 0

    def value(self, expr: Expr) -> int | None:
        """The expression's value at the point; None where it is undefined."""
        known, point = self._values, self._point
        if isinstance(expr, Variable):
            return point[expr.index]
        stack = [expr]
        while stack:
            if (node := stack[-1]) in known:
                stack.pop()
                continue
            args: list[int | None] = []
            for arg in (arguments := built_arguments(node) if self._nesting < MOST_NESTED else node.args):
                if type(arg) is Variable:
                    args.append(point[arg.index])
                elif type(arg) is Const:
                    args.append(arg.lo)
                elif arg in known:
                    args.append(known[arg])
                else:
                    stack.append(arg)
            if stack[-1] is not node:
                continue
            if not arguments and (terms := terms_of(node)) is not None:
                self._nesting += 1
                args = self._cell_values(terms).ravel().tolist()
                self._nesting -= 1
            elif len(args) < len(node.args):  # another thread has just built a deferred sum
                continue
            known[stack.pop()] = _evaluated(node, args)
        return known[expr]

    def violated(self) -> list[Constraint]:
        return [self._model._constraints[place] for place in self.broken]

    def violated_names(self) -> list[str]:
        return self._model._constraints.names(self.broken)

    @cached_property
    def broken(self) -> list[int]:
        """The places of the violated constraints."""
        constraints = self._model._constraints
        found: list[int] = []
        if constraints.flat:
            found += _false_places(map(self._node_values.__getitem__, constraints.flat.conditions.data), 0)
        for place, each in constraints.entries():
            if isinstance(each, Block):
                found += _false_places(self._cell_values(each.conditions).flat, place)
            elif not self.value(each.condition):
                found.append(place)
        return found

    def holds(self, places: Sequence[int]) -> list[bool]:
        """Whether each of these constraints does. A few are checked without the rest."""
        constraints = self._model._constraints
        flat = constraints.flat if len(places) * OBJECT_COST > constraints.n_flat else None
        return [
            bool(self._node_values[flat.conditions[place]])
            if flat and place < constraints.n_flat
            else bool(self.value(constraints[place].condition))
            for place in places
        ]

    def eval(self) -> int:
        """The paper's Definition 4: violated hard constraints, an all-different counting its equal pairs."""
        return sum(self._violations(place) for place in self.broken if place not in self._weights)

    def objective(self) -> int | None:
        """The first objective, made worse by the weight of each violated soft constraint; all times its `scale`."""
        penalty = sum(self._weights.get(place, 0) for place in self.broken)
        if (first := self._model._objective) is None:
            return penalty
        value = self._objective_value(first)
        return None if value is None else value + first.scale * (-penalty if first.maximize else penalty)

    def objectives(self) -> list[int | None]:
        """`objective`, and then each later one, times its own `scale`."""
        return [self.objective(), *map(self._objective_value, self._model._later_objectives)]

    def fault(self, *, hard: bool = True) -> str | None:
        """Why the point is no solution, or None if it is one. Without `hard`, only domains count."""
        variables = self._model._variables
        for index, (domain, value) in enumerate(zip(variables.domains(), self._point, strict=True)):
            lo, hi = domain.intervals[0]
            if not lo <= value <= hi and value not in domain:
                return f"{variables[index].name} = {value} is outside its domain"
        if not hard:
            return None
        for place in self.broken:
            if place not in self._weights:
                return f"it violates {self._model._constraints.name(place)}"
        if None in map(self._objective_value, self._model._objectives()):
            return "its objective is undefined"
        return None

    @cached_property
    def _weights(self) -> dict[int, int]:
        return self._model._constraints.weights()

    def _objective_value(self, objective: Objective) -> int | None:
        source = objective.source
        return self.value(source) if isinstance(source, Expr) else self._node_values[source]

    def _cell_values(self, root: Batch) -> Array:
        """They are Python's integers, which cannot overflow. numpy only puts them in rows."""
        for batch in root.in_order(self._batches.__contains__):
            if batch.built is not None:
                self._batches[batch] = self._operand_values(batch.built)
                continue
            operands = [self._operand_values(each) for each in batch.operands]
            rows, weights = map(np.ndarray.tolist, batch.rows(operands)), batch.weights()
            if weights is None:
                values = (_evaluated(batch.prototype, row) for row in rows)
            else:
                pairs = zip(rows, map(np.ndarray.tolist, weights), strict=True)
                values = (None if None in row else sum(map(mul, own, row)) for row, own in pairs)
            self._batches[batch] = np.fromiter(values, object, batch.size).reshape(batch.shape)
        return self._batches[root]

    def _operand_values(self, operand: Batch | Array) -> Array:
        if isinstance(operand, Batch):
            return self._cell_values(operand)
        return mapped(self.value, operand, object) if operand.dtype == object else operand.astype(object)

    @cached_property
    def _node_values(self) -> list[int | None]:
        """Of the flat form. The variables' come last and backwards, where their negative numbers find them."""
        assert self._model._variables.flat is not None
        nodes = self._model._variables.flat.nodes
        values: list[Any] = [None] * len(nodes)
        values += reversed(self._point)
        arguments, weights, prototypes = nodes.arguments.data, nodes.weights.data, nodes.prototypes
        kinds, value_of = list(map(type, prototypes)), values.__getitem__
        relations = [RELATIONS[each.params[0]] if type(each) is Comparison else None for each in prototypes]
        all_defined = True  # so far. Until then the commonest kinds need no list of arguments
        rows = zip(count(), nodes.operators.data, nodes.values.data, nodes.starts.data, nodes.starts[1:].data)
        for node, operator, own, start, end in rows:
            if operator == CONSTANT:
                values[node] = own
            elif (kind := kinds[operator]) is Not and all_defined:
                values[node] = 1 - value_of(arguments[start])
            elif (kind is Or or kind is And) and all_defined:
                values[node] = 1 if (any if kind is Or else all)(map(value_of, arguments[start:end])) else 0
            elif all_defined and (relation := relations[operator]):
                values[node] = 1 if relation(values[arguments[start]], values[arguments[start + 1]]) else 0
            elif operator == SUM and (all_defined or None not in map(value_of, arguments[start:end])):
                total = 0
                for place in range(end - start):
                    total += weights[own + place] * values[arguments[start + place]]
                values[node] = total
            else:
                values[node] = _evaluated(prototypes[operator], list(map(value_of, arguments[start:end])))
                all_defined = all_defined and values[node] is not None
        return values

    def _violations(self, place: int) -> int:
        constraints = self._model._constraints
        if not constraints.is_a(place, AllDifferent):
            return 1
        condition = constraints[place].condition
        counts = Counter(map(self.value, condition.args))
        return 1 if None in counts else sum(n * (n - 1) // 2 for n in counts.values())


def _evaluated(node: Expr, args: list[int | None]) -> int | None:
    return node.evaluate_partial(args) if None in args else node.evaluate(cast("list[int]", args))


def _false_places(values: Iterator[object], first: int) -> Iterator[int]:
    return compress(count(first), map(not_, values))
