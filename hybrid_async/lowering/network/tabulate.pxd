cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Longs
from hybrid_async.lowering.network.plan cimport NetworkPlan
from hybrid_async.lowering.terms.table cimport Table

cdef enum:
    MOST_VARIABLES = 4
    MOST_NODES = 60
    SHORT_SPAN = 24  # past this, a difference's bounds are a better bargain than its values
    AS_FUNCTION = 2  # in place of a truth value: the table has a column for the term's value

cpdef bint is_short_difference(Table table, i32 term, i64 span) noexcept


@cython.final
cdef class Tabulator:
    cdef NetworkPlan plan
    cdef Table table
    cdef dict tables  # by form
    cdef i64 budget, room

    # The term in hand.
    cdef i32[MOST_VARIABLES] scope
    cdef i32 n_variables, n_nodes
    cdef Longs form

    cdef bint post(self, i32 term, i32 holds, i32 result) except -1
    cdef bint read_form(self, i32 term) except -1
    cdef i64 limit(self, i32 term, i32 n_variables) except -1
    cdef bint all_literals(self, i32 term) noexcept
    cdef bint all_leaves(self, i32 term) noexcept
