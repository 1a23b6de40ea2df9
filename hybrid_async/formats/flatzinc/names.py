"""Many short texts in one block of UTF-8, numbered as they come."""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.formats.flatzinc.names import number_in
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s, reserve, u8s, u64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, mixed, push, push_long
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcmp, memcpy


class Texts:
    """A sequence of strings, each made when it is asked for."""

    def __cinit__(self) -> None:
        self.starts = Ints()
        push(self.starts, 0)

    def __dealloc__(self) -> None:
        free(self.text)

    def __len__(self) -> int:
        return self.starts.size - 1

    def __getitem__(self, place: int) -> str | list[str]:
        found = range(len(self))[place]
        return [self.word(each) for each in found] if isinstance(found, range) else self.word(found)

    def append(self, text: u8s, size: i64) -> i32:
        start: i64 = self.starts.at[self.starts.size - 1]
        if not reserve(cython.address(self.text), cython.address(self.room), start + size + 1, 1):
            raise MemoryError
        memcpy(self.text + start, text, size)
        push(self.starts, start + size)
        return self.starts.size - 2

    def word(self, number: i32) -> str:
        return self.text[self.starts.at[number] : self.starts.at[number + 1]].decode("utf-8")


Sequence.register(Texts)


class Names(Texts):
    """Each is there once, and is found by open addressing."""

    def __cinit__(self) -> None:
        self.slots = Longs()
        self.spread(16)

    def slot(self, text: u8s, size: i64, hashed: i32) -> i64s:
        mask: i64 = self.slots.size - 1
        place: i64 = hashed & mask
        while self.slots.at[place]:
            if self.slots.at[place] >> 32 == hashed:
                number: i32 = number_in(self.slots.at[place])
                start: i32 = self.starts.at[number]
                if self.starts.at[number + 1] - start == size and not memcmp(self.text + start, text, size):
                    break
            place = (place + 1) & mask
        return self.slots.at + place

    def find(self, text: u8s, size: i64) -> i32:
        """Its number, or -1."""
        return number_in(self.slot(text, size, hash_of(text, size))[0])

    def add(self, text: u8s, size: i64) -> i32:
        """Its number, which is the next one if it is new."""
        hashed: i32 = hash_of(text, size)
        slot: i64s = self.slot(text, size, hashed)
        if slot[0]:
            return number_in(slot[0])
        number: i32 = self.append(text, size)
        slot[0] = cython.cast(i64, hashed) << 32 | number + 1
        if 2 * number > self.slots.size:
            self.spread(2 * self.slots.size)
        return number

    def spread(self, n_slots: i64) -> cython.int:
        slots: Longs = Longs()
        slots.make_room(n_slots)
        while slots.size < n_slots:
            push_long(slots, 0)
            spend(1)
        for old in range(self.slots.size):
            if self.slots.at[old]:
                spend(1)
                place: i64 = (self.slots.at[old] >> 32) & (n_slots - 1)
                while slots.at[place]:
                    place = (place + 1) & (n_slots - 1)
                slots.at[place] = self.slots.at[old]
        self.slots = slots
        return 0


def hash_of(text: u8s, size: i64) -> i32:
    state: u64 = size
    word: u64 = 0
    if size < 8:
        for place in range(size):
            word = word << 8 | text[place]
    else:
        for place in range(0, size - 8, 8):
            memcpy(cython.address(word), text + place, 8)
            state = mixed(state, word)
        memcpy(cython.address(word), text + size - 8, 8)
    return cython.cast(i32, mixed(mixed(state, word), 0) >> 33)
