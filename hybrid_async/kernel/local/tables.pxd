cimport cython

from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Graph, Nodes
from hybrid_async.kernel.machine cimport i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.vectors cimport Longs

cdef enum:
    MOST_LEAVES = 8
    MOST_NODES = 48


@cython.final
cdef class Tables(Owner):
    cdef Graph graph
    cdef Var universe
    cdef i32s domains, recipes  # numbers, by variable and by node
    cdef u8s swapped
    cdef dict known  # a form's place in `tables`, or -1 if it has no table
    cdef Longs words  # scratch
    cdef u8s* tables
    cdef i64 n_tables, budget

    # What the last root depends on.
    cdef Nodes[MOST_LEAVES] leaves
    cdef Nodes[MOST_NODES] inner  # inputs before their users
    cdef i32 n_leaves, n_inner
    cdef i64 work_per_point

    cdef u8s find(self, Nodes root) except? NULL
    cdef i32 number(self, Nodes node, i32 depth) noexcept
    cdef object form(self)
    cdef bint fill(self, u8s table, i64 size) noexcept nogil
