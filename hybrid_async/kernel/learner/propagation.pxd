cimport cython

from hybrid_async.kernel.learner.attribution cimport Attribution
from hybrid_async.kernel.learner.clauses cimport ClauseStore
from hybrid_async.kernel.learner.differences cimport Differences
from hybrid_async.kernel.learner.explainer cimport PRIORITIES, Index
from hybrid_async.kernel.learner.groups cimport Groups
from hybrid_async.kernel.learner.relaxation cimport Relaxation
from hybrid_async.kernel.learner.rows cimport Rows
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport Moat, Status, address, i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.meter cimport Meter
from hybrid_async.kernel.signal cimport Signal

# Who hears of a view or a literal.
cdef enum:
    EDGES = 1
    ROWS = 2
    GROUPS = 4
    EXPLAINERS = 8

cdef struct Ring:
    i32s causes
    i64 head, tail


@cython.final
cdef class Propagation(Owner):
    cdef Moat front_moat
    cdef readonly Trail trail
    cdef readonly ClauseStore clauses
    cdef Differences differences
    cdef readonly Relaxation relaxation
    cdef Rows rows
    cdef Groups groups
    cdef Signal signal
    cdef Meter meter
    cdef Attribution attribution
    cdef list kept  # alive, for `explainers`
    cdef address* explainers  # by cause
    cdef Index waking  # by view, then by literal
    cdef u8s view_hearers, literal_hearers
    cdef bint only_clauses
    cdef Ring[PRIORITIES] rings
    cdef i64 mask
    cdef i64 literal_head, event_head
    cdef i32 failed_origin  # of the explainer that failed, since the trail may not name it
    cdef i32 streak, creeper  # the longest since the last fixpoint, and its view
    cdef public bint thrifty  # let redundant explainers rest
    cdef readonly bint refuted  # the root has failed
    cdef Moat back_moat

    cdef void list_hearers(self) except *
    cdef void load_clauses(self, object words) except *
    cdef Status run(self, i64 work_end) noexcept nogil
    cdef inline Status run_to_fixpoint(self, i64 work_end) noexcept nogil
    cdef inline bint run_clauses(self) noexcept nogil
    cdef inline bint tell_all(self) noexcept nogil
    cdef bint is_creeping(self) noexcept nogil
    cdef inline bint tell_literal(self, i32 literal) noexcept nogil
    cdef inline bint tell_bound(self, i32 number) noexcept nogil
    cdef void wake(self, i32 key) noexcept nogil
    cdef address next_explainer(self) noexcept nogil
    cdef bint closes_cycle(self, i32 number) noexcept nogil
    cdef void undo_to(self, i32 level) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void explain(self, i32 number, i64 bound) noexcept nogil
    cdef void explain_conflict(self) noexcept nogil
    cdef i32 conflict_origin(self) noexcept nogil
