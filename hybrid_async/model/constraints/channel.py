"""channel(f, k): k is an index of f, and f[i] == 1 exactly when k == i."""

from collections.abc import Sequence

from hybrid_async.model.expression import Bounded, Condition, Expr, Global, Operand, as_expr, as_sequence
from hybrid_async.model.logic import all_of


class Channel(Global, Condition, kind="channel"):
    """Arguments: the index, then the flags."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int([place for place, flag in enumerate(values[1:]) if flag == 1] == [values[0]])

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        index, *flags = args
        links = ((flag == 1) == (index == place) for place, flag in enumerate(flags))
        return all_of(index >= 0, index < len(flags), links)


def channel(flags: object, index: Operand) -> Expr:
    """The flag at `index` is 1, and no other flag is."""
    return Channel((as_expr(index), *as_sequence(flags)))
