"""A model: variables, constraints and perhaps an objective."""

from __future__ import annotations

import copy
import math
import sys
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from enum import EnumType
from typing import TYPE_CHECKING, Any, Self, TypeAlias, overload

from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.model import lookup, pickling
from hybrid_async.model.batch import Batch
from hybrid_async.model.batching import batch_of
from hybrid_async.model.decimals import numerator_and_denominator
from hybrid_async.model.domain import BOOLEAN, LIMIT, Domain
from hybrid_async.model.drawing import Drawing
from hybrid_async.model.expression import Condition, Expr, Operand, Variable, as_condition
from hybrid_async.model.flat import FlatForm, cell_names
from hybrid_async.model.forms import Form, composed
from hybrid_async.model.inputs import Unbuilt, as_flag, as_integer, is_collection, leaves
from hybrid_async.model.lists import Constraints, Declarations, Variables
from hybrid_async.model.origins import Origin, origin_of_call
from hybrid_async.model.parts import AssumedBounds, Block, Constraint, Declaration, Objective, SearchPhase
from hybrid_async.model.per_cell import cell_domains, weighted_conditions
from hybrid_async.model.words import Vocabulary

if TYPE_CHECKING:
    from hybrid_async.model.static_types import ExprArray, Matrix, Vector

Domains: TypeAlias = Iterable[int] | Iterable[Iterable[Any]]

MAX_VARIABLES = 5_000_000
MAX_CONSTRAINTS = 20_000_000
MANY_VARIABLES = 10_000  # for so many at once it pays to pause the collector

_record: Any = tuple.__new__  # makes a named tuple in a third of its constructor's time


class Model:
    """A constraint problem. Solving never changes it, so several solvers may share one."""

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self.drawing: Drawing | None = None  # how the dashboard draws a point of it
        self._variables, self._declarations, self._constraints = Variables(), Declarations(), Constraints()
        self._objective: Objective | None = None  # the first criterion. Soft constraints count in it
        self._later_objectives: list[Objective] = []  # each breaks the ties of those before it
        self._phases: list[SearchPhase] = []
        self._hint: dict[int, int] = {}  # by index: the values that a file says to start from
        self._symbols: dict[str, tuple[str, ...]] = {}  # by declaration: the symbol of each value
        self._words: dict[str, Vocabulary] = {}  # by declaration, where it has words of its own
        self._undefined: set[int] = set()  # indices of fixed variables that only fill the holes of arrays
        self._forms: dict[str, Form] = {}  # by declaration, where its value is no integer or array of them
        self._projection: list[int] | None = None  # replaces the outputs in telling solutions apart
        self._assumptions: list[int] = []  # the places of the constraints that a run's `assume` added
        self._assumed: dict[int, AssumedBounds] = {}  # by index, for variables that a file left unbounded
        self._proved_bound: int | None = None  # on the objective, whatever was assumed
        self._built_in: tuple[str, dict[str, object]] | None = (
            None  # the problem and parameters that built it
        )

    def int_var(self, name: str, domain: Iterable[int], *, output: bool = True) -> Variable:
        """A variable that takes one of the values of `domain`: a range or any collection of integers."""
        variable = self._declare_one(name, Domain.of(domain), output)
        self._name_values(name, domain)
        return variable

    # To mypy a numpy array's shape is a tuple of any length, and the empty one is there to catch it.
    @overload
    def int_vars(
        self, name: str, shape: tuple[()], domain: Domains, *, output: bool = True
    ) -> ExprArray[Any]: ...
    @overload
    def int_vars(
        self, name: str, shape: int | tuple[int], domain: Domains, *, output: bool = True
    ) -> Vector: ...
    @overload
    def int_vars(
        self, name: str, shape: tuple[int, int], domain: Domains, *, output: bool = True
    ) -> Matrix: ...
    @overload
    def int_vars(
        self, name: str, shape: tuple[int, int, int], domain: Domains, *, output: bool = True
    ) -> ExprArray[Matrix]: ...
    @overload
    def int_vars(
        self, name: str, shape: tuple[int, int, int, int], domain: Domains, *, output: bool = True
    ) -> ExprArray[ExprArray[Matrix]]: ...
    @overload
    def int_vars(
        self, name: str, shape: Sequence[int], domain: Domains, *, output: bool = True
    ) -> ExprArray[Any]: ...
    def int_vars(self, name: str, shape: int | Sequence[int], domain: Domains, *, output: bool = True) -> Any:
        """A numpy-style array of variables. `domain` is that of them all, or a list with one for each."""
        sizes = tuple(as_integer(size, f"the shape of {name!r}") for size in leaves(shape, ordered=True))
        if not sizes or min(sizes) < 0:
            raise InputError(f"the shape of {name!r} must be one or more sizes, none negative, not {shape!r}")
        self._check_room(name, math.prod(sizes))
        variables = self._declare(name, sizes, cell_domains(domain, sizes, name), output)
        self._name_values(name, domain)
        return lookup.array_of(variables, sizes)

    def bool_var(self, name: str, *, output: bool = True) -> Variable:
        """A variable that is 0 or 1, and can stand as a condition."""
        return self._declare_one(name, BOOLEAN, output)

    @overload
    def bool_vars(self, name: str, shape: tuple[()], *, output: bool = True) -> ExprArray[Any]: ...
    @overload
    def bool_vars(self, name: str, shape: int | tuple[int], *, output: bool = True) -> Vector: ...
    @overload
    def bool_vars(self, name: str, shape: tuple[int, int], *, output: bool = True) -> Matrix: ...
    @overload
    def bool_vars(
        self, name: str, shape: tuple[int, int, int], *, output: bool = True
    ) -> ExprArray[Matrix]: ...
    @overload
    def bool_vars(
        self, name: str, shape: tuple[int, int, int, int], *, output: bool = True
    ) -> ExprArray[ExprArray[Matrix]]: ...
    @overload
    def bool_vars(self, name: str, shape: Sequence[int], *, output: bool = True) -> ExprArray[Any]: ...
    def bool_vars(self, name: str, shape: Any, *, output: bool = True) -> Any:
        return self.int_vars(name, shape, BOOLEAN, output=output)

    def add(
        self, *constraints: object, name: str | None = None, weight: int | Iterable[Any] | None = None
    ) -> None:
        """Add conditions, or lists or arrays of them. With a weight each is soft: breaking it costs that.

        A list or array of weights has one for each condition. A condition whose weight there is 0 is left out.
        """
        origin = origin_of_call(sys._getframe(1))
        if weight is None:
            self._add(constraints, name, None, origin)
        elif is_collection(weight):
            self._add_weighted(weighted_conditions(constraints, weight), name, origin)
        elif (cost := as_integer(weight, "a weight")) > 0:
            self._add(constraints, name, cost, origin)
        else:
            raise InputError(f"a soft constraint's weight must be positive, not {cost}")

    def minimize(self, objective: Operand | float, *later: Operand | float) -> None:
        """Each of the `later` objectives breaks the ties of those before it. Coefficients may be decimals."""
        self._set_objectives([_objective(each, maximize=False) for each in (objective, *later)])

    def maximize(self, objective: Operand | float, *later: Operand | float) -> None:
        """As `minimize`. To mix the two, negate an objective."""
        self._set_objectives([_objective(each, maximize=True) for each in (objective, *later)])

    def clear_objective(self) -> None:
        """Drop every objective, so that another can be set. Soft constraints stay."""
        self._objective, self._later_objectives, self._proved_bound = None, [], None

    def copy(self) -> Self:
        """A model that can be changed without changing this one. This one's variables serve for both."""
        return copy.copy(self)

    def variable(self, name: str) -> Any:
        """The variable or the array of this name. One cell is named as in `x[2,3]`."""
        declared, place = lookup.declared_name(self._declarations, name)
        if declared in self._forms:
            raise InputError(
                f"{declared!r} is not an integer variable or an array of them, so it has no expression"
            )
        return lookup.variables_at(self._declarations, self._variables, declared, place)

    def constraint(self, name: str) -> Expr:
        """The condition of this name. If several share it, or are numbered after it, that they all hold."""
        return lookup.named_condition(self._constraints, name)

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
        state, constraints, objectives = dict(vars(self)), self._constraints, self._objectives()
        roots = [each.condition for each in constraints] + list(map(self._objective_expr, objectives))
        state["_variables"], state["_declarations"] = list(self._variables), dict(self._declarations)
        state["_constraints"] = pickling.flattened(roots), [each[1:] for each in constraints]
        state["_objective"], state["_later_objectives"] = [each[1:] for each in objectives], []
        state["drawing"] = self.drawing if pickling.can_travel(self.drawing) else None
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_words": {}, "_assumptions": []} | state)
        (steps, ends), notes = state["_constraints"]
        roots = pickling.rebuilt(steps, ends)
        sources = zip(roots[len(notes) :], state["_objective"], strict=True)
        objectives = [Objective(root, *rest) for root, rest in sources]
        self._objective, self._later_objectives = next(iter(objectives), None), objectives[1:]
        pairs = zip(roots[: len(notes)], notes, strict=True)
        self._constraints = Constraints(None, [Constraint(root, *note) for root, note in pairs])
        self._variables = Variables(None, state["_variables"])
        self._declarations = Declarations(None, state["_declarations"])

    def _add(
        self, items: Sequence[object], name: str | None, weight: int | None, origin: Origin | None
    ) -> None:
        kept = self._constraints
        if len(items) == 1 and issubclass(type(items[0]), Condition):  # as most calls are
            _check_count(kept.n_more + len(kept.added) + 1)
            kept.added.append(_record(Constraint, (items[0], name, weight, origin, False)))
            return
        parts = [part for item in leaves(items, unbuilt=True) for part in _conditions(item)]
        count = sum(part.size if isinstance(part, Batch) else 1 for part in parts)
        _check_count(len(kept) + count)
        first = len(kept)
        for part in parts:
            number = None if name is None or count == 1 else len(kept) - first
            if isinstance(part, Batch):
                kept.add_block(Block(part, name, number, weight, origin))
            else:
                label = name if number is None else f"{name}[{number}]"
                kept.added.append(_record(Constraint, (part, label, weight, origin, False)))

    def _add_weighted(self, pairs: list[tuple[Any, int]], name: str | None, origin: Origin | None) -> None:
        numbered = name is not None and len(pairs) > 1
        soft = [
            Constraint(as_condition(item), f"{name}[{place}]" if numbered else name, weight, origin)
            for place, (item, weight) in enumerate(pairs)
            if weight
        ]
        _check_count(len(self._constraints) + len(soft))
        self._constraints.added += soft

    def _fill(self, flat: FlatForm) -> None:
        """For a reader, whose model has nothing in it yet."""
        self._variables, self._declarations = Variables(flat), Declarations(flat)
        self._constraints = Constraints(flat)

    def _objectives(self) -> list[Objective]:
        return [self._objective, *self._later_objectives] if self._objective else []

    def _objective_expr(self, objective: Objective | None = None) -> Expr:
        """Of the first objective, unless another is given."""
        objective = objective or self._objective
        assert objective is not None
        source, flat = objective.source, self._variables.flat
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

    def _set_objectives(self, objectives: list[Objective]) -> None:
        if self._objective is not None:
            raise InputError(
                "the model already has an objective. Call clear_objective() to replace it, or give several in "
                "order of priority, as in minimize(first, second)"
            )
        self._objective, *self._later_objectives = objectives

    def _check_room(self, name: str, count: int) -> None:
        if len(self._variables) + count > MAX_VARIABLES:
            raise InputError(f"{name!r} takes the model past the limit of {MAX_VARIABLES:,} variables")

    def _declare(
        self, name: str, shape: tuple[int, ...], domains: Sequence[Domain], output: bool
    ) -> list[Variable]:
        """Declare a variable or an array, with one domain a cell in row order."""
        if not shape:
            return [self._declare_one(name, domains[0], output)]
        self._check_name(name)
        self._check_room(name, len(domains))
        start, names, checked = len(self._variables), cell_names(name, shape), None
        for cell, domain in zip(names, domains, strict=True):
            if domain is not checked:
                _check_domain(cell, checked := domain)
        with collector_paused() if len(names) >= MANY_VARIABLES else nullcontext():
            variables = list(map(Variable, range(start, start + len(names)), names, domains))
        self._declarations.added[name] = Declaration(start, shape, as_flag(output, "output"))
        self._variables.added += variables
        return variables

    def _declare_one(self, name: str, domain: Domain, output: bool) -> Variable:
        self._check_name(name)
        variables = self._variables
        if (index := variables.n_flat + len(variables.added)) >= MAX_VARIABLES:
            self._check_room(name, 1)
        if domain is not BOOLEAN:
            _check_domain(name, domain)
        shown = output if type(output) is bool else as_flag(output, "output")
        self._declarations.added[name] = _record(Declaration, (index, (), shown))
        variables.added.append(variable := Variable(index, name, domain))
        return variable

    def _name_values(self, name: str, domain: Any) -> None:
        if isinstance(domain, EnumType):
            members: Iterable[Any] = domain
            self._words[name] = Vocabulary((), {int(member): member.name for member in members})

    def _check_name(self, name: str) -> None:
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable's name comes first and is a non-empty string, not {name!r}")
        if name in self._declarations:
            raise InputError(f"the model already has a variable named {name!r}")

    def _only(self, places: Sequence[int]) -> Model:
        """A model over the same variables, with the constraints at these places, in order, and no objective."""
        other = copy.copy(self)
        other._constraints = self._constraints.only(places)
        other.clear_objective()
        return other


def _objective(value: object, maximize: bool) -> Objective:
    if isinstance(value, Unbuilt) or is_collection(value):
        raise InputError(
            "an objective is one expression, not a list or an array. Write total(items) for their sum, or "
            "minimize(*items) to optimise them in order"
        )
    source, scale = numerator_and_denominator(value)
    if scale >= LIMIT:
        raise InputError(
            f"the objective's coefficients are whole only when multiplied by about 10^{math.log10(scale):.0f}, "
            "which is outside ±2^62: round them to fewer decimal places"
        )
    return Objective(source, maximize, scale)


def _conditions(item: object) -> Iterable[Expr | Batch]:
    if (batch := batch_of(item)) is None:
        return [as_condition(item)]
    return [batch] if isinstance(batch.prototype, Condition) else map(as_condition, leaves(item))


def _check_count(n_constraints: int) -> None:
    if n_constraints > MAX_CONSTRAINTS:
        raise InputError(f"the model passes the limit of {MAX_CONSTRAINTS:,} constraints")


def _check_domain(name: str, domain: Domain) -> None:
    if not domain.intervals:
        raise InputError(f"the domain of {name!r} is empty")
    if domain.intervals[0][0] <= -LIMIT or domain.intervals[-1][1] >= LIMIT:
        raise InputError(f"the domain of {name!r} must lie strictly inside ±2^62")


def _own(value: object) -> object:
    return (
        value.copy()
        if isinstance(value, list | dict | set | Variables | Declarations | Constraints)
        else value
    )
