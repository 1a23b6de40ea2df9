cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.presolve.aliases cimport Aliases
from hybrid_async.lowering.presolve.facts cimport Facts
from hybrid_async.lowering.terms.table cimport Table


@cython.final
cdef class Prober(Owner):
    cdef Table table
    cdef object poll
    cdef i64s lows, highs  # by term
    cdef i32s starts, users  # the primitives that have each term as an argument, as far as a fact uses them
    cdef i32s queue  # a ring
    cdef u8s queued
    cdef i64 head, n_queued, n_terms, work
    cdef bint trails
    cdef Longs trail  # term, lo, hi

    cdef int list_users(self, Facts facts) except -1
    cdef void wake(self, i32 term) noexcept
    cdef bint narrow(self, i32 term, i64 lo, i64 hi) except -1
    cdef bint revise(self, i32 term) except -1
    cdef bint revise_sum(self, i32 term) except -1
    cdef bint revise_clause(self, i32 term) except -1
    cdef bint propagate(self, i64 budget) except -1
    cdef bint trial(self, i32 leaf, i64 value, Longs found) except -1
    cdef bint probe(self, i32 leaf, Aliases aliases, Longs if_false, Longs if_true, i32s places) except -1
