cimport cython

from hybrid_async.kernel.machine cimport f64, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap
from hybrid_async.lowering.terms.algebra cimport Tally


@cython.final
cdef class Writer(Owner):
    cdef readonly object keys  # by Boolean: its column. Those of the integers come first
    cdef i32s key_of
    cdef i64s bounds  # by integer: lo, hi
    cdef i32 n_integers
    cdef Tally sum
    cdef f64 reach
    cdef Ints starts, columns, equations, lazy
    cdef Longs weights, limits
    cdef PairMap known  # a row, by its hash and its size

    cdef int begin(self) except -1
    cdef int add_constant(self, i64 value, i64 weight) except -1
    cdef int add_item(self, i64 code, i64 weight) except -1
    cdef i64 span(self, i32 key) noexcept
    cdef int end(self, i32 condition, bint is_equation, bint is_lazy) except -1
    cdef i32 earlier(self, i64 sign) noexcept
    cdef i64 code(self, i64 sign) noexcept
