cimport cython

from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.machine cimport address, f64, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.meter cimport Meter
from hybrid_async.kernel.store cimport SavedCell

# How a node's value follows from its total, which is a constant plus a weighted sum of its inputs.
cpdef enum Shape:
    IDENTITY
    ABSOLUTE
    EXCESS  # max(total, 0)
    IS_ZERO
    NON_ZERO
    POSITIVE
    NON_POSITIVE
    FORMULA  # the total is kept by a Formula
    FREE  # a variable that moves change
    DEFINED  # a variable: the value of its domain nearest to the total

cdef struct Node
ctypedef Node* Nodes

cdef struct Edge:
    Nodes node
    i64 weight  # into a formula: the input's position

cdef struct Node:
    i64 value, total
    Edge* uses
    i32 n_uses
    i32 n_tried_uses  # the first ones; cached scores stand in for the rest while `skips_cached`
    Shape shape
    i32 level  # greater than any input's
    i32 root  # its place among the roots, or -1
    Nodes next_queued  # NULL while it is not queued
    address formula
    Edge* inputs
    i32 n_inputs
    i64 constant, lo, hi

cdef struct SavedNode:
    Nodes node
    i64 value, total

# A node whose value is a violation: 0 exactly where its condition holds.
cdef struct Root:
    Nodes node
    f64 weight
    i32 constraint  # the user's constraint
    i32 counts_pairs  # eval takes its whole value, as for an all-different
    i32 place  # in `violated`, or -1

cdef struct Score:
    i64 eval  # Definition 4
    f64 penalty  # the roots' weighted violations


cdef class Formula(Owner):
    cdef Nodes node
    cdef bint calls_python
    cdef i64 reset(self) noexcept nogil
    cdef i64 update(self, Graph graph, i64 position, i64 old, i64 new) noexcept nogil
    cdef bint depends_on(self, i64 position) noexcept nogil


@cython.final
cdef class Graph(Owner):
    cdef Nodes nodes  # the model's variables come first
    cdef i32s order  # inputs before their users
    cdef readonly i32 n_nodes, n_vars, n_roots
    cdef list formulas
    cdef Var domains  # where the defined variables must stay
    cdef Nodes cost  # the objective, or NULL
    cdef Root* roots
    cdef i32s violated
    cdef i32 n_violated
    cdef i64s broken  # for each of the user's constraints, its violated roots
    cdef Score score, settled_score
    cdef Nodes* queues  # one list a level, ended by the graph's spare last node
    cdef i32 n_queued
    cdef SavedNode* saved_nodes
    cdef SavedCell* saved_cells
    cdef i64 n_saved_nodes, n_saved_cells
    cdef i64 work
    cdef Meter meter
    cdef i32s origins  # by constraint
    cdef bint skips_cached  # only for a move that will be taken back

    cdef i64 shaped(self, Nodes node) noexcept nogil
    cdef void compute(self, Nodes node) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef void spread(self, Nodes node, i64 value) noexcept nogil
    cdef void charge(self, Nodes node) noexcept nogil
    cdef void change(self, i32 var, i64 value) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void rescore(self, Root* root, i64 old, i64 new) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void list_root(self, i32 index) noexcept nogil
    cdef void reweigh(self, Root* root, f64 weight) noexcept nogil

cdef enum:
    CELLS_PER_UPDATE = 4  # the most that a formula may `write` in one `update`


# Writes a formula's own state, so that `revert` restores it.
cdef inline void write(Graph graph, i64s cell, i64 value) noexcept nogil:
    graph.saved_cells[graph.n_saved_cells] = SavedCell(cell, cell[0])
    graph.n_saved_cells += 1
    cell[0] = value


cdef inline i64 input_value(Formula formula, i64 position) noexcept nogil:
    return formula.node.inputs[position].node.value
