from hybrid_async.kernel.domain cimport Vars
from hybrid_async.kernel.machine cimport i32, i32s, u8s
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store


cdef class NoLoop(Propagator):
    cdef Vars successors
    cdef Vars arcs  # arc i → j is at i * size + j
    cdef i32 size
    cdef i32s after  # scratch: the stop that is fixed to follow each, or 0
    cdef i32s chains  # scratch: the first stop of each stop's chain, or 0
    cdef u8s entered  # scratch

    cdef bint follow(self, Store store, i32 first) noexcept nogil
