cimport cython

from hybrid_async.kernel.learner.analysis cimport Atom
from hybrid_async.kernel.learner.search cimport Learner
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u8s, u64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.neighbourhoods.bandit cimport Bandit

# What tells the members apart.
cpdef enum Key:
    GIVEN  # a number for each, such as its place along an axis of its array
    VALUE
    POSITION  # along a circuit

# How they are freed.
cpdef enum Shape:
    SCATTERED  # those with some keys, taken at random
    WINDOWS  # those with keys near a few
    LINKED  # those that constraints link to one
    COSTLY  # or to a part of the cost that is above its least
    NEAR  # the first of one member's row in a given matrix

cdef struct Way:
    Shape shape
    Key key
    i64s given


@cython.final
cdef class Basis(Owner):
    cdef Learner learner
    cdef i32 size
    cdef i32s members  # nodes
    cdef i32s places  # by node: its member, or -1
    cdef u8s freed  # by member, after one that is always kept
    cdef i32s values, orders  # a node and its member; a literal and two members
    cdef i64 n_values, n_orders
    cdef bint keeps_zeros
    cdef Way* ways
    cdef readonly Bandit bandit  # of those
    cdef i32s arcs  # of a circuit or of routes, whose nodes are the members; else NULL

    cdef void keep(self) noexcept nogil
    cdef Atom change(self, i32 member, u64* random) noexcept nogil
    cdef i32 following(self, i32 member) noexcept nogil
    cdef void number_route(self, i64s positions) noexcept nogil


cdef i64 value_of(Learner learner, i32 node) noexcept nogil
cdef bint holds(Learner learner, i32 literal) noexcept nogil
