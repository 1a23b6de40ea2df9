"""Searches from the root that leave the population alone. One that empties the root has proved it empty."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.constraints.clauses import Clauses
from cython.cimports.hybrid_async.kernel.domain import Var, contains, is_fixed
from cython.cimports.hybrid_async.kernel.local.walker import Walker
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    FOUND,
    LIMIT,
    PAUSED,
    Status,
    f64,
    i64,
    magnitude,
)
from cython.cimports.hybrid_async.kernel.search.dive import Dive
from cython.cimports.hybrid_async.kernel.search.probes import FIXING, REDUCING_ROOT, RESTING, UNDER_WAY
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Activity, Workspace
from cython.cimports.hybrid_async.kernel.store import fix


class Probe(Activity):
    def reach_root(self) -> Status:
        if self.stage == RESTING:
            self.space.aim(-1)
            self.stage = REDUCING_ROOT
        status = self.space.reduce()
        if status == FAILED:
            self.stage = RESTING
        return status


class Wandering(Probe):
    """Local search over the whole space: in the reduced root, or in the declared domains as the paper's RL."""

    def __init__(self, space: Workspace, walker: Walker, reduced: cython.bint) -> None:
        self.space, self.walker, self.reduced = space, walker, reduced
        walker.unconfined, walker.move_limit = not reduced, LIMIT

    def advance(self) -> Status:
        while True:
            if self.stage != UNDER_WAY:
                status = self.reach_root() if self.reduced else DONE
                if status != DONE:
                    return status
                if not self.space.may_step():
                    return PAUSED
                self.space.individuals += self.reduced or not self.walker.has_point
                self.space.moves += self.repeats  # a jump away from a solution is a move too
                self.walker.begin(STRAY, self.repeats)
                self.walker.work_end, self.stage = self.turn_end, UNDER_WAY
            status = self.walker.walk()
            if status == PAUSED:
                return PAUSED
            self.stage, self.repeats = RESTING, status == FOUND
            self.space.store.work += 20 * self.space.n_vars
            if status == DONE or not self.walker.n_movable or self.space.store.work >= self.turn_end:
                return DONE

    def walking(self) -> bool:
        return self.walker.has_point


class Completing(Probe):
    """One try at a solution with a point's values, as far as the root still has them. It proves nothing but that."""

    def __init__(self, space: Workspace, dive: Dive, point: Any, failures: i64) -> None:
        self.space, self.dive, self.point, self.failures = space, dive, self.copy_i64(point), failures

    def fix_all(self) -> cython.bint:
        self.space.store.push()
        self.space.store.work += 3 * self.space.n_vars
        for var in range(self.space.n_vars):
            x: Var = self.space.store.vars + var
            if contains(x, self.point[var]) and not fix(self.space.store, x, self.point[var]):
                return False
        return True

    def advance(self) -> Status:
        status: Status = DONE
        if self.stage == RESTING or self.stage == REDUCING_ROOT:
            status = self.reach_root()
            if status != DONE:
                return status
            self.stage, status = FIXING, DONE if self.fix_all() else FAILED
        if self.stage == FIXING and status == DONE:
            status = self.space.network.propagate()
            if status == DONE:
                self.dive.begin(self.failures, self.turn_end)
                self.stage = UNDER_WAY
        if self.stage == UNDER_WAY:
            status = self.dive.advance()
        if status == PAUSED:
            return PAUSED
        if status == FOUND:
            self.space.report(STRAY)
        self.space.network.undo_to(0)
        self.stage = RESTING
        return DONE


class Restarts(Probe):
    """Dives of growing length. What one refutes is kept as nogoods, and no later search visits it."""

    def __init__(
        self, space: Workspace, dive: Dive, nogoods: Clauses, cutoff: i64, growth: f64, decay: f64
    ) -> None:
        self.space, self.dive, self.nogoods = space, dive, nogoods
        self.cutoff, self.first_cutoff, self.growth, self.decay = cutoff, cutoff, growth, decay

    def advance(self) -> Status:
        while True:
            if self.stage != UNDER_WAY:
                if self.stage == RESTING and self.space.store.work >= self.turn_end:
                    return DONE
                status = self.reach_root()
                if status != DONE:
                    return status
                self.dive.begin(cython.cast(i64, self.cutoff), self.turn_end)
                self.stage = UNDER_WAY
            status = self.dive.advance()
            if status == PAUSED:
                return PAUSED
            self.stage = RESTING
            if status == FOUND:
                self.space.report(STRAY)
            self.space.network.undo_to(0)
            if status == FAILED:
                self.space.root_failed = True
                return FAILED
            self.dive.learn(self.nogoods)
            if status == FOUND:
                self.cutoff = max(self.first_cutoff, self.cutoff / 2)
            elif self.dive.failures_left <= 0:
                self.cutoff = min(self.cutoff * self.growth, 1e15)
                for var in range(self.space.store.n_vars):
                    x: Var = self.space.store.vars + var
                    x.weight *= self.decay


class Neighbourhoods(Probe):
    """Large-neighbourhood search: short dives with most variables at the incumbent's values."""

    def __init__(self, space: Workspace, dive: Dive, variables: Sequence[int]) -> None:
        self.space, self.dive, self.size = space, dive, len(variables)
        self.variables, self.order = self.copy_i32(variables), self.copy_i32(variables)
        for shape in range(3):
            self.freed[shape] = 0.2

    def draw(self) -> None:
        """Free variables at random, or in runs of the model's order, or those with the nearest values."""
        random = cython.address(self.space.random)
        self.shape = random_below(random, 3)
        n_freed = min(self.size, 2 + cython.cast(i64, self.freed[self.shape] * self.size))
        self.n_kept, self.n_fixed = self.size - n_freed, 0
        start = random_below(random, self.size)
        for place in range(self.size):
            self.order[place] = self.variables[(start + place) % self.size]
        if self.shape == 1:  # a second run, elsewhere
            other = random_below(random, self.n_kept + 1)
            for place in range(min(n_freed // 2, self.n_kept - other)):
                self.order[other + place], self.order[self.n_kept + place] = (
                    self.order[self.n_kept + place],
                    self.order[other + place],
                )
        pivot = self.space.guide[self.order[0]]
        for place in range(self.size - 1, 0, -1):
            if self.shape == 1 and place >= self.n_kept:
                continue
            other = random_below(random, place + 1)
            for _ in range(8 if self.shape == 2 and place >= self.n_kept else 0):
                rival = random_below(random, place + 1)
                if magnitude(self.space.guide[self.order[rival]] - pivot) < magnitude(
                    self.space.guide[self.order[other]] - pivot
                ):
                    other = rival
            self.order[place], self.order[other] = self.order[other], self.order[place]
        self.space.store.work += 10 * self.size

    def keep_values(self) -> Status:
        """Fix the kept variables one by one, passing over any that cannot keep its value."""
        while self.n_fixed < self.n_kept:
            x: Var = self.space.store.vars + self.order[self.n_fixed]
            if not self.propagating and not is_fixed(x) and contains(x, self.space.guide[x.index]):
                self.space.store.push()
                self.propagating = fix(self.space.store, x, self.space.guide[x.index])
            if self.propagating:
                status = self.space.network.propagate()
                if status == PAUSED:
                    return PAUSED
                self.propagating = False
                if status == FAILED:
                    self.space.network.undo_to(self.space.store.level - 1)
                    self.n_refused += 1
                    if self.n_refused > 10:
                        return FAILED
            self.n_fixed += 1
        return DONE

    def advance(self) -> Status:
        status: Status = DONE
        while True:
            if self.stage == RESTING and (
                self.space.store.work >= self.turn_end or not self.space.n_guides or not self.size
            ):
                return DONE
            if self.stage == RESTING or self.stage == REDUCING_ROOT:
                status = self.reach_root()
                if status != DONE:
                    return status
                self.draw()
                self.stage, self.n_refused = FIXING, 0
            if self.stage == FIXING:
                status = self.keep_values()
                if status == DONE:
                    self.dive.begin(50, self.turn_end)
                    self.stage = UNDER_WAY
            if self.stage == UNDER_WAY:
                status = self.dive.advance()
            if status == PAUSED:
                return PAUSED
            if status == FOUND:
                self.space.report(STRAY)
            else:
                self.freed[self.shape] = min(
                    0.95, max(0.001, self.freed[self.shape] * (1.04 if status == FAILED else 0.94))
                )
            self.space.network.undo_to(0)
            self.stage = RESTING
