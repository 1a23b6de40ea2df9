"""Tasks on machines and resources, boxes, and items in bins."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import LOWERINGS
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.constraints.bin_packing import BinPacking
from hybrid_async.model.constraints.cumulative import Cumulative
from hybrid_async.model.constraints.no_overlap import NoOverlap
from hybrid_async.model.constraints.no_overlap_boxes import NoOverlapBoxes


class Disjunctive(Whole):
    __slots__ = ()

    def most_violation(self) -> int:
        durations = split(self.args, 2)[1]
        return len(durations) * sum(abs(duration.hi) for duration in durations)


class Resource(Whole):
    __slots__ = ()

    def most_violation(self) -> int:
        _, durations, demands = split(self.args[:-1], 3)
        return sum(abs(duration.hi * demand.hi) for duration, demand in zip(durations, demands, strict=True))


class Boxes(Whole):
    __slots__ = ()

    def most_violation(self) -> int:
        return int(self.params[0].params[0]) * sum(abs(size.hi) for size in split(self.args, 2)[1])


class Packed(Whole):
    __slots__ = ()

    def most_violation(self) -> int:
        sizes: tuple[int, ...] = self.params[0].params[0]
        return sum(sizes) + sum(max(limit.hi, -limit.lo) for limit in self.args[len(sizes) :])


def exclusive_tasks(least_demands: Sequence[int], capacity: int) -> list[int]:
    """The places of the largest tasks, as long as no two of them fit together. They run one at a time."""
    large: list[int] = []
    for task in sorted(range(len(least_demands)), key=lambda task: -least_demands[task]):
        if large and least_demands[large[-1]] + least_demands[task] <= capacity:
            break
        large.append(task)
    return large


LOWERINGS.update(
    {NoOverlap: Disjunctive.of, Cumulative: Resource.of, NoOverlapBoxes: Boxes.of, BinPacking: Packed.of}
)
