cimport cython

from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Ints, Longs

cdef struct Measure:
    f64 reach  # no part of the row, its limit included, is further from 0
    f64 norm


@cython.final
cdef class Pool(Owner):
    cdef i64s span  # by column
    cdef readonly i64 n_columns
    cdef Ints starts, columns, equations
    cdef Longs weights, limits
    cdef Measure* measures
    cdef i64 room

    cdef int measure(self, i64 row) except -1
    cdef f64 distance(self, i32 row, f64s point) noexcept nogil
    cdef i64 add_up(self, i32s rows, f64s factors, i64 count, f64* scale, i64s total, i64s multipliers) noexcept nogil
