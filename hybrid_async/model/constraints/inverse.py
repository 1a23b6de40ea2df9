"""inverse(f, b): f[i] == j exactly when b[j] == i."""

from collections.abc import Sequence

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.element import element
from hybrid_async.model.expression import Bounded, Condition, Expr, Global, as_sequence
from hybrid_async.model.logic import all_of


class Inverse(Global, Condition, kind="inverse"):
    """Arguments: the forward list, then the backward one. Parameter: the forward list's length."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        # With lists of one length this makes `forward` a permutation, so the converse follows.
        forward, backward = values[: self.params[0]], values[self.params[0] :]
        return int(all(0 <= j < len(backward) and backward[j] == i for i, j in enumerate(forward)))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        forward, backward = args[: self.params[0]], args[self.params[0] :]
        conditions = [element(backward, j) == i for i, j in enumerate(forward)]
        if len(forward) == len(backward):
            conditions += [element(forward, i) == j for j, i in enumerate(backward)]
        return all_of(conditions)


def inverse(forward: object, backward: object = None) -> Expr:
    """Each forward[i] is an index j with backward[j] == i. `backward` may be longer, or `forward` itself."""
    there = as_sequence(forward)
    back = there if backward is None else as_sequence(backward)
    if len(there) > len(back):
        raise InputError(f"inverse() got {len(there)} forward items but only {len(back)} backward ones")
    return Inverse(there + back, len(there))
