cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.graph.plan cimport GraphPlan
from hybrid_async.lowering.terms.algebra cimport Tally
from hybrid_async.lowering.terms.table cimport Table


@cython.final
cdef class Encoder:
    cdef readonly GraphPlan plan
    cdef readonly object terms
    cdef readonly i32 origin  # the user's constraint in hand
    cdef Table table
    cdef Ints values  # by term: its node, or -1
    cdef Ints violations  # likewise, by 2 * term + the truth value that is wanted
    cdef Tally sum
    cdef i32 least_of  # the recipe of a minimum
    cdef i64 n_cuts, n_steps

    cdef int catch_up(self) except -1
    cpdef i32 node(self, i32 term) except -1
    cdef int prepare(self, i32 term) except -1
    cdef int gather(self, i32 term, i64 sign) except -1
    cpdef i32 shaped(self, i32 shape, i32 term, i64 sign, i64 constant, i64 lo, i64 hi) except -1
    cdef i32 count_true(self, i32 shape, i32 disjunction) except -1
    cpdef i32 violation(self, i32 term, bint holds) except -1
    cdef i32 new_violation(self, i32 term, bint holds) except -1
    cdef i32 joined(self, i32 term, bint holds) except -1
    cdef i32 by_rule(self, i32 term, bint holds) except -2
    cdef bint is_graded(self, i32 term, bint holds) except -1
    cdef int require(self, i32 condition, bint pairs, bint swaps, Ints stack) except -1
    cdef int find_group(self, i32 term) except -1
