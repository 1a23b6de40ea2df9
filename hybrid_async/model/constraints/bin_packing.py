"""bin_packing(b, s, l): each b[i] is a bin, and Σ s[i] over the i with b[i] == k is (at most) l[k]."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from hybrid_async.errors import InputError
from hybrid_async.model.arithmetic import maximum, total
from hybrid_async.model.constraints.arguments import as_values
from hybrid_async.model.expression import RELATIONS, Bounded, Condition, Expr, Global, as_sequence
from hybrid_async.model.inputs import is_collection, paired
from hybrid_async.model.logic import all_of
from hybrid_async.model.values import Values

MOST_IMPLIED_BINS = 100_000  # that one capacity stands for


class BinPacking(Global, Condition, kind="bin_packing"):
    """Arguments: a bin an item, then a limit a bin. Parameters: the sizes; "==" or "<=", load to limit."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        sizes, relation = self.params
        limits = values[len(sizes) :]
        loads = [0] * len(limits)
        for place, size in zip(values, sizes, strict=False):
            if not 0 <= place < len(loads):
                return 0
            loads[place] += size
        return int(all(map(RELATIONS[relation], loads, limits)))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        sizes, relation = self.params
        bins, limits = args[: len(sizes)], args[len(sizes) :]
        fits = RELATIONS[relation]
        too_few = sum(room < sum(sizes) for room in accumulate(max(0, limit.hi) for limit in limits))
        return all_of(
            (place.is_in(range(len(limits))) for place in bins),
            (fits(total((place == k for place in bins), sizes), limit) for k, limit in enumerate(limits)),
            fits(sum(sizes), total(limits)),  # implied, but no single bin sees it
            [maximum(bins) >= too_few]
            if too_few and sum(sizes)
            else [],  # likewise: it bounds the bins in use
        )


def bin_packing(
    bins: object, sizes: Iterable[int], *, loads: object = None, capacities: object = None
) -> Expr:
    """Item i goes to bin bins[i]. The sizes in a bin add up to its load, or to at most its capacity.

    A single capacity is that of every bin, from 0 to the greatest that an item can take.
    """
    if (loads is None) == (capacities is None):
        raise InputError("bin_packing() takes exactly one of loads= and capacities=, with one entry a bin")
    chosen, listed = paired("bin_packing", items=bins, sizes=sizes)
    places, amounts = as_sequence(chosen), as_values(listed, "a size in bin_packing()")
    if min(amounts, default=0) < 0:
        raise InputError(f"a size in bin_packing() cannot be negative, but one is {min(amounts)}")
    limits = capacities if loads is None else loads
    if not is_collection(limits):
        values = Values()
        count = 1 + max((values.of(place).hi for place in places), default=0)
        if count > 1 and (loads is not None or count > MOST_IMPLIED_BINS):
            raise InputError("bin_packing() needs a list here, with one entry a bin: write [limit] * n_bins")
        limits = [limits] * max(count, 1)
    return BinPacking(places + as_sequence(limits), amounts, "<=" if loads is None else "==")
