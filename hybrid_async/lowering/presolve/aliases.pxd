cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.terms.table cimport Table

# sign * the other + offset
cdef struct Alias:
    i32 other
    i32 sign
    i64 offset

cdef bint equated(Table table, i32 term, i32* subject, Alias* alias) noexcept


@cython.final
cdef class Aliases:
    cdef list domains  # only a root's is kept up
    cdef Ints parents, signs, sizes
    cdef Longs offsets
    cdef readonly bint contradictory
    cdef readonly i64 n_narrowed, n_removed  # a variable is removed by being fixed or merged

    cdef Alias root(self, i32 var) noexcept
    cpdef int narrow(self, i32 var, object allowed) except -1
    cdef bint merge(self, i32 var, Alias alias) except -1
    cdef bint absorb(self, Table table, i32 term, bint holds) except -1
