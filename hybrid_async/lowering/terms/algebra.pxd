cimport cython

from hybrid_async.kernel.machine cimport f64, i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.terms.table cimport Table


# A weighted sum of numbered things, in which each comes once. The first to come is first.
@cython.final
cdef class Tally:
    cdef Ints items
    cdef Longs weights
    cdef i64 constant
    cdef Ints places  # by thing: where it is among the items, if it is there at all

    cdef int clear(self, i64 constant) except -1
    cdef bint has(self, i32 item) noexcept
    cdef int add(self, i32 item, i64 weight) except -1
    cdef int drop_zeros(self) except -1
    cdef int sort(self) except -1


@cython.final
cdef class Algebra:
    cdef readonly Table table
    cdef Tally sum, conditions
    cdef f64 reach  # of the sum so far: no part of it is further from 0

    cdef int begin(self, i64 constant) except -1
    cdef int add(self, i32 term, i64 weight) except -1
    cdef int add_constant(self, i64 value, i64 weight) except -1
    cdef bint overflows(self) noexcept
    cdef int difference(self, i32 left, i32 right, i64 constant) except -1
    cdef i32 linear(self) except -1
    cdef i64 reduce(self) except? 0
    cdef i32 at_most_zero(self) except -1
    cdef i32 is_zero(self) except -1
    cdef i32 compared(self, i32 kind, i32 form) except -1
    cpdef i32 exact_linear(self, object pairs, object constant) except -1
    cpdef i32 equal(self, i32 left, i32 right) except -1
    cpdef i32 at_most(self, i32 left, i32 right) except -1
    cpdef i32 negation(self, i32 term) except -1
    cpdef i32 disjunction(self, Ints conditions) except -1
    cpdef i32 conjunction(self, Ints conditions) except -1
