cimport cython

from hybrid_async.formats.flatzinc.sets cimport Sets
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, PairMap
from hybrid_async.lowering.flat.builder cimport Builder

cdef enum Role:
    UNKNOWN  # a variable
    NUMBER, CONDITION, TOTAL, TIMES, DIVISION, LEAST, GREATEST, LOOKUP, CHOICE
    OTHER  # any other function, or a constant past the limit


@cython.final
cdef class Graph:
    cdef Builder builder
    cdef Sets sets
    cdef Ints domains  # by variable
    cdef Ints roles, booleans  # by operator
    cdef PairMap constants  # their nodes
    cdef dict operators  # by function, arity and parameter
    cdef dict stand_ins  # by node

    cdef i32 constant(self, i64 value) except -1
    cdef i32 unary(self, i32 operator, i32 only) except -1
    cdef i32 binary(self, i32 operator, i32 left, i32 right) except -1
    cdef i32 plus(self, i32 left, i32 right) except -1
    cdef i32 shifted(self, i32 node, i64 offset) except? -1
    cdef i32 member(self, i32 node, i32 values) except -1
    cdef i32 operator(self, str function, i64 arity, i32 parameter) except -1
    cdef i32 number(self, object expr) except? -1
    cdef int classify(self) except -1
    cdef int is_boolean(self, i32 node) noexcept
    cdef i32 as_condition(self, i32 node) except? -1
    cdef object stand_in(self, i32 node)


cdef inline Role role_of(Graph graph, i32 node) noexcept:
    return UNKNOWN if node < 0 else <Role>graph.roles.at[graph.builder.operators.at[node]]


# The rest are for a node that is no variable.
cdef inline i64 n_children(Graph graph, i32 node) noexcept:
    return graph.builder.starts.at[node + 1] - graph.builder.starts.at[node]


cdef inline i32 child(Graph graph, i32 node, i64 place) noexcept:
    return graph.builder.arguments.at[graph.builder.starts.at[node] + place]


cdef inline object prototype_of(Graph graph, i32 node):
    return graph.builder.prototypes[graph.builder.operators.at[node]]
