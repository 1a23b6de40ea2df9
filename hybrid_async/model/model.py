"""A model: variables, constraints and perhaps an objective."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model import pickling
from hybrid_async.model.array import ExprArray
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.drawing import Drawing
from hybrid_async.model.expression import Expr, Operand, Variable, as_condition, as_expr
from hybrid_async.model.flat import FlatForm, cell_name
from hybrid_async.model.forms import Form, composed
from hybrid_async.model.inputs import as_flag, as_integer, leaves
from hybrid_async.model.lists import Constraints, Declarations, Variables
from hybrid_async.model.parts import AssumedBounds, Constraint, Declaration, Objective, SearchPhase

MAX_VARIABLES = 5_000_000
MAX_CONSTRAINTS = 20_000_000


class Model:
    """A constraint problem. Solving never changes it, so several solvers may share one."""

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self.drawing: Drawing | None = None  # how the dashboard draws a point of it
        self._variables, self._declarations, self._constraints = Variables(), Declarations(), Constraints()
        self._objective: Objective | None = None
        self._phases: list[SearchPhase] = []
        self._symbols: dict[str, tuple[str, ...]] = {}  # by declaration: the symbol of each value
        self._undefined: set[int] = set()  # indices of fixed variables that only fill the holes of arrays
        self._forms: dict[str, Form] = {}  # by declaration, where its value is no integer or array of them
        self._projection: list[int] | None = None  # replaces the outputs in telling solutions apart
        self._assumed: dict[int, AssumedBounds] = {}  # by index, for variables that a file left unbounded
        self._proved_bound: int | None = None  # on the objective, whatever was assumed
        self._built_in: tuple[str, dict[str, object]] | None = (
            None  # the problem and parameters that built it
        )

    def int_var(self, name: str, domain: Iterable[int], *, output: bool = True) -> Variable:
        """A variable that takes one of the values of `domain`: a range or any collection of integers."""
        return self._declare(name, (), [Domain.of(domain)], output)[0]

    def int_vars(
        self, name: str, shape: int | Sequence[int], domain: Iterable[int], *, output: bool = True
    ) -> ExprArray:
        """A numpy-style array of variables."""
        sizes = tuple(as_integer(size, f"the shape of {name!r}") for size in leaves(shape, ordered=True))
        if not sizes or min(sizes) < 0:
            raise InputError(f"the shape of {name!r} must be one or more sizes, none negative, not {shape!r}")
        self._check_room(name, math.prod(sizes))
        cells = np.empty(math.prod(sizes), dtype=object)
        cells[:] = self._declare(name, sizes, [Domain.of(domain)] * len(cells), output)
        return cells.reshape(sizes).view(ExprArray)

    def bool_var(self, name: str, *, output: bool = True) -> Variable:
        """A variable that is 0 or 1, and can stand as a condition."""
        return self.int_var(name, range(2), output=output)

    def bool_vars(self, name: str, shape: int | Sequence[int], *, output: bool = True) -> ExprArray:
        return self.int_vars(name, shape, range(2), output=output)

    def add(self, *constraints: object, name: str | None = None, weight: int | None = None) -> None:
        """Add conditions, or lists or arrays of them. With a weight each is soft: breaking it costs that."""
        if weight is not None and (weight := as_integer(weight, "a weight")) <= 0:
            raise InputError(f"a soft constraint's weight must be positive, not {weight}")
        conditions = [as_condition(item) for item in leaves(constraints)]
        if len(self._constraints) + len(conditions) > MAX_CONSTRAINTS:
            raise InputError(f"the model passes the limit of {MAX_CONSTRAINTS:,} constraints")
        for place, condition in enumerate(conditions):
            label = name if name is None or len(conditions) == 1 else f"{name}[{place}]"
            self._constraints.added.append(Constraint(condition, label, weight))

    def minimize(self, objective: Operand) -> None:
        self._set_objective(Objective(as_expr(objective), maximize=False))

    def maximize(self, objective: Operand) -> None:
        self._set_objective(Objective(as_expr(objective), maximize=True))

    def __repr__(self) -> str:
        return (
            f"<Model {self.name!r}: {len(self._variables)} variables, {len(self._constraints)} constraints>"
        )

    def __copy__(self) -> Self:
        other = object.__new__(type(self))
        vars(other).update((name, _own(value)) for name, value in vars(self).items())
        return other

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        other = memo[id(self)] = object.__new__(type(self))
        vars(other).update(copy.deepcopy(vars(self), memo))
        return other

    def __getstate__(self) -> dict[str, Any]:
        """All the expressions are flattened together, so that what they share stays shared."""
        state, constraints, objective = dict(vars(self)), self._constraints, self._objective
        roots = [each.condition for each in constraints] + ([self._objective_expr()] if objective else [])
        state["_variables"], state["_declarations"] = list(self._variables), dict(self._declarations)
        state["_constraints"] = pickling.flattened(roots), [each[1:] for each in constraints]
        state["_objective"] = objective and objective.maximize
        state["drawing"] = self.drawing if pickling.can_travel(self.drawing) else None
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        (steps, ends), notes = state["_constraints"]
        roots = pickling.rebuilt(steps, ends)
        if state["_objective"] is not None:
            self._objective = Objective(roots.pop(), state["_objective"])
        pairs = zip(roots, notes, strict=True)
        self._constraints = Constraints(None, [Constraint(root, *note) for root, note in pairs])
        self._variables = Variables(None, state["_variables"])
        self._declarations = Declarations(None, state["_declarations"])

    def _fill(self, flat: FlatForm) -> None:
        """For a reader, whose model has nothing in it yet."""
        self._variables, self._declarations = Variables(flat), Declarations(flat)
        self._constraints = Constraints(flat)

    def _objective_expr(self) -> Expr:
        assert self._objective is not None
        source, flat = self._objective.source, self._variables.flat
        if isinstance(source, Expr):
            return source
        assert flat is not None
        return flat.expression(source)

    def _objective_variable(self) -> int | None:
        """The objective's index, if it is just a variable."""
        source = self._objective.source if self._objective else None
        if isinstance(source, int):
            return ~source if source < 0 else None
        return source.index if isinstance(source, Variable) else None

    def _distinct_over(self) -> list[int]:
        """The indices of the variables that tell solutions apart."""
        if self._projection is not None:
            return self._projection
        return [index for each in self._declarations.outputs().values() for index in each.indices]

    def _composed(self, name: str, points: Sequence[Sequence[int]]) -> list[Any]:
        """The value at each point of a declaration that has a form."""
        form, cells = self._forms[name], self._declarations[name].indices
        return [composed(form, iter(point[cells.start : cells.stop])) for point in points]

    def _index_of(self, variable: object) -> int:
        try:
            if isinstance(variable, Variable) and self._variables[variable.index] is variable:
                return variable.index
        except IndexError:
            pass
        raise InputError(f"{variable!r} is not one of the model's variables")

    def _set_objective(self, objective: Objective) -> None:
        if self._objective is not None:
            raise InputError("the model already has an objective, and can have only one")
        self._objective = objective

    def _check_room(self, name: str, count: int) -> None:
        if len(self._variables) + count > MAX_VARIABLES:
            raise InputError(f"{name!r} takes the model past the limit of {MAX_VARIABLES:,} variables")

    def _declare(
        self, name: str, shape: tuple[int, ...], domains: Sequence[Domain], output: bool
    ) -> list[Variable]:
        """Declare a variable or an array, with one domain a cell in row order."""
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable's name comes first and is a non-empty string, not {name!r}")
        if name in self._declarations:
            raise InputError(f"the model already has a variable named {name!r}")
        self._check_room(name, len(domains))
        start = len(self._variables)
        variables: list[Variable] = []
        for place, domain in zip(np.ndindex(shape), domains, strict=True):
            cell = cell_name(name, place) if shape else name
            if not domain:
                raise InputError(f"the domain of {cell!r} is empty")
            if domain.lo <= -LIMIT or domain.hi >= LIMIT:
                raise InputError(f"the domain of {cell!r} must lie strictly inside ±2^62")
            variables.append(Variable(start + len(variables), cell, domain))
        self._declarations.added[name] = Declaration(start, shape, as_flag(output, "output"))
        self._variables.added += variables
        return variables

    def _with(self, constraints: Iterable[Constraint], objective: Objective | None) -> Model:
        """A model over the same variables, with other constraints and another objective."""
        other = copy.copy(self)
        other._constraints, other._objective = Constraints(None, constraints), objective
        return other


def _own(value: object) -> object:
    return (
        value.copy()
        if isinstance(value, list | dict | set | Variables | Declarations | Constraints)
        else value
    )
