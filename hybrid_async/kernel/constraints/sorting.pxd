from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s


# Shell's sort, of indices by their keys. It is quick on an order kept from the last call.
cdef inline void sort_by(i32s order, i64 size, i64s keys) noexcept nogil:
    cdef i64 gap = 1, place, slot
    cdef i32 item
    while 48 * gap < size:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, size):
            item, slot = order[place], place
            while slot >= gap and keys[order[slot - gap]] > keys[item]:
                order[slot] = order[slot - gap]
                slot -= gap
            order[slot] = item
        gap //= 3


# The same, of numbers that are in no order.
cdef inline void sort_rising(i32s items, i32 size) noexcept nogil:
    cdef i32 gap = 1, place, slot, item
    while 9 * gap < size:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, size):
            item, slot = items[place], place
            while slot >= gap and items[slot - gap] > item:
                items[slot] = items[slot - gap]
                slot -= gap
            items[slot] = item
        gap //= 3
