cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.terms.algebra cimport Algebra, Tally
from hybrid_async.lowering.terms.table cimport Table

cpdef object cell_values(Table table, i32 term)


@cython.final
cdef class Functions:
    cdef Algebra algebra
    cdef Table table
    cdef Tally distinct
    cdef Ints items, checks  # scratch
    cdef i32 defined  # the condition under which the last `applied` is

    cdef i32 applied(self, object prototype, Ints args) except -1
    cdef i32 make(self, object kind, object param, i32s args, i64 size, i64 lo, i64 hi) except -1
    cdef i32 scaled(self, i32 term, i64 weight, i64 constant) except -1
    cdef i32 binary(self, i32 operation, i32 a, i32 b) except -1
    cdef i32 product(self, i32 a, i32 b) except -1
    cdef i32 power(self, i32 base, i32 exponent) except -1
    cdef i32 absolute(self, i32 term) except -1
    cdef i32 extreme(self, Ints args, i64 sign) except -1
    cdef i32 clamped(self, i32 term, i64 lo, i64 hi) except -1
    cdef i32 member(self, i32 term, object domain) except -1
    cdef i32 choice(self, i32 condition, i32 then, i32 otherwise) except -1
    cdef i32 pick(self, i32 index, i32s cells, i64 size) except -1
    cdef i32 element(self, tuple shape, Ints args) except -1


# The one parameter of a `Binary` or an `Extreme`.
cdef inline i64 parameter_of(Table table, i32 term) except? 0:
    return table.operators[table.entries[term].constant][1][0]
