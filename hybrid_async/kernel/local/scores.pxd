cimport cython

from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Graph
from hybrid_async.kernel.local.tables cimport Tables
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, u8s
from hybrid_async.kernel.memory cimport Owner

cdef struct Row
cdef struct Small

# A variable in a small root, listed by both.
cdef struct Link:
    Row* row
    Small* small
    i64 stride  # in the root's table

# One variable's scores, by the rank of a value in its declared domain.
cdef struct Row:
    f64s scores  # NULL if it is in no small root
    i32s ranks  # from the value `lo`
    i64 lo
    i32 rank  # of its present value
    i32 first, last  # only the scores of these ranks, which the moves can reach, are kept up
    i32 n_links
    Link* links

cdef struct Small:
    u8s table  # NULL if the root is not small
    u8s at  # the present point's entry
    f64 weight
    Link* links
    i32 n_links


@cython.final
cdef class MoveScores(Owner):
    cdef Graph graph
    cdef Tables tables
    cdef Row* rows
    cdef Small* smalls  # one a root
    cdef readonly i64 n_small
    cdef f64 penalty  # the small roots' part of the graph's

    cdef void find_small_roots(self) except *
    cdef void link_rows(self, Var universe) except *
    cdef void hide_small_roots(self) except *
    cdef void load(self, Var reach) noexcept nogil
    cdef void move(self, i32 var, i64 value) noexcept nogil
    cdef void reweigh(self, i32 root, f64 weight) noexcept nogil


# What a new value would add to the small roots' penalty. The variable must have scores.
cdef inline f64 change_of(MoveScores cache, i32 var, i64 value) noexcept nogil:
    cdef Row* row = cache.rows + var
    return row.scores[row.ranks[value - row.lo]] - row.scores[row.rank]
