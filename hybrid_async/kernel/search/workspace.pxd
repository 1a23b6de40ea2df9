cimport cython

from hybrid_async.kernel.domain cimport Condition, Var, Vars
from hybrid_async.kernel.machine cimport Moat, Status, f64, f64s, i32, i32s, i64, i64s, u64
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.network cimport Network
from hybrid_async.kernel.search.population cimport Population
from hybrid_async.kernel.signal cimport Signal
from hybrid_async.kernel.store cimport Store

# Where a solution was found, which tells the manager how to see that it is new.
cpdef enum Source:
    CLOSED  # by closing its individual
    EARLY  # inside an individual of the lease, which lives on
    STRAY  # by a probe, anywhere


@cython.final
cdef class Workspace(Owner):
    cdef Moat front_moat
    cdef readonly Network network
    cdef readonly Store store
    cdef Signal signal
    cdef readonly Population population
    cdef u64 random
    cdef readonly i32 n_vars  # the model's, which come first in the store

    # The store's levels 1..depth hold the reduced boxes along `path`, on the way to `target`.
    cdef i32s path
    cdef i64 path_room
    cdef i32 target, target_depth
    cdef readonly i32 depth
    cdef bint reducing  # the top level is not at its fixpoint yet
    cdef bint root_reduced
    cdef readonly bint root_failed
    cdef Condition tried  # a dive's last decision
    cdef Var last_conflict  # the variable of the last condition that failed at once
    cdef f64s splits, failed_splits  # for each variable: conditions imposed on it, and those that failed at once

    cdef Var cost  # NULL without an objective
    cdef public i64 bound  # a solution must cost at most this
    cdef readonly i64 root_least_cost
    cdef i64s guide  # the point whose values a split tries first
    cdef readonly i64 n_guides  # so far
    cdef readonly i64 guide_bound  # as `bound`, but only from solutions that have been the guide or came before the slice
    cdef i64 guide_eval  # of local search's point, while that is the guide
    cdef i64s best_point

    # What one slice may do, and what it has done.
    cdef i64s rows  # a solution each: the variables, its cost, its Source
    cdef readonly i64 n_rows
    cdef i64 row_room, row_quota
    cdef i64 step_quota, move_quota, rest_at, spare_from
    cdef readonly i64 room  # the lease's share of the population cap
    cdef i64 wanted  # for diverse solutions: how many are still to be found
    cdef readonly i64 individuals, moves, failures, conflicts, best_eval, recent_eval, peak
    cdef readonly f64 closed
    cdef Moat back_moat

    cdef void aim(self, i32 node) noexcept nogil
    cdef Status reduce(self) noexcept nogil
    cdef void count_split(self, i32 var, bint failed) noexcept nogil
    cdef bint apply_bound(self) noexcept nogil
    cdef i64s new_row(self, i64 cost, Source source) noexcept nogil
    cdef void set_guide(self, i64s point) noexcept nogil
    cdef void report(self, Source source) noexcept nogil
    cdef bint must_rest(self) noexcept nogil
    cdef bint may_step(self) noexcept nogil


@cython.final
cdef class Candidates(Owner):
    cdef Moat front_moat
    cdef Vars vars
    cdef i64 size
    cdef i64 first  # trailed: those before it are fixed
    cdef Moat back_moat

    cdef bint any_unfixed(self, Store store) noexcept nogil


cdef class Activity(Owner):
    cdef Workspace space
    cdef i64 turn_end  # in work

    cdef Status advance(self) noexcept nogil
