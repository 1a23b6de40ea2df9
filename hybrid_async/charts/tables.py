"""The output variables, with the model's own indices and values. A cell is read only when it is asked for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from hybrid_async.charts.parts import MOST_PIECES, Chart, Lane, Piece
from hybrid_async.model.drawing import Cell, Point
from hybrid_async.model.expression import Variable
from hybrid_async.model.flat import cell_name
from hybrid_async.model.forms import COMPUTED, composed
from hybrid_async.model.model import Model
from hybrid_async.model.words import Element, Words

MOST_COLOURS = 8  # a variable with more values than this, and no names for them, stays plain


class Table(Chart):
    """An array, or with the shape `()` a single value."""

    kind = "grid"

    def __init__(self, model: Model, words: Words, name: str) -> None:
        self._model, self.title, self._vocabulary = model, name, words.vocabulary(name)
        self._declared = model._declarations[name]
        self._elements: list[Element] | None
        self.shape, self._elements = (
            words.elements(name) if name in model._forms else (self._declared.shape, None)
        )
        self.size = math.prod(self.shape)
        self.is_symbolic = bool(self._vocabulary.values)

    @property
    def columns(self) -> Sequence[str]:  # type: ignore[override]
        if len(self.shape) < 2:
            return ()
        return [
            self._vocabulary.label(len(self.shape) - 1, each)
            for each in range(min(self.shape[-1], MOST_PIECES))
        ]

    @property
    def n_variables(self) -> int:
        """A set or an optional value takes several."""
        return len(self._declared.indices)

    def variable(self, number: int) -> Variable:
        variable: Variable = self._model._variables[self._declared.start + number]
        return variable

    def indices(self, place: int) -> list[str]:
        """Of the cell at a place in row order."""
        return self._vocabulary.indices(np.unravel_index(place, self.shape)) if self.shape else []

    def name(self, place: int) -> str:
        return cell_name(self.title, self.indices(place)) if self.shape else self.title

    def cell(self, place: int, point: Point) -> Cell:
        if self._elements is None:
            variable = self.variable(place)
            cell, value = point.cell(variable), point[variable]
            if value is None or not (self.is_symbolic and cell.text):
                return cell
            return cell._replace(text=self._vocabulary.spelt(value), color=1 + (value - 1) % MOST_COLOURS)
        form, indices = self._elements[place]
        values = [point._values[index] for index in indices]
        if None in values:
            return Cell("·", faint=True)
        whole = composed(form, iter(values))  # type: ignore[arg-type]
        color = 1 + (whole - 1) % MOST_COLOURS if self.is_symbolic and isinstance(whole, int) else 0
        return Cell(self._vocabulary.spelt(whole), color, any(index in point._conflicts for index in indices))

    def texts(self, solution: Any, most: int) -> list[str]:
        """Of a solution's first cells."""
        point = Point(self._model, solution._point)
        return [self.cell(place, point).text for place in range(min(most, self.size))]

    def widest(self, place: int) -> list[str]:
        """Some of the longest texts that a cell can have."""
        if self._elements is not None:
            return []
        variable = self.variable(place)
        return [
            self._vocabulary.spelt(each)
            for each in (variable.lo, variable.hi, *islice(self._vocabulary.values, 50))
        ]

    def piece(self, place: int, point: Point) -> Piece | None:
        cell = self.cell(place, point)
        if cell.faint or not cell.text:
            return None
        first = self._declared.start + place
        indices = range(first, first + 1) if self._elements is None else self._elements[place].indices
        held = tuple((self._model._variables[index], point._values[index] or 0) for index in indices)
        color, names = cell.color, self._vocabulary.values if self._elements is None else None
        if names == {} and held[0][0].hi - held[0][0].lo < MOST_COLOURS:
            color = held[0][1] and 1 + (held[0][1] - 1) % MOST_COLOURS
        column = place % self.shape[-1] if len(self.shape) > 1 else 0
        return Piece(
            self.name(place), cell.text, cell.text, held, color, column, 0, 1, 1, cell.conflict, names
        )

    def lanes(self, point: Point) -> list[Lane]:
        width, end = self.shape[-1] if len(self.shape) > 1 else 1, min(self.size, MOST_PIECES)
        lanes = []
        for start in range(0, end, width):
            indices = self.indices(start)
            pieces = [self.piece(place, point) for place in range(start, min(start + width, end))]
            lanes.append(
                Lane(",".join(indices[:-1] or indices) or self.title, [each for each in pieces if each])
            )
        return lanes


def tables(model: Model, words: Words) -> list[Table]:
    names = (name for name in model._declarations.outputs() if model._forms.get(name) != COMPUTED)
    return [table for name in names if (table := Table(model, words, name)).size]


class Singles(Chart):
    """The variables that are in no array, a row each."""

    kind, title = "grid", "single variables"

    def __init__(self, singles: Sequence[Table]) -> None:
        self._singles = singles[:MOST_PIECES]

    def lanes(self, point: Point) -> list[Lane]:
        return [lane for table in self._singles for lane in table.lanes(point)]
