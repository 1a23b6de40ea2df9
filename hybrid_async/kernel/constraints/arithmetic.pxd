from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Formula
from hybrid_async.kernel.machine cimport i64, i64s
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store

cpdef enum Operation:
    PRODUCT
    QUOTIENT
    FLOORED_QUOTIENT
    REMAINDER
    FLOORED_REMAINDER
    POWER
    MAGNITUDE

cdef struct Range:
    i64 lo, hi

cdef Range hull(Range a, Range b) noexcept nogil
cdef Range negated(Range a) noexcept nogil
cdef i64 raised(i64 base, i64 exponent) noexcept nogil
cdef Range powers(Range base, Range exponent) noexcept nogil
cdef Range divided(Operation operation, Range a, Range b) noexcept nogil
cdef Range image(Operation operation, Range a, Range b) noexcept nogil
cdef Range shaved(Operation operation, Range x, Range y, Range result, bint first, i64s work) noexcept nogil


cdef class Arithmetic(Propagator):
    cdef Operation operation
    cdef Var x, y, result

    cdef bint shave(self, Store store, bint first) noexcept nogil


cdef class ArithmeticValue(Formula):
    cdef Operation operation
