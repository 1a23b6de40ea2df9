cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.terms.algebra cimport Tally


@cython.final
cdef class GraphPlan:
    cdef list domains
    cdef Ints shapes, firsts, sizes, inputs  # a node's inputs start at its first
    cdef Longs constants, lows, highs, weights
    cdef Ints recipe_numbers  # by node: a place in `recipes`, or -1
    cdef list recipes
    cdef dict known_recipes
    cdef Ints roots, marks
    cdef list groups
    cdef i32 n_constraints

    cdef i32 new_node(self, i32 shape, i64 lo, i64 hi) except -1
    cdef i32 add(self, i32 shape, Tally total, i64 lo, i64 hi) except -1
    cdef int wire(self, i32 node, i32 shape, Tally total) except -1
    cdef i32 of_one(self, i32 shape, i32 node, i64 hi) except -1
    cpdef i32 recipe(self, object kind, tuple arguments) except -1
    cdef int add_root(self, i32 node, bint counts_pairs) except -1
    cdef bint may_swap(self, i32 var) noexcept
    cdef object order(self)
