from hybrid_async.kernel.domain cimport Var, Vars
from hybrid_async.kernel.machine cimport address, f64, i32, i64, i64s, u64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.store cimport Store, assign

cdef enum:  # priorities: the cheaper ones run first
    TINY, LINEAR, HEAVY, HEAVIEST, PRIORITIES

# Up to 64 propagators of one priority, a bit each, so that one OR wakes all that watch a variable.
cdef struct Batch:
    u64 pending
    u64 asleep  # trailed: their constraints hold throughout the box
    u64 resting  # redundant ones that are overdrawn
    address* members
    i32 priority
    i32 queued

cdef struct Watch:
    address propagator
    i32 events
    i32 position  # -1 queues `propagate`; any other value goes at once to `on_change`


cdef class Propagator(Owner):
    cdef Batch* batch
    cdef u64 bit  # in its batch
    cdef bint idle  # a learner that has learnt nothing yet
    cdef i32 priority
    cdef bint idempotent  # its own changes need not wake it; the harness checks this
    cdef bint redundant  # others already enforce its constraint, so it may be skipped while it does not pay
    cdef f64 credit  # how many more runs a redundant one has earned
    cdef Vars scope  # the variables that it watches
    cdef i32 arity
    cdef public i32 origin  # the user's constraint that it comes from
    cdef i64 failures

    cdef Var watch(self, Store store, i32 var, i32 events, i32 position) except NULL
    cdef Vars watch_all(self, Store store, object variables, i32 events) except NULL
    cdef Vars variables(self, Store store, object variables) except NULL
    cdef bint propagate(self, Store store) noexcept nogil
    cdef bint on_change(self, Store store, i32 position) noexcept nogil
    cdef void blame(self, Store store, f64 amount) noexcept nogil
    cdef i32 latest_origin(self) noexcept nogil


# The constraint holds throughout the box: queue it no more until undone. Answers True, to end a `propagate`.
cdef inline bint entail(Store store, Propagator propagator) noexcept nogil:
    assign(store, <i64s>&propagator.batch.asleep, propagator.batch.asleep | propagator.bit)
    return True
