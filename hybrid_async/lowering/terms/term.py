"""Terms as objects, for the rules that are written in Python. Each is a view of one entry of a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from hybrid_async.lowering.rules import Rules
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Bounded

Values = NDArray[np.int64]

# (terms, node, args): an expression's term, or its term and where it is defined. A `Global` with no rule is
# replaced by its decomposition.
LOWERINGS = Rules()


class OutOfRange(Exception):
    """A value or an intermediate result could leave ±2^62."""


class Term(Bounded):
    """An always-defined expression with known bounds. Equal terms are one object. One within 0..1 is a condition.

    It stands for its number wherever compiled code takes one.
    """

    __slots__ = ("id", "height", "_table", "_args")
    increasing: ClassVar[bool] = False  # whether it never falls when an argument rises

    def __init__(
        self, table: Any, number: int, lo: int, hi: int, height: int, params: tuple[Any, ...]
    ) -> None:
        self.id, self.lo, self.hi, self.params = number, lo, hi, params
        self.height = height  # 0 for a leaf, and for a *cut*, which is lowered ahead of its users
        self._table = table
        self._args: tuple[Term, ...] | None = None

    @property
    def args(self) -> tuple[Term, ...]:  # type: ignore[override]
        if self._args is None:
            self._args = self._table.arguments_of(self.id)
        return self._args

    def __int__(self) -> int:
        return self.id

    def vector(self, args: Sequence[Values]) -> Values:
        """Its values at many points, given just a number for a constant. One that overrides this may be tabulated."""
        raise NotImplementedError


class Constant(Term):
    __slots__ = ()


class Leaf(Term):
    """One of the model's variables. Parameters: its index and its domain."""

    __slots__ = ()


class Linear(Term):
    """Parameters: the weights, and a constant. No argument is a sum, a negation or a constant."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        return sum(weight * arg for weight, arg in zip(self.params[0], args, strict=True)) + self.params[1]  # type: ignore[no-any-return]


class AtMostZero(Term):
    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        return (args[0] <= 0).astype(np.int64)


class IsZero(Term):
    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        return np.asarray(args[0] == 0, np.int64)


class Negation(Term):
    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        return 1 - args[0]


class Disjunction(Term):
    """A conjunction is the negation of a disjunction of negations."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        return np.max(args, axis=0)  # type: ignore[no-any-return]


PRIMITIVES = Constant, Leaf, Linear, AtMostZero, IsZero, Negation, Disjunction  # as `table.pxd` numbers them


def values_of(term: Term) -> Domain:
    """A set that holds every value of the term."""
    return term.params[1] if type(term) is Leaf else Domain([(term.lo, term.hi)])
