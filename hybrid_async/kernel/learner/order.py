"""Booleans by how often they took part in recent conflicts (VSIDS: Moskewicz et al. 2001).

Invariant: every open Boolean is in the heap. Others may be.
"""

import cython
from cython.cimports.hybrid_async.kernel.machine import f64, i32
from cython.cimports.hybrid_async.kernel.memory import Owner

LARGEST_INCREMENT = cython.declare(f64, 1e100)


class Order(Owner):
    def __init__(self, room: i32) -> None:
        self.activity, self.increment = self.new_f64(room), 1
        self.heap, self.places = self.new_i32(room + 2), self.new_i32(room)

    def insert(self, boolean: i32) -> None:
        if not self.places[boolean]:
            self.size += 1
            self.heap[self.size], self.n_seen = boolean, max(self.n_seen, boolean + 1)
            self.rise(self.size)

    def rise(self, place: i32) -> None:
        heap, places, activity = self.heap, self.places, self.activity
        boolean: i32 = heap[place]
        while place > 1 and activity[heap[place >> 1]] < activity[boolean]:
            heap[place] = heap[place >> 1]
            places[heap[place]] = place
            place >>= 1
        heap[place], places[boolean] = boolean, place

    def pop(self) -> None:
        self.places[self.heap[1]] = 0
        self.size -= 1
        if self.size:
            self.sink(1, self.heap[self.size + 1])

    def sink(self, place: i32, boolean: i32) -> None:
        heap, places, activity = self.heap, self.places, self.activity
        while 2 * place <= self.size:
            child: i32 = 2 * place
            child += child < self.size and activity[heap[child + 1]] > activity[heap[child]]
            if activity[heap[child]] <= activity[boolean]:
                break
            heap[place], places[heap[child]] = heap[child], place
            place = child
        heap[place], places[boolean] = boolean, place

    def drop_assigned(self, truth: cython.p_const_schar) -> None:
        """All at once, which is quicker than popping where they are many."""
        kept: i32 = 0
        for place in range(1, self.size + 1):
            boolean: i32 = self.heap[place]
            self.heap[kept + 1] = boolean
            kept += not truth[2 * boolean]
            self.places[boolean] = 0 if truth[2 * boolean] else kept
        self.size = kept
        for place in range(kept // 2, 0, -1):
            self.sink(place, self.heap[place])

    def bump(self, boolean: i32) -> None:
        self.activity[boolean] += self.increment
        if self.places[boolean]:
            self.rise(self.places[boolean])

    def decay(self, factor: f64) -> None:
        self.increment /= factor
        if self.increment > LARGEST_INCREMENT:
            for boolean in range(self.n_seen):
                self.activity[boolean] /= LARGEST_INCREMENT
            self.increment /= LARGEST_INCREMENT
