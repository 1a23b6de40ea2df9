cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.terms.table cimport Table


@cython.final
cdef class Facts:
    cdef Table table
    cdef Ints codes  # 2 * term + its truth value; -1 once it is dropped. No term is a negation or a constant
    cdef Ints origins
    cdef Ints stated  # by term: a bit for each truth value that it has been given
    cdef Ints stack
    cdef public bint contradictory

    cdef int add(self, i32 condition, bint holds, i32 origin) except -1
    cdef int replace(self, i64 place, i32 condition) except -1
    cdef void drop(self, i64 place) noexcept
