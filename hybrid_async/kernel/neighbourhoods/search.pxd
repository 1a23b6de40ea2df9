cimport cython

from hybrid_async.kernel.learner.search cimport Learner
from hybrid_async.kernel.machine cimport Status, address, f64, i32, i64, i64s
from hybrid_async.kernel.neighbourhoods.bandit cimport Bandit
from hybrid_async.kernel.neighbourhoods.shapes cimport Key, Shape, Shapes
from hybrid_async.kernel.search.workspace cimport Activity

# How a neighbourhood is searched.
cdef enum Manner:
    CAUTIOUS  # values follow the current solution
    GREEDY  # the parts of the cost are made low first
    RELAXED  # with the linear relaxation

cdef struct Kind:
    address basis
    Shape shape
    Key key
    i64s given
    Manner manner

cdef enum Step:
    RESTING
    LOADING  # another search's solution
    IMPROVING  # on the current one
    STRAYING  # to one that differs, and may cost a little more


@cython.final
cdef class Neighbourhoods(Activity):
    cdef readonly Learner learner
    cdef Shapes shapes
    cdef Bandit bandit
    cdef list bases  # alive, for `kinds`
    cdef Kind* kinds

    cdef Step step
    cdef i32 kind
    cdef i64 conflict_end, work_end, first_work, first_cost
    cdef readonly i64 cost, best  # of the current solution, and of the workspace's guide
    cdef i64 n_guides  # that it has heard of
    cdef i64 load_work  # that it took to walk to a whole solution
    cdef f64 usual_gain
    cdef readonly i64 n_idle, n_steps  # neighbourhoods since `best` last fell, and in all
    cdef public f64 p0, p1, p2, p3, p4, p5, p6, p7

    cdef void begin(self) noexcept nogil
    cdef void assume_cost(self, i64 limit) noexcept nogil
    cdef void assume_change(self) noexcept nogil
    cdef void take_solution(self) noexcept nogil
    cdef void end(self, bint exhausted) noexcept nogil
