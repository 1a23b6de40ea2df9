cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s

cdef struct Addend:
    i64 weight  # positive
    i64 zero  # the value of its view that adds nothing
    i32 code  # a view, or ~literal


@cython.final
cdef class DualRow(Explainer):
    cdef Addend* addends
    cdef i32 size
    cdef i64 limit

    cdef void load(self, i32s codes, i64s bases, i64s weights, i32 count, i64 limit) noexcept nogil
    cdef inline i64 least(self, Addend* addend) noexcept nogil
    cdef i32 note_gains(self, i64 slack) noexcept nogil
