from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Graph, Nodes
from hybrid_async.kernel.machine cimport Status, f64, f64s, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.search.workspace cimport Source, Workspace
from hybrid_async.kernel.store cimport Store

# `var` takes `value`. In a swap that is `partner`'s value, and `partner` takes var's; else `partner` is -1.
cdef struct Move:
    i32 var, partner
    i64 value

cdef struct Visit:
    Nodes node
    i32 direction  # in which a change of its value would help; 0 for either


cdef class Walker(Owner):
    cdef Workspace space
    cdef Graph graph
    cdef Store universe  # the declared domains
    cdef Var reach  # the domains that moves stay in
    cdef bint unconfined  # it walks in the universe, and no individual concerns it
    cdef f64 roaming  # the penalty for each variable outside the individual; 0 keeps it inside
    cdef bint max_csp  # every point is a solution, and costs its eval
    cdef Source source
    cdef i64s point  # its own, since walkers share the graph
    cdef bint has_point
    cdef i32s movable
    cdef i32 n_movable
    cdef i64 n_outside
    cdef i64 move_limit, work_end, n_moves
    cdef f64 score, best_score

    # The variables to move, and their conflicts.
    cdef i32s suspects
    cdef i32 n_suspects
    cdef f64s conflicts
    cdef Visit* stack
    cdef i64s visited
    cdef i64 visit

    # The move being chosen.
    cdef bint weighing
    cdef Move* options
    cdef i32 n_options, next_option, next_suspect
    cdef i64 hint  # a step that would mend the violation in view
    cdef Move choice
    cdef f64 choice_score
    cdef i64 n_ties

    cdef void begin(self, Source source, bint fresh) noexcept nogil
    cdef void scatter(self) noexcept nogil
    cdef void load(self) noexcept nogil
    cdef i64 sample(self) noexcept nogil
    cdef Status walk(self) noexcept nogil
    cdef Status judge_point(self) noexcept nogil
    cdef bint holds_back(self) noexcept nogil
    cdef i64 cost(self) noexcept nogil
    cdef f64 measure(self) noexcept nogil
    cdef void forget_suspects(self) noexcept nogil
    cdef void suspect(self, Nodes node, f64 amount) noexcept nogil
    cdef void suspect_all(self) noexcept nogil
    cdef void list_moves(self, i32 var) noexcept nogil
    cdef void list_values(self, i32 var, i32 most) noexcept nogil
    cdef f64 weigh(self, Move move) noexcept nogil
    cdef f64 attempt(self, Move move) noexcept nogil
    cdef void make(self, Move move) noexcept nogil
    cdef Move random_move(self, i32 var) noexcept nogil

    cdef void gather(self) noexcept nogil
    cdef bint forbids(self, Move move) noexcept nogil
    cdef bint settles_for(self, f64 score) noexcept nogil
    cdef void conclude(self) noexcept nogil

cdef enum:
    MOST_OPTIONS = 4096  # a larger domain is sampled
