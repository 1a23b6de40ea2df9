cimport cython

from hybrid_async.kernel.linear.factor cimport Factor
from hybrid_async.kernel.linear.matrix cimport Matrix
from hybrid_async.kernel.machine cimport Moat, f64, f64s, i32, i32s, i64, u8s, u64
from hybrid_async.kernel.memory cimport Owner

cpdef enum Ending:
    OPTIMAL
    TOO_COSTLY  # its duals show that the cost passes the cut-off
    INFEASIBLE  # `inverse`, times `ray_sign`, shows it
    UNFINISHED  # it has duals, which are not the best


@cython.final
cdef class Simplex(Owner):
    cdef Moat front_moat
    cdef Matrix matrix
    cdef Factor factor
    # By variable: the columns, then the rows' slacks.
    cdef f64s lows, highs, values, costs, reduced_costs
    cdef f64s norms  # of a basic one's row of the inverse, squared
    cdef u8s is_basic
    cdef f64s pivot_row  # zero at rest
    cdef i32s listed, rivals  # where `pivot_row` is not zero; those that might enter, after those that flip
    cdef i32 n_listed, n_flips
    # By row.
    cdef f64s inverse, entering, scratch
    cdef f64 ray_sign
    cdef bint is_fresh  # the factors are those of the matrix and `is_basic`
    cdef u64 random
    cdef public i64 work
    cdef readonly i64 n_iterations
    cdef Moat back_moat

    cdef void add_slack(self, f64 most) noexcept nogil
    cdef void move_slack(self, i32 row, i32 place) noexcept nogil
    cdef Ending solve(self, f64 cut_off, i64 work) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef void place_values(self) noexcept nogil
    cdef inline void add_column(self, f64s vector, i32 variable, f64 factor) noexcept nogil
    cdef i32 choose_leaving(self) noexcept nogil
    cdef void find_inverse_row(self, i32 row) noexcept nogil
    cdef void find_pivot_row(self) noexcept nogil
    cdef i32 choose_entering(self, f64 sign, f64 excess) noexcept nogil
    cdef i32 halve_rivals(self, i32 size, f64* excess) noexcept nogil
    cdef i32 pass_up_to(self, i32 size, f64 step, f64* slope) noexcept nogil
    cdef void flip(self) noexcept nogil
    cdef void pivot(self, i32 row, i32 entering, f64 target) noexcept nogil
