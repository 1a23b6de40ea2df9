cimport cython

from hybrid_async.kernel.machine cimport Moat, f64, f64s, i32, i32s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Order(Owner):
    cdef Moat front_moat
    cdef f64s activity
    cdef f64 increment
    cdef i32s heap  # from 1, the most active first
    cdef i32s places  # in the heap; 0 for a Boolean that is not in it
    cdef i32 size, n_seen
    cdef Moat back_moat

    cdef void insert(self, i32 boolean) noexcept nogil
    cdef void rise(self, i32 place) noexcept nogil
    cdef void pop(self) noexcept nogil
    cdef void sink(self, i32 place, i32 boolean) noexcept nogil
    cdef void drop_assigned(self, const signed char* truth) noexcept nogil
    cdef void bump(self, i32 boolean) noexcept nogil
    cdef void decay(self, f64 factor) noexcept nogil
