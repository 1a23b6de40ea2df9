"""ordered(x, R, l): x[i] + l[i] R x[i + 1] for all i."""

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.arguments import check_order
from hybrid_async.model.expression import RELATIONS, Expr, as_sequence
from hybrid_async.model.logic import all_of


def ordered(items: object, relation: str = "<=", lengths: object = None) -> Expr:
    """Each item, plus its length if `lengths` is given, stands in the relation to the next item."""
    check_order(relation, "ordered")
    args = as_sequence(items)
    ends = args[:-1]
    if lengths is not None:
        gaps = as_sequence(lengths)
        if len(gaps) != len(ends):
            raise InputError(f"ordered() needs {len(ends)} lengths for {len(args)} items, not {len(gaps)}")
        ends = tuple(item + gap for item, gap in zip(ends, gaps, strict=True))
    return all_of(map(RELATIONS[relation], ends, args[1:]))
