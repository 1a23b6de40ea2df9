cimport cython

from hybrid_async.kernel.domain cimport (
    FIXED, MAX_LOWERED, MIN_RAISED, REMOVED, Conditions, Var, Vars, contains,
)
from hybrid_async.kernel.machine cimport (
    Moat, address, highest_bit, i32, i64, i64s, lowest_bit, popcount, u64,
)
from hybrid_async.kernel.memory cimport Owner

cdef struct SavedDomain:
    Var x
    i64 lo, hi, size
    u64 word

cdef struct SavedCell:
    i64s cell
    i64 value

# A propagator's wish to watch a variable, which the network then takes up.
cdef struct Request:
    address propagator
    i32 var
    i32 wish  # 16 * the position + the events

cdef struct Level:
    i64 n_domains, n_cells

cdef void flip_values(Var x, i64 lo, i64 hi) noexcept


@cython.final
cdef class Store(Owner):
    cdef Moat front_moat
    cdef Var vars
    cdef readonly i32 n_vars, n_model_vars
    cdef Vars changed  # the variables that have events
    cdef i32 n_changed
    cdef address cause  # the propagator that is running
    cdef public i64 work  # effort so far, in units of 2 or 3 ns: budgets count this, never time
    cdef readonly bint out_of_memory  # a change went untrailed, so nothing since can be trusted
    cdef readonly i64 level
    cdef i64 epoch  # differs after every push and undo
    cdef SavedDomain* saved_domains  # `push` leaves room for every variable, and one more
    cdef SavedCell* saved_cells
    cdef Level* levels
    cdef i64 n_domains, n_cells, domain_room, cell_room, level_room
    cdef Request* requests
    cdef i64 n_requests, request_room
    cdef Moat back_moat

    cdef void push(self) noexcept nogil
    cdef void undo_to(self, i64 level) noexcept nogil
    cdef bint grow_trail(self) noexcept nogil
    cdef bint grow_cells(self) noexcept nogil
    cdef bint set_bounds(self, Var x, i64 lo, i64 hi) noexcept nogil
    cdef bint drop(self, Var x, i64 value) noexcept nogil
    cdef bint keep(self, Var x, i64 start, u64 mask) noexcept nogil
    cdef bint drop_many(self, Var x, i64 start, u64 doomed) noexcept nogil
    cdef bint remove_range(self, Var x, i64 lo, i64 hi) noexcept nogil
    cdef bint keep_common(self, Var x, Var y, i64 offset) noexcept nogil
    cdef bint impose(self, Conditions condition) noexcept nogil


# These two write first and count afterwards: whether a change is a variable's first cannot be predicted.

cdef inline void trail(Store store, Var x) noexcept nogil:
    store.saved_domains[store.n_domains] = SavedDomain(x, x.lo, x.hi, x.size, x.word)
    store.n_domains += x.stamp != store.epoch
    x.stamp = store.epoch


cdef inline void announce(Store store, Var x, i32 events) noexcept nogil:
    cdef size_t first = x.events == 0
    store.changed[store.n_changed] = x
    store.n_changed += first
    x.cause = <address>(<size_t>store.cause * (first | (x.cause == store.cause)))
    x.events |= events


cdef inline void move_bounds(Store store, Var x, i64 lo, i64 hi) noexcept nogil:
    announce(store, x, REMOVED | MIN_RAISED * (lo != x.lo) | MAX_LOWERED * (hi != x.hi) | FIXED * (lo == hi))
    x.lo, x.hi = lo, hi


# Each of these answers False if it would empty the domain.

# Shrinks a narrow domain to a strict subset.
cdef inline bint set_word(Store store, Var x, u64 word) noexcept nogil:
    if word == 0:
        return False
    trail(store, x)
    move_bounds(store, x, x.base + lowest_bit(word), x.base + highest_bit(word))
    x.size, x.word = popcount(word), word
    return True


cdef inline bint set_min(Store store, Var x, i64 value) noexcept nogil:
    return value <= x.lo or store.set_bounds(x, value, x.hi)


cdef inline bint set_max(Store store, Var x, i64 value) noexcept nogil:
    return value >= x.hi or store.set_bounds(x, x.lo, value)


cdef inline bint restrict(Store store, Var x, i64 lo, i64 hi) noexcept nogil:
    return (lo <= x.lo and hi >= x.hi) or store.set_bounds(x, max(lo, x.lo), min(hi, x.hi))


cdef inline bint fix(Store store, Var x, i64 value) noexcept nogil:
    return restrict(store, x, value, value)


cdef inline bint remove(Store store, Var x, i64 value) noexcept nogil:
    return not contains(x, value) or store.drop(x, value)


# Writes a propagator's own state, so that undo restores it.
cdef inline void assign(Store store, i64s cell, i64 value) noexcept nogil:
    if store.level and (store.n_cells < store.cell_room or store.grow_cells()):
        store.saved_cells[store.n_cells] = SavedCell(cell, cell[0])
        store.n_cells += 1
    cell[0] = value
