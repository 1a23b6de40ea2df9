cimport cython

from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.learner.encoder cimport Encoder
from hybrid_async.lowering.learner.literals cimport Pair
from hybrid_async.lowering.learner.plan cimport Plan
from hybrid_async.lowering.terms.algebra cimport Tally


@cython.final
cdef class Sum:
    cdef Plan plan
    cdef i64 constant
    cdef Ints literals
    cdef Longs weights  # of the literals
    cdef Longs operands  # view, offset, weight
    cdef Ints choice_of  # by literal: a place in `choices`, or -1
    cdef list choices  # groups of literals, of which exactly one holds
    cdef dict chosen  # by a group's place and a value for each member: an integer that has the true one's
    cdef Tally counts

    cdef int note_choice(self, Encoder encoder, i32 fact) except -1
    cdef int gather(self, Encoder encoder, i32 form, i64 sign, bint exact) except -1
    cdef int add_operand(self, Pair x, i64 weight) except -1
    cdef i32 choice(self, i32 literal) noexcept
    cdef int gather_choices(self) except -1
    cdef int post(self, i32 condition, i64 sign, i64 limit) except -1
