cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operands
from hybrid_async.kernel.machine cimport i32, i32s, u8s


@cython.final
cdef class NoSubtour(Explainer):
    cdef Operands successors
    cdef i32s arcs  # arc i → j has its literal at i * size + j
    cdef i32s after  # each node's successor, or NONE
    cdef i32s chains  # the first node of each node's chain, or NONE
    cdef u8s entered
    cdef i32 size

    cdef bint follow(self, i32 first) noexcept nogil
    cdef void cite_chain(self, i32 first, i32 last) noexcept nogil
