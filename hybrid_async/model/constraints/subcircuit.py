"""subcircuit(s): the arcs i → s[i] with s[i] != i form one cycle, or there are none."""

from collections.abc import Sequence

from hybrid_async.model.arithmetic import total
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.constraints.arguments import as_successors
from hybrid_async.model.constraints.circuit import is_one_cycle, is_permutation, walk
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Global
from hybrid_async.model.logic import all_of


class Subcircuit(Global, Condition, kind="subcircuit"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(is_one_cycle({node: after for node, after in enumerate(values) if after != node}))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        """A permutation whose walk from the first node on the cycle does not come back early."""
        if not args:
            return Const(1)
        skipped = [after == node for node, after in enumerate(args)]
        first, length = arg_min(skipped), len(args) - total(skipped)
        onward = ((node != first) | (length <= steps) for steps, node in enumerate(walk(args, first), 1))
        return all_of(is_permutation(args), onward)


def subcircuit(successors: object) -> Expr:
    """The nodes i with successors[i] != i, if there are any, make one cycle."""
    return Subcircuit(as_successors(successors, "subcircuit"))
