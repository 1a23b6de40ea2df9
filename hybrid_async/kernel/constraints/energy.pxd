from hybrid_async.kernel.constraints.cumulative cimport TimeTable
from hybrid_async.kernel.machine cimport i32s, i64, i64s


cdef class EnergyCheck(TimeTable):
    cdef i64s releases, deadlines
    cdef i64s loose  # each task's energy outside the profile
    cdef i64s areas  # the profile's energy before each of its steps
    cdef i64s before_release  # the profile's energy before each task's release
    cdef i32s by_release

    cdef i64 area_before(self, i64 time) noexcept nogil
