cimport cython

from hybrid_async.kernel.learner.clauses cimport ClauseStore
from hybrid_async.kernel.learner.order cimport Order
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner

# Rows of two numbers.
cdef struct Mailbox:
    i64s cells
    i64 size, room, read


@cython.final
cdef class Exchange(Owner):
    cdef Trail trail
    cdef ClauseStore clauses
    cdef Order order
    cdef Mailbox inbox, outbox
    cdef i64s first_lo  # by view
    cdef i32s literals
    cdef i64 literal_room
    cdef public bint shares  # whether anybody listens

    cdef void write(self, Mailbox* box, i64 first, i64 second) noexcept nogil
    cdef void write_clause(self, Mailbox* box, i32s literals, i32 size, i32 glue) noexcept nogil
    cdef void offer_clause(self, i32s literals, i32 size, i32 glue) noexcept nogil
    cdef void offer_root(self) noexcept nogil
    cdef bint take_next(self, i32 rung_reserve) noexcept nogil
    cdef object emptied(self, Mailbox* box)
