cimport cython

from hybrid_async.kernel.machine cimport Status, address, f64s, i32, i64, i64s
from hybrid_async.kernel.search.choice cimport DomainSelection
from hybrid_async.kernel.search.dive cimport Dive
from hybrid_async.kernel.search.loop cimport Loop

cdef enum TrialStage:
    NO_TRIAL, REACHING, RACING


@cython.final
cdef class Rivals(DomainSelection):
    cdef list rules  # keeps alive what `pointers` point at
    cdef address* pointers
    cdef i32 size
    cdef i32 in_use, favourite
    cdef f64s handicaps
    cdef i64s spent  # by each rule, on the individual being tried
    cdef f64s totals  # over the individuals tried, the older ones fading

    cdef void add_up(self) noexcept nogil
    cdef void judge(self) noexcept nogil


@cython.final
cdef class TrialLoop(Loop):
    cdef readonly Rivals rivals
    cdef Dive racer
    cdef bint reports  # a point that a trial reaches is a solution, and is wanted
    cdef TrialStage stage
    cdef i64 born, next_trial  # in work
    cdef i64 allowance  # the work left to the favourite in this trial
    cdef i64 n_tried  # individuals, from the newest
    cdef i64 started  # the work when the rule in use began

    cdef Status hold_trial(self) noexcept nogil
    cdef void aim_at_next(self) noexcept nogil
    cdef void start_rule(self, i32 rule, i64 work) noexcept nogil
    cdef Status race(self) noexcept nogil
    cdef void end_trial(self) noexcept nogil
