cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, i64s

# What a consultation answers.
cpdef enum Verdict:
    NOTHING  # there is no point and no row
    UNFINISHED  # there may be a row, and it should be asked again
    ROW  # there is a row and no point
    POINT  # there are both


@cython.final
cdef class Relaxation(Explainer):
    cdef object oracle
    cdef readonly object lows, highs, point, weights  # by column: what the oracle reads, and what it writes
    cdef public i64 limit  # of the row that has `weights`
    cdef public f64 value  # of the cost at the point
    cdef readonly i32 n_columns
    cdef i32s codes  # by column: an even view, or ~ the true literal of a Boolean
    cdef i64s bases  # by column: the value that it calls 0
    cdef i32s of_integer, of_boolean  # a column, or -1. The cost has none here
    cdef i64s low, high, weight
    cdef f64s values

    cdef public bint enabled
    cdef bint stale, has_point
    cdef i32 level  # of the last consultation
    cdef i64 n_queued, n_events  # of the trail, as far as the point is known to lie within it
    cdef readonly i64 n_consultations, n_conflicts

    cdef void read_bounds(self) noexcept nogil
    cdef bint is_due(self) noexcept nogil
    cdef void undo_to(self, i32 level) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef bint consult(self) noexcept nogil
    cdef Verdict ask(self) noexcept with gil
    cdef bint apply_row(self) noexcept nogil
    cdef i32 note_gains(self, i64 slack) noexcept nogil
