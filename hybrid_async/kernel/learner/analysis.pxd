cimport cython

from hybrid_async.kernel.learner.clauses cimport ClauseStore
from hybrid_async.kernel.learner.order cimport Order
from hybrid_async.kernel.learner.propagation cimport Propagation
from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport Moat, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner

cdef enum Standing:
    UNSEEN, IN_NOGOOD, REDUNDANT, NEEDED, REWARDED

cdef struct Mark:
    i64 bound  # how much of the event is meant
    Standing standing

# A plain Boolean's literal, or else view >= bound.
cdef struct Atom:
    i64 bound
    i32 view, literal


@cython.final
cdef class Analysis(Owner):
    cdef Moat front_moat
    cdef Propagation propagation
    cdef Trail trail
    cdef ClauseStore clauses
    cdef Order order
    cdef Mark* marks  # by event; UNSEEN at rest
    cdef i32s marked, members  # events. The first member is the one of the conflict's level
    cdef Atom* nogood  # the answer: these cannot all hold. The second is of `jump`
    cdef i64 room
    cdef i32 n_marked, n_members, n_open
    cdef i32s strongest  # by view: its last event among the members; 0 at rest
    cdef i64s level_stamps
    cdef i64 stamp
    cdef i64 work_end
    cdef i32 level, jump, glue
    cdef i32 floor  # 1 while the first level has many decisions, and so cannot be analysed
    cdef i32 first_cited  # earlier events are taken for granted, so the nogood holds only while they do
    cdef Moat back_moat

    cdef bint make_room(self) noexcept nogil
    cdef bint analyse(self) noexcept nogil
    cdef i32 take_decisions(self) noexcept nogil
    cdef void take_premises(self) noexcept nogil
    cdef void reward(self, i32 event) noexcept nogil
    cdef void reward_reasons(self) noexcept nogil
    cdef void reward_clause(self, i32 place) noexcept nogil
    cdef void minimise(self) noexcept nogil
    cdef bint follows(self, i32 event, i64 bound, i32 depth) noexcept nogil
    cdef void write_nogood(self) noexcept nogil
    cdef i32 find_core(self) noexcept nogil
