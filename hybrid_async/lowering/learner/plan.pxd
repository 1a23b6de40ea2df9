cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap
from hybrid_async.lowering.learner.literals cimport Literals, Pair
from hybrid_async.lowering.terms.algebra cimport Tally

cdef struct Item:
    i64 code  # a view, or ~literal
    i64 weight  # positive
    i64 span  # the weight times how far it can rise

# target >= source + weight
cdef struct Edge:
    i64 source, target, weight


@cython.final
cdef class Plan(Literals):
    cdef PairMap conditions  # a literal under which each edge has been posted, by its ends and its weight
    cdef PairMap on_machines  # the pairs of start views that a global constraint keeps apart
    cdef Longs edges, row_heads, row_items, group_sizes, group_members, group_origins
    cdef list explainers
    cdef readonly list lookups
    cdef Tally sum  # by even view, or by 2 * Boolean + 1. Its constant is its value with all of them least
    cdef Longs items
    cdef Ints scratch

    cdef bint edge_between(self, Pair earlier, Pair later, Edge* edge) noexcept
    cdef i32 condition_of(self, Pair earlier, Pair later) noexcept
    cpdef int precedes(self, i32 condition, Pair earlier, Pair later) except -1
    cpdef i32 order_literal(self, Pair a, Pair b, Pair c, Pair d) except -1
    cdef int add_literal(self, i32 literal, i64 weight) except -1
    cdef int add_operand(self, Pair x, i64 weight) except -1
    cdef int end_row(self, i32 condition) except -1
    cdef int post_row(self, i32 condition, Item* items, i64 size, i64 slack) except -1
    cdef bint post_simpler(self, i32 condition, Item* items, i64 size, i64 slack, i64 excess) except -1
