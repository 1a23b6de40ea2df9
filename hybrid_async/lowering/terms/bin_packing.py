"""Items in bins."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hybrid_async.kernel.constraints.bin_packing import Misfit, Packing
from hybrid_async.kernel.constraints.linear import LinearAtMost, LinearEqual
from hybrid_async.lowering.relaxation import Row
from hybrid_async.lowering.term import lowers
from hybrid_async.lowering.terms.native import Native, amounts, variables
from hybrid_async.model.constraints.bin_packing import BinPacking
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import all_of

if TYPE_CHECKING:
    from hybrid_async.lowering.network_plan import NetworkPlan


class Packed(Native):
    __slots__ = ()

    def add_propagators(self, plan: NetworkPlan) -> None:
        sizes, relation = self.params[0].params
        bins, limits = variables(plan, self.args[: len(sizes)]), amounts(plan, self.args[len(sizes) :])
        loads = limits if relation == "==" else [_load_within(plan, limit, sum(sizes)) for limit in limits]
        plan.add(Packing, bins, sizes, loads)
        plan.add(LinearEqual, loads, [1] * len(loads), -sum(sizes), plan.constant(1), 1)
        plan.rows.append(Row(loads, [1] * len(loads), -sum(sizes), True))

    def formula(self) -> tuple[Any, tuple[Any, ...]]:
        sizes, relation = self.params[0].params
        return Misfit, (sizes, len(self.args) - len(sizes), relation == "==")

    def most_violation(self) -> int:
        sizes: tuple[int, ...] = self.params[0].params[0]
        return sum(sizes) + sum(max(limit.hi, -limit.lo) for limit in self.args[len(sizes) :])

    def side_condition(self) -> Expr:
        n_items = len(self.params[0].params[0])
        return all_of(place.is_in(range(len(self.args) - n_items)) for place in self.args[:n_items])


def _load_within(plan: NetworkPlan, capacity: int, most: int) -> int:
    load = plan.new_var(Domain([(0, max(0, min(most, plan.domains[capacity].hi)))]))
    plan.add(LinearAtMost, [load, capacity], [1, -1], 0, plan.constant(1), 1)
    plan.rows.append(Row([load, capacity], [1, -1], 0, False))
    return load


lowers(BinPacking)(Packed.of)
