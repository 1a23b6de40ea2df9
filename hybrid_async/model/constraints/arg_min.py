"""arg_min(x) = the least i with x[i] == min(x)."""

from collections.abc import Sequence
from itertools import accumulate

from hybrid_async.errors import InputError
from hybrid_async.model.arithmetic import minimum, total
from hybrid_async.model.expression import Bounded, Expr, Global, as_sequence


class ArgMin(Global, kind="arg_min"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return values.index(min(values))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        """Counts the prefixes that miss the least value."""
        items: Sequence[Expr] = args
        *prefixes, least = accumulate(items, minimum)
        return total(prefix > least for prefix in prefixes)


def arg_min(items: object) -> Expr:
    """The index of the first least item."""
    if args := as_sequence(items):
        return ArgMin(args)
    raise InputError("arg_min() needs at least one item")
