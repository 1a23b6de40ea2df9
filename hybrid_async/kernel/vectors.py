"""Growing arrays and a hash map, for the compiled passes before a search. They need the GIL.

An array may move when it grows, so no pointer into one is kept across a call that could add to it.
"""

from collections.abc import Iterable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64, reserve, u64
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Pairing, mixed, push
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libc.string import memcpy

MOST_ITEMS = cython.declare(i64, 2**31 - 2)  # so that a place fits in 32 bits


class Ints:
    def __init__(self, values: Iterable[int] = ()) -> None:
        for value in values:
            push(self, value)

    def __dealloc__(self) -> None:
        free(self.at)

    def make_room(self, needed: i64) -> cython.int:
        if needed > MOST_ITEMS or not reserve(cython.address(self.at), cython.address(self.room), needed, 4):
            raise MemoryError
        return 0

    def fill_to(self, size: i64, value: i32) -> cython.int:
        """Lengthen it, if it is shorter."""
        self.make_room(size)
        while self.size < size:
            self.at[self.size] = value
            self.size += 1
        return 0

    def extend(self, values: Any) -> None:
        flat = np.ascontiguousarray(values, np.int32)
        count: i64 = flat.size
        if count:
            self.make_room(self.size + count)
            memcpy(self.at + self.size, array_data(flat), 4 * count)
            self.size += count

    def copy(self) -> Any:
        other: Ints = Ints()
        if self.size:
            other.make_room(self.size)
            memcpy(other.at, self.at, 4 * self.size)
            other.size = self.size
        return other

    def take(self) -> Any:
        """Its items as a numpy array. It is left empty, with its memory given back."""
        array = np.empty(self.size, np.int32)
        if self.size:
            memcpy(array_data(array), self.at, 4 * self.size)
        free(self.at)
        self.at, self.size, self.room = cython.NULL, 0, 0
        return array


class Longs:
    def __dealloc__(self) -> None:
        free(self.at)

    def make_room(self, needed: i64) -> cython.int:
        if needed > MOST_ITEMS or not reserve(cython.address(self.at), cython.address(self.room), needed, 8):
            raise MemoryError
        return 0

    def fill_to(self, size: i64, value: i64) -> cython.int:
        self.make_room(size)
        while self.size < size:
            self.at[self.size] = value
            self.size += 1
        return 0

    def extend(self, values: Any) -> None:
        flat = np.ascontiguousarray(values, np.int64)
        count: i64 = flat.size
        if count:
            self.make_room(self.size + count)
            memcpy(self.at + self.size, array_data(flat), 8 * count)
            self.size += count

    def copy(self) -> Any:
        other: Longs = Longs()
        if self.size:
            other.make_room(self.size)
            memcpy(other.at, self.at, 8 * self.size)
            other.size = self.size
        return other

    def take(self) -> Any:
        array = np.empty(self.size, np.int64)
        if self.size:
            memcpy(array_data(array), self.at, 8 * self.size)
        free(self.at)
        self.at, self.size, self.room = cython.NULL, 0, 0
        return array


class PairMap:
    """From two integers to one, by open addressing. Nothing is ever removed."""

    def __cinit__(self) -> None:
        self.spread(16)

    def __dealloc__(self) -> None:
        free(self.pairings)
        free(self.slots)

    def slot(self, first: i64, second: i64) -> i32s:
        place: u64 = mixed(mixed(0, first), second) & self.mask
        while self.slots[place]:
            pairing = self.pairings + (self.slots[place] - 1)
            if pairing.first == first and pairing.second == second:
                break
            place = (place + 1) & self.mask
        return self.slots + place

    def get(self, first: i64, second: i64, default: i64) -> i64:
        found: i32 = self.slot(first, second)[0]
        return self.pairings[found - 1].value if found else default

    def put(self, first: i64, second: i64, value: i64) -> cython.int:
        slot: i32s = self.slot(first, second)
        if not slot[0]:
            if self.size == MOST_ITEMS or not reserve(
                cython.address(self.pairings),
                cython.address(self.room),
                self.size + 1,
                cython.sizeof(Pairing),
            ):
                raise MemoryError
            self.size += 1
            slot[0] = self.size
        self.pairings[slot[0] - 1] = Pairing(first, second, value)
        return self.spread(4 * (self.mask + 1)) if 2 * self.size > cython.cast(i64, self.mask) else 0

    def table(self) -> Any:
        """A row for each pair, with its value."""
        rows = np.empty((self.size, 3), np.int64)
        if self.size:
            memcpy(array_data(rows), self.pairings, rows.nbytes)
        return rows

    def spread(self, n_slots: u64) -> cython.int:
        slots: i32s = cython.cast(i32s, calloc(n_slots, 4))
        if not slots:
            raise MemoryError
        free(self.slots)
        self.slots, self.mask = slots, n_slots - 1
        for place in range(self.size):
            self.slot(self.pairings[place].first, self.pairings[place].second)[0] = place + 1
        return 0
