"""circuit(s): the arcs i → s[i] form one cycle through all the nodes."""

from collections.abc import Iterator, Sequence

from hybrid_async.model.constraints.all_different import all_different
from hybrid_async.model.constraints.arguments import as_successors
from hybrid_async.model.constraints.element import element
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Global
from hybrid_async.model.logic import all_of


class Circuit(Global, Condition, kind="circuit"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(is_one_cycle(dict(enumerate(values))))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        """A permutation whose walk from node 0 does not come back early."""
        return all_of(is_permutation(args), (node != 0 for node in walk(args, Const(0))))


def is_one_cycle(successors: dict[int, int]) -> bool:
    unvisited = dict(successors)
    first = node = min(successors, default=0)
    while node in unvisited:
        node = unvisited.pop(node)
    return node == first and not unvisited


def is_permutation(successors: Sequence[Expr]) -> Expr:
    return all_of((node.is_in(range(len(successors))) for node in successors), all_different(successors))


def walk(successors: Sequence[Expr], node: Expr) -> Iterator[Expr]:
    """The nodes 1, 2, ..., n - 1 steps on from `node`."""
    for _ in successors[1:]:
        node = element(successors, node)
        yield node


def circuit(successors: object) -> Expr:
    """Going from each node i to successors[i] makes one cycle through all the nodes."""
    return Circuit(as_successors(successors, "circuit"))
