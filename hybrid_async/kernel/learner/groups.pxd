cimport cython

from hybrid_async.kernel.learner.explainer cimport Index
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport i32, i32s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Groups(Owner):
    cdef Trail trail
    cdef i32s members, starts, origins
    cdef Index by_member

    cdef bint on_literal(self, i32 literal) noexcept nogil
