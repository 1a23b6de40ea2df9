cimport cython

from hybrid_async.kernel.learner.search cimport Learner
from hybrid_async.kernel.machine cimport Status, address, f64, i32, i64, i64s
from hybrid_async.kernel.neighbourhoods.bandit cimport Bandit
from hybrid_async.kernel.neighbourhoods.basis cimport Basis
from hybrid_async.kernel.neighbourhoods.shapes cimport Shapes
from hybrid_async.kernel.search.workspace cimport Activity

# How a neighbourhood is searched.
cdef enum Manner:
    CAUTIOUS  # values follow the current solution
    GREEDY  # the parts of the cost are made low first
    RELAXED  # with the linear relaxation

cdef enum Step:
    RESTING
    LOADING  # another search's solution
    IMPROVING  # on the current one
    DIVING  # greedily, or by rounding the relaxation's point
    STRAYING  # to one that differs, and may cost a little more


@cython.final
cdef class Neighbourhoods(Activity):
    cdef readonly Learner learner
    cdef Shapes shapes
    cdef readonly list kept  # alive, for `bases`
    cdef address* bases
    cdef Manner[3] manners
    cdef readonly Bandit basis_bandit, manner_bandit

    cdef Step step
    cdef address basis
    cdef i64 conflict_end, work_end, first_work, first_cost, first_best, first_conflicts
    cdef readonly i64 cost, best  # of the current solution, and of the best that it has had
    cdef i64 n_guides  # that it has heard of
    cdef i64 load_work  # that it took to walk to a whole solution
    cdef i64 dive_work, next_dive  # what the next may take, and the work at which it is due
    cdef i64 n_failed_dives  # in a row
    cdef bint dives_greedily  # only the first does
    cdef f64 usual_gain
    cdef readonly i64 n_idle, n_steps  # neighbourhoods since `best` last fell, and in all

    cdef void begin(self) noexcept nogil
    cdef void load(self) noexcept nogil
    cdef void dive(self) noexcept nogil
    cdef void end_dive(self) noexcept nogil
    cdef void draw(self, Basis basis) noexcept nogil
    cdef void assume_cost(self, i64 limit) noexcept nogil
    cdef void stray(self, Basis basis) noexcept nogil
    cdef void take_solution(self) noexcept nogil
    cdef void end(self, bint exhausted) noexcept nogil
    cdef void judge(self, Bandit bandit, bint exhausted) noexcept nogil
