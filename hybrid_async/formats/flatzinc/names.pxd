cimport cython

from hybrid_async.kernel.machine cimport i32, i64, i64s, u8s
from hybrid_async.kernel.vectors cimport Ints, Longs


cdef class Texts:
    cdef u8s text
    cdef i64 room
    cdef Ints starts  # with the end of the last after them

    cdef i32 append(self, u8s text, i64 size) except -1
    cdef str word(self, i32 number)


@cython.final
cdef class Names(Texts):
    cdef Longs slots  # each is 0, or a hash in the high half and 1 + a number in the low one

    cdef i64s slot(self, u8s text, i64 size, i32 hashed) noexcept
    cdef i32 find(self, u8s text, i64 size) noexcept
    cdef i32 add(self, u8s text, i64 size) except -1
    cdef int spread(self, i64 n_slots) except -1


cdef i32 hash_of(u8s text, i64 size) noexcept


cdef inline i32 number_in(i64 slot) noexcept:
    return <i32>(slot & 0x7FFFFFFF) - 1
