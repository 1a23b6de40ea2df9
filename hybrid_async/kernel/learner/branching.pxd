cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.annotation cimport Annotation
from hybrid_async.kernel.learner.order cimport Order
from hybrid_async.kernel.learner.phases cimport Phases
from hybrid_async.kernel.learner.rounding cimport Rounding
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.learner.variables cimport Variables
from hybrid_async.kernel.machine cimport Status, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Branching(Owner):
    cdef Trail trail
    cdef Order order
    cdef Phases phases
    cdef Variables variables
    cdef Annotation annotation
    cdef Atom* assumptions
    cdef i64 n_assumptions, assumption_room
    cdef bint in_block  # the assumptions are taken together, as the first level
    cdef Rounding rounding  # None without a relaxation
    cdef Atom wish  # decided whenever it is open; TRUE for none
    cdef i64s hint  # a value for each of the model's variables
    cdef bint hinted, annotated
    cdef i32s parts  # of the cost, which are made as low as they can be, in this order: views, or ~literals
    cdef i64 n_parts
    cdef i64 next_assumption, next_hint, next_part, next_integer  # trailed: those before need no decision
    cdef i32s misses  # by integer: how often fixing it at a bound has failed at once
    cdef Atom taken  # the last decision
    cdef i32 last_integer  # that the last decision fixed so; 0 for none

    cdef void assume(self, Atom atom) noexcept nogil
    cdef void drop_assumptions(self) noexcept nogil
    cdef void note_conflict(self) noexcept nogil
    cdef Status decide(self) noexcept nogil
    cdef bint is_free(self) noexcept nogil
    cdef Status take_block(self) noexcept nogil
    cdef bint impose(self, Atom atom, i32 place) noexcept nogil
    cdef Status take(self, Atom atom) noexcept nogil
    cdef bint follow_hint(self, Atom* atom) noexcept nogil
    cdef bint lower_part(self, Atom* atom) noexcept nogil
    cdef bint most_active(self, Atom* atom) noexcept nogil
    cdef bint fix_integer(self, Atom* atom) noexcept nogil
