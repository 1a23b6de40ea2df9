cimport cython

from hybrid_async.kernel.domain cimport Var, Vars
from hybrid_async.kernel.local.graph cimport Formula
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store


@cython.final
cdef class Profile(Owner):
    cdef i32 size, n_steps
    cdef i64s events  # task i loads the resource from events[2i] until events[2i + 1], if that is later
    cdef i64s demands
    cdef i32s order  # the events by time
    cdef i64s times, loads  # loads[k] lasts from times[k] until times[k + 1]; the last is 0

    cdef i64 build(self) noexcept nogil


cdef class TimeTable(Propagator):
    cdef Vars starts, durations, demands
    cdef Var capacity
    cdef Profile profile

    cdef i64 build_profile(self, Store store) noexcept nogil
    cdef i64 others_load(self, i32 task, i64 step) noexcept nogil
    cdef bint push(self, Store store, i32 task) noexcept nogil
    cdef bint limit_demand(self, Store store, i32 task) noexcept nogil


cdef class Overload(Formula):
    cdef Profile profile
    cdef i64 worst_time  # when the load peaks
