cimport cython

from hybrid_async.kernel.machine cimport i32
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.learner.encoder cimport Encoder
from hybrid_async.lowering.learner.literals cimport Pair
from hybrid_async.lowering.learner.sums cimport Sum


@cython.final
cdef class FullEncoder(Encoder):
    cdef Sum sum
    cdef Ints pending  # a stack: the literals of clauses under way

    cdef int imply_equation(self, i32 condition, i32 term, bint holds) except -1
    cdef bint imply_by_values(self, i32 condition, i32 term, bint holds) except -1
    cdef int imply_any(self, i32 condition, i32 term) except -1
    cdef bint is_precedence(self, i32 term, Pair* earlier, Pair* later) except -1
    cdef bint post_order(self, i32 first, i32 second) except -1
