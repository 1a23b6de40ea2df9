"""What the operators of one worker share: its store, its place in the population, and a slice's results."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.domain import Var, Vars, is_fixed
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    LIMIT,
    PAUSED,
    Status,
    i32,
    i64,
    i64s,
    reserve,
    u64,
)
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.network import Network
from cython.cimports.hybrid_async.kernel.search.population import Population
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Source
from cython.cimports.hybrid_async.kernel.store import Store, assign, set_max
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

# Work that a slice still does after improving on the incumbent, or before it gives an individual away.
GRACE = cython.declare(i64, 200_000)
# What a stray solution costs the manager. Uncounted, a probe could find the same one thousands of times a turn.
STRAY_WORK = cython.declare(i64, 20_000)


class Workspace(Owner):
    def __init__(self, network: Network, n_vars: i32, cost: int | None, seed: u64) -> None:
        self.network, self.store, self.signal = network, network.store, network.signal
        self.population, self.target = Population(), -1
        self.n_vars, self.random = n_vars, seed
        self.cost = self.store.vars + cython.cast(i32, cost) if cost is not None else cython.NULL
        self.bound, self.root_least_cost, self.best_eval = LIMIT, -LIMIT, LIMIT
        self.guide_bound = self.guide_eval = LIMIT
        self.guide, self.best_point = self.new_i64(n_vars), self.new_i64(n_vars)
        self.splits, self.failed_splits = self.new_f64(n_vars), self.new_f64(n_vars)
        self.row_room = max(2, 200_000 // (n_vars + 2))
        self.rows = self.new_i64(self.row_room * (n_vars + 2))

    def __dealloc__(self) -> None:
        free(self.path)

    def aim(self, node: i32) -> None:
        """Undo to the deepest box shared with a node's path (-1: the root). `reduce` does the rest."""
        nodes = self.population.nodes
        if self.reducing and self.store.level == self.depth:
            self.root_reduced = self.root_reduced and self.depth > 0
            self.depth = max(0, self.depth - 1)
        depth: i32 = nodes[node].depth if node >= 0 else 0
        if not reserve(cython.address(self.path), cython.address(self.path_room), depth + 1, 4):
            self.store.out_of_memory, depth = True, 0
        self.target_depth, step = depth, node
        while depth and not (depth <= self.depth and self.path[depth] == step):
            self.path[depth] = step
            step, depth = nodes[step].parent, depth - 1
        self.network.undo_to(depth)
        self.depth, self.reducing = depth, False
        if node >= 0:
            nodes[node].references += 1
        self.population.release(self.target)
        self.target = node

    def reduce(self) -> Status:
        """Bring the store to the target's reduced box."""
        while not self.root_failed:
            consistent: cython.bint = True
            if not self.reducing:
                if self.root_reduced and self.depth < self.target_depth:
                    self.store.push()
                    consistent = self.store.impose(
                        cython.address(self.population.nodes[self.path[self.depth + 1]].condition)
                    )
                consistent = consistent and self.apply_bound()
                self.reducing = True
            status = self.network.propagate() if consistent else FAILED
            if status == PAUSED or self.store.out_of_memory:
                return PAUSED
            self.reducing = False
            if self.store.level > self.depth:
                self.count_split(
                    self.population.nodes[self.path[self.store.level]].condition.var, status == FAILED
                )
            if status == FAILED:
                self.failures += 1
                self.root_failed = self.store.level == 0
                if self.store.level:
                    self.last_conflict = (
                        self.store.vars + self.population.nodes[self.path[self.store.level]].condition.var
                    )
                    self.depth = self.store.level - 1
                    self.network.undo_to(self.depth)
                return FAILED
            self.root_reduced, self.depth = True, self.store.level
            if self.cost and not self.depth:
                self.root_least_cost = max(self.root_least_cost, self.cost.lo)
            if self.depth == self.target_depth:
                return DONE
        return FAILED

    def count_split(self, var: i32, failed: cython.bint) -> None:
        self.splits[var] += 1
        self.failed_splits[var] += failed

    def apply_bound(self) -> cython.bint:
        if not self.cost:
            return True
        self.bound = min(self.bound, cython.cast(i64, self.signal.bound))
        return set_max(self.store, self.cost, self.bound)

    def new_row(self, cost: i64, source: Source) -> i64s:
        """Room for a solution, which the caller fills in. The slice rests before the rows run out."""
        row: i64s = self.rows + self.n_rows * (self.n_vars + 2)
        row[self.n_vars], row[self.n_vars + 1] = cost, source
        self.n_rows += 1
        if self.cost:
            self.bound, self.rest_at = min(self.bound, cost - 1), min(self.rest_at, self.store.work + GRACE)
            self.guide_bound = cost - 1
        elif source == STRAY:
            self.store.work += STRAY_WORK
        return row

    def set_guide(self, point: i64s) -> None:
        memcpy(self.guide, point, 8 * self.n_vars)
        self.n_guides += 1

    def report(self, source: Source) -> None:
        """Record the point that the store is at."""
        row: i64s = self.new_row(self.cost.lo if self.cost else 0, source)
        for var in range(self.n_vars):
            row[var] = self.store.vars[var].lo
        self.store.work += 2 * self.n_vars
        if self.cost:
            self.set_guide(row)

    def must_rest(self) -> cython.bint:
        return (
            self.signal.halted
            or self.n_rows >= self.row_quota
            or self.store.work >= self.rest_at
            or (self.signal.wanted and self.population.n_waiting > 1 and self.store.work >= self.spare_from)
            or self.store.out_of_memory
            or self.population.out_of_memory
        )

    def may_step(self) -> cython.bint:
        return self.individuals < self.step_quota and self.moves < self.move_quota and not self.must_rest()

    def attach(self, population: Population) -> None:
        """Work on another population, and let go of the last."""
        self.aim(-1)
        self.population = population

    def begin_slice(self, solutions: i64, steps: i64, moves: i64, room: i64, wanted: i64) -> None:
        self.row_quota, self.step_quota = min(solutions, self.row_room), steps
        self.move_quota, self.room, self.wanted = moves, room, wanted
        # Late in a run, what is left after a short slice is often less than a hand-over costs.
        self.rest_at, self.spare_from = LIMIT, self.store.work + min(GRACE + self.store.work // 64, 4 * GRACE)
        self.n_rows = self.individuals = self.moves = self.failures = self.conflicts = 0
        if self.cost:
            self.guide_bound = min(self.guide_bound, cython.cast(i64, self.signal.bound))
        self.closed, self.recent_eval, self.peak = 0, LIMIT, len(self.population)

    def rest_after(self, work: i64) -> None:
        """After `begin_slice`."""
        self.rest_at = self.store.work + work

    def solutions(self) -> Any:
        rows = np.empty((self.n_rows, self.n_vars + 2), np.int64)
        memcpy(array_data(rows), self.rows, rows.nbytes)
        return rows

    def best(self) -> Any:
        """The point that has `best_eval`."""
        point = np.empty(self.n_vars, np.int64)
        memcpy(array_data(point), self.best_point, point.nbytes)
        return point

    def incumbent(self) -> Any:
        """The guide, which is that once there is one."""
        point = np.empty(self.n_vars, np.int64)
        memcpy(array_data(point), self.guide, point.nbytes)
        return point

    def follow(self, point: Any) -> None:
        """Take another worker's incumbent as the guide."""
        values = np.ascontiguousarray(point, np.int64).reshape(self.n_vars)
        self.set_guide(cython.cast(i64s, array_data(values)))

    def follow_best(self) -> None:
        """Until there is an incumbent, take local search's best point as the guide."""
        if self.bound == LIMIT and self.guide_bound == LIMIT and self.best_eval < self.guide_eval:
            self.set_guide(self.best_point)
            self.guide_eval = self.best_eval

    def prove(self, least_cost: i64) -> None:
        """For Python: no solution that beats the incumbent costs less."""
        self.root_failed |= least_cost > self.guide_bound
        self.root_least_cost = max(self.root_least_cost, min(least_cost, self.guide_bound + 1))

    def confine(self, var: i32, lo: i64, hi: i64, negated: cython.bint = False) -> None:
        """For Python, before any search: a condition that holds at the root."""
        self.root_failed = self.root_failed or not self.store.narrow(var, lo, hi, negated)

    def last_decision(self) -> tuple[int, int, int, bool]:
        """For Python: of a dive. A variable, a least and a greatest value, and whether it was to lie outside them."""
        return self.tried.var, self.tried.lo, self.tried.hi, bool(self.tried.negated)

    def visit(self, place: i64) -> bool | None:
        """For Python: reduce an individual of the population. False if it is empty; None if halted."""
        if not 0 <= place < len(self.population):
            raise IndexError("no such individual")
        self.aim(self.population.individual(place))
        with cython.nogil:
            status = self.reduce()
        return None if status == PAUSED else status == DONE


class Candidates(Owner):
    """The variables that a search may split on."""

    def __init__(self, store: Store, variables: Sequence[int]) -> None:
        self.size = len(variables)
        self.vars = cython.cast(Vars, self.allocate(self.size, cython.sizeof(Var)))
        for place in range(self.size):
            self.vars[place] = store.vars + cython.cast(i32, variables[place])

    def any_unfixed(self, store: Store) -> cython.bint:
        first = self.first
        while first < self.size and is_fixed(self.vars[first]):
            first += 1
        if first != self.first:
            assign(store, cython.address(self.first), first)
        return first < self.size


class Activity(Owner):
    """Something that a worker does in turns. A turn may span slices."""

    def advance(self) -> Status:
        """PAUSED: the slice is over. DONE: the turn is over. FAILED: nothing is left to search."""
        return DONE

    def begin_turn(self, work: i64) -> None:
        self.turn_end = self.space.store.work + work

    def run(self) -> int:
        with cython.nogil:
            status = self.advance()
        return status

    def in_step(self) -> bool:
        """Whether a step has begun and not ended."""
        return False

    def walking(self) -> bool:
        """Whether the graph is on a point of its local search."""
        return False
