"""element(items, i) = items[i], undefined when i is not in 0..len(items) - 1."""

from collections.abc import Sequence

from hybrid_async.errors import InputError
from hybrid_async.model.expression import Expr, Operand, as_expr, as_sequence
from hybrid_async.model.inputs import nested


class Element(Expr, kind="element"):
    """Arguments: one index a dimension, then the cells in row order. Parameters: shape, all-Boolean."""

    __slots__ = ()

    @property
    def is_boolean(self) -> bool:
        return bool(self.params[1])

    def evaluate(self, values: Sequence[int]) -> int | None:
        shape = self.params[0]
        place = 0
        for index, size in zip(values, shape, strict=False):
            if not 0 <= index < size:
                return None
            place = place * size + index
        return values[len(shape) + place]

    def text(self, args: Sequence[str]) -> str:
        dimensions = len(self.params[0])
        return f"[{', '.join(args[dimensions:])}][{', '.join(args[:dimensions])}]"


def element(items: object, index: Operand | tuple[Operand, ...]) -> Expr:
    """`items[index]` for a variable index, counted from 0. A matrix takes a tuple of indices."""
    indices = tuple(map(as_expr, index if isinstance(index, tuple) else (index,)))
    listed, shape = nested(items)
    cells = as_sequence(listed)
    if len(shape) != len(indices) or not all(isinstance(size, int) for size in shape):
        raise InputError(
            f"element() needs one index for each dimension of a regular array; got {len(indices)}"
        )
    return Element(indices + cells, shape, all(cell.is_boolean for cell in cells))
