"""knapsack(x, w, p, c, z): Σ w[i] * x[i] <= c and Σ p[i] * x[i] == z."""

from collections.abc import Iterable

from hybrid_async.model.arithmetic import total
from hybrid_async.model.constraints.arguments import as_values
from hybrid_async.model.expression import Expr, Operand, as_expr
from hybrid_async.model.inputs import paired
from hybrid_async.model.logic import all_of


def knapsack(
    amounts: object, weights: Iterable[int], profits: Iterable[int], capacity: Operand, profit: Operand
) -> Expr:
    """The amounts weigh at most `capacity` in all, and earn exactly `profit`."""
    args, costs, gains = paired("knapsack", amounts=amounts, weights=weights, profits=profits)
    return all_of(
        total(args, as_values(costs, "a weight")) <= as_expr(capacity),
        total(args, as_values(gains, "a profit")) == as_expr(profit),
    )
