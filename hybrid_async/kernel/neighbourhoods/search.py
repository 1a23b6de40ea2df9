"""The loop: keep most of the current solution, and let a local learner search the rest for a few conflicts.

The current solution is the learner's target. Once improvements dry up it also strays, to solutions that cost the same
or a little more, which is why this learner's root never hears of the bound. A refuted neighbourhood proves nothing.
"""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below, random_fraction
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, TRUE, lower
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    FOUND,
    LIMIT,
    PAUSED,
    Status,
    address,
    f64,
    i32,
    i64,
    i64s,
)
from cython.cimports.hybrid_async.kernel.neighbourhoods.bandit import Bandit
from cython.cimports.hybrid_async.kernel.neighbourhoods.basis import Basis
from cython.cimports.hybrid_async.kernel.neighbourhoods.search import (
    CAUTIOUS,
    DIVING,
    GREEDY,
    IMPROVING,
    LOADING,
    RELAXED,
    RESTING,
    STRAYING,
    Manner,
)
from cython.cimports.hybrid_async.kernel.neighbourhoods.shapes import Shapes
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Activity, Workspace
from cython.cimports.libc.math import exp, log, sqrt

STRETCH = cython.declare(i64, 100_000)  # of work, between two looks at the slice's quotas
FIRST_SIZE = cython.declare(f64, -0.5)  # frees over a third
TRIVIAL_STEPS = cython.declare(
    f64, 2
)  # by which a size grows when propagation alone refutes its neighbourhood
DRAWING_WORK = cython.declare(i64, 1000)

# A neighbourhood ends after so many conflicts, or so much work where they are slow.
CONFLICTS, WORK = cython.declare(f64, 40), cython.declare(f64, 3_000_000)
LOADS = cython.declare(i64, 2)  # it gets at least so many times what a whole solution takes to propagate
EFFORT_DOUBLING = cython.declare(f64, 100)  # neighbourhoods without a gain
WISH_CONFLICTS = cython.declare(i64, 10)  # for a step twice as large as the last

FIRST_DIVE, DIVE_PER_COLUMN = 40_000_000, 12_000  # its work
DIVE_CONFLICTS = cython.declare(i64, 30)
DIVE_GROWTH = cython.declare(i64, 3)  # of its work, after one that ran out of it
DIVE_REST = cython.declare(i64, 3)  # times its work, and twice as long after each that gains nothing
MOST_FAILED_DIVES = cython.declare(i64, 10)  # that count for this

PATIENCE = cython.declare(i64, 30)  # neighbourhoods without a gain, before it strays
STRAYING_SHARE = cython.declare(f64, 0.5)
FURTHEST_ASTRAY = cython.declare(f64, 4)  # usual gains above the best
GAIN_FADING = cython.declare(f64, 0.7)
RECOVERY_REWARD, MOST_REWARD = cython.declare(f64, 0.1), cython.declare(f64, 4)  # a usual gain's is 1


class Neighbourhoods(Activity):
    def __init__(self, space: Workspace, learner: Learner, layout: Any) -> None:
        """`layout` is a `lowering.learner.layout.Layout` with some basis."""
        self.space, self.learner, self.shapes = space, learner, Shapes(learner, layout)
        self.shapes.random, learner.branching.parts = cython.address(space.random), self.shapes.parts
        self.kept = [Basis(learner, each) for each in layout.bases]
        self.bases = cython.cast(cython.pointer[address], self.allocate(len(self.kept), 8))
        place: i32
        for place, basis in enumerate(self.kept):
            self.bases[place] = cython.cast(address, basis)
        manners = [CAUTIOUS] + [GREEDY] * (len(layout.parts) > 1)
        manners += [RELAXED] * (learner.propagation.relaxation.n_columns > 0)
        for place, manner in enumerate(manners):
            self.manners[place] = manner
        self.basis_bandit, self.manner_bandit = Bandit(len(self.kept)), Bandit(len(manners), True)
        self.cost = self.best = LIMIT
        self.dive_work = FIRST_DIVE + DIVE_PER_COLUMN * learner.propagation.relaxation.n_columns
        self.next_dive, self.dives_greedily = 0 if len(manners) > 1 else LIMIT, GREEDY in manners

    def advance(self) -> Status:
        while self.space.store.work < self.turn_end:
            if not self.space.may_step():
                return PAUSED
            work: i64 = self.learner.trail.work
            conflicts: i64 = self.learner.conflicts
            if self.step == RESTING:
                self.begin()
            allowed: i64 = min(STRETCH, self.turn_end - self.space.store.work, self.work_end - work)
            owed: i64 = self.first_work + LOADS * self.load_work - work
            allowed = min(allowed, owed) if owed > 0 else allowed
            status = self.learner.search(work + allowed, LIMIT if owed > 0 else self.conflict_end, LIMIT)
            if status == FOUND:
                self.take_solution()
            elif status != PAUSED or self.learner.trail.work >= self.work_end:
                self.end(status == FAILED)
            self.space.store.work += self.learner.trail.work - work
            self.space.conflicts += self.learner.conflicts - conflicts
            self.space.store.out_of_memory |= self.learner.trail.out_of_memory
        return DONE

    def begin(self) -> None:
        self.learner.branching.drop_assumptions()
        self.learner.branching.in_block = True
        self.first_work, self.first_cost, self.first_best = self.learner.trail.work, self.cost, self.best
        self.learner.trail.work += DRAWING_WORK
        self.first_conflicts = self.learner.conflicts
        is_news: cython.bint = self.n_guides != self.space.n_guides and self.space.guide_bound < self.best - 1
        self.n_guides = self.space.n_guides
        if is_news or self.cost == LIMIT:
            self.load()
            return
        if self.first_work >= self.next_dive:
            self.dive()
            return
        self.basis = self.bases[self.basis_bandit.choose(self.shapes.random)]
        strays: cython.bint = self.n_idle > PATIENCE and random_fraction(self.shapes.random) < STRAYING_SHARE
        self.step = STRAYING if strays else IMPROVING
        self.draw(cython.cast(Basis, self.basis))
        if strays:
            self.stray(cython.cast(Basis, self.basis))
        else:
            self.assume_cost(self.cost - 1)
        cython.cast(Basis, self.basis).keep()

    def load(self) -> None:
        self.step, self.conflict_end, self.work_end = LOADING, LIMIT, LIMIT
        self.learner.propagation.relaxation.enable(False)
        self.learner.branching.n_parts = 0
        self.assume_cost(LIMIT)
        for var in range(self.space.n_vars):
            self.learner.assume_within(var, self.space.guide[var], self.space.guide[var])

    def dive(self) -> None:
        """Keeps nothing, and so may leap to what thousands of neighbourhoods would crawl to."""
        self.step, self.work_end = DIVING, self.first_work + self.dive_work + LOADS * self.load_work
        self.conflict_end = self.learner.conflicts + DIVE_CONFLICTS
        self.learner.propagation.relaxation.enable(not self.dives_greedily)
        self.learner.propagation.relaxation.dives = not self.dives_greedily
        self.learner.branching.n_parts = self.shapes.n_parts * self.dives_greedily
        self.assume_cost(self.best - 1)

    def end_dive(self) -> None:
        work: i64 = self.learner.trail.work
        if self.dives_greedily:
            self.dives_greedily, self.next_dive = (
                False,
                0 if self.learner.propagation.relaxation.n_columns else LIMIT,
            )
            return
        if work >= self.work_end and self.best == self.first_best:
            self.dive_work = min(DIVE_GROWTH * self.dive_work, LIMIT >> 20)
        self.n_failed_dives = min(self.n_failed_dives + 1, MOST_FAILED_DIVES) * (self.best == self.first_best)
        self.next_dive = work + (DIVE_REST * (work - self.first_work) << self.n_failed_dives)

    def draw(self, basis: Basis) -> None:
        manner: Manner = self.manners[self.manner_bandit.choose(self.shapes.random)]
        self.learner.propagation.relaxation.enable(manner == RELAXED)
        self.learner.branching.n_parts = self.shapes.n_parts if manner == GREEDY else 0
        if manner == GREEDY:
            self.shapes.shuffle_parts()
        effort: f64 = 1 + sqrt(self.n_idle / EFFORT_DOUBLING) * (self.step == IMPROVING)
        self.conflict_end = self.learner.conflicts + cython.cast(i64, CONFLICTS * effort)
        self.work_end = self.first_work + cython.cast(i64, effort * (WORK + LOADS * self.load_work))
        way: i32 = basis.bandit.choose(self.shapes.random)
        size: f64 = FIRST_SIZE + basis.bandit.size() + self.basis_bandit.size() + self.manner_bandit.size()
        self.shapes.draw(basis, basis.ways[way], 1 / (1 + exp(-size)))

    def assume_cost(self, limit: i64) -> None:
        """It is the first assumption."""
        atom: Atom = Atom(0, NONE, TRUE)
        if limit < LIMIT:
            atom = Atom(self.learner.cost.offset - limit, self.learner.cost.view ^ 1, NONE)
        if self.learner.branching.n_assumptions:
            self.learner.branching.assumptions[0] = atom
            self.learner.tighten_block(atom)
        else:
            self.learner.branching.assume(atom)

    def stray(self, basis: Basis) -> None:
        """A part of the cost must fall, or a freed member must differ. The cost may rise, as in annealing."""
        rise: f64 = -self.usual_gain * log(1 - random_fraction(self.shapes.random))
        room: f64 = self.best - self.cost + FURTHEST_ASTRAY * self.usual_gain
        self.assume_cost(self.cost + cython.cast(i64, max(0, min(rise, room, LIMIT // 2))))
        atom: Atom = self.shapes.cheaper
        n_freed: i64 = 0
        for member in range(basis.size if atom.literal == TRUE else 0):
            n_freed += basis.freed[member]
            if basis.freed[member] and not random_below(self.shapes.random, n_freed):
                atom = basis.change(member, self.shapes.random)
        self.learner.branching.assume(atom)

    def take_solution(self) -> None:
        before, self.cost = self.cost, lower(self.learner.trail, self.learner.cost)
        if self.cost <= self.space.guide_bound:
            row: i64s = self.space.new_row(self.cost, STRAY)
            for var in range(self.space.n_vars):
                row[var] = self.learner.variables.lo(var)
            self.space.set_guide(row)
        if self.cost < self.best:
            gain: f64 = self.best - self.cost if self.best < LIMIT else 1
            # One leap must not make it hot for long, nor one small step cold.
            self.usual_gain = GAIN_FADING * min(self.usual_gain, 2 * gain) + (1 - GAIN_FADING) * min(
                gain, 2 * self.usual_gain + 1
            )
            self.best, self.n_idle = self.cost, 0
        if self.step == LOADING:
            self.load_work = self.learner.trail.work - self.first_work
            self.end(True)
            return
        if self.step == DIVING:
            self.end(True)
            return
        self.assume_cost(self.cost - 1)
        self.conflict_end -= 1
        self.work_end += self.load_work
        self.learner.wish_below(
            self.cost - 1, 2 * min(max(0, before - self.cost), LIMIT // 4), WISH_CONFLICTS
        )

    def end(self, exhausted: cython.bint) -> None:
        self.learner.undo_to(0)
        self.learner.wish_below(0, 0, 0)
        if self.step == IMPROVING:
            self.judge(self.basis_bandit, exhausted)
            self.judge(cython.cast(Basis, self.basis).bandit, exhausted)
            self.judge(self.manner_bandit, exhausted)
        elif self.step == DIVING:
            self.end_dive()
        self.step = RESTING
        self.n_idle += 1
        self.n_steps += 1
        self.space.individuals += 1

    def judge(self, bandit: Bandit, exhausted: cython.bint) -> None:
        gain: f64 = RECOVERY_REWARD * (self.cost < self.first_cost)
        if self.best < self.first_best:
            gain = min(MOST_REWARD, (1 + (self.first_best - self.best) / self.usual_gain) / 2)
        bandit.reward(gain, self.learner.trail.work - self.first_work)
        is_trivial: cython.bint = self.learner.conflicts - self.first_conflicts < 2 and not gain
        bandit.resize(-1 if not exhausted else TRIVIAL_STEPS if is_trivial else 1)
