"""no_overlap(s, d): d[i] >= 0, and s[i] + d[i] <= s[j] or s[j] + d[j] <= s[i] for all i < j."""

from collections.abc import Sequence
from itertools import compress, pairwise

from hybrid_async.model.constraints.arguments import as_tasks, split
from hybrid_async.model.constraints.no_overlap_boxes import empty_ones_apart, pairwise_apart
from hybrid_async.model.expression import Bounded, Condition, Expr, Global
from hybrid_async.model.inputs import as_flag
from hybrid_async.model.logic import all_of


class NoOverlap(Global, Condition, kind="no_overlap"):
    """Arguments: the starts, then the durations. Parameter: whether tasks of no duration are ignored."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        starts, durations = split(values, 2)
        tasks = sorted((s, s + d) for s, d in zip(starts, durations, strict=True) if d or not self.params[0])
        return int(all(d >= 0 for d in durations) and all(a[1] <= b[0] for a, b in pairwise(tasks)))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        starts, durations = split(args, 2)
        return pairwise_apart([[s] for s in starts], [[d] for d in durations], self.params[0])


class OptionalNoOverlap(Global, Condition, kind="optional_no_overlap"):
    """As `NoOverlap`, with a last argument for each task: whether it is present."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        starts, durations, present = split(values, 3)
        return NoOverlap((), *self.params).evaluate(
            [*compress(starts, present), *compress(durations, present)]
        )

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        starts, durations, present = split(args, 3)
        lengths = [duration * flag for duration, flag in zip(durations, present, strict=True)]
        apart = NoOverlap((*starts, *lengths), True)
        if self.params[0]:
            return apart
        return all_of(apart, empty_ones_apart([[s] for s in starts], [[d] for d in durations], present))


def no_overlap(
    starts: object, durations: object, zero_ignored: bool = True, *, present: object = None
) -> Expr:
    """No two tasks run at once. Without `zero_ignored`, a task of no duration may not lie inside another.

    With `present`, a condition for each task, only the tasks whose conditions hold count.
    """
    tasks = as_tasks("no_overlap", present, starts=starts, durations=durations)
    kind = NoOverlap if present is None else OptionalNoOverlap
    return kind(tasks, as_flag(zero_ignored, "zero_ignored, the third argument of no_overlap(),"))
