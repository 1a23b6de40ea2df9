cimport cython

from hybrid_async.kernel.learner.analysis cimport Analysis, Atom
from hybrid_async.kernel.learner.branching cimport Branching
from hybrid_async.kernel.learner.clauses cimport ClauseStore
from hybrid_async.kernel.learner.exchange cimport Exchange
from hybrid_async.kernel.learner.forgetting cimport Forgetting
from hybrid_async.kernel.learner.order cimport Order
from hybrid_async.kernel.learner.phases cimport Phases
from hybrid_async.kernel.learner.propagation cimport Propagation
from hybrid_async.kernel.learner.restarts cimport Restarts
from hybrid_async.kernel.learner.trail cimport Operand, Trail
from hybrid_async.kernel.learner.variables cimport Variables
from hybrid_async.kernel.learner.witness cimport Witness
from hybrid_async.kernel.machine cimport Moat, Status, f64, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner


@cython.final
cdef class Learner(Owner):
    cdef Moat front_moat
    cdef readonly Trail trail
    cdef readonly Propagation propagation
    cdef readonly ClauseStore clauses
    cdef readonly Variables variables
    cdef readonly Exchange exchange
    cdef readonly Forgetting forgetting
    cdef readonly Phases phases
    cdef readonly Restarts restarts
    cdef Order order
    cdef Analysis analysis
    cdef Branching branching
    cdef public Witness witness
    cdef readonly bint broken  # it has excluded the witness
    cdef bint blocked  # the assumptions, taken as one block, conflict
    cdef bint is_local  # what it learns holds only under its block of assumptions, and goes with it
    cdef i32s literals  # of the clause being learnt
    cdef f64 decay
    cdef bint obeys  # the search annotation, in every mode

    cdef Operand cost
    cdef readonly i64 bound  # a solution must cost at most this
    cdef i64 step  # how far below the bound the wish lies
    cdef i64 wish_end, hint_end, improved_at  # in conflicts

    cdef readonly i64 conflicts, decisions
    cdef i64s failures  # by origin, from -1
    cdef i64 n_origins
    cdef Moat back_moat

    cdef Status search(self, i64 work_end, i64 conflict_end, i64 decision_end) noexcept nogil
    cdef void undo_to(self, i32 level) noexcept nogil
    cdef void restart(self) noexcept nogil
    cdef bint tend_root(self) noexcept nogil
    cdef void learn(self) noexcept nogil
    cdef void assert_nogood(self) noexcept nogil
    cdef void refute(self) noexcept nogil
    cdef bint cut_creep(self) noexcept nogil
    cdef bint is_witnessed(self) noexcept nogil
    cdef void accept(self) noexcept nogil
    cdef void lower_bound(self, i64 bound) noexcept nogil
    cdef void wish_below(self, i64 bound, i64 step, i64 conflicts) noexcept nogil
    cdef void follow(self, i64s point, bint is_solution) noexcept nogil
    cdef void assume_within(self, i32 var, i64 lo, i64 hi) noexcept nogil
    cdef void assume_other_than(self, i32 var, i64 value) noexcept nogil
    cdef void tighten_block(self, Atom atom) noexcept nogil
    cdef void obey(self, bint obeys) noexcept nogil
    cdef void end_hint(self) noexcept nogil
    cdef i64 least_cost(self) noexcept nogil
