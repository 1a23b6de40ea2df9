"""Finite sets of integers, kept as intervals so that a wide range costs nothing."""

from __future__ import annotations

import operator
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.inputs import as_integer, is_collection, unwrapped

LIMIT = 2**62  # every value lies strictly inside ±LIMIT, so a sum of two fits in 64 bits


class Domain:
    """Sorted, disjoint, non-adjacent intervals, each with both ends included."""

    __slots__ = ("intervals", "size")

    def __init__(self, intervals: Iterable[tuple[int, int]]) -> None:
        merged: list[tuple[int, int]] = []
        size = end = 0
        for lo, hi in sorted(intervals):
            if lo > hi or (merged and hi <= end):
                continue
            if merged and lo <= end + 1:
                size += hi - end
                merged[-1] = (merged[-1][0], hi)
            else:
                size += hi - lo + 1
                merged.append((lo, hi))
            end = hi
        self.intervals, self.size = tuple(merged), size

    @staticmethod
    def of(values: Iterable[int]) -> Domain:
        if type(values) is range and values and abs(values.step) == 1:
            return _between(values[0], values[-1])
        if isinstance(values, Domain):
            return values
        if not is_collection(values := unwrapped(values)):
            raise InputError(f"a domain is a range or a collection of integers, not {values!r}")
        if isinstance(values, np.ndarray):
            values = values.ravel().tolist()
        numbers = [v if type(v) is int else as_integer(v, "a domain's value") for v in values]
        return Domain(zip(numbers, numbers, strict=True))

    @property
    def lo(self) -> int:
        return self.intervals[0][0]

    @property
    def hi(self) -> int:
        return self.intervals[-1][1]

    def shifted(self, offset: int) -> Domain:
        return Domain((lo + offset, hi + offset) for lo, hi in self.intervals)

    def complement(self, lo: int, hi: int) -> Domain:
        """The values of lo..hi that are not in this domain."""
        starts = [lo, *(max(lo, end + 1) for _, end in self.intervals)]
        ends = [*(min(hi, start - 1) for start, _ in self.intervals), hi]
        return Domain(zip(starts, ends, strict=True))

    def __and__(self, other: Domain) -> Domain:
        mine, theirs = self.intervals, other.intervals
        if mine == theirs:
            return self
        common = []
        i = j = 0
        while i < len(mine) and j < len(theirs):
            common.append((max(mine[i][0], theirs[j][0]), min(mine[i][1], theirs[j][1])))
            i, j = (i + 1, j) if mine[i][1] < theirs[j][1] else (i, j + 1)
        return Domain(common)

    def __reduce__(self) -> tuple[object, ...]:
        return Domain, (self.intervals,)

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __contains__(self, value: int) -> bool:
        after = bisect_right(self.intervals, value, key=operator.itemgetter(0))
        return after > 0 and value <= self.intervals[after - 1][1]

    def __iter__(self) -> Iterator[int]:
        for lo, hi in self.intervals:
            yield from range(lo, hi + 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self.intervals == other.intervals

    def __hash__(self) -> int:
        return hash(self.intervals)

    def __repr__(self) -> str:
        parts = (str(lo) if lo == hi else f"{lo}..{hi}" for lo, hi in self.intervals)
        return "{" + ", ".join(parts) + "}"


@lru_cache(maxsize=1024)
def _between(one_end: int, other_end: int) -> Domain:
    """Variables that are declared one at a time mostly have the same few ranges."""
    return Domain([(min(one_end, other_end), max(one_end, other_end))])


BOOLEAN = _between(0, 1)
