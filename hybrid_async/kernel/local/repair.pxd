from hybrid_async.kernel.local.scores cimport MoveScores
from hybrid_async.kernel.local.walker cimport Move, Walker
from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64, i64s


cdef class Repair(Walker):
    # Groups of variables whose values are a fixed multiset: members and values share `starts`.
    cdef i32 n_groups
    cdef i32s group_of, group_roots, members
    cdef i64s starts, values

    cdef public bint wants_polish  # of the point that it is next on, if that is a solution
    cdef bint polishing, sweep_gained
    cdef i64 polish_end, turn_end
    cdef MoveScores cache
    cdef i32 most_roots, most_suspects
    cdef i64 tenure, patience
    cdef f64 weight_step, noise, memory
    cdef i64 raised  # weights, since they were last halved
    cdef f64s weights  # its own for the roots, since walkers share the graph
    cdef f64 cost_weight
    cdef i64s free_at  # by a hash of (variable, value): the move at which it stops being tabu
    cdef i64 clock, last_gain, n_greedy
    cdef bint greedy  # this move belongs to the greedy start
    cdef readonly i64 least_eval  # ever
    cdef i64 least_violation  # since the last reset
    cdef i32 focus  # the root in view, or -1 for the objective

    cdef i64s tabu_slot(self, i32 var, i64 value) noexcept nogil
    cdef void list_swaps(self, i32 var, i32 group) noexcept nogil
    cdef bint list_jumps(self, i32 var) noexcept nogil
    cdef void take(self, Move move) noexcept nogil
    cdef void shake(self, i64 count) noexcept nogil
    cdef void reweigh(self, i32 root, f64 weight) noexcept nogil
    cdef void smooth(self) noexcept nogil
    cdef void raise_weights(self) noexcept nogil
