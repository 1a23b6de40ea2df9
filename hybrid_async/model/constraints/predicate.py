"""predicate(f, x): the Python function f returns true for the values of x."""

from collections.abc import Callable, Sequence

from hybrid_async.errors import InputError
from hybrid_async.model.expression import Condition, Expr, as_sequence


class Predicate(Condition, kind="predicate"):
    """Parameter: the function. It is code, so no checkpoint holds it."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(bool(self.params[0](*values)))

    def text(self, args: Sequence[str]) -> str:
        return f"{getattr(self.params[0], '__name__', 'predicate')}({', '.join(args)})"


def predicate(function: Callable[..., object], *items: object) -> Expr:
    """`function`, called with one integer an item, returns true. It must depend on its arguments alone."""
    if not callable(function):
        raise InputError(f"predicate() takes a function first, not {function!r}")
    return Predicate(as_sequence(items), function)
