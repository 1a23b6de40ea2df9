cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.trail cimport Operands, Trail
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Variables(Owner):
    cdef Trail trail
    cdef readonly i32 size
    cdef Operands operands  # for a Boolean the view is ~literal
    cdef i32s starts  # by integer: where its `values` begin, in rising order
    cdef i64s values
    cdef i32s equalities  # the literal of each of the values

    cdef i64 lo(self, i32 var) noexcept nogil
    cdef i64 hi(self, i32 var) noexcept nogil
    cdef i64 count(self, i32 var) noexcept nogil
    cdef Atom at_least(self, i32 var, i64 value) noexcept nogil
    cdef Atom at_most(self, i32 var, i64 value) noexcept nogil
    cdef i32 equality(self, i32 var, i64 value) noexcept nogil
    cdef Atom toward(self, i32 var, i64 value) noexcept nogil


cdef Atom plain(Trail trail, i32 literal) noexcept nogil
cdef i32 truth_of(Trail trail, Atom atom) noexcept nogil
