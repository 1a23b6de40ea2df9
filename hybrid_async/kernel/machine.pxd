from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport realloc

ctypedef int32_t i32
ctypedef int64_t i64
ctypedef uint8_t u8
ctypedef uint64_t u64
ctypedef double f64
ctypedef i32* i32s
ctypedef i64* i64s
ctypedef u8* u8s
ctypedef u64* u64s
ctypedef f64* f64s
ctypedef void* address

# Goes first and last in an object that a worker touches at every step. Without it, two workers' objects can
# lie in one cache line, which their cores then pass to and fro.
cdef struct Moat:
    char[128] unused

# What a resumable piece of work answers.
cdef enum Status:
    PAUSED  # asked to stop; call again to go on
    DONE
    FAILED  # the box holds no solution
    FOUND  # a solution is at hand

cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static __inline int ha_lowest(unsigned __int64 w) { unsigned long i; _BitScanForward64(&i, w); return i; }
    static __inline int ha_highest(unsigned __int64 w) { unsigned long i; _BitScanReverse64(&i, w); return i; }
    #else
    #define ha_lowest(w) __builtin_ctzll(w)
    #define ha_highest(w) (63 ^ __builtin_clzll(w))
    #endif
    #define HA_LIMIT (INT64_C(1) << 62)
    #define HA_ALL (~UINT64_C(0))
    """
    i32 lowest_bit "ha_lowest"(u64) noexcept nogil
    i32 highest_bit "ha_highest"(u64) noexcept nogil
    const i64 LIMIT "HA_LIMIT"  # every value lies strictly inside ±LIMIT
    const u64 ALL_BITS "HA_ALL"


cdef inline u64 bit(i64 place) noexcept nogil:
    return (<u64>1) << (place & 63)


# Compilers turn this into one instruction where they may, and the builtin's fallback is a call.
cdef inline i32 popcount(u64 word) noexcept nogil:
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return <i32>((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56)


cdef inline i64 magnitude(i64 value) noexcept nogil:
    return -value if value < 0 else value


cdef inline i64 floor_div(i64 a, i64 b) noexcept nogil:
    return a // b - (a % b != 0 and (a < 0) != (b < 0))


cdef inline i64 ceil_div(i64 a, i64 b) noexcept nogil:
    return a // b + (a % b != 0 and (a < 0) == (b < 0))


# Doubles a malloc'ed array until it holds `needed` items. False, with the array intact, if memory is out.
cdef inline bint reserve(address array, i64* room, i64 needed, size_t size) noexcept nogil:
    if needed <= room[0]:
        return True
    cdef i64 larger = max(2 * room[0], needed, 4)
    cdef address moved = realloc((<address*>array)[0], larger * size)
    if moved == NULL:
        return False
    (<address*>array)[0] = moved
    room[0] = larger
    return True
