cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.relaxation cimport Relaxation
from hybrid_async.kernel.machine cimport f64, f64s, i32, i64
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Rounding(Owner):
    cdef Relaxation relaxation
    cdef f64s gains, counts  # by 2 * column + whether it was rounded up
    cdef f64[2] all_gains, all_counts
    cdef i64 n_seen  # consultations

    # The last decision, until the next point shows what it cost.
    cdef i32 side, level
    cdef f64 distance, value

    cdef void observe(self) noexcept nogil
    cdef f64 expected(self, i32 side) noexcept nogil
    cdef bint choose(self, Atom* atom) noexcept nogil
    cdef i32 literal(self, i32 usual) noexcept nogil
