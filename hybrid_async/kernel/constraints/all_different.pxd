from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Formula
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u64s
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store

# x + offset
cdef struct View:
    Var x
    i64 offset
    i32 position

ctypedef View* Views

cdef Views new_views(Propagator owner, Store store, object variables, object offsets) except NULL


cdef class AllDifferent(Propagator):
    cdef Views views  # the first `n_open` have not had their value removed from the others
    cdef i32s places  # where each position's view now is
    cdef i64 size, n_open
    cdef bint has_wide, all_narrow
    cdef i32s holders
    cdef Var culprit, victim

    cdef bint remove_from_words(self, Store store, i64 value) noexcept nogil


cdef class Pigeonhole(Propagator):
    cdef Views views
    cdef i64 size, n_open, start, n_words
    cdef u64s once, twice


cdef class EqualPairs(Formula):
    cdef i64s offsets, values
    cdef i64s counts  # by value from `start`; NULL where the values span too much
    cdef i64 start

    cdef i64 others_at(self, i64 position, i64 value) noexcept nogil
