"""A model's own words for its variables and their values: index sets, enums, sets and optional values.

They are for people. A variable's `name`, and whatever a program reads, counts from 0 and has numbers for enums.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hybrid_async.model.expression import Const, Expr, Variable, describe
from hybrid_async.model.flat import cell_name
from hybrid_async.model.forms import Form, Members, size_of
from hybrid_async.model.logic import Not

if TYPE_CHECKING:
    from hybrid_async.model.model import Model

INTRODUCED = "X_INTRODUCED_"  # how MiniZinc's made-up names begin
ABSENT = "<>"
MOST_RUNS = 6  # of a domain in words

Axis = int | tuple[str, ...]  # its first index, or the name of each


class Vocabulary(NamedTuple):
    """Of one declaration."""

    axes: tuple[Axis, ...] = ()
    values: Mapping[int, str] = MappingProxyType({})

    def __reduce__(self) -> tuple[object, ...]:
        return Vocabulary, (self.axes, dict(self.values))

    def label(self, axis: int, place: int) -> str:
        labels = self.axes[axis] if axis < len(self.axes) else 0
        if isinstance(labels, int):
            return str(labels + place)
        return labels[place] if place < len(labels) else str(place)

    def indices(self, place: Sequence[Any]) -> list[str]:
        return [self.label(axis, int(each)) for axis, each in enumerate(place)]

    def spelt(self, value: Any) -> str:
        """One element of a solution."""
        if isinstance(value, Members):
            return "{" + ", ".join(map(self.spelt, value)) + "}"
        if isinstance(value, list):
            return "(" + ", ".join(map(self.spelt, value)) + ")"
        if isinstance(value, dict):
            return "(" + ", ".join(f"{field}: {self.spelt(each)}" for field, each in value.items()) + ")"
        return ABSENT if value is None else self.values.get(value) or str(value)


class Element(NamedTuple):
    """Of a declaration that has a form: one set, optional value or record, and the variables that make it up."""

    form: Form
    indices: range


class Words:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._elements: dict[str, tuple[tuple[int, ...], list[Element]]] = {}
        self._parts: dict[str, list[str]] = {}
        self._alphabets: dict[tuple[str, ...], Vocabulary] = {}

    def vocabulary(self, name: str) -> Vocabulary:
        if symbols := self._model._symbols.get(name):
            return self._alphabets.setdefault(symbols, Vocabulary((), dict(enumerate(symbols))))
        return self._model._words.get(name) or Vocabulary()

    def elements(self, name: str) -> tuple[tuple[int, ...], list[Element]]:
        """The shape that the user gave a declaration with a form, and its elements in row order."""
        if name not in self._elements:
            forms, shape = [self._model._forms[name]], []
            for _ in self.vocabulary(name).axes:
                if not forms or any(form[0] != "list" or len(form[1]) != len(forms[0][1]) for form in forms):
                    break
                shape.append(len(forms[0][1]))
                forms = [item for form in forms for item in form[1]]
            start, elements = self._model._declarations[name].start, []
            for form in forms:
                elements.append(Element(form, range(start, start := start + size_of(form))))
            self._elements[name] = tuple(shape), elements
        return self._elements[name]

    def place(self, index: int) -> tuple[str, list[str]]:
        """A variable's declaration, and its indices there."""
        name, declarations = self._model._variables[index].name, self._model._declarations
        declared = name.rpartition("[")[0]
        if name in declarations or declared not in declarations:
            return name, []
        start, shape, _ = declarations[declared]
        return declared, self.vocabulary(declared).indices(np.unravel_index(index - start, shape))

    def name(self, index: int) -> str:
        declared, indices = self.place(index)
        if declared in self._model._forms:
            return self._part_names(declared)[index - self._model._declarations[declared].start]
        if declared.startswith(INTRODUCED):
            return f"auxiliary {declared.removeprefix(INTRODUCED).rstrip('_')}"
        return cell_name(declared, indices) if indices else declared

    def values_of(self, index: int) -> Vocabulary:
        """The variables that make up a set only say whether each member is in it."""
        declared, _ = self.place(index)
        if declared in self._model._forms and not self.name(index).startswith("deopt("):
            return Vocabulary()
        return self.vocabulary(declared)

    def domain(self, index: int, intervals: Sequence[tuple[int, int]]) -> str:
        """As in "1..4, 7"."""
        spelt = self.values_of(index).spelt
        runs = [spelt(lo) if lo == hi else f"{spelt(lo)}..{spelt(hi)}" for lo, hi in intervals[:MOST_RUNS]]
        return ", ".join(runs + ["…"] * (len(intervals) > MOST_RUNS))

    def condition(self, index: int, lo: int, hi: int, negated: bool = False) -> str:
        """That a variable lies in lo..hi, or does not."""
        name, spelt, declared = self.name(index), self.values_of(index).spelt, self._model._variables[index]
        lo, hi = max(lo, declared.lo), min(hi, declared.hi)
        if lo == hi:
            return f"{name} {'≠' if negated else '='} {spelt(lo)}"
        if lo == declared.lo:
            return f"{name} {'>' if negated else '≤'} {spelt(hi)}"
        if hi == declared.hi:
            return f"{name} {'<' if negated else '≥'} {spelt(lo)}"
        return f"{name} {'not in' if negated else 'in'} {spelt(lo)}..{spelt(hi)}"

    def expression(self, expr: Expr) -> str:
        return describe(expr, name_of=lambda variable: self.name(variable.index))

    def pin(self, condition: Expr) -> str:
        """An expression, but with a name for the value if it only says that a variable has one, or has not."""
        negated = isinstance(condition, Not)
        match (inner := condition.args[0] if negated else condition).args:
            case (Variable(index=index), Const(lo=value)) if inner.params == ("==",):
                return f"{self.name(index)} {'≠' if negated else '='} {self.values_of(index).spelt(value)}"
        return self.expression(condition)

    def _part_names(self, name: str) -> list[str]:
        if name not in self._parts:
            (shape, elements), vocabulary = self.elements(name), self.vocabulary(name)
            self._parts[name] = [
                part
                for place, element in zip(np.ndindex(shape), elements, strict=True)
                for part in _parts(
                    cell_name(name, vocabulary.indices(place)) if place else name, element.form, vocabulary
                )
            ]
        return self._parts[name]


def runs_of(values: Sequence[int]) -> list[tuple[int, int]]:
    """The first few intervals of sorted values."""
    if values and values[-1] - values[0] + 1 == len(values):
        return [(values[0], values[-1])]
    groups = (list(group) for _, group in groupby(enumerate(values), lambda pair: pair[1] - pair[0]))
    return [(group[0][1], group[-1][1]) for group in islice(groups, MOST_RUNS + 1)]


def _parts(name: str, form: Form, vocabulary: Vocabulary) -> Iterator[str]:
    match form:
        case "int":
            yield name
        case ["optional"]:
            yield from (f"occurs({name})", f"deopt({name})")
        case ["set", possible]:
            yield from (f"{vocabulary.spelt(member)} in {name}" for member in possible)
        case ["list", items]:
            for number, item in enumerate(items, 1):
                yield from _parts(f"{name}.{number}", item, vocabulary)
        case ["record", fields]:
            for field, item in fields.items():
                yield from _parts(f"{name}.{field}", item, vocabulary)
