"""Minima and maxima."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybrid_async.kernel.constraints.extremum import ExtremeValue, Extremum
from hybrid_async.lowering.relaxation import Row
from hybrid_async.lowering.term import Term, Values, lowers
from hybrid_async.lowering.terms.logic import conjunction, disjunction
from hybrid_async.model.arithmetic import Maximum, Minimum
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.graph_plan import GraphPlan
    from hybrid_async.lowering.network_plan import NetworkPlan
    from hybrid_async.lowering.normalise import Terms


class Extreme(Term):
    """Parameter: 1 for the maximum, -1 for the minimum."""

    __slots__ = ()
    increasing = True

    def define(self, plan: NetworkPlan, result: int) -> None:
        (variables, offsets), sign = plan.views(self.args), self.params[0]
        plan.add(Extremum, variables, offsets, result, sign)
        plan.rows += [
            Row([var, result], [sign, -sign], sign * offset, False)
            for var, offset in zip(variables, offsets, strict=True)
        ]

    def node(self, plan: GraphPlan) -> int:
        return plan.formula(
            ExtremeValue, self.params, [plan.node(arg) for arg in self.args], self.lo, self.hi
        )

    def vector(self, args: Sequence[Values]) -> Values:
        return np.max(args, axis=0) if self.params[0] > 0 else np.min(args, axis=0)  # type: ignore[no-any-return]

    def table_limit(self, n_variables: int) -> int:
        return super().table_limit(n_variables) >> 6


def extreme(terms: Terms, items: Sequence[Term], sign: int) -> Term:
    if all(item.is_boolean for item in items):
        return disjunction(terms, items) if sign > 0 else conjunction(terms, items)
    pick = max if sign > 0 else min
    lo, hi = pick(item.lo for item in items), pick(item.hi for item in items)
    args = [item for item in dict.fromkeys(items) if item.lo <= hi and item.hi >= lo]
    return args[0] if len(args) == 1 else terms.make(Extreme, args, sign, lo=lo, hi=hi)


@lowers(Minimum, Maximum)
def _extremum(terms: Terms, node: Expr, args: Sequence[Term]) -> Term:
    return extreme(terms, args, 1 if isinstance(node, Maximum) else -1)
