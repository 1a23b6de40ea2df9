"""What a model is made of, besides its expressions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hybrid_async.model.expression import Expr


class Origin(NamedTuple):
    """Where a constraint was written. The rows that a reader makes of one constraint share it."""

    name: str | None
    file: str | None
    line: int | None


class Constraint(NamedTuple):
    condition: Expr
    label: str | None
    weight: int | None  # None for a hard constraint
    origin: Origin | None = None

    @property
    def name(self) -> str:
        return repr(self.condition) if self.label is None else self.label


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


class SearchPhase(NamedTuple):
    """A file's search annotation, which the `annotated` strategy follows. The rules have FlatZinc's names."""

    variables: Sequence[int]
    variable_rule: str
    value_rule: str


class AssumedBounds(NamedTuple):
    """Ends of a domain that the reader chose. An end that the file implies is None."""

    lo: int | None
    hi: int | None
