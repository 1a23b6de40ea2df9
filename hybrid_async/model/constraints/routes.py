"""routes(arcs): the chosen arcs form routes from node 0 back to it, which between them visit each other node once."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from hybrid_async.errors import InputError
from hybrid_async.model.arithmetic import total
from hybrid_async.model.constraints.arguments import as_presences, split
from hybrid_async.model.constraints.element import element
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Global, as_condition, as_expr
from hybrid_async.model.inputs import nested
from hybrid_async.model.logic import all_of

T = TypeVar("T")


class Routes(Global, Condition, kind="routes"):
    """Arguments: the arcs in row order, then whether each node is present. Parameter: the number of nodes."""

    __slots__ = ()

    def parts(self, args: Sequence[T]) -> tuple[list[Sequence[T]], Sequence[T]]:
        *rows, present = split(args, self.params[0] + 1)
        return rows, present

    def evaluate(self, values: Sequence[int]) -> int:
        rows, present = self.parts(values)
        targets = [[node for node, chosen in enumerate(row) if chosen] for row in rows]
        unvisited = {node for node in range(1, len(rows)) if present[node]}
        if (unvisited and not present[0]) or any(
            len(each) != present[node] for node, each in _stops(targets)
        ):
            return 0
        for node in targets[0]:
            while node in unvisited:
                unvisited.remove(node)
                node = targets[node][0]
            if node:
                return 0
        return int(not unvisited and not rows[0][0])

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        """Every stop leads to the depot. Each round of look-ups doubles the number of steps taken."""
        ahead = self.successors(args)
        for _ in range(max(len(ahead) - 2, 0).bit_length()):
            ahead = [Const(0), *(element(ahead, node) for node in ahead[1:])]
        return all_of(self.degrees(args), [node == 0 for node in ahead[1:]])

    def successors(self, args: Sequence[Expr]) -> list[Expr]:
        """Where `degrees` holds. The depot's is the depot, as is an absent stop's."""
        rows, _ = self.parts(args)
        return [Const(0), *(total(row, range(len(row))) for row in rows[1:])]

    def degrees(self, args: Sequence[Expr]) -> Expr:
        """All that it says, but for forbidding cycles that miss the depot."""
        rows, present = self.parts(args)
        columns = list(zip(*rows, strict=True))
        # The rows come last, so that the learner adds up a cost by the node that each arc leaves.
        once = [
            total([*line[:node], *line[node + 1 :]]) == present[node]
            for lines in (columns, rows)
            for node, line in _stops(lines)
        ]
        loops = [~row[node] for node, row in enumerate(rows)]
        served = [flag.implies(present[0]) for flag in present[1:]]
        return all_of(loops, served, once, total(rows[0][1:]) == total(columns[0][1:]))


def _stops(items: Sequence[T]) -> list[tuple[int, T]]:
    return list(enumerate(items))[1:]


def routes(arcs: object, *, present: object = None) -> Expr:
    """Vehicles leave node 0, the depot, and come back to it, and between them visit each other node once.

    `arcs[i][j]` is the condition that one goes straight from i to j. With `present`, a condition for each node,
    only the nodes whose conditions hold are visited.
    """
    cells, shape = ([], ()) if isinstance(arcs, Mapping) else nested(arcs)
    is_square = len(shape) == 2 and shape[0] == shape[1] != 0
    if not is_square or not all(cell is not None and as_expr(cell).is_boolean for cell in cells):
        raise InputError(
            "routes() takes a square matrix of conditions, such as model.bool_vars('arcs', (n, n)), in which "
            "arcs[i][j] says that a vehicle goes from i to j. Node 0 is the depot. Put 0 where there is no arc"
        )
    size = shape[0]
    flags = as_presences([1] * size if present is None else present, size, "routes", "nodes")
    return Routes((*map(as_condition, cells), *flags), size)
