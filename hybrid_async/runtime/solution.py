"""A point of a model, by variable name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from hybrid_async.errors import unknown_name
from hybrid_async.lowering.terms.criteria import Scoring
from hybrid_async.model.checker import Checker
from hybrid_async.model.decimals import Scaled
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.model import Model


class Solution(Mapping[str, Any]):
    """Maps each output's name to its value; an array's is nested lists.

    A variable, an expression, or an array, list or dict of them also serves as a key.
    """

    __slots__ = ("_model", "_point", "objective", "bound", "_later")

    def __init__(
        self,
        model: Model,
        point: Sequence[int],
        objective: float | None = None,
        bound: float | None = None,
        *later: float,
    ) -> None:
        self._model, self._point = model, point
        self.objective, self._later = objective, later
        self.bound = bound  # the best proven bound on the objective when this solution was found

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return self._named(key)
        if isinstance(key, dict):
            return {name: self[item] for name, item in key.items()}
        if isinstance(key, np.ndarray | list | tuple):
            return [self[item] for item in key]
        if isinstance(key, Variable):
            return self._point[self._model._index_of(key)]
        if isinstance(key, Expr):
            return Checker(self._model, self._point).value(key)
        if isinstance(key, Scaled):
            value = self[key.numerator]
            return None if value is None else value / key.denominator
        raise KeyError(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._model._declarations.outputs())

    def __len__(self) -> int:
        return len(self._model._declarations.outputs())

    def __reduce__(self) -> tuple[object, ...]:
        return Solution, (self._model, self._point, self.objective, self.bound, *self._later)

    def __repr__(self) -> str:
        return f"Solution({dict(self)})"

    @property
    def objectives(self) -> list[float]:
        """`objective`, and then the later ones."""
        return [] if self.objective is None else [self.objective, *self._later]

    @property
    def violated(self) -> list[str]:
        """The names of the constraints that this point violates."""
        return Checker(self._model, self._point).violated_names()

    def _named(self, name: str) -> Any:
        if (declaration := self._model._declarations.get(name)) is None:
            raise KeyError(str(unknown_name("variable", name, self._model._declarations)))
        if name in self._model._forms:
            return self._model._composed(name, [self._point])[0]
        values: Any = self._point[declaration.start : declaration.indices.stop]
        if symbols := self._model._symbols.get(name):
            values = [symbols[value] for value in values]
        if undefined := self._model._undefined:
            values = [None if i in undefined else v for i, v in zip(declaration.indices, values, strict=True)]
        if len(declaration.shape) > 1:
            return np.array(values, dtype=object).reshape(declaration.shape).tolist()
        return list(values) if declaration.shape else values[0]


def scored(
    model: Model, scoring: Scoring, points: Iterable[Sequence[int]], costs: Iterable[Sequence[int]]
) -> list[Solution]:
    """Each point has its cost, and the least cost that was proved by then."""
    solutions = []
    for point, (cost, least_cost) in zip(points, costs, strict=True):
        first, *later = scoring.objectives(cost)
        solutions.append(Solution(model, point, first, scoring.bound(least_cost), *later))
    return solutions
