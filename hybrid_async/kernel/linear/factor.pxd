cimport cython

from hybrid_async.kernel.linear.etas cimport Etas
from hybrid_async.kernel.linear.matrix cimport Matrix
from hybrid_async.kernel.machine cimport f64s, i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Factor(Owner):
    cdef Matrix matrix
    cdef Etas lower, upper, updates
    cdef i32s basic  # by row: a column, or n_columns + a row for its slack; -1 while it has no pivot
    cdef i32s row_counts, column_counts  # of entries that are not eliminated yet. 0 for a column that is
    cdef i32s waiting, stack, touched
    cdef u8s is_touched
    cdef f64s column  # zero at rest
    cdef i64 work, cost  # the latter of the last factorisation

    cdef void factorise(self, const unsigned char* is_basic) noexcept nogil
    cdef void peel_columns(self, i32 n_waiting) noexcept nogil
    cdef void peel_rows(self) noexcept nogil
    cdef i32 eliminate(self, i32 column, i32 row, i32 first_eta) noexcept nogil
    cdef i32 choose_pivot(self, i32 size, i32 wanted) noexcept nogil
    cdef void solve(self, f64s vector) noexcept nogil
    cdef void solve_transposed(self, f64s vector) noexcept nogil
    cdef void replace(self, i32 row, i32 variable, f64s solved) noexcept nogil
    cdef bint is_worn(self) noexcept nogil
    cdef i64 take_work(self) noexcept nogil
