cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u8, u64
from hybrid_async.kernel.vectors cimport Ints, Longs

cdef enum Kind:
    CONSTANT
    LEAF
    LINEAR  # constant + Σ weight * argument, with the arguments in order, and none a sum, negation or constant
    AT_MOST_ZERO  # of its one argument, whose first weight is positive
    IS_ZERO  # likewise
    NEGATION
    DISJUNCTION
    OTHER  # a function or a global constraint, which has a Python class

cdef enum:
    NEVER, ALWAYS, FIRST_LEAF  # the first terms: 0, 1, then the variables in order

cdef struct Entry:
    i64 lo, hi
    i64 constant  # a sum's; a leaf's variable; for OTHER, its place in `operators`
    i32 first, size  # in `arguments`
    i32 first_weight
    u8 kind
    u8 height  # 0 for a leaf, and for a cut
    u8 has_holes


@cython.final
cdef class Table:
    cdef Entry* entries
    cdef i64 size, room
    cdef Ints arguments, slots  # a slot is 0, or the number of a term that has that hash or an earlier one
    cdef Longs weights
    cdef Ints cuts
    cdef readonly list domains  # by variable
    cdef list operators  # each a class and its parameters
    cdef dict operator_numbers, objects
    cdef Table base  # that this was forked from
    cdef bint borrows  # its arrays are still the base's

    cdef int own(self) except -1
    cdef int spread(self, i64 n_terms) except -1
    cdef i32s slot(self, Entry* like, i32s arguments, i64s weights) noexcept
    cdef i32 append(self, Entry entry) except -1
    cdef i32 make(self, Entry like, i32s arguments, i64s weights) except -1
    cpdef i32 constant(self, i64 value) except -1
    cdef bint can_be(self, i32 term, i64 value) except -1
    cpdef bint is_literal(self, i32 term) noexcept
    cdef object class_of(self, i32 term)
    cpdef object view(self, i32 term)


cdef inline i32 argument(Table table, i32 term, i64 place) noexcept:
    return table.arguments.at[table.entries[term].first + place]


cdef inline i64 weight_of(Table table, i32 term, i64 place) noexcept:
    return table.weights.at[table.entries[term].first_weight + place]


cdef inline Kind kind_of(Table table, i32 term) noexcept:
    return <Kind>table.entries[term].kind


cdef inline i32 arity(Table table, i32 term) noexcept:
    return table.entries[term].size


cdef inline i64 least(Table table, i32 term) noexcept:
    return table.entries[term].lo


cdef inline i64 most(Table table, i32 term) noexcept:
    return table.entries[term].hi


cdef inline bint is_boolean(Table table, i32 term) noexcept:
    return table.entries[term].lo >= 0 and table.entries[term].hi <= 1


# Any term, read as a sum: its constant, and so many items, each with a factor.

cdef inline i32 n_items(Table table, i32 term) noexcept:
    cdef Entry* entry = table.entries + term
    return entry.size if entry.kind == LINEAR else entry.lo != entry.hi


cdef inline i32 item_of(Table table, i32 term, i64 place) noexcept:
    cdef Kind kind = kind_of(table, term)
    return argument(table, term, place) if kind == LINEAR or kind == NEGATION else term


cdef inline i64 factor_of(Table table, i32 term, i64 place) noexcept:
    cdef Kind kind = kind_of(table, term)
    return weight_of(table, term, place) if kind == LINEAR else -1 if kind == NEGATION else 1


cdef inline i64 constant_of(Table table, i32 term) noexcept:
    cdef Entry* entry = table.entries + term
    return entry.constant if entry.kind == LINEAR else entry.lo if entry.lo == entry.hi else entry.kind == NEGATION


# Whether it is one term plus a constant.
cdef inline bint is_shift(Table table, i32 term) noexcept:
    return kind_of(table, term) == LINEAR and arity(table, term) == 1 and weight_of(table, term, 0) == 1


# Whether it is x + sign * y + constant.
cdef inline bint is_pair(Table table, i32 term, i64 sign) noexcept:
    return (
        kind_of(table, term) == LINEAR and arity(table, term) == 2
        and weight_of(table, term, 0) == 1 and weight_of(table, term, 1) == sign
    )
