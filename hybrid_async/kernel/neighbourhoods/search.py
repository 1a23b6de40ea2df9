"""The loop: keep most of the current solution, and let a local learner search the rest for a few conflicts.

The current solution is the learner's target. Once improvements dry up it also strays, to solutions that cost the same
or a little more, which is why this learner's root never hears of the bound. A refuted neighbourhood proves nothing.
"""

from itertools import product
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
    GREEDY,
    IMPROVING,
    LOADING,
    RELAXED,
    RESTING,
    STRAYING,
    Kind,
)
from cython.cimports.hybrid_async.kernel.neighbourhoods.shapes import WINDOWS, Shapes
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Activity, Workspace
from cython.cimports.libc.math import log, sqrt

STRETCH = cython.declare(i64, 100_000)  # of work, between two looks at the slice's quotas
WISH_CONFLICTS = cython.declare(i64, 10)


class Neighbourhoods(Activity):
    def __init__(self, space: Workspace, learner: Learner, layout: Any) -> None:
        """`layout` is a `lowering.learner.layout.Layout` with some basis."""
        self.space, self.learner, self.shapes = space, learner, Shapes(learner, layout)
        self.shapes.random = cython.address(space.random)
        self.bases = [Basis(learner, each) for each in layout.bases]
        manners = [CAUTIOUS] + [GREEDY] * (len(layout.parts) > 1)
        manners += [RELAXED] * (learner.propagation.relaxation.n_columns > 0)
        families = list(product(range(len(self.bases)), manners))
        kinds = [(family, *way) for family, pair in enumerate(families) for way in layout.bases[pair[0]].ways]
        self.bandit = Bandit([each[0] for each in kinds])
        self.kinds = cython.cast(cython.pointer[Kind], self.allocate(len(kinds), cython.sizeof(Kind)))
        place: i32
        for place, (family, shape, key, given) in enumerate(kinds):
            basis: Basis = self.bases[families[family][0]]
            self.kinds[place] = Kind(
                cython.cast(address, basis), shape, key, self.copy_i64(given), families[family][1]
            )
        learner.branching.parts = self.shapes.parts
        self.cost = self.best = LIMIT
        self.p6 = 5
        self.p0, self.p1, self.p2, self.p3, self.p4, self.p5 = 50, 30, 0.3, 0.5, 2, 0

    def advance(self) -> Status:
        while self.space.store.work < self.turn_end:
            if not self.space.may_step():
                return PAUSED
            work: i64 = self.learner.trail.work
            conflicts: i64 = self.learner.conflicts
            if self.step == RESTING:
                self.begin()
            allowed: i64 = min(STRETCH, self.turn_end - self.space.store.work, self.work_end - work)
            status = self.learner.search(work + allowed, self.conflict_end, LIMIT)
            if status == FOUND:
                self.take_solution()
            elif status != PAUSED or self.learner.trail.work >= self.work_end:
                self.end(status == FAILED)
            self.space.store.work += self.learner.trail.work - work
            self.space.conflicts += self.learner.conflicts - conflicts
            self.space.store.out_of_memory |= self.learner.trail.out_of_memory
        return DONE

    def begin(self) -> None:
        random = cython.address(self.space.random)
        self.learner.branching.drop_assumptions()
        self.learner.branching.in_block = True
        self.first_work, self.first_cost = self.learner.trail.work, self.cost
        self.conflict_end = self.learner.conflicts + cython.cast(i64, self.p0 + self.p5 * sqrt(self.n_idle))
        self.learner.trail.work += 1000
        is_news: cython.bint = self.n_guides != self.space.n_guides and self.space.guide_bound < self.best - 1
        self.n_guides = self.space.n_guides
        if is_news or self.cost == LIMIT:
            self.step, self.conflict_end, self.work_end = LOADING, LIMIT, LIMIT
            self.learner.propagation.relaxation.enable(False)
            self.assume_cost(LIMIT)
            for var in range(self.space.n_vars):
                self.learner.assume_within(var, self.space.guide[var], self.space.guide[var])
            return
        self.kind = self.bandit.choose(random)
        kind: Kind = self.kinds[self.kind]
        self.learner.propagation.relaxation.enable(kind.manner == RELAXED)
        self.learner.branching.n_parts = self.shapes.n_parts if kind.manner == GREEDY else 0
        if kind.manner == GREEDY:
            self.shapes.shuffle_parts()
        self.work_end = self.first_work + cython.cast(i64, self.p6 * 1e6) + 4 * self.load_work
        if kind.shape <= WINDOWS:
            self.shapes.read_keys(cython.cast(Basis, kind.basis), kind.key, kind.given)
        self.shapes.draw(cython.cast(Basis, kind.basis), kind.shape, self.bandit.share(self.kind))
        self.step = STRAYING if self.n_idle > self.p1 and random_fraction(random) < self.p2 else IMPROVING
        if self.step == STRAYING:
            slack: f64 = -self.p3 * self.usual_gain * log(1 - random_fraction(random))
            room: f64 = self.best - self.cost + self.p4 * self.usual_gain
            self.assume_cost(self.cost + cython.cast(i64, max(0, min(slack, room, LIMIT - self.cost))))
            self.assume_change()
        else:
            self.assume_cost(self.cost - 1)
        cython.cast(Basis, kind.basis).keep()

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

    def assume_change(self) -> None:
        """A part of the cost must fall, or a freed member must differ."""
        basis: address = self.kinds[self.kind].basis
        atom: Atom = self.shapes.cheaper
        size: i32 = cython.cast(Basis, basis).size
        n_freed: i64 = 0
        for member in range(size if atom.literal == TRUE else 0):
            n_freed += cython.cast(Basis, basis).freed[member]
            if cython.cast(Basis, basis).freed[member] and not random_below(self.shapes.random, n_freed):
                atom = cython.cast(Basis, basis).change(member, self.shapes.random)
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
            self.usual_gain = min(gain, 2 * self.usual_gain + 1) * 0.3 + min(self.usual_gain, 2 * gain) * 0.7
            self.best, self.n_idle = self.cost, 0
        if self.step == LOADING:
            self.load_work = self.learner.trail.work - self.first_work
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
            self.bandit.resize(self.kind, exhausted)
            gained: cython.bint = self.cost < self.first_cost
            self.bandit.reward(
                self.kind,
                gained * (1 if self.n_idle == 0 else 0.2),
                self.learner.trail.work - self.first_work,
            )
        self.step = RESTING
        self.n_idle += 1
        self.n_steps += 1
        self.space.individuals += 1

    def records(self) -> list[tuple]:
        return [
            (
                self.kinds[k].manner,
                self.bandit.records[k].basis - self.bandit.n_kinds,
                self.kinds[k].shape,
                self.kinds[k].key,
                round(self.bandit.share(k), 2),
                self.bandit.records[k].n_sizings,
                round(self.bandit.records[k].gain, 1),
            )
            for k in range(self.bandit.n_kinds)
        ]
