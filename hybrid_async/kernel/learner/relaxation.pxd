cimport cython

from hybrid_async.kernel.learner.dual_row cimport DualRow
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.linear.program cimport Program
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Relaxation(Owner):
    cdef Trail trail
    cdef DualRow row, root_row  # of the last duals, and of the root's
    cdef i64 n_checked, rested_at  # events when the latter last ran, and the work at which it may again
    cdef Program program
    cdef object cutter
    cdef readonly object lows, highs  # by column, for the cutter
    cdef f64 value  # of the cost at the point
    cdef readonly f64 root_value  # the most that `value` has been at an optimum of the root
    cdef readonly i32 n_columns
    cdef i32s codes  # by column: an even view, or ~ the true literal of a Boolean
    cdef i64s bases  # by column: the value that it calls 0
    cdef i32s of_integer, of_boolean  # a column, or -1. The cost has none here
    cdef i64s low, high, weight
    cdef f64s values

    cdef bint enabled
    cdef bint dives  # for a solution: every program is solved to its end, and the largest fraction is rounded up
    cdef bint stale, has_point
    cdef i32 n_calls  # in a row, that left it unfinished
    cdef i64 dive_work  # that programs have taken since the last step back
    cdef i32 level  # of the last consultation
    cdef i64 n_queued, n_events  # of the trail, as far as the point is known to lie within it
    cdef readonly i64 n_consultations, n_conflicts

    cdef void read_bounds(self) noexcept nogil
    cdef bint is_coasting(self) noexcept nogil
    cdef bint is_due(self) noexcept nogil
    cdef bint is_root_row_due(self) noexcept nogil
    cdef void enable(self, bint enabled) noexcept nogil
    cdef void undo_to(self, i32 level) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef bint consult(self) noexcept nogil
    cdef bint add_cuts(self) noexcept with gil
