"""A model's flat form: what a reader made, in arrays. An object for a part of it is built when it is asked for."""

from __future__ import annotations

import copy
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hybrid_async.caching import cached_property
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.nodes import Nodes
from hybrid_async.model.parts import Constraint, Declaration, Origin


@dataclass(eq=False)
class FlatForm:
    """It never changes, so the copies of a model share it, and the objects that it has built."""

    domains: Sequence[Domain]  # by variable. Alike ones are one object
    declarations: Mapping[str, Declaration]  # in order, of all the variables but the last `len(hidden)`
    hidden: Sequence[str]  # the names of single variables that no solution shows
    nodes: Nodes
    conditions: NDArray[np.int32]  # the node of each constraint. All are hard
    origin: Callable[[int], Origin | None]  # of the constraint at this place
    _variables: dict[int, Variable] = field(default_factory=dict, init=False)
    _expressions: dict[int, Expr] = field(default_factory=dict, init=False)

    def __deepcopy__(self, memo: object) -> FlatForm:
        return self

    def variable(self, index: int) -> Variable:
        if (found := self._variables.get(index)) is None:
            found = self._variables.setdefault(index, Variable(index, self._name(index), self.domains[index]))
        return found

    def expression(self, node: int) -> Expr:
        return self.nodes.expression(node, self._expressions, self.variable)

    def constraint(self, place: int) -> Constraint:
        origin = self.origin(place)
        return Constraint(self.expression(int(self.conditions[place])), row_label(origin), None, origin, True)

    def only(self, places: Sequence[int]) -> FlatForm:
        """The form with just these constraints. It shares the nodes and the objects."""
        other = copy.copy(self)
        other.conditions = self.conditions[np.array(places, np.intp)]
        other.origin = lambda place: self.origin(places[place])
        return other

    @property
    def first_hidden(self) -> int:
        return len(self.domains) - len(self.hidden)

    @cached_property
    def hidden_names(self) -> frozenset[str]:
        return frozenset(self.hidden)

    @cached_property
    def hidden_declarations(self) -> dict[str, Declaration]:
        named = enumerate(self.hidden, self.first_hidden)
        return {name: Declaration(index, (), False) for index, name in named}

    @cached_property
    def _listed(self) -> list[tuple[str, Declaration]]:
        return list(self.declarations.items())

    def _name(self, index: int) -> str:
        if index >= self.first_hidden:
            return self.hidden[index - self.first_hidden]
        place = bisect_right(self._listed, index, key=lambda pair: pair[1].start) - 1
        name, (start, shape, _) = self._listed[place]
        return cell_name(name, np.unravel_index(index - start, shape)) if shape else name


def row_label(origin: Origin | None) -> str | None:
    return (origin.name or origin.where or None) if origin else None


def cell_names(name: str, shape: Sequence[int]) -> list[str]:
    """In row order."""
    if not shape:
        return [name]
    if 0 in shape:
        return []
    starts = [f"{name}["]
    for size in shape[:-1]:
        starts = [f"{start}{index}," for start in starts for index in range(size)]
    return [f"{start}{index}]" for start in starts for index in range(shape[-1])]


def cell_name(name: str, place: Sequence[object]) -> str:
    return f"{name}[{','.join(map(str, place))}]"
