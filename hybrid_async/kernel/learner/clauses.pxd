cimport cython

from hybrid_async.kernel.learner.trail cimport Trail
from hybrid_async.kernel.machine cimport Moat, i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner

# A clause's place in the arena holds this, then its literals. The first two are watched.
cdef struct Clause:
    i32 size
    i32 resume  # where the last search for a new watch ended (Gent 2013)
    i32 glue  # of a learnt one: the levels that it spans. Of the model's: its origin
    i32 grace  # reductions that it will survive unused
    float activity

cdef enum:
    HEADER = 5  # words

cdef struct Watch:
    i32 blocker  # if it is true, the clause need not be read
    i32 place  # of the clause; for one of two literals, ~place

cdef struct Watches:
    Watch* items
    i32 size, room

ctypedef Clause* Clauses


@cython.final
cdef class ClauseStore(Owner):
    cdef Moat front_moat
    cdef Trail trail
    cdef i32s arena
    cdef i64 size, room
    cdef i64 first_learnt  # the model's clauses lie before it, and never move
    cdef readonly i64 n_learnt
    cdef Watches* watches  # by the literal whose truth wakes them
    cdef i64 n_lists
    cdef readonly i64 watch_room  # of all lists together
    cdef i64 head  # in the trail's queue
    cdef float increment
    cdef u8s marks  # by literal; 0 at rest
    cdef Moat back_moat

    cdef bint enlarge(self, Watches* watches) noexcept nogil
    cdef void trim(self) noexcept nogil
    cdef void attach(self, i32 place) noexcept nogil
    cdef i32 store(self, i32s literals, i32 size, i32 glue) noexcept nogil
    cdef bint add_at_root(self, i32s literals, i32 size, i32 glue) noexcept nogil
    cdef bint propagate(self) noexcept nogil
    cdef void explain(self, i32 place, i32 implied) noexcept nogil
    cdef void drop_learnt(self) noexcept nogil
    cdef void decay(self) noexcept nogil


cdef inline Clauses clause_at(ClauseStore store, i64 place) noexcept nogil:
    return <Clauses>(store.arena + place)


cdef inline i32s literals_of(Clauses clause) noexcept nogil:
    return <i32s>clause + HEADER


cdef inline void add_watch(ClauseStore store, i32 literal, Watch watch) noexcept nogil:
    cdef Watches* watches = store.watches + literal
    if watches.size < watches.room or store.enlarge(watches):
        watches.items[watches.size] = watch
        watches.size += 1
