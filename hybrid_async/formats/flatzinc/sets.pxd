cimport cython

from hybrid_async.kernel.machine cimport LIMIT, i32, i64, i64s
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap

cdef enum:
    NO_SET = -1  # the domain of a `var int`
    EMPTY = 0
    ZERO_OR_ONE = 1


@cython.final
cdef class Sets:
    cdef Ints starts  # in `ends`, with the end of the last set after them
    cdef Longs ends  # two for each interval, as in a `Domain`
    cdef Longs pending  # the intervals of the set that is being gathered, in any order
    cdef PairMap numbers  # of a range by its ends, and of any other set by its size and hash
    cdef list objects  # by number, a `Domain` or None

    cdef i32 keep(self, i64s ends, i64 size) except -1
    cdef i32 span(self, i64 lo, i64 hi) except -1
    cdef int gather(self, i64 lo, i64 hi) except -1
    cdef int gather_set(self, i32 number, i64 offset) except -1
    cdef i32 gathered(self) except -1
    cdef i32 common(self, i32 first, i32 second) except -1
    cdef int contains(self, i32 number, i64 value) except -1
    cdef int is_within(self, i32 inner, i32 outer) except -1
    cpdef i32 number(self, object domain) except -1
    cpdef object domain(self, i32 number)


cdef int by_start(const void* first, const void* second) noexcept nogil


cdef inline i64 n_intervals(Sets sets, i32 number) noexcept:
    return (sets.starts.at[number + 1] - sets.starts.at[number]) >> 1


# These four are for a set that is not empty.
cdef inline i64 least(Sets sets, i32 number) noexcept:
    return sets.ends.at[sets.starts.at[number]]


cdef inline i64 greatest(Sets sets, i32 number) noexcept:
    return sets.ends.at[sets.starts.at[number + 1] - 1]


cdef inline i64 reach(Sets sets, i32 number) noexcept:
    return max(-least(sets, number), greatest(sets, number))


cdef inline bint is_wide(Sets sets, i32 number) noexcept:
    return reach(sets, number) >= LIMIT
