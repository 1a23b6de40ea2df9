cimport cython

from hybrid_async.kernel.machine cimport f64, i32, i64, u64
from hybrid_async.kernel.memory cimport Owner

cdef struct Record:
    f64 gain, work, n_tries  # the older ones fading
    f64 size  # what it adds to the log-odds that a member is freed
    i64 n_sizings


@cython.final
cdef class Bandit(Owner):
    cdef Record* records
    cdef i32 n_options
    cdef readonly i32 chosen
    cdef bint prizes_size

    cdef i32 choose(self, u64* random) noexcept nogil
    cdef f64 size(self) noexcept nogil
    cdef void reward(self, f64 gain, i64 work) noexcept nogil
    cdef void resize(self, f64 steps) noexcept nogil
