cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operands
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s

cdef struct Stretch:
    i64 first, last


@cython.final
cdef class HallIntervals(Explainer):
    cdef Operands items
    cdef i32 size
    cdef i32s order, counts
    cdef i64s highs
    cdef Stretch* taken  # the runs of values given out so far, in rising order
    cdef Stretch* full  # the Hall intervals so far, in rising order
    cdef i32 n_taken, n_full

    cdef i32 take(self, i64 least) noexcept nogil


cdef i32 first_reaching(Stretch* stretches, i32 count, i64 value) noexcept nogil
