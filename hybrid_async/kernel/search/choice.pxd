from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.walker cimport Walker
from hybrid_async.kernel.machine cimport Status, f64, f64s, i32, i64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.search.workspace cimport Candidates, Workspace


cdef class DomainSelection(Owner):
    cdef Var chosen  # the answer

    cdef Status choose(self, Workspace space, Candidates candidates) noexcept nogil


cdef class Smallest(DomainSelection):
    cdef i64 n_preferred


cdef class SmallestPerConstraint(DomainSelection):
    cdef f64s degrees


cdef class MostConflicting(DomainSelection):
    cdef Walker walker
    cdef i32 n_walks
    cdef bint walking
    cdef f64s conflicts


cdef class MostFailing(DomainSelection):
    cdef f64s priors
    cdef bint last_conflict, by_rate
    cdef f64 noise
