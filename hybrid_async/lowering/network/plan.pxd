cimport cython

from hybrid_async.kernel.domain cimport Condition, Conditions
from hybrid_async.kernel.machine cimport i32, i64, i64s
from hybrid_async.kernel.store cimport Store
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap
from hybrid_async.lowering.terms.algebra cimport Tally

# A recipe is its kind, its origin, then what the comment lists.
cpdef enum Recipe:
    AT_MOST  # control, the control's value where it holds, constant, size, then a variable and a weight each
    EQUATION  # likewise
    EXTREMUM  # result, sign, nothing, size, then a variable and an offset each
    ELEMENT  # result, index, the index of the first cell, size, then a cell and nothing each
    EQUAL  # x, y, offset, control
    UNEQUAL  # x, y, offset, nothing
    ARITHMETIC  # x, y, operation, result
    OBJECT  # its place in `objects`

cdef enum:
    HEAD = 6  # the words of a recipe before its items


@cython.final
cdef class NetworkPlan:
    cdef readonly bint strong, pairwise
    cdef readonly i32 n_model_vars
    cdef public i32 origin  # the user's constraint being posted
    cdef public object cost
    cdef public dict reduced_costs  # in the linear relaxation, where there is one
    cdef public list tables  # the variables that always match a table's row, and that table
    cdef list declared  # the model's domains
    cdef object poll
    cdef bint failed

    # The domains, as narrowed at the root.
    cdef Longs lows, highs
    cdef Ints shapes  # 0 for an interval, or a place in `holed`
    cdef list holed
    cdef dict shape_numbers, intervals, intersections
    cdef Ints wide  # by model variable: whether the store keeps only its bounds
    cdef PairMap constants

    cdef Longs recipes
    cdef list objects
    cdef Conditions conditions, pending  # of the clauses, and a stack of those whose clauses are not ended
    cdef i64 n_conditions, condition_room, n_pending, pending_room
    cdef Ints clause_sizes, clause_origins
    cdef Ints last_clauses  # by variable: the last clause that had it
    cdef i32 n_ended

    cpdef i32 new_var(self, i64 lo, i64 hi) except -1
    cpdef i32 constant(self, i64 value) except -1
    cdef int set_domain(self, i32 var, object domain) except -1
    cpdef object domain(self, i32 var)
    cpdef bint keeps_holes(self, i32 var) noexcept
    cpdef int confine(self, i32 var, i64 lo, i64 hi) except -1
    cpdef int restrict(self, i32 var, object allowed) except -1
    cpdef int fail(self) except -1
    cdef int add_sum(self, Recipe kind, Tally total, i32 control, i64 holds) except -1
    cpdef int add_pair(self, Recipe kind, i32 x, i32 y, i64 offset, i32 control=*) except -1
    cdef int note(self, Condition condition) except -1
    cdef int end_clause(self, i64 first) except -1
    cdef i64 length(self, i64 place) noexcept
    cdef object propagator(self, Store store, i64s recipe, Tally distinct)
