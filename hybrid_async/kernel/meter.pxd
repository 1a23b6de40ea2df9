cimport cython

from hybrid_async.kernel.machine cimport Moat, i32, i32s, i64, i64s, u64
from hybrid_async.kernel.memory cimport Owner

cdef extern from *:
    """
    #ifdef _WIN32
    __declspec(dllimport) void __stdcall Sleep(unsigned long);
    #define ha_sleep(microseconds) Sleep(1 + (microseconds) / 1000)
    #else
    #include <unistd.h>
    #define ha_sleep(microseconds) usleep(microseconds)
    #endif
    """
    void sleep_for "ha_sleep"(i64 microseconds) noexcept nogil

# An origin is the place of one of the user's constraints, or one of these.
cdef enum:
    OBJECTIVE = -1
    NO_ORIGIN = -2  # the search's own doing, such as a learnt clause

cdef enum:  # what is counted
    NANOSECONDS, PRUNINGS, CONFLICTS, N_COUNTS


@cython.final
cdef class Meter(Owner):
    cdef Moat front_moat
    cdef volatile i64 now  # in nanoseconds; each beat advances it
    cdef volatile bint in_slice
    cdef i64 seen, began
    cdef i64 countdown  # prunings before the next sample
    cdef i64 stride, n_prunings
    cdef u64 chance  # its own, so that a search does the same with the meter on
    cdef i64 n_origins
    cdef i64s counts  # N_COUNTS for each origin, from OBJECTIVE
    cdef i32s touched
    cdef i64 n_touched
    cdef Moat back_moat

    cdef void add(self, i32 origin, i32 count, i64 amount) noexcept nogil
    cdef void charge(self, i32 origin) noexcept nogil
    cdef void sample(self, i32 origin) noexcept nogil


cdef inline bint is_on(Meter meter) noexcept nogil:
    return meter.counts != NULL


# There has been a beat since the last `charge` or `lapse`.
cdef inline bint is_due(Meter meter) noexcept nogil:
    return meter.now != meter.seen


# The time until now was no constraint's.
cdef inline void lapse(Meter meter) noexcept nogil:
    meter.seen = meter.now
