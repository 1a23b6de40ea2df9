"""What a model is made of, besides its expressions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hybrid_async.model.batch import Batch
from hybrid_async.model.expression import Expr
from hybrid_async.model.origins import Origin as Origin


class Constraint(NamedTuple):
    condition: Expr
    label: str | None
    weight: int | None  # None for a hard constraint
    origin: Origin | None = None
    is_row: bool = False  # a reader's rows that share an origin are one constraint to the user

    @property
    def name(self) -> str:
        return repr(self.condition) if self.label is None else self.label


class Block(NamedTuple):
    """A constraint for each cell of a batch, in row order."""

    conditions: Batch
    name: str | None
    first: int | None  # the number in the first one's label, if the labels are numbered
    weight: int | None
    origin: Origin | None

    def label(self, cell: int) -> str | None:
        return self.name if self.name is None or self.first is None else f"{self.name}[{self.first + cell}]"

    def constraint(self, cell: int) -> Constraint:
        return Constraint(self.conditions.cells().flat[cell], self.label(cell), self.weight, self.origin)


class Declaration(NamedTuple):
    """A named variable (shape `()`) or array, whose variables are consecutive from index `start`."""

    start: int
    shape: tuple[int, ...]
    output: bool  # solutions show the output variables

    @property
    def indices(self) -> range:
        return range(self.start, self.start + math.prod(self.shape))


class Objective(NamedTuple):
    source: Expr | int  # or a node of the model's flat form
    maximize: bool
    scale: int = 1  # the user's value is that of `source` divided by this


class SearchPhase(NamedTuple):
    """A file's search annotation, which the `annotated` strategy follows. The rules have FlatZinc's names."""

    variables: Sequence[int]
    variable_rule: str
    value_rule: str


class AssumedBounds(NamedTuple):
    """Ends of a domain that the reader chose. An end that the file implies is None."""

    lo: int | None
    hi: int | None
