cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, u8s
from hybrid_async.kernel.vectors cimport Ints


cdef class Texts:
    cdef u8s text
    cdef i64 room
    cdef Ints starts  # with the end of the last after them

    cdef i32 append(self, u8s text, i64 size) except -1
    cdef str word(self, i32 number)


@cython.final
cdef class Names(Texts):
    cdef Ints hashes  # by number
    cdef Ints slots  # each is 0, or 1 + a number

    cdef i32s slot(self, u8s text, i64 size, i32 hashed) noexcept
    cdef i32 find(self, u8s text, i64 size) noexcept
    cdef i32 add(self, u8s text, i64 size) except -1
    cdef int spread(self, i64 n_slots) except -1


cdef i32 hash_of(u8s text, i64 size) noexcept
