"""The user's variable behind an argument of a constraint, and the name of the constraint."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.batch import built_arguments
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Const, Expr, Variable
from hybrid_async.model.model import Model
from hybrid_async.model.words import INTRODUCED, Vocabulary, Words


class Subject(NamedTuple):
    """The argument is `expr + offset`. A reader shifts one so that it counts from 0."""

    expr: Expr
    offset: int
    name: str
    label: str
    group: str  # its first index, such as the job of a task
    vocabulary: Vocabulary

    @property
    def value_names(self) -> Mapping[int, str]:
        return self.vocabulary.values

    def in_conflict(self, point: Point) -> bool:
        return isinstance(self.expr, Variable) and point.in_conflict(self.expr)


class Subjects:
    def __init__(self, words: Words) -> None:
        self._words = words
        self._numbers: dict[tuple[str, Expr], int] = {}
        self._counts = Counter[str]()
        self._colors: dict[str, int] = {}

    def of(self, argument: Expr, noun: str) -> Subject:
        """One that is no variable of the user's is numbered, as in "task #3"."""
        expr, offset = unshifted(argument)
        if isinstance(expr, Variable) and not expr.name.startswith(INTRODUCED):
            name, (_, indices) = self._words.name(expr.index), self._words.place(expr.index)
            label, group = ",".join(indices) or name, indices[0] if indices else name
            return Subject(expr, offset, name, label, group, self._words.values_of(expr.index))
        if isinstance(expr, Const) or (noun, expr) not in self._numbers:
            self._counts[noun] += 1
            self._numbers[noun, expr] = self._counts[noun]
        label = f"#{self._numbers[noun, expr]}"
        return Subject(expr, offset, f"{noun} {label}", label, label, Vocabulary())

    def color(self, subject: Subject) -> int:
        return self._colors.setdefault(subject.group, 1 + len(self._colors))


def unshifted(expr: Expr) -> tuple[Expr, int]:
    offset = 0
    while type(expr) is Sum and len(arguments := built_arguments(expr)) <= 2:
        terms = list(zip(expr.params[0], arguments, strict=True))
        open_terms = [term for term in terms if not isinstance(term[1], Const)]
        if len(open_terms) != 1 or open_terms[0][0] != 1:
            break
        offset += sum(weight * each.lo for weight, each in terms if isinstance(each, Const))
        expr = open_terms[0][1]
    return expr, offset


def constraint_names(model: Model, places: Sequence[int], nouns: Sequence[str]) -> list[str]:
    """Those that share a name, as the constraints of one `forall` do, are numbered in order."""
    names = []
    for place, noun in zip(places, nouns, strict=True):
        label, origin, is_row = model._constraints.notes(place)
        is_unnamed = label is None or (origin and (is_row or label.endswith(f" at line {origin.line}")))
        names.append((origin and origin.name) or (noun if is_unnamed else str(label)))
    totals, seen = Counter(names), Counter[str]()
    for position, name in enumerate(names):
        seen[name] += 1
        names[position] = f"{name} #{seen[name]}" if totals[name] > 1 else name
    return names
