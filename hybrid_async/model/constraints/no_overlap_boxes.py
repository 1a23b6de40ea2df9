"""no_overlap_boxes(o, s): no size is negative, and any two boxes lie apart along some axis."""

from collections.abc import Sequence
from itertools import combinations, compress
from typing import TypeVar

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.arguments import as_matrix, as_presences, joined, split
from hybrid_async.model.expression import Bounded, Condition, Expr, Global
from hybrid_async.model.inputs import as_flag
from hybrid_async.model.logic import all_of, any_of

T = TypeVar("T")


class NoOverlapBoxes(Global, Condition, kind="no_overlap_boxes"):
    """Arguments: origins, then sizes, a row a box. Parameters: boxes; whether empty ones are ignored."""

    __slots__ = ()

    def parts(self, args: Sequence[T]) -> tuple[list[Sequence[T]], list[Sequence[T]]]:
        origins, sizes = split(args, 2)
        return split(origins, self.params[0]), split(sizes, self.params[0])

    def evaluate(self, values: Sequence[int]) -> int:
        origins, sizes = self.parts(values)
        if any(side < 0 for size in sizes for side in size):
            return 0
        boxes = [
            [(start, start + side) for start, side in zip(origin, size, strict=True)]
            for origin, size in zip(origins, sizes, strict=True)
            if all(size) or not self.params[1]
        ]
        return int(
            not any(
                all(a[0] < b[1] and b[0] < a[1] for a, b in zip(one, other, strict=True))
                for one, other in combinations(boxes, 2)
            )
        )

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        return pairwise_apart(*self.parts(args), self.params[1])


class OptionalBoxes(Global, Condition, kind="optional_boxes"):
    """As `NoOverlapBoxes`, with a last argument for each box: whether it is present."""

    __slots__ = ()

    def parts(self, args: Sequence[T]) -> tuple[list[Sequence[T]], list[Sequence[T]], Sequence[T]]:
        end = len(args) - self.params[0]
        return *NoOverlapBoxes((), *self.params).parts(args[:end]), args[end:]

    def evaluate(self, values: Sequence[int]) -> int:
        origins, sizes, present = self.parts(values)
        rows = [*compress(origins, present), *compress(sizes, present)]
        return NoOverlapBoxes((), sum(present), self.params[1]).evaluate(joined(rows))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        origins, sizes, present = self.parts(args)
        sides = [side * flag for size, flag in zip(sizes, present, strict=True) for side in size]
        apart = NoOverlapBoxes((*joined(origins), *sides), self.params[0], True)
        return apart if self.params[1] else apart & empty_ones_apart(origins, sizes, present)


def empty_ones_apart(
    origins: Sequence[Sequence[Bounded]], sizes: Sequence[Sequence[Bounded]], present: Sequence[Bounded]
) -> Expr:
    """The pairs of present boxes that ignoring the empty ones would miss."""
    may_be_empty = [any(side.lo <= 0 for side in size) for size in sizes]
    return all_of(
        any_of(
            ~present[i], ~present[j], pairwise_apart([origins[i], origins[j]], [sizes[i], sizes[j]], False)
        )
        for i, j in combinations(range(len(origins)), 2)
        if may_be_empty[i] or may_be_empty[j]
    )


def pairwise_apart(
    origins: Sequence[Sequence[Bounded]], sizes: Sequence[Sequence[Bounded]], zero_ignored: bool
) -> Expr:
    ends = [[o + s for o, s in zip(*box, strict=True)] for box in zip(origins, sizes, strict=True)]
    empty = [[side == 0 for side in size if zero_ignored and side.lo <= 0] for size in sizes]

    def before(i: int, j: int) -> list[Expr]:
        return [end <= origin for end, origin in zip(ends[i], origins[j], strict=True)]

    return all_of(
        (side >= 0 for side in joined(sizes) if side.lo < 0),
        (
            any_of(before(i, j), before(j, i), empty[i], empty[j])
            for i, j in combinations(range(len(ends)), 2)
        ),
    )


def no_overlap_boxes(
    origins: object, sizes: object, zero_ignored: bool = True, *, present: object = None
) -> Expr:
    """No two boxes overlap. Each has a row of origins and a row of sizes, with one entry a dimension.

    With `present`, a condition for each box, only the boxes whose conditions hold count.
    """
    corners, sides = as_matrix(origins, "no_overlap_boxes"), as_matrix(sizes, "no_overlap_boxes")
    if len(corners) != len(sides):
        raise InputError(f"no_overlap_boxes() got {len(corners)} origins but {len(sides)} sizes")
    if corners and not 0 < len(corners[0]) == len(sides[0]):
        raise InputError(
            "no_overlap_boxes() needs origins and sizes of the same dimensions, one or more, "
            f"but got {len(corners[0])} and {len(sides[0])}"
        )
    ignored = as_flag(zero_ignored, "zero_ignored, the third argument of no_overlap_boxes(),")
    if present is None:
        return NoOverlapBoxes(joined(corners + sides), len(corners), ignored)
    flags = as_presences(present, len(corners), "no_overlap_boxes", "boxes")
    return OptionalBoxes(joined(corners + sides) + flags, len(corners), ignored)
