cimport cython

from hybrid_async.kernel.constraints.clauses cimport Clauses
from hybrid_async.kernel.domain cimport Condition, Conditions
from hybrid_async.kernel.machine cimport Status, i64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.search.choice cimport DomainSelection
from hybrid_async.kernel.search.splitting cimport Split
from hybrid_async.kernel.search.workspace cimport Candidates, Workspace

cdef struct Decision:
    Condition condition
    bint refuted  # its opposite now holds


@cython.final
cdef class Dive(Owner):
    cdef Workspace space
    cdef Candidates candidates
    cdef DomainSelection choice
    cdef Split split
    cdef Decision* decisions
    cdef i64 n_decisions, decision_room
    cdef i64 base  # the store's level before the dive
    cdef i64 failures_left, work_end, grace
    cdef bint consistent  # the last condition did not empty its domain
    cdef bint just_split  # the last decision's outcome is not known yet
    cdef bint counted  # each decision counts as a step
    cdef Conditions nogood

    cdef void begin(self, i64 failures, i64 work_end) noexcept nogil
    cdef Status advance(self) noexcept nogil
    cdef bint backtrack(self) noexcept nogil
    cdef void learn(self, Clauses nogoods) noexcept nogil
