"""The terms that `functions.py` makes, as the rules that are written in Python see them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from hybrid_async.kernel.constraints.arithmetic import Operation
from hybrid_async.lowering.terms.term import Term, Values
from hybrid_async.model.domain import Domain


class Binary(Term):
    """Parameter: an `Operation`. A zero divisor or a negative exponent gives 0."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        (operation,), (a, b) = self.params, args
        if operation == Operation.PRODUCT:
            return a * b
        if operation == Operation.MAGNITUDE:
            return np.abs(a)
        if operation == Operation.POWER:
            return np.where(b < 0, 0, a ** np.maximum(b, 0))
        divisor = np.where(b == 0, 1, b)
        floored = operation in (Operation.FLOORED_QUOTIENT, Operation.FLOORED_REMAINDER)
        rest = a % divisor if floored else np.fmod(a, divisor)
        remainder = operation in (Operation.REMAINDER, Operation.FLOORED_REMAINDER)
        return np.where(b == 0, 0, rest if remainder else (a - rest) // divisor)


class Extreme(Term):
    """Parameter: 1 for the maximum, -1 for the minimum."""

    __slots__ = ()
    increasing = True

    def vector(self, args: Sequence[Values]) -> Values:
        return reduce(np.maximum if self.params[0] > 0 else np.minimum, args)


class InSet(Term):
    """Parameter: a `Domain`."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        ends = [end for lo, hi in self.params[0].intervals for end in (lo, hi + 1)]
        return np.searchsorted(ends, args[0], "right") % 2

    def allowed(self, holds: bool) -> Domain:
        """The argument's values where this is `holds`."""
        domain: Domain = self.params[0]
        return domain if holds else domain.complement(self.args[0].lo, self.args[0].hi)


class Pick(Term):
    """Arguments: the index, which is clamped into range, then the cells."""

    __slots__ = ()

    def vector(self, args: Sequence[Values]) -> Values:
        index, *cells = args
        places = np.minimum(np.maximum(index, 0), len(cells) - 1)
        if self.is_lookup():
            return np.array(cells, np.int64)[places]
        return np.stack(np.broadcast_arrays(*args)[1:])[places, np.arange(len(index))]

    def is_lookup(self) -> bool:
        return all(cell.lo == cell.hi for cell in self.args[1:])
