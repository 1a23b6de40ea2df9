"""Tasks that share a resource."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hybrid_async.kernel.constraints.cumulative import Overload, TimeTable
from hybrid_async.kernel.constraints.energy import EnergyCheck
from hybrid_async.kernel.constraints.no_overlap import DetectablePrecedences, EdgeFinding
from hybrid_async.lowering.term import lowers
from hybrid_async.lowering.terms.native import Native, amounts, non_negative, variables
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.constraints.cumulative import Cumulative
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Expr

if TYPE_CHECKING:
    from hybrid_async.lowering.network_plan import NetworkPlan

MOST_ENERGY_TASKS = 1000  # the check is quadratic


class Resource(Native):
    __slots__ = ()

    def add_propagators(self, plan: NetworkPlan) -> None:
        starts, durations, demands = split(self.args[:-1], 3)
        (capacity,) = amounts(plan, self.args[-1:])
        add_resource(
            plan, variables(plan, starts), amounts(plan, durations), amounts(plan, demands), capacity
        )

    def formula(self) -> tuple[Any, tuple[Any, ...]]:
        return Overload, (len(self.args) // 3,)

    def most_violation(self) -> int:
        _, durations, demands = split(self.args[:-1], 3)
        return sum(abs(duration.hi * demand.hi) for duration, demand in zip(durations, demands, strict=True))

    def side_condition(self) -> Expr:
        return non_negative(self.args[len(self.args) // 3 :])


def add_resource(
    plan: NetworkPlan, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    plan.add(TimeTable, starts, durations, demands, capacity)
    if not plan.strong:
        return
    # The largest tasks, as long as no two of them fit together, run one at a time.
    least = [plan.domains[demand].lo for demand in demands]
    large: list[int] = []
    for task in sorted(range(len(least)), key=lambda task: -least[task]):
        if large and least[large[-1]] + least[task] <= plan.domains[capacity].hi:
            break
        large.append(task)
    if len(large) > 2:
        tasks = [starts[task] for task in large], [durations[task] for task in large]
        plan.add(DetectablePrecedences, *tasks, True)
        plan.add(EdgeFinding, *tasks, True)
    if len(large) < len(starts) <= MOST_ENERGY_TASKS:
        horizon = max(plan.domains[start].hi for start in starts) - min(
            plan.domains[start].lo for start in starts
        )
        horizon += max(plan.domains[duration].hi for duration in durations)
        if horizon * sum(plan.domains[amount].hi for amount in [*demands, capacity]) < LIMIT:
            plan.add(EnergyCheck, starts, durations, demands, capacity)


lowers(Cumulative)(Resource.of)
