from hybrid_async.kernel.learner.trail cimport Operands, Trail
from hybrid_async.kernel.machine cimport i32, i32s, i64
from hybrid_async.kernel.memory cimport Owner

cdef enum:  # priorities: the cheaper ones run first
    QUICK, SLOW, SLOWEST, PRIORITIES


cdef class Explainer(Owner):
    cdef Trail trail
    cdef i32 cause  # of its events
    cdef i32 priority
    cdef bint queued
    cdef bint redundant  # others enforce its constraint, so it may rest while it prunes nothing
    cdef i32 idle_runs, rest
    cdef public i32 origin  # the user's constraint that it comes from
    cdef list watched_views, watched_literals

    cdef Operands watch(self, object pairs, bint below, bint above) except NULL
    cdef bint run(self, bint thrifty) noexcept nogil
    cdef bint propagate(self) noexcept nogil
    cdef void explain(self, i32 event, i64 bound) noexcept nogil
    cdef i32 link(self, i32 event) noexcept nogil
    cdef i32 origin_of(self, i32 event) noexcept nogil


# Numbers filed by key: those of key k are items[starts[k]] to items[starts[k + 1] - 1].
cdef struct Index:
    i32s starts
    i32s items

cdef Index filed(Owner owner, object keys, object items, i64 n_keys) except *
