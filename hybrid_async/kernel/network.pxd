cimport cython

from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.machine cimport Moat, Status, address, f64, i32, i32s, i64, u64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.meter cimport Meter
from hybrid_async.kernel.propagator cimport PRIORITIES, Batch, Propagator, Watch
from hybrid_async.kernel.signal cimport Signal
from hybrid_async.kernel.store cimport Request, Store

cdef enum:
    TRACE = 16  # a power of two
    REDUCTIONS_PER_REST = 32  # an overdrawn propagator gets one run in this many reductions

# A ring.
cdef struct Queue:
    Batch** items
    i64 head, tail, mask
    u64 unvisited  # the members of the batch at the head that have not had their turn

# The members of one batch that the same events of one variable wake.
cdef struct Alarm:
    u64 members
    i32 batch
    i32 events


@cython.final
cdef class Network(Owner):
    cdef Moat front_moat
    cdef readonly Store store
    cdef Signal signal
    cdef Meter meter
    cdef list propagators  # keeps alive what the watches point at
    cdef Propagator learner
    cdef Watch* watches
    cdef i32s starts  # variable v's watches: from 2v those told of any change, then those told of fixing
    cdef Alarm* alarms
    cdef i32s alarm_starts, alarm_ends
    cdef i32s n_watchers
    cdef Batch* batches
    cdef Batch** resting  # the batches with resting members
    cdef i64 n_resting
    cdef i64 n_reductions  # since the rests last ended
    cdef Queue[PRIORITIES] queues
    cdef Var[TRACE] trace  # the last of the model's variables to change in this reduction
    cdef i64 n_traced
    cdef public bint thrifty  # skip the redundant propagators that do not pay
    cdef public i64 work_limit  # a reduction pauses here, and says that it `overran`: bounds may be creeping
    cdef public bint overran
    cdef f64 blame_amount  # 0 while nothing reads the variables' weights
    cdef Moat back_moat

    cdef void form_batches(self) except *
    cdef void list_watches(self) except *
    cdef void add_alarm(self, Propagator propagator, Request* request) noexcept
    cdef inline void wake(self, Batch* batch, u64 members) noexcept nogil
    cdef inline address next_scheduled(self) noexcept nogil
    cdef inline address tell(self, Var x) noexcept nogil
    cdef void charge_watcher(self, Var x, address failed) noexcept nogil
    cdef Status propagate(self) noexcept nogil
    cdef bint run_redundant(self, Propagator propagator) noexcept nogil
    cdef void end_rests(self) noexcept nogil
    cdef Status fail(self, Propagator propagator) noexcept nogil
    cdef void undo_to(self, i64 level) noexcept nogil

cdef i64 group_of(Request* request) noexcept
