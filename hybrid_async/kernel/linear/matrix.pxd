cimport cython

from hybrid_async.kernel.linear.pool cimport Pool
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner

# Sparse lines: those of line k are from starts[k] to starts[k + 1] - 1.
cdef struct Lines:
    i32s starts
    i32s indices
    f64s values


@cython.final
cdef class Matrix(Owner):
    cdef Pool pool
    cdef readonly i32 n_rows, n_columns
    cdef i32 row_room
    cdef i64 entry_room
    cdef Lines by_row, by_column
    cdef i32s numbers  # by row: its number in the pool
    cdef f64s row_scales, column_scales  # an entry is its weight times both
    cdef f64s limits

    cdef bint append(self, i32 number) noexcept nogil
    cdef void move(self, i32 row, i32 place) noexcept nogil
    cdef void transpose(self) noexcept nogil
