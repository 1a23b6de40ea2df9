"""Machines, resources, boxes and bins."""

from __future__ import annotations

from collections.abc import Iterable

from hybrid_async.kernel.constraints.bin_packing import Packing
from hybrid_async.kernel.constraints.cumulative import TimeTable
from hybrid_async.kernel.constraints.energy import EnergyCheck
from hybrid_async.kernel.constraints.no_overlap import DetectablePrecedences, EdgeFinding
from hybrid_async.kernel.constraints.no_overlap_boxes import BoxesApart
from hybrid_async.lowering.network.encoder import GLOBALS, Encoder
from hybrid_async.lowering.network.plan import NetworkPlan, Recipe
from hybrid_async.lowering.terms.kinds.packing import Boxes, Disjunctive, Packed, Resource, exclusive_tasks
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.domain import LIMIT

MOST_ENERGY_TASKS = 1000  # the check is quadratic


def _amounts(encoder: Encoder, terms: Iterable[Term]) -> list[int]:
    """Their variables, which are kept from being negative."""
    found = encoder.vars(terms)
    for var in found:
        encoder.plan.confine(var, 0, LIMIT)
    return found


@GLOBALS.of(Disjunctive)
def _no_overlap(encoder: Encoder, term: Whole) -> None:
    starts, durations = split(term.args, 2)
    tasks = encoder.vars(starts), _amounts(encoder, durations), term.params[0].params[0]
    encoder.plan.add(DetectablePrecedences, *tasks)
    if encoder.plan.strong and len(starts) > 2:
        encoder.plan.add(EdgeFinding, *tasks)


@GLOBALS.of(Resource)
def _cumulative(encoder: Encoder, term: Whole) -> None:
    starts, durations, demands = split(term.args[:-1], 3)
    (capacity,) = _amounts(encoder, term.args[-1:])
    tasks = encoder.vars(starts), _amounts(encoder, durations), _amounts(encoder, demands)
    _add_resource(encoder.plan, *tasks, capacity)


def _add_resource(
    plan: NetworkPlan, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    plan.add(TimeTable, starts, durations, demands, capacity)
    if not plan.strong:
        return
    large = exclusive_tasks([plan.domain(demand).lo for demand in demands], plan.domain(capacity).hi)
    if len(large) > 2:
        tasks = [starts[task] for task in large], [durations[task] for task in large]
        plan.add(DetectablePrecedences, *tasks, True)
        plan.add(EdgeFinding, *tasks, True)
    if len(large) < len(starts) <= MOST_ENERGY_TASKS:
        horizon = max(plan.domain(start).hi for start in starts) - min(
            plan.domain(start).lo for start in starts
        )
        horizon += max(plan.domain(duration).hi for duration in durations)
        if horizon * sum(plan.domain(amount).hi for amount in [*demands, capacity]) < LIMIT:
            plan.add(EnergyCheck, starts, durations, demands, capacity)


@GLOBALS.of(Boxes)
def _boxes(encoder: Encoder, term: Whole) -> None:
    plan, (n_boxes, zero_ignored) = encoder.plan, term.params[0].params
    corners, sides = split(term.args, 2)
    origins, sizes = encoder.vars(corners), _amounts(encoder, sides)
    plan.add(BoxesApart, origins, sizes, len(origins) // n_boxes, zero_ignored)
    if not plan.strong or len(origins) != 2 * n_boxes or n_boxes < 3:
        return
    # Implied: the rectangles that a line crosses fit side by side along it.
    for along, across in ((0, 1), (1, 0)):
        sideways = zip(origins[across::2], sizes[across::2], strict=True)
        end = max(plan.domain(origin).hi + plan.domain(size).hi for origin, size in sideways)
        width = end - min(plan.domain(origin).lo for origin in origins[across::2])
        _add_resource(plan, origins[along::2], sizes[along::2], sizes[across::2], plan.constant(width))


@GLOBALS.of(Packed)
def _bins(encoder: Encoder, term: Whole) -> None:
    plan, (sizes, relation) = encoder.plan, term.params[0].params
    bins, limits = encoder.vars(term.args[: len(sizes)]), _amounts(encoder, term.args[len(sizes) :])
    loads = limits if relation == "==" else [_load_within(plan, limit, sum(sizes)) for limit in limits]
    plan.add(Packing, bins, sizes, loads)
    plan.add_linear(Recipe.EQUATION, [(load, 1) for load in loads], -sum(sizes))


def _load_within(plan: NetworkPlan, capacity: int, most: int) -> int:
    load: int = plan.new_var(0, max(0, min(most, plan.domain(capacity).hi)))
    plan.add_linear(Recipe.AT_MOST, [(load, 1), (capacity, -1)], 0)
    return load
