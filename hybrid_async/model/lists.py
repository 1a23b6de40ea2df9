"""A model's variables, declarations and constraints: those of its flat form, then those that were added."""

from __future__ import annotations

import copy
import re
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, Self, TypeVar, overload

import numpy as np

from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import KINDS, Expr, Variable
from hybrid_async.model.flat import FlatForm, row_label
from hybrid_async.model.origins import Name, Origin
from hybrid_async.model.parts import Block, Constraint, Declaration

T = TypeVar("T")


class _Joined(Sequence[T]):
    """Going through one builds every object of the flat form, which a large model cannot afford."""

    @overload
    def __getitem__(self, place: int) -> T: ...
    @overload
    def __getitem__(self, place: slice) -> list[T]: ...
    def __getitem__(self, place: Any) -> Any:
        found = range(len(self))[place]
        return [self._at(each) for each in found] if isinstance(found, range) else self._at(found)

    def __repr__(self) -> str:
        return repr(list(self))

    def copy(self) -> Self:
        other = copy.copy(self)
        vars(other).update((name, each.copy()) for name, each in vars(self).items() if type(each) is list)
        return other

    def _at(self, place: int) -> T:
        raise NotImplementedError


class Variables(_Joined[Variable]):
    def __init__(self, flat: FlatForm | None = None, added: Iterable[Variable] = ()) -> None:
        self.flat, self.n_flat, self.added = flat, len(flat.domains) if flat else 0, list(added)

    def __len__(self) -> int:
        return self.n_flat + len(self.added)

    def __getitem__(self, place: Any) -> Any:
        return self.added[place] if self.flat is None else super().__getitem__(place)

    def __iter__(self) -> Iterator[Variable]:
        return chain(map(self._at, range(self.n_flat)), self.added)

    def domains(self) -> list[Domain]:
        return [*(self.flat.domains if self.flat else ()), *[each.domain for each in self.added]]

    def distinct_domains(self) -> list[Domain]:
        """Each object once. Hashing a domain's value would cost a call for each variable."""
        domains = self.domains()
        return list(dict(zip(map(id, domains), domains, strict=True)).values())

    def _at(self, place: int) -> Variable:
        return (
            self.flat.variable(place)
            if self.flat and place < self.n_flat
            else self.added[place - self.n_flat]
        )


class Constraints(_Joined[Constraint]):
    def __init__(self, flat: FlatForm | None = None, added: Iterable[Constraint] = ()) -> None:
        self.flat, self.n_flat = flat, len(flat.conditions) if flat else 0
        self.added: list[Constraint | Block] = list(added)  # a block goes in through `add_block`
        self._blocks: list[tuple[int, int]] = []  # the first place of each, and where it is in `added`
        self.n_more = self.n_flat  # how many more constraints there are than entries in `added`
        self._index: tuple[int, dict[str, list[int]]] = (0, {})  # by name, when there were so many

    def __len__(self) -> int:
        return self.n_more + len(self.added)

    def __iter__(self) -> Iterator[Constraint]:
        yield from map(self._at, range(self.n_flat))
        for each in self.added:
            if isinstance(each, Block):
                yield from map(each.constraint, range(each.conditions.size))
            else:
                yield each

    def __repr__(self) -> str:
        return repr([(each.condition, each.label, each.weight) for each in self])

    def add_block(self, block: Block) -> None:
        self._blocks.append((len(self), len(self.added)))
        self.added.append(block)
        self.n_more += block.conditions.size - 1

    def entries(self) -> Iterator[tuple[int, Constraint | Block]]:
        """Those that were added, each with its first place."""
        place = self.n_flat
        for each in self.added:
            yield place, each
            place += each.conditions.size if isinstance(each, Block) else 1

    def weights(self) -> dict[int, int]:
        """Of the soft ones, by place."""
        weights: dict[int, int] = {}
        for place, each in self.entries() if any(each.weight for each in self.added) else ():
            if each.weight is not None:
                size = each.conditions.size if isinstance(each, Block) else 1
                weights.update(dict.fromkeys(range(place, place + size), each.weight))
        return weights

    def only(self, places: Sequence[int]) -> Constraints:
        """Those at these places, which are in order."""
        n_rows = bisect_left(places, self.n_flat)
        flat = self.flat.only(places[:n_rows]) if self.flat and n_rows else None
        return Constraints(flat, map(self._at, places[n_rows:]))

    def notes(self, place: int) -> tuple[str | None, Origin | None, bool]:
        """A constraint's `label`, `origin` and `is_row`, without building its condition."""
        if self.flat and place < self.n_flat:
            origin = self.flat.origin(place)
            return row_label(origin), origin, True
        entry, cell = self.entry(place)
        if isinstance(entry, Block):
            return entry.label(cell), entry.origin, False
        return entry.label, entry.origin, entry.is_row

    def kind(self, place: int) -> str:
        """Of its condition, without building it."""
        if self.flat and place < self.n_flat:
            node, nodes = self.flat.conditions[place], self.flat.nodes
            return Variable.kind if node < 0 else nodes.prototypes[nodes.operators[node]].kind
        entry, _ = self.entry(place)
        return (entry.conditions.prototype if isinstance(entry, Block) else entry.condition).kind

    def is_a(self, place: int, kind: type[Expr]) -> bool:
        return issubclass(KINDS[self.kind(place)], kind)

    def places_of(self, *kinds: type[Expr]) -> Iterator[int]:
        """Of the constraints whose conditions are of these kinds."""
        if flat := self.flat:
            is_wanted = np.array([isinstance(each, kinds) for each in flat.nodes.prototypes])
            rows = np.flatnonzero(flat.conditions >= 0)
            yield from rows[is_wanted[flat.nodes.operators[flat.conditions[rows]]]].tolist()
        for place, each in self.entries():
            if not isinstance(each, Block) and isinstance(each.condition, kinds):
                yield place

    def whole(self, place: int) -> Hashable:
        """Equal for the places that are one constraint to the user."""
        label, origin, is_row = self.notes(place)
        return origin if is_row and origin and label else place

    def name(self, place: int) -> Name:
        label, origin, _ = self.notes(place)
        return Name(self._at(place).name if label is None else label, origin)

    def names(self, places: Iterable[int], most: int | None = None) -> list[str]:
        """Of the user's constraints that these places belong to, each once."""
        found: dict[Hashable, str] = {}
        for place in places:
            label, origin, is_row = self.notes(place)
            if (whole := origin if is_row and origin and label else place) not in found:
                found[whole] = self.name(place) if label is None else Name(label, origin)
                if len(found) == most:
                    break
        return list(found.values())

    def by_name(self) -> dict[str, list[int]]:
        """The places of each label, of each name that labels are numbered after, and of each that a file gave."""
        if self._index[0] != len(self):
            index: dict[str, list[int]] = {}
            for place in range(len(self)):
                label, origin, _ = self.notes(place)
                names = [label, label and re.sub(r"\[\d+\]$", "", label), origin and origin.name]
                for name in dict.fromkeys(filter(None, names)):
                    index.setdefault(name, []).append(place)
            self._index = len(self), index
        return self._index[1]

    def _at(self, place: int) -> Constraint:
        if self.flat and place < self.n_flat:
            return self.flat.constraint(place)
        entry, cell = self.entry(place)
        return entry.constraint(cell) if isinstance(entry, Block) else entry

    def entry(self, place: int) -> tuple[Constraint | Block, int]:
        """The entry of `added` that holds a place, and the cell of a block."""
        if not (after := bisect_right(self._blocks, place, key=itemgetter(0))):
            return self.added[place - self.n_flat], 0
        first, position = self._blocks[after - 1]
        block = self.added[position]
        assert isinstance(block, Block)
        beyond = place - first - block.conditions.size
        return (block, place - first) if beyond < 0 else (self.added[position + 1 + beyond], 0)


class Declarations(Mapping[str, Declaration]):
    def __init__(self, flat: FlatForm | None = None, added: Mapping[str, Declaration] | None = None) -> None:
        self.flat, self.added = flat, dict(added or {})

    def __getitem__(self, name: str) -> Declaration:
        if name in self.added or self.flat is None:
            return self.added[name]
        return self.flat.declarations.get(name) or self.flat.hidden_declarations[name]

    def __contains__(self, name: object) -> bool:
        if name in self.added or self.flat is None:
            return name in self.added
        return name in self.flat.declarations or name in self.flat.hidden_names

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
