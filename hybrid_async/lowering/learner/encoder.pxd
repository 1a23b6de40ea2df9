from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.learner.literals cimport Pair
from hybrid_async.lowering.learner.plan cimport Plan
from hybrid_async.lowering.presolve.aliases cimport Aliases
from hybrid_async.lowering.terms.table cimport Table

cpdef enum Implication:
    SUFFICIENT = 1  # the literal implies the term
    NECESSARY = 2  # the term implies the literal
    EXACT = 3

cdef enum:
    MOST_PAIRS = 150  # of values, up to which a sum of two has literals that follow its arguments'


cdef class Encoder:
    cdef readonly Plan plan
    cdef readonly object terms
    cdef readonly bint pairwise
    cdef readonly dict shared  # what rules build once
    cdef Table table
    cdef Aliases aliases
    cdef Longs roots  # by variable: a view or ~literal, and an offset
    cdef i64 n_steps, n_cuts

    # By term.
    cdef Ints uses  # how many terms have it as an argument
    cdef Ints literals, views  # -1 while it has none
    cdef Ints posted  # which implications its literal has
    cdef Longs offsets
    cdef dict known_values

    cdef int cover(self) except -1
    cdef bint is_condition(self, i32 term) except -1
    cdef bint is_function(self, i32 term) except -1
    cdef int imply(self, i32 condition, i32 term, bint holds) except -1
    cdef int define(self, i32 term, Pair result) except -1
    cdef i32 ready_literal(self, i32 term) except -2
    cdef int assume(self, i32 term, i32 literal, i32 posted) except -1
    cdef void bind(self, i32 term, Pair result) noexcept
    cdef bint is_encoded(self, i32 term) noexcept
    cdef bint is_private(self, i32 term) except -1
    cdef bint is_whole(self, i32 term) except -1
    cdef i32 direct(self, i32 term) except -2
    cpdef i32 literal(self, i32 term, i32 needed=*) except -1
    cpdef i32 sufficient(self, i32 term, bint holds=*) except -1
    cpdef int require(self, i32 term, bint holds=*, i32 condition=*) except -1
    cdef int post(self, i32 term, bint holds) except -1
    cpdef Pair operand(self, i32 term) except *
    cpdef i64 size(self, i32 term) except -1
    cpdef i32 equals(self, i32 term, i64 value) except -1
    cpdef bint is_grid(self, i32 term, i64 limit) except -1
    cpdef dict values(self, i32 term, i64 most_pairs=*)
    cdef int tie(self, dict literals, Pair x) except -1
    cdef i32 expansion(self, i32 term) except -1
    cdef int encode_cuts(self) except -1
