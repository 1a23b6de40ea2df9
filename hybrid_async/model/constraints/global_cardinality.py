"""global_cardinality(x, v, c): low[k] <= count(x, v[k]) <= high[k] for all k."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeVar

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.count import count
from hybrid_async.model.expression import Bounded, Condition, Expr, Global, Operand, as_exprs
from hybrid_async.model.inputs import as_flag, as_integer, is_collection, members
from hybrid_async.model.logic import all_of

T = TypeVar("T")


class GlobalCardinality(Global, Condition, kind="global_cardinality"):
    """Arguments: the items, a least count a value, a greatest count a value. Parameters: values, closed."""

    __slots__ = ()

    def parts(self, args: Sequence[T]) -> tuple[Sequence[T], Sequence[T], Sequence[T]]:
        values = len(self.params[0])
        items = len(args) - 2 * values
        return args[:items], args[items : items + values], args[items + values :]

    def evaluate(self, values: Sequence[int]) -> int:
        counted, closed = self.params
        items, lows, highs = self.parts(values)
        counts = Counter(items)
        if closed and not counts.keys() <= set(counted):
            return 0
        return int(all(low <= counts[v] <= high for v, low, high in zip(counted, lows, highs, strict=True)))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        counted, closed = self.params
        items, lows, highs = self.parts(args)
        conditions = [item.is_in(counted) for item in items] if closed else []
        for value, low, high in zip(counted, lows, highs, strict=True):
            found = count(items, value)
            conditions += [found == low] if low is high else [low <= found, found <= high]
        return all_of(conditions)


def global_cardinality(
    items: object, values: Iterable[int], counts: Iterable[Operand | range], *, closed: bool = False
) -> Expr:
    """Each value occurs among the items as often as its count says: a number, an expression or a range.

    With `closed`, the items take no other value.
    """
    wanted = members(counts, "the counts of global_cardinality()")
    # With one count for all, the order of the values plays no part.
    alike = all(
        each is wanted[0] or (type(each) is type(wanted[0]) in (int, range) and each == wanted[0])
        for each in wanted
    )
    counted = tuple(
        as_integer(value, "a counted value")
        for value in members(values, "the counted values", ordered=not alike)
    )
    if len(wanted) != len(counted):
        raise InputError(f"global_cardinality() got {len(counted)} values but {len(wanted)} counts")
    if any(isinstance(each, range) and each.step != 1 for each in wanted):
        raise InputError("a range of counts in global_cardinality() must have step 1")
    if any(is_collection(each) and not isinstance(each, range) for each in wanted):
        raise InputError("a count in global_cardinality() is one item, or range(least, most + 1)")
    lows = as_exprs(each.start if isinstance(each, range) else each for each in wanted)
    highs = as_exprs(each.stop - 1 if isinstance(each, range) else each for each in wanted)
    return GlobalCardinality(as_exprs(items) + lows + highs, counted, as_flag(closed, "closed"))
