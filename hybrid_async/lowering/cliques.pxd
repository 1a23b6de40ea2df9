cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Ints


@cython.final
cdef class Cover(Owner):
    cdef i64s starts
    cdef i32s neighbours  # each vertex's, from its start
    cdef u8s covered  # by place in `neighbours`
    cdef i32s n_uncovered
    cdef i64s marks  # by vertex: the last `stamp` at which it was a candidate or a member
    cdef i64 stamp, budget
    cdef Ints clique, candidates

    cdef int grow(self, i32 first) except -1
    cdef i32 best_after(self, i32 last) noexcept
    cdef i64 cover(self) noexcept
