cimport cython

from hybrid_async.kernel.linear.matrix cimport Matrix
from hybrid_async.kernel.linear.pool cimport Pool
from hybrid_async.kernel.linear.simplex cimport Ending, Simplex
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Program(Owner):
    cdef readonly Pool pool
    cdef readonly Matrix matrix
    cdef readonly Simplex simplex
    cdef i32 direction
    cdef i32 pool_room
    cdef u8s standings  # by row of the pool
    cdef i32s idle  # by row: the solves since it last had a dual value
    cdef i32s broken
    cdef readonly object point, all_factors
    cdef f64s values, factors  # of those two: by column, and by row
    cdef readonly f64 value  # of the first column, times its direction

    cdef Ending solve(self, i64s lows, i64s highs) noexcept nogil
    cdef bint join(self, i32 number) noexcept nogil
    cdef bint add_broken_rows(self) noexcept nogil
    cdef void drop_idle_rows(self) noexcept nogil
