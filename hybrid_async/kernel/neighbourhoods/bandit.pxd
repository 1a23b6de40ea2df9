cimport cython

from hybrid_async.kernel.machine cimport f64, i32, i64, u64
from hybrid_async.kernel.memory cimport Owner

cdef struct Record:
    f64 gain, work  # the older ones fading
    f64 size  # a kind's and its basis's add up to the log-odds that a member is freed
    i64 n_sizings
    i32 basis  # the place of its basis's record


@cython.final
cdef class Bandit(Owner):
    cdef Record* records  # of each kind of neighbourhood, then of each basis
    cdef i32 n_kinds, n_records
    cdef f64 usual_work

    cdef f64 appeal(self, i32 kind) noexcept nogil
    cdef i32 choose(self, u64* random) noexcept nogil
    cdef f64 share(self, i32 kind) noexcept nogil
    cdef void reward(self, i32 kind, f64 gain, i64 work) noexcept nogil
    cdef void resize(self, i32 kind, bint grows) noexcept nogil
