cimport cython

from hybrid_async.kernel.learner.clauses cimport Clauses, ClauseStore
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport i32, i64, u8s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Forgetting(Owner):
    cdef Trail trail
    cdef ClauseStore clauses
    cdef u8s used  # by Boolean; 0 at rest
    cdef i64 due_at, n_rounds  # conflicts
    cdef i32 rung_reserve
    cdef public i64 most_words

    cdef bint is_cramped(self) noexcept nogil
    cdef bint is_due(self, i64 conflicts) noexcept nogil
    cdef void inherit_clause(self) noexcept nogil
    cdef void forget(self, i64 conflicts) noexcept nogil
    cdef float median_activity(self, bint cramped) noexcept nogil
    cdef void unwatch(self) noexcept nogil
    cdef void compact(self, float least_activity, bint cramped) noexcept nogil


cdef bint is_protected(Clauses clause) noexcept nogil
