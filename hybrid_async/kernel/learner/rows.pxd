cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s

cdef struct Addend:
    i64 weight  # positive
    i64 span  # the most that it can add to its least value
    i64 least  # of a view, at the start
    i32 code  # a view, or ~literal
    i32 row

cdef struct Row:
    i64 slack  # trailed: the limit less every addend's least value
    i64 widest  # span
    i64 first_slack
    i32 first, end  # its addends, the widest first
    i32 condition, queued, origin

cdef struct Use:
    i64 weight
    i32 row


@cython.final
cdef class Rows(Explainer):
    cdef Row* rows
    cdef Addend* addends
    cdef Use* uses  # by view, then by literal. A condition has weight 0
    cdef i32s starts
    cdef i32 n_views
    cdef i32s queue  # a ring
    cdef i64 head, tail, mask
    cdef i64s gains  # scratch, for each addend of a row

    cdef void tighten(self, i32 key, i64 step) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef bint run_next(self) noexcept nogil
    cdef i64 read_gains(self, Row* row, i32 event, i32 skipped) noexcept nogil
    cdef void cite_gains(self, Row* row, i64 spare) noexcept nogil
