"""The learner's places in a worker: from the root, freely or under assumptions, and as a reduction of an individual."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.domain import Condition
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, lower, upper
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, FOUND, LIMIT, PAUSED, Status, i64, i64s
from cython.cimports.hybrid_async.kernel.search.loop import Refutation
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Activity, Workspace

STRETCH = cython.declare(i64, 100_000)  # of work, between two looks at the slice's quotas
FIRST_PROBE = cython.declare(i64, 100)  # conflicts


class Liaison:
    """Carries bounds, points and counts between a workspace and the learner, which knows nothing of one."""

    def __init__(
        self, space: Workspace, learner: Learner, obeys: cython.bint = False, relaxes: cython.bint = False
    ) -> None:
        self.space, self.learner, self.obeys, self.relaxes = space, learner, obeys, relaxes

    def catch_up(self) -> None:
        self.learner.obey(self.obeys)
        if self.relaxes != self.learner.propagation.relaxation.enabled:
            self.learner.undo_to(0)
            self.learner.propagation.relaxation.enable(self.relaxes)
        if self.n_guides != self.space.n_guides:
            self.n_guides = self.space.n_guides
            if not (self.obeys or self.learner.branching.in_block):
                self.learner.follow(self.space.guide, self.space.guide_bound < LIMIT)
        self.learner.lower_bound(self.space.guide_bound)

    def search(self, work_end: i64, conflict_end: i64, steps: i64) -> Status:
        """As the learner's, for a stretch at most. With `steps` below LIMIT, each decision is one."""
        work, conflicts, decisions = self.learner.trail.work, self.learner.conflicts, self.learner.decisions
        self.catch_up()
        allowed: i64 = min(STRETCH, work_end - self.space.store.work)
        status = self.learner.search(work + allowed, conflict_end, decisions + steps)
        self.space.store.work += self.learner.trail.work - work
        self.space.conflicts += self.learner.conflicts - conflicts
        self.space.individuals += self.learner.decisions - decisions if steps < LIMIT else 0
        self.space.store.out_of_memory |= self.learner.trail.out_of_memory
        self.space.root_failed |= self.learner.propagation.refuted
        if self.space.cost:
            self.space.root_least_cost = max(self.space.root_least_cost, self.learner.least_cost())
        return status

    def report(self) -> None:
        """The solution that the learner is at, unless it is the incumbent that it was following."""
        cost: i64 = lower(self.learner.trail, self.learner.cost)
        if cost <= self.learner.bound:
            row: i64s = self.space.new_row(cost, STRAY)
            for var in range(self.space.n_vars):
                row[var] = self.learner.variables.lo(var)
            if self.space.cost:
                self.space.set_guide(row)
                self.n_guides = self.space.n_guides
        self.learner.undo_to(0)


class Learning(Activity):
    def __init__(self, space: Workspace, learner: Learner, obeys: cython.bint, relaxes: cython.bint) -> None:
        """With `obeys`, it decides only as the search annotation says."""
        self.space, self.learner, self.liaison = space, learner, Liaison(space, learner, obeys, relaxes)

    def advance(self) -> Status:
        if self.learner.branching.n_assumptions:
            self.learner.undo_to(0)
            self.learner.branching.drop_assumptions()
        while self.space.store.work < self.turn_end:
            if not self.space.may_step() or self.learner.broken:
                return PAUSED
            steps: i64 = min(self.space.step_quota - self.space.individuals, STRETCH)
            status = self.liaison.search(self.turn_end, LIMIT, steps)
            if status == FAILED:
                return FAILED
            if status == FOUND:
                self.liaison.report()
        return DONE


class Probing(Activity):
    """Assumes a cost a step above the least. Refuting that raises the least, and a solution there is a good one."""

    def __init__(self, space: Workspace, learner: Learner) -> None:
        self.space, self.learner, self.liaison = space, learner, Liaison(space, learner)
        self.step, self.budget = LIMIT, FIRST_PROBE

    def advance(self) -> Status:
        while self.space.store.work < self.turn_end:
            if not self.space.may_step() or self.learner.broken:
                return PAUSED
            if not self.learner.branching.n_assumptions:
                self.learner.undo_to(0)
                least: i64 = max(self.learner.least_cost(), self.space.root_least_cost)
                most: i64 = min(self.space.guide_bound, upper(self.learner.trail, self.learner.cost))
                self.step = max(0, min(self.step, most // 2 - least // 2))
                self.learner.branching.assume(
                    Atom(self.learner.cost.offset - least - self.step, self.learner.cost.view ^ 1, NONE)
                )
                self.conflict_end = self.learner.conflicts + self.budget
            status = self.liaison.search(self.turn_end, self.conflict_end, LIMIT)
            if status == PAUSED:
                continue
            if self.space.root_failed:
                return FAILED
            if status == FOUND:
                self.liaison.report()
            elif status == FAILED:
                self.step += self.step // 2 + 1
            else:
                self.step, self.budget = self.step // 3, self.budget + self.budget // 4
            self.learner.undo_to(0)
            self.learner.branching.drop_assumptions()
            self.space.individuals += 1
        return DONE


class Assuming(Activity):
    """Answers questions from Python, one block of assumptions at a time. Its turn ends early with each answer."""

    def __init__(self, space: Workspace, learner: Learner) -> None:
        self.space, self.learner, self.liaison = space, learner, Liaison(space, learner)
        self.answer = DONE

    def ask(self, atoms: Any, conflicts: i64) -> None:
        self.learner.assume_all(atoms)
        self.answer, self.conflict_end = PAUSED, self.learner.conflicts + conflicts

    def advance(self) -> Status:
        if self.space.must_rest():
            return PAUSED
        while self.answer == PAUSED and self.space.store.work < self.turn_end:
            if not self.space.may_step():
                return PAUSED
            self.answer = self.liaison.search(self.turn_end, self.conflict_end, LIMIT)
            self.space.individuals += self.answer != PAUSED
            if self.answer == FOUND:
                self.liaison.report()
        return FAILED if self.space.root_failed else DONE


class LearningRefutation(Refutation):
    def __init__(self, space: Workspace, learner: Learner, budget: i64, reports: cython.bint) -> None:
        """Without `reports`, an individual that holds a solution is left to be split."""
        self.liaison, self.budget, self.reports = Liaison(space, learner), budget, reports

    def begin(self, space: Workspace) -> None:
        """The path becomes the assumptions. A hole that has no literal is left out, which refutes no more."""
        self.liaison.learner.undo_to(0)
        self.liaison.learner.branching.drop_assumptions()
        self.conflict_end = self.liaison.learner.conflicts + self.budget
        for depth in range(1, space.target_depth + 1):
            step: Condition = space.population.nodes[space.path[depth]].condition
            if not step.negated:
                self.liaison.learner.assume_within(step.var, step.lo, step.hi)
            else:
                self.liaison.learner.assume_other_than(step.var, step.lo)

    def refute(self, space: Workspace) -> Status:
        while not (space.must_rest() or self.liaison.learner.broken):
            status = self.liaison.search(LIMIT, self.conflict_end, LIMIT)
            if status == FOUND and self.reports:
                self.liaison.report()
            if status == FOUND and not space.cost:
                return DONE
            if status == DONE or status == FAILED:
                return status
        return PAUSED
