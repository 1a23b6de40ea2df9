cimport cython

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u8s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Ints, Longs
from hybrid_async.lowering.terms.algebra cimport Algebra
from hybrid_async.lowering.terms.functions cimport Functions
from hybrid_async.lowering.terms.table cimport Table


@cython.final
cdef class Normaliser(Owner):
    cdef object terms, nodes, prototypes, poll
    cdef Table table
    cdef Algebra algebra
    cdef Functions functions
    cdef i32s operators, starts, arguments  # the arrays of `nodes`
    cdef i64s values, weights
    cdef i64 n_nodes
    cdef i32s images  # by variable: the term that stands for it in a primitive; NULL if that is its own leaf
    cdef u8s uses  # by node: how many, up to SHARED; or INLINED
    cdef i32s results, guards  # by node: its term or -1, and the condition under which it is defined
    cdef Ints pending, parts, conditions  # scratch: nodes to visit, the terms of a connective, and guards
    cdef Longs scales
    cdef readonly i32 current  # the node in hand

    cdef int mark_inlined(self, object roots) except -1
    cdef i32 scaled_argument(self, i32 node) noexcept
    cpdef i32 term(self, i32 node) except -1
    cpdef i32 plain_term(self, i32 node) except -1
    cpdef i32 guard(self, i32 node) noexcept
    cdef i32 used(self, i32 node) except -1
    cdef int lower(self, i32 node) except -1
    cdef int gather(self, i32 root, i64 sign) except -1
    cdef i32 exact(self, i32 root) except -1
    cdef i32 comparison(self, i32 node) except -1
    cdef i32 connective(self, i32 root) except -1
    cdef i32 parity(self, i32 node) except -1
    cdef i32 function(self, i32 node, object prototype) except -1
    cdef i32 by_rule(self, i32 node, object prototype) except -1
