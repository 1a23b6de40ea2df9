from hybrid_async.kernel.machine cimport i32, i32s, i64
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap

cdef enum:
    ALWAYS_TRUE, ALWAYS_FALSE  # the two constant literals

ctypedef (i64, i64) Pair  # an operand: view + offset


cdef class Literals:
    cdef public i32 origin  # the user's constraint being posted
    cdef readonly i32 n_booleans
    cdef Longs lows  # by view
    cdef dict holed  # by integer: its domain, if that has holes
    cdef PairMap rungs  # by even view and bound
    cdef PairMap equalities  # by integer and value
    cdef Ints integers  # by Boolean: the view of the 0..1 integer that it is tied to, or 0
    cdef Ints is_rung  # by Boolean
    cdef Ints words  # each clause's literals, then -2 - origin
    cdef Longs linear_clauses

    cpdef i32 new_literal(self, i64 count=*) except -1
    cdef Pair new_interval(self, i64 lo, i64 hi) except *
    cpdef Pair new_integer(self, object domain) except *
    cpdef Pair integer_of(self, i32 literal) except *
    cpdef i64 lo(self, Pair x) noexcept
    cpdef i64 hi(self, Pair x) noexcept
    cpdef i64 size(self, Pair x) except -1
    cpdef i32 at_least(self, Pair x, i64 value) except -1
    cpdef i32 at_most(self, Pair x, i64 value) except -1
    cpdef i32 equals(self, Pair x, i64 value) except -1
    cdef i32 rung(self, i64 view, i64 bound) except -1
    cpdef int note_linear(self, i64 first) except -1
    cdef int add_clause(self, i32s literals, i64 size) except -1
    cdef int short_clause(self, i32 a, i32 b=*, i32 c=*) except -1
    cpdef int equate(self, i32 a, i32 b) except -1


cdef inline Pair negated(Pair x) noexcept:
    return x[0] ^ 1, -x[1]


cdef inline Pair moved(Pair x, i64 offset) noexcept:
    return x[0], x[1] + offset
