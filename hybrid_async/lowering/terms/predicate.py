"""Python predicates: a table where the domains are small, else calls from the kernel."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from hybrid_async.errors import user_code_error
from hybrid_async.kernel.constraints.predicate import Predicate, PredicateValue
from hybrid_async.lowering.term import Term, Values, lowers
from hybrid_async.lowering.terms.leaves import values_of
from hybrid_async.lowering.terms.table import in_table
from hybrid_async.model.constraints import predicate
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan
    from hybrid_async.lowering.normalise import Terms

MOST_TABULATED = 20_000


class Called(Term):
    """Parameter: the user's function."""

    __slots__ = ()

    def define(self, plan: NetworkPlan, result: int) -> None:
        plan.add(Predicate, [plan.var(arg) for arg in self.args], guarded(self.params[0], plan.terms), result)

    def node(self, plan: GraphPlan) -> int:
        return plan.formula(
            PredicateValue,
            (guarded(self.params[0], plan.terms),),
            [plan.node(arg) for arg in self.args],
            0,
            1,
        )


def guarded(function: Callable[..., object], terms: Terms) -> Callable[[list[int]], bool]:
    """The kernel cannot take an exception, so it is kept for the worker, which then commits nothing."""

    def call(values: list[int]) -> bool:
        try:
            return not terms.errors and _holds(function, values)
        except BaseException as error:
            terms.errors.append(error)
            return False

    return call


def _holds(function: Callable[..., object], values: Sequence[int]) -> bool:
    try:
        return bool(function(*values))
    except Exception as error:
        raise user_code_error(error, f"a predicate, given {tuple(values)},") from error


@lowers(predicate.Predicate)
def _predicate(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    (function,) = node.params
    domains = tuple(values_of(arg) for arg in args)
    if any(arg.args for arg in args) or math.prod(domain.size for domain in domains) > MOST_TABULATED:
        return terms.make(Called, args, function, key=id(function))

    def accepted() -> Values:
        rows = [row for row in product(*domains) if _holds(function, row)]
        return np.array(rows, np.int64).reshape(len(rows), len(args))

    return in_table(terms, args, terms.shared((id(function), domains), accepted))
