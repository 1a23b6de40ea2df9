"""Products, quotients, remainders, powers, magnitudes, minima and maxima."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from hybrid_async.kernel.constraints.arithmetic import Operation, bounds
from hybrid_async.lowering.terms.term import LOWERINGS, Term, Values
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.arithmetic import Abs, Maximum, Minimum, Power, Product, Quotient, Remainder, Sum
from hybrid_async.model.expression import Const, Expr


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


@LOWERINGS.of(Const, Sum)
def _past_the_limit(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    """Only one with a number that the nodes cannot hold comes here."""
    if isinstance(node, Const):
        return terms.constant(node.lo)
    return terms.linear(zip(args, node.params[0], strict=True), 0)


def _binary(terms: Terms, operation: int, a: Term, b: Term) -> Term:
    lo, hi = bounds(operation, (a.lo, a.hi), (b.lo, b.hi))
    return terms.make(Binary, [a, b], operation, lo=lo, hi=hi)


def _largest(term: Term) -> int:
    return max(term.hi, -term.lo)


@LOWERINGS.of(Product)
def _product(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    a, b = sorted(args, key=lambda term: (term.lo == term.hi, term.id))
    if b.lo == b.hi:
        return terms.linear([(a, b.lo)], 0)
    if a.is_boolean and b.is_boolean:
        return terms.conjunction(args)
    terms.check_range(0, _largest(a) * _largest(b))
    return (
        _binary(terms, Operation.POWER, a, terms.constant(2))
        if a is b
        else _binary(terms, Operation.PRODUCT, a, b)
    )


@LOWERINGS.of(Quotient, Remainder)
def _division(terms: Terms, node: Expr, args: Sequence[Term]) -> tuple[Term, Term]:
    name = ("FLOORED_" if node.params[0] else "") + node.kind.upper()
    return _binary(terms, Operation[name], *args), terms.negation(terms.equal(args[1], terms.false))


@LOWERINGS.of(Power)
def _power(terms: Terms, node: Expr, args: Sequence[Term]) -> tuple[Term, Term]:
    base, exponent = args
    terms.check_range(0, _largest(base) ** min(max(exponent.hi, 0), 64))
    return _binary(terms, Operation.POWER, base, exponent), terms.at_most(terms.false, exponent)


@LOWERINGS.of(Abs)
def _abs(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    (term,) = args
    if term.lo >= 0 or term.hi <= 0:
        return terms.linear([(term, 1 if term.lo >= 0 else -1)], 0)
    return _binary(terms, Operation.MAGNITUDE, term, terms.false)


def extreme(terms: Terms, items: Sequence[Term], sign: int) -> Term:
    if all(item.is_boolean for item in items):
        return terms.disjunction(items) if sign > 0 else terms.conjunction(items)
    pick = max if sign > 0 else min
    lo, hi = pick(item.lo for item in items), pick(item.hi for item in items)
    args = [item for item in dict.fromkeys(items) if item.lo <= hi and item.hi >= lo]
    return args[0] if len(args) == 1 else terms.make(Extreme, args, sign, lo=lo, hi=hi)


@LOWERINGS.of(Minimum, Maximum)
def _extremum(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return extreme(terms, args, 1 if isinstance(node, Maximum) else -1)
