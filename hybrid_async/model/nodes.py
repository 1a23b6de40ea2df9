"""Expressions in arrays, with no object for each. `lowering/flat/builder.py` writes them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.expression import Const, Expr

CONSTANT, SUM = 0, 1  # the two operators whose parameters differ from node to node


@dataclass(frozen=True, eq=False)
class Nodes:
    """Each node comes after its arguments. The variable of index `i` is the node `~i`, and takes no room."""

    operators: NDArray[np.int32]  # places in `prototypes`
    starts: NDArray[np.int32]  # in `arguments`, with the end of the last node's after them
    arguments: NDArray[np.int32]
    values: NDArray[np.int64]  # a constant's own; for a sum, where its weights start
    weights: NDArray[np.int64]
    prototypes: Sequence[Expr]  # each has a kind and parameters. Of its arguments only the number counts

    def __len__(self) -> int:
        return len(self.operators)

    def arguments_of(self, node: int) -> list[int]:
        return self.arguments[self.starts[node] : self.starts[node + 1]].tolist()  # type: ignore[no-any-return]

    def variables_under(self, roots: Sequence[int]) -> set[int]:
        """The indices of the variables that these nodes use."""
        seen, waiting = set(roots), list(roots)
        while waiting:
            if (node := waiting.pop()) >= 0:
                waiting += (fresh := set(self.arguments_of(node)) - seen)
                seen |= fresh
        return {~node for node in seen if node < 0}

    def is_smaller(self, root: int, size: int) -> bool:
        """Whether the node has fewer arguments than that, with all of theirs."""
        waiting = [root]
        while waiting and size > 0:
            if (node := waiting.pop()) >= 0 and (
                size := size - (self.starts[node + 1] - self.starts[node])
            ) > 0:
                waiting += self.arguments_of(node)
        return bool(size > 0)

    def constants(self, nodes: NDArray[np.int32]) -> NDArray[np.int64] | None:
        """Their values, if all are constants."""
        is_constant = (nodes >= 0).all() and (self.operators[nodes] == CONSTANT).all()
        return self.values[nodes] if is_constant else None

    def expression(self, root: int, made: dict[int, Expr], variable: Callable[[int], Expr]) -> Expr:
        """A node as an object. Those in `made` are used again, so that what nodes share their objects do too."""
        stack = [root]
        while stack:
            node = stack[-1]
            if node in made:
                stack.pop()
            elif node < 0:
                made[node] = variable(~node)
            else:
                arguments = self.arguments_of(node)
                if waiting := [each for each in arguments if each not in made]:
                    stack += waiting
                else:  # another thread may be first
                    made.setdefault(node, self._built(node, tuple([made[each] for each in arguments])))
        return made[root]

    def _built(self, node: int, args: tuple[Expr, ...]) -> Expr:
        operator, value = self.operators[node], int(self.values[node])
        if operator == CONSTANT:
            return Const(value)
        if operator == SUM:
            return Sum(args, tuple(self.weights[value : value + len(args)].tolist()))
        prototype = self.prototypes[operator]
        return prototype if isinstance(prototype, Const) else type(prototype)(args, *prototype.params)
