cimport cython

from hybrid_async.kernel.domain cimport Condition
from hybrid_async.kernel.machine cimport Moat, f64, i32, i32s, i64

# A step of a path. An individual is a node: the box that the conditions from the root down to it leave.
cdef struct PathNode:
    Condition condition
    f64 start, share  # its stretch of 0..1, which stands for the whole search space
    i64 least_cost
    i32 parent  # -1 for a root; the next free node while this one is free
    i32 depth
    i32 references
    i32 mark  # scratch, 0 at rest


@cython.final
cdef class Population:
    cdef Moat front_moat
    cdef PathNode* nodes
    cdef i64 n_nodes, node_room
    cdef i32 free_node
    cdef i32s queue  # the waiting individuals, oldest first, from `head`
    cdef i64 head, queue_room
    cdef readonly i64 n_waiting
    cdef readonly i32 held  # the individual that a step is working on, or -1
    cdef i64 version  # changes whenever the manager takes or gives individuals
    cdef readonly bint out_of_memory
    cdef Moat back_moat

    cdef i32 child(self, i32 parent, Condition condition, f64 start, f64 share, i64 least_cost) noexcept nogil
    cdef void release(self, i32 node) noexcept nogil
    cdef void push(self, i32 node) noexcept nogil
    cdef i32 take(self, i64 place) noexcept nogil
    cdef void insert(self, i64 place, i32 node) noexcept nogil
    cdef void reverse_from(self, i64 place) noexcept nogil
    cdef i32 individual(self, i64 place) noexcept nogil
