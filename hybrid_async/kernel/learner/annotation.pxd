cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.learner.variables cimport Variables
from hybrid_async.kernel.machine cimport i32, i64, i64s, u64
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Annotation(Owner):
    cdef Trail trail
    cdef Variables variables
    cdef i64s members, ends, variable_rules, value_rules
    cdef i64 n_phases
    cdef i64 first  # trailed: the members before it are fixed
    cdef u64 random

    cdef bint choose(self, Atom* atom) noexcept nogil
    cdef i64 rank(self, i64 rule, i32 var) noexcept nogil
    cdef Atom split(self, i64 rule, i32 var) noexcept nogil
