cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.machine cimport i32, i32s, u8s


@cython.final
cdef class NoLoop(Explainer):
    cdef i32s arcs  # arc i → j has its literal at i * size + j
    cdef i32s latest  # where each stop's arc last led, which is looked at first
    cdef i32s after  # the stop that follows each, or 0
    cdef i32s chains  # the first stop of each stop's chain, or 0
    cdef u8s entered
    cdef i32 size

    cdef i32 successor(self, i32 node) noexcept nogil
    cdef bint follow(self, i32 first) noexcept nogil
