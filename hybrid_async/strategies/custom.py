"""Operators written in Python: the view that they get, and the checks on what they answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

from hybrid_async.errors import InputError, user_code_error
from hybrid_async.kernel.search.callbacks import (
    CalledChoice,
    CalledReduction,
    CalledSelection,
    CalledSplit,
    CalledWalker,
)
from hybrid_async.kernel.store import bitset_span
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Variable
from hybrid_async.model.inputs import as_integer
from hybrid_async.strategies.strategy import Strategy

if TYPE_CHECKING:
    from hybrid_async.strategies.toolkit import Toolkit


class Individual:
    """A read-only view of a reduced individual. It is valid during the call that received it."""

    def __init__(self, operators: CustomOperators, place: int | None = None) -> None:
        self._operators, self._place = operators, place
        self._model = operators.toolkit.lowered.model

    @property
    def variables(self) -> list[Variable]:
        """All the model's variables."""
        return list(self._model._variables)

    @property
    def unfixed(self) -> list[Variable]:
        """The variables that it may be split on."""
        candidates = (self._model._variables[var] for var in self._operators.variables)
        return [variable for variable in candidates if self._domain(variable).size > 1]

    @property
    def size(self) -> int:
        """The number of its points: 0 if reduction shows it to be empty."""
        return math.prod(self._domain(variable).size for variable in self._model._variables)

    def domain(self, variable: Variable) -> Sequence[int]:
        """The variable's values, in order."""
        domain = self._domain(variable)
        return range(domain.lo, domain.hi + 1) if len(domain.intervals) == 1 else tuple(domain)

    def eval(self, point: Mapping[Variable, int]) -> int:
        """The number of constraints that a point violates. It may leave out the fixed variables."""
        return Checker(self._model, self._values(point)).eval()

    def _domain(self, variable: Variable) -> Domain:
        index = self._model._index_of(variable)
        if self._place is not None and not self._operators.visit(self._place):
            return Domain(())
        return Domain(self._operators.toolkit.space.store.intervals(index))

    def _values(self, point: Mapping[Variable, int]) -> list[int]:
        values = []
        for variable in self._model._variables:
            if variable in point:
                values.append(as_integer(point[variable], f"the value of {variable.name}"))
            elif (domain := self._domain(variable)).size == 1:
                values.append(domain.lo)
            else:
                raise InputError(f"the point gives no value to {variable.name}")
        return values


class _Waiting(Sequence[Individual]):
    """The waiting individuals, oldest first. Each is reduced only when it is looked into."""

    def __init__(self, operators: CustomOperators) -> None:
        self._operators = operators

    def __len__(self) -> int:
        return int(self._operators.toolkit.space.population.n_waiting)

    @overload
    def __getitem__(self, place: int) -> Individual: ...
    @overload
    def __getitem__(self, place: slice) -> list[Individual]: ...
    def __getitem__(self, place: int | slice) -> Individual | list[Individual]:
        found = range(len(self))[place]
        return (
            Individual(self._operators, found) if isinstance(found, int) else [self[each] for each in found]
        )


class CustomOperators:
    def __init__(self, toolkit: Toolkit, strategy: Strategy, variables: Collection[int]) -> None:
        self.toolkit, self.variables = toolkit, dict.fromkeys(variables)
        self._strategy: Any = strategy
        self._current = Individual(self)
        self._visited: tuple[int, bool] | None = None

    def selection(self) -> CalledSelection:
        return CalledSelection(self._guarded("select_individual", self._select))

    def reduction(self) -> CalledReduction:
        return CalledReduction(self._guarded("reduce", self._reduce))

    def walker(self) -> Any:
        walker = self.toolkit.new_walker(CalledWalker, 0)
        walker.call(self._guarded("local_search", self._search))
        return walker

    def choice(self) -> CalledChoice:
        return CalledChoice(self._guarded("select_domain", self._choose))

    def split(self) -> CalledSplit:
        return CalledSplit(self._guarded("split", self._split))

    def visit(self, place: int) -> bool:
        """Reduce a waiting individual. The user's function cannot be resumed, so a halt waits for it."""
        if self._visited is None or self._visited[0] != place:
            signal, halted = self.toolkit.signal, False
            while (alive := self.toolkit.space.visit(place)) is None:
                if self.toolkit.space.store.out_of_memory:
                    raise MemoryError
                halted = True
                signal.clear()
            if halted:
                signal.halt()
            self._visited = place, alive
        return self._visited[1]

    def _guarded(self, operator: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*args: int) -> Any:
            try:
                return function(*args)
            except BaseException as error:
                failure = user_code_error(error, f"the {operator} operator of {self._strategy.name!r}")
                failure.__cause__ = error
                self.toolkit.errors.append(failure)
                self.toolkit.signal.halt()
                return None

        return call

    def _select(self) -> int:
        self._visited = None
        chosen = self._strategy.select_individual(_Waiting(self))
        if (
            not isinstance(chosen, Individual)
            or chosen._place is None
            or chosen._place >= len(_Waiting(self))
        ):
            raise InputError(f"it must return one of the individuals that it was given, not {chosen!r}")
        return chosen._place

    def _reduce(self) -> bool:
        store = self.toolkit.space.store
        for variable, values in (self._strategy.reduce(self._current) or {}).items():
            domain = self._current._domain(variable)
            if not (kept := domain & Domain.of(values)):
                return False
            store.narrow(variable.index, kept.lo, kept.hi)
            for value in kept.complement(kept.lo, kept.hi) & domain if _keeps_holes(variable) else ():
                store.narrow(variable.index, value, value, True)
        return True

    def _search(self) -> list[int] | None:
        if (point := self._strategy.local_search(self._current)) is None:
            return None
        values = self._current._values(point)
        for variable, value in zip(self._current.variables, values, strict=True):
            if value not in self._current._domain(variable):
                raise InputError(f"its point has {variable.name} = {value}, which is outside the individual")
        return values

    def _choose(self) -> int:
        variable = self._strategy.select_domain(self._current)
        if self._current._domain(variable).size < 2 or variable.index not in self.variables:
            raise InputError(f"it must return one of individual.unfixed, not {variable.name}")
        return int(variable.index)

    def _split(self, var: int) -> list[tuple[bool, int, int, int]]:
        variable = self._current._model._variables[var]
        domain = self._current._domain(variable)
        answer: Iterable[Iterable[int]] = self._strategy.split(self._current, variable)
        parts = [Domain.of(part) for part in answer]
        union = Domain(span for part in parts for span in part.intervals)
        if (
            len(parts) < 2
            or not all(parts)
            or union != domain
            or sum(part.size for part in parts) != domain.size
        ):
            raise InputError(
                f"{parts} is not a partition of {variable.name} = {domain} into two or more parts"
            )
        conditions = []
        for part in parts:
            holes = part.complement(part.lo, part.hi) & domain
            if holes and not _keeps_holes(variable):
                raise InputError(f"{variable.name} has a wide domain, which can only be split into intervals")
            conditions += [(True, hole, hole, 0) for hole in holes] + [(False, part.lo, part.hi, part.size)]
        return conditions


def _keeps_holes(variable: Variable) -> bool:
    return variable.hi - variable.lo < bitset_span(True)
