"""arg_max(x) = the least i with x[i] == max(x)."""

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.expression import Expr, as_sequence


def arg_max(items: object) -> Expr:
    """The index of the first greatest item."""
    if args := as_sequence(items):
        return arg_min(-item for item in args)
    raise InputError("arg_max() needs at least one item")
