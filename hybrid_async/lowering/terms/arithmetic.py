"""Products, quotients, remainders, powers and magnitudes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybrid_async.kernel.constraints.arithmetic import Arithmetic, ArithmeticValue, Operation, bounds
from hybrid_async.kernel.local.graph import Shape
from hybrid_async.lowering.term import Term, Values, lowers
from hybrid_async.lowering.terms.leaves import values_of
from hybrid_async.lowering.terms.linear import Linear, at_most_zero, is_zero, linear
from hybrid_async.lowering.terms.logic import conjunction, negation
from hybrid_async.model.arithmetic import Abs, Power, Product, Quotient, Remainder
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan
    from hybrid_async.lowering.normalise import Terms


class Binary(Term):
    """Parameter: an `Operation`. A zero divisor or a negative exponent gives 0."""

    __slots__ = ()

    def define(self, plan: NetworkPlan, result: int) -> None:
        if plan.strong and (difference := self._distance(64)) is not None:
            difference.post_difference(plan, result, absolute=True)
        else:
            plan.add(Arithmetic, self.params[0], plan.var(self.args[0]), plan.var(self.args[1]), result)

    def table_limit(self, n_variables: int) -> int:
        if self._distance(64) is not None:
            return 0
        # Between two long intervals, a distance's table costs far more than it prunes beyond the bounds.
        difference = self._distance(LIMIT)
        if difference is not None and all(len(values_of(arg).intervals) == 1 for arg in difference.args):
            return 0
        return super().table_limit(n_variables)

    def _distance(self, span: int) -> Linear | None:
        """The difference, if this is the magnitude of one between variables that span at most that."""
        inner = self.args[0]
        if (
            self.params[0] == Operation.MAGNITUDE
            and isinstance(inner, Linear)
            and inner.is_short_difference(span)
        ):
            return inner
        return None

    def node(self, plan: GraphPlan) -> int:
        if self.params[0] == Operation.MAGNITUDE:
            return plan.weighted(Shape.ABSOLUTE, [(self.args[0], 1)], 0, self.lo, self.hi)
        return plan.formula(
            ArithmeticValue, self.params, [plan.node(arg) for arg in self.args], self.lo, self.hi
        )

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


def _binary(terms: Terms, operation: int, a: Term, b: Term) -> Term:
    lo, hi = bounds(operation, (a.lo, a.hi), (b.lo, b.hi))
    return terms.make(Binary, [a, b], operation, lo=lo, hi=hi)


def _largest(term: Term) -> int:
    return max(term.hi, -term.lo)


@lowers(Product)
def _product(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    a, b = sorted(args, key=lambda term: (term.lo == term.hi, term.id))
    if b.lo == b.hi:
        return linear(terms, [(a, b.lo)], 0)
    if a.is_boolean and b.is_boolean:
        return conjunction(terms, args)
    terms.check_range(0, _largest(a) * _largest(b))
    return (
        _binary(terms, Operation.POWER, a, terms.constant(2))
        if a is b
        else _binary(terms, Operation.PRODUCT, a, b)
    )


@lowers(Quotient, Remainder)
def _division(terms: Terms, node: Expr, args: Sequence[Term]) -> tuple[Term, Term]:
    name = ("FLOORED_" if node.params[0] else "") + node.kind.upper()
    return _binary(terms, Operation[name], *args), negation(terms, is_zero(terms, [(args[1], 1)], 0))


@lowers(Power)
def _power(terms: Terms, node: Expr, args: Sequence[Term]) -> tuple[Term, Term]:
    base, exponent = args
    terms.check_range(0, _largest(base) ** min(max(exponent.hi, 0), 64))
    return _binary(terms, Operation.POWER, base, exponent), at_most_zero(terms, [(exponent, -1)], 0)


@lowers(Abs)
def _abs(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    (term,) = args
    if term.lo >= 0 or term.hi <= 0:
        return linear(terms, [(term, 1 if term.lo >= 0 else -1)], 0)
    return _binary(terms, Operation.MAGNITUDE, term, terms.false)
