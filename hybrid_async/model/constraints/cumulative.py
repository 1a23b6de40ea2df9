"""cumulative(s, d, r, c): d, r >= 0, and Σ r[i] over the i with s[i] <= t < s[i] + d[i] is <= c at all t."""

from collections.abc import Sequence
from itertools import compress

from hybrid_async.model.arithmetic import total
from hybrid_async.model.constraints.arguments import as_tasks, joined, split
from hybrid_async.model.expression import Bounded, Condition, Expr, Global, Operand, as_expr
from hybrid_async.model.logic import all_of


class Cumulative(Global, Condition, kind="cumulative"):
    """Arguments: the starts, the durations, the demands, then the capacity."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        starts, durations, demands = split(values[:-1], 3)
        if min((*durations, *demands, values[-1])) < 0:
            return 0
        changes = []
        for start, duration, demand in zip(starts, durations, demands, strict=True):
            changes += [(start, demand), (start + duration, -demand)]
        load = 0
        for _, change in sorted(changes):  # at one time, ends sort before starts
            load += change
            if load > values[-1]:
                return 0
        return 1

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        """The load peaks when some task starts."""
        starts, durations, demands = split(args[:-1], 3)
        capacity = args[-1]
        ends = [start + duration for start, duration in zip(starts, durations, strict=True)]
        conditions = [amount >= 0 for amount in (*durations, *demands, capacity) if amount.lo < 0]
        for task, now in enumerate(starts):
            load = [demands[task] * (durations[task] > 0)]
            load += [
                demands[other] * ((start <= now) & (now < ends[other]))
                for other, start in enumerate(starts)
                if other != task and start.lo <= now.hi and now.lo < start.hi + durations[other].hi
            ]
            conditions.append(total(load) <= capacity)
        return all_of(conditions)


class OptionalCumulative(Global, Condition, kind="optional_cumulative"):
    """As `Cumulative`, with an argument for each task before the capacity: whether it is present."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        *columns, present = split(values[:-1], 4)
        return Cumulative(()).evaluate([*joined(compress(column, present) for column in columns), values[-1]])

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        starts, durations, demands, present = split(args[:-1], 4)
        lengths = [d if d.lo >= 0 else d * flag for d, flag in zip(durations, present, strict=True)]
        heights = [demand * flag for demand, flag in zip(demands, present, strict=True)]
        return Cumulative((*starts, *lengths, *heights, args[-1]))


def cumulative(
    starts: object, durations: object, demands: object, capacity: Operand, *, present: object = None
) -> Expr:
    """At no time do the running tasks together demand more than the capacity.

    With `present`, a condition for each task, only the tasks whose conditions hold count.
    """
    tasks = as_tasks("cumulative", present, starts=starts, durations=durations, demands=demands)
    return (Cumulative if present is None else OptionalCumulative)((*tasks, as_expr(capacity)))
