cimport cython

from hybrid_async.kernel.learner.order cimport Order
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport i32, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Phases(Owner):
    cdef Trail trail
    cdef Order order
    cdef u8s saved, target  # by Boolean: whether it was true
    cdef i64s target_values  # by integer
    cdef u8s prefers_high  # by integer
    cdef i64 target_depth  # how many literals the target's assignment had made true
    cdef readonly i64 n_targets  # so far
    cdef readonly bint has_solution  # the target is one, and stays until there is a better
    cdef bint aims  # decisions follow the target, and not the saved values

    cdef void release(self) noexcept nogil
    cdef void take_target(self, i64 n_queued, i32 event) noexcept nogil
    cdef i32 literal(self, i32 boolean) noexcept nogil
