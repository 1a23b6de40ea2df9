from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.machine cimport i32, i64, i64s
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store

cdef struct Summand:
    Var x
    i64 weight


cdef class Linear(Propagator):
    cdef Summand* summands
    cdef i64 n_open  # trailed: the summands before this may be unfixed
    cdef i64 rest  # trailed: the constant plus the fixed summands
    cdef i64 least, most, widest  # of the sum and of one summand's range, as `measure` left them
    cdef Var control
    cdef i64 holds  # the control's value where the relation holds

    cdef int fill(self, Store store, i64s items, i64 size, i64 constant, i32 control, i64 holds) except -1
    cdef void measure(self, Store store) noexcept nogil
    cdef bint tighten(self, Store store, i64 rise, i64 fall) noexcept nogil


cdef class LinearAtMost(Linear):
    pass


cdef class LinearEqual(Linear):
    pass
