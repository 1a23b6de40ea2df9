"""A model's variables, declarations and constraints: those of its flat form, then those that were added."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, Self, TypeVar, overload

from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Variable
from hybrid_async.model.flat import FlatForm
from hybrid_async.model.parts import Constraint, Declaration

T = TypeVar("T")


class _Joined(Sequence[T]):
    """Going through one builds every object of the flat form, which a large model cannot afford."""

    def __init__(self, flat: FlatForm | None, n_flat: int, added: Iterable[T]) -> None:
        self.flat, self.n_flat, self.added = flat, n_flat, list(added)

    def __len__(self) -> int:
        return self.n_flat + len(self.added)

    @overload
    def __getitem__(self, place: int) -> T: ...
    @overload
    def __getitem__(self, place: slice) -> list[T]: ...
    def __getitem__(self, place: Any) -> Any:
        if self.flat is None:
            return self.added[place]
        found = range(len(self))[place]
        if isinstance(found, range):
            return [self[each] for each in found]
        return self._built(self.flat, found) if found < self.n_flat else self.added[found - self.n_flat]

    def __iter__(self) -> Iterator[T]:
        return chain(map(self.__getitem__, range(self.n_flat)), self.added)

    def __repr__(self) -> str:
        return repr(list(self))

    def copy(self) -> Self:
        other = copy.copy(self)
        other.added = self.added.copy()
        return other

    def _built(self, flat: FlatForm, place: int) -> T:
        raise NotImplementedError


class Variables(_Joined[Variable]):
    def __init__(self, flat: FlatForm | None = None, added: Iterable[Variable] = ()) -> None:
        super().__init__(flat, len(flat.domains) if flat else 0, added)

    def domains(self) -> list[Domain]:
        return [*(self.flat.domains if self.flat else ()), *[each.domain for each in self.added]]

    def _built(self, flat: FlatForm, place: int) -> Variable:
        return flat.variable(place)


class Constraints(_Joined[Constraint]):
    def __init__(self, flat: FlatForm | None = None, added: Iterable[Constraint] = ()) -> None:
        super().__init__(flat, len(flat.conditions) if flat else 0, added)

    def weights(self) -> dict[int, int]:
        """Of the soft ones, by place."""
        numbered = enumerate(self.added, self.n_flat)
        return {place: each.weight for place, each in numbered if each.weight is not None}

    def _built(self, flat: FlatForm, place: int) -> Constraint:
        return flat.constraint(place)


class Declarations(Mapping[str, Declaration]):
    def __init__(self, flat: FlatForm | None = None, added: Mapping[str, Declaration] | None = None) -> None:
        self.flat, self.added = flat, dict(added or {})

    def __getitem__(self, name: str) -> Declaration:
        if name in self.added or self.flat is None:
            return self.added[name]
        return self.flat.declarations.get(name) or self.flat.hidden_declarations[name]

    def __contains__(self, name: object) -> bool:
        return name in self.added if self.flat is None else super().__contains__(name)

    def __iter__(self) -> Iterator[str]:
        return chain(*((self.flat.declarations, self.flat.hidden) if self.flat else ()), self.added)

    def __len__(self) -> int:
        return len(self.added) + (len(self.flat.declarations) + len(self.flat.hidden) if self.flat else 0)

    def __repr__(self) -> str:
        return repr(dict(self))

    def outputs(self) -> dict[str, Declaration]:
        """Those that solutions show, in order."""
        named = chain(self.flat.declarations.items() if self.flat else (), self.added.items())
        return {name: each for name, each in named if each.output}

    def copy(self) -> Declarations:
        return Declarations(self.flat, self.added)
