from hybrid_async.kernel.domain cimport Condition, Conditions
from hybrid_async.kernel.machine cimport f64, i32, i32s, i64
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store

cdef struct Clause:
    i64 start  # its first two conditions are the watched ones
    i32 size, origin
    i64 failures

cdef struct Watcher:
    Condition condition
    i64 clause

cdef struct Watchers:
    Watcher* items
    i64 size, room


cdef class Clauses(Propagator):
    cdef Conditions conditions
    cdef Clause* clauses
    cdef i64 n_conditions, n_clauses, condition_room, clause_room
    cdef Watchers* watchers  # one list a variable
    cdef i32 n_vars
    cdef i64 latest  # the clause that was read last

    cdef int load(self, Store store, Conditions conditions, i32s sizes, i32s origins, i64 count) except -1
    cdef void add(self, Store store, Conditions conditions, i32 size, i32 origin) noexcept nogil
    cdef void attach(self, Store store, Conditions condition, i64 clause) noexcept nogil
