cimport cython

from hybrid_async.kernel.domain cimport Condition
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap
from hybrid_async.lowering.network.plan cimport NetworkPlan
from hybrid_async.lowering.network.tabulate cimport Tabulator
from hybrid_async.lowering.terms.algebra cimport Tally
from hybrid_async.lowering.terms.table cimport Table


@cython.final
cdef class Encoder:
    cdef readonly NetworkPlan plan
    cdef readonly object terms
    cdef Table table
    cdef Tabulator tabulator  # None in a plain network
    cdef Ints variables  # by term: it is this variable plus its offset; -1 while it has none
    cdef Longs offsets
    cdef Ints posted  # by term: a bit for each truth value
    cdef PairMap copies  # by variable and offset
    cdef Tally sum
    cdef i64 n_cuts, n_steps

    cdef int cover(self) except -1
    cdef bint finds_view(self, i32 term) except -1
    cdef i32 base(self, i32 term) except -1
    cpdef i32 var(self, i32 term) except -1
    cdef int bind(self, i32 term, i32 var) except -1
    cdef int define(self, i32 term, i32 result) except -1
    cdef bint is_on_one_variable(self, i32 term) noexcept
    cdef Condition literal(self, i32 term, bint holds) except *
    cdef int imply(self, Condition unless, i32 term, bint holds) except -1
    cdef int gather(self, i32 form) except -1
    cdef int relate(self, i32 term, i32 control, bint holds) except -1
    cpdef int post(self, i32 term, bint holds=*) except -1
    cdef int post_equation(self, i32 term) except -1
    cdef int post_other(self, i32 term, bint holds) except -1
    cdef int post_value(self, i32 term, i64 value) except -1
    cpdef int post_difference(self, i32 term, i32 result, bint absolute) except -1
    cdef int catch_up(self) except -1
