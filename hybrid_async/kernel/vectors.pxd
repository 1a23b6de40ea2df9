cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u64


@cython.final
cdef class Ints:
    cdef i32s at
    cdef readonly i64 size
    cdef i64 room

    cdef int make_room(self, i64 needed) except -1
    cdef int fill_to(self, i64 size, i32 value) except -1


@cython.final
cdef class Longs:
    cdef i64s at
    cdef readonly i64 size
    cdef i64 room

    cdef int make_room(self, i64 needed) except -1
    cdef int fill_to(self, i64 size, i64 value) except -1


cdef struct Pairing:
    i64 first, second, value


@cython.final
cdef class PairMap:
    cdef Pairing* pairings  # in the order that they came
    cdef readonly i64 size
    cdef i64 room
    cdef i32s slots  # each is 0, or 1 + a place in `pairings`
    cdef u64 mask

    cdef i32s slot(self, i64 first, i64 second) noexcept
    cdef i64 get(self, i64 first, i64 second, i64 default) noexcept
    cdef int put(self, i64 first, i64 second, i64 value) except -1
    cdef int spread(self, u64 n_slots) except -1


cdef inline int push(Ints items, i32 value) except -1:
    if items.size == items.room:
        items.make_room(items.size + 1)
    items.at[items.size] = value
    items.size += 1
    return 0


cdef inline int push_long(Longs items, i64 value) except -1:
    if items.size == items.room:
        items.make_room(items.size + 1)
    items.at[items.size] = value
    items.size += 1
    return 0


cdef inline i32 pop(Ints items) noexcept:
    items.size -= 1
    return items.at[items.size]


# A hash, taken one word further. Its high bits are folded into the low ones, which a mask keeps.
cdef inline u64 mixed(u64 state, u64 word) noexcept nogil:
    state = (state ^ word) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 29)


# Lets other threads have the GIL now and then, so that a long loop does not hold up a pause.
cdef inline void breathe(i64 turn) noexcept:
    if turn & 4095 == 4095:
        with nogil:
            pass
