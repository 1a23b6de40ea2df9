cimport cython

from hybrid_async.kernel.learner.constraints.tasks cimport Scheduler
from hybrid_async.kernel.learner.trail cimport Operand
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s

cdef struct Segment:
    i64 start, end, height

cdef enum Step:
    OVERLOAD, PUSH, ABSENCE, LESS_DEMAND

cdef struct Load:
    i64 demand
    i32 task, event  # the last that made it cover the stretch


@cython.final
cdef class TimeTable(Scheduler):
    cdef Operand capacity
    cdef i64s latest_starts, earliest_ends, heights  # a height is 0 without a compulsory part
    cdef i32s by_start, by_end  # the tasks that have one
    cdef Segment* profile  # then the same with time running backwards
    cdef i32 n_parts, n_segments, peak
    cdef Load* loads

    cdef bint read_parts(self) noexcept nogil
    cdef i32 order_parts(self, i32s order, i64s keys) noexcept nogil
    cdef void build_profile(self) noexcept nogil
    cdef i32 noted(self, Step step, i32 task, i64 first, i64 last) noexcept nogil
    cdef bint push(self, i32 task, Segment* profile) noexcept nogil
    cdef bint limit_demand(self, i32 task) noexcept nogil
    cdef i64 cite_load(self, i32 event, i32 task, i64 first, i64 last, i64 least) noexcept nogil
