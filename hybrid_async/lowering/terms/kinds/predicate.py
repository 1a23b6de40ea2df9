"""Python predicates: a table where the domains are small, else calls from the kernel."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from hybrid_async.errors import user_code_error
from hybrid_async.lowering.terms.kinds.tables import in_table
from hybrid_async.lowering.terms.term import LOWERINGS, Term, Values, values_of
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints import predicate
from hybrid_async.model.expression import Expr

MOST_TABULATED = 20_000


class Called(Term):
    """Parameter: the user's function, as the kernel calls it."""

    __slots__ = ()


def _guarded(function: Callable[..., object], errors: list[BaseException]) -> Callable[[list[int]], bool]:
    """The kernel cannot take an exception, so it is kept for the worker, which then commits nothing."""

    def call(values: list[int]) -> bool:
        try:
            return not errors and _holds(function, values)
        except BaseException as error:
            errors.append(error)
            return False

    return call


def _holds(function: Callable[..., object], values: Sequence[int]) -> bool:
    try:
        return bool(function(*values))
    except Exception as error:
        raise user_code_error(error, f"a predicate, given {tuple(values)},") from error


@LOWERINGS.of(predicate.Predicate)
def _predicate(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    (function,) = node.params
    domains = tuple(values_of(arg) for arg in args)
    if any(arg.args for arg in args) or math.prod(domain.size for domain in domains) > MOST_TABULATED:
        return terms.make(Called, args, _guarded(function, terms.common.errors), key=id(function))

    def accepted() -> Values:
        rows = [row for row in product(*domains) if _holds(function, row)]
        return np.array(rows, np.int64).reshape(len(rows), len(args))

    return in_table(terms, args, terms.common.once((id(function), domains), accepted))
