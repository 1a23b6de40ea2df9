cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.search cimport Learner
from hybrid_async.kernel.machine cimport f64, i32, i32s, i64, i64s, u8s, u64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.neighbourhoods.basis cimport Basis, Way


@cython.final
cdef class Shapes(Owner):
    cdef Learner learner
    cdef u64* random
    cdef i32s starts, links  # of the constraint graph
    cdef i32s reached
    cdef u8s is_reached
    cdef i32s parts  # of the cost: a view, or ~literal
    cdef i32 n_parts
    cdef i64s keys  # by member
    cdef Atom cheaper  # lowers the part that the last COSTLY began at

    cdef void read_keys(self, Basis basis, Way way) noexcept nogil
    cdef void draw(self, Basis basis, Way way, f64 share) noexcept nogil
    cdef void shuffle_parts(self) noexcept nogil
    cdef i32 pivot(self, Basis basis) noexcept nogil
    cdef void scatter(self, Basis basis, f64 share) noexcept nogil
    cdef void open_window(self, Basis basis, f64 share) noexcept nogil
    cdef void surround(self, Basis basis, i64s nearest, f64 share) noexcept nogil
    cdef i32 costly_node(self, Basis basis) noexcept nogil
    cdef void grow(self, Basis basis, i32 count, bint from_cost) noexcept nogil
