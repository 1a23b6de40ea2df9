from hybrid_async.kernel.constraints.clauses cimport Clauses
from hybrid_async.kernel.local.walker cimport Walker
from hybrid_async.kernel.machine cimport Status, f64, i32s, i64, i64s
from hybrid_async.kernel.search.dive cimport Dive
from hybrid_async.kernel.search.workspace cimport Activity

cdef enum Stage:
    RESTING, REDUCING_ROOT, FIXING, UNDER_WAY


cdef class Probe(Activity):
    cdef Stage stage

    cdef Status reach_root(self) noexcept nogil


cdef class Wandering(Probe):
    cdef readonly Walker walker
    cdef bint reduced, repeats


cdef class Completing(Probe):
    cdef Dive dive
    cdef i64s point
    cdef i64 failures

    cdef bint fix_all(self) noexcept nogil


cdef class Restarts(Probe):
    cdef Dive dive
    cdef Clauses nogoods
    cdef f64 cutoff, growth, decay
    cdef i64 first_cutoff


cdef class Neighbourhoods(Probe):
    cdef Dive dive
    cdef i32s order  # the decision variables; the first `n_kept` keep the guide's value
    cdef i32s variables
    cdef i64 size, n_kept, n_fixed, n_refused, shape
    cdef f64[3] freed  # for each shape of neighbourhood, the share of the variables that it frees
    cdef bint propagating

    cdef void draw(self) noexcept nogil
    cdef Status keep_values(self) noexcept nogil
