cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport i32, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Witness(Owner):
    cdef u8s truths  # by planned literal
    cdef i64s values  # by view
    cdef readonly i64 cost
    cdef readonly object fault  # in words

    cdef bint satisfies(self, Atom atom) noexcept nogil
    cdef bint survives_nogood(self, Atom* nogood, i32 size) noexcept nogil
    cdef bint survives_root(self, Trail trail) noexcept nogil
    cdef void accuse(self, Atom* nogood, i32 size) noexcept nogil
