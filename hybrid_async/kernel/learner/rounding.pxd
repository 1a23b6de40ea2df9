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

    cdef i64 fewest_fractions, n_stalled  # in a dive

    # While it walks to a whole point.
    cdef i64 n_walked  # places, in three passes over the columns
    cdef i64 walk_start, rested_at  # in work
    cdef i32 walk_level  # of its last decision; NONE at rest

    cdef void observe(self) noexcept nogil
    cdef f64 expected(self, i32 side) noexcept nogil
    cdef bint choose(self, Atom* atom) noexcept nogil
    cdef i32 best_fraction(self) noexcept nogil
    cdef void end_walk(self) noexcept nogil
    cdef bint walk(self, Atom* atom) noexcept nogil
    cdef i32 literal(self, i32 usual) noexcept nogil
