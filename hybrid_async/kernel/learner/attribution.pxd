cimport cython

from hybrid_async.kernel.learner.clauses cimport ClauseStore
from hybrid_async.kernel.learner.differences cimport Differences
from hybrid_async.kernel.learner.groups cimport Groups
from hybrid_async.kernel.learner.rows cimport Rows
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport address, i32, i64
from hybrid_async.kernel.meter cimport Meter


@cython.final
cdef class Attribution:
    cdef Meter meter
    cdef Trail trail
    cdef ClauseStore clauses
    cdef Differences differences
    cdef Rows rows
    cdef Groups groups
    cdef address* explainers  # by cause
    cdef i64 n_counted  # of the events

    cdef i32 origin_of(self, i32 number) noexcept nogil
    cdef i32 origin_of_clause(self, i32 place) noexcept nogil
    cdef i32 origin_of_pair(self, i32 premise, i32 implied) noexcept nogil
    cdef void count_prunings(self, i64 end, i32 origin) noexcept nogil
    cdef void count_run(self, i32 origin, i64 first) noexcept nogil
    cdef void charge_clauses(self, i64 first) noexcept nogil
    cdef void charge_literal(self, i32 literal) noexcept nogil
    cdef void charge_view(self, i32 view) noexcept nogil
    cdef i64 draw(self, i64 count) noexcept nogil
