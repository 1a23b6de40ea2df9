cimport cython

from hybrid_async.kernel.learner.constraints.tasks cimport Scheduler, Tasks
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s

# What a run knows of a task.
cdef struct Window:
    i64 start, end, duration
    i64 later_work  # of the set's members from this one on
    i64 later_end  # the earliest that they can all end
    i32 later_first  # the member from which that is reached
    bint present
    Tasks task


@cython.final
cdef class EdgeFinding(Scheduler):
    cdef Window* windows  # by earliest start
    cdef i32 n_windows
    cdef i32s orders
    cdef i64s starts

    cdef void read_windows(self, i32 side) noexcept nogil
    cdef bint check_set(self, i64 deadline) noexcept nogil
    cdef bint put_last(self, i32 place, i32 first, i64 deadline) noexcept nogil
    cdef void cite_set(self, i32 first, i32 later, i64 deadline, i64 start, i64 end) noexcept nogil
