"""The learner's two places in a worker: as a probe from the root, and as a reduction of an individual."""

import cython
from cython.cimports.hybrid_async.kernel.domain import Condition
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import lower
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, FOUND, LIMIT, PAUSED, Status, i64, i64s
from cython.cimports.hybrid_async.kernel.search.loop import Refutation
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Activity, Workspace

STRETCH = cython.declare(i64, 100_000)  # of work, between two looks at the slice's quotas


class Liaison:
    """Carries bounds, points and counts between a workspace and the learner, which knows nothing of one."""

    def __init__(self, space: Workspace, learner: Learner, obeys: cython.bint) -> None:
        self.space, self.learner, self.obeys = space, learner, obeys

    def catch_up(self) -> None:
        self.learner.obey(self.obeys)
        if self.n_guides != self.space.n_guides:
            self.n_guides = self.space.n_guides
            if not self.obeys:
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
    def __init__(self, space: Workspace, learner: Learner, obeys: cython.bint) -> None:
        """With `obeys`, it decides only as the search annotation says."""
        self.space, self.learner, self.liaison = space, learner, Liaison(space, learner, obeys)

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


class LearningRefutation(Refutation):
    def __init__(self, space: Workspace, learner: Learner, budget: i64, reports: cython.bint) -> None:
        """Without `reports`, an individual that holds a solution is left to be split."""
        self.liaison, self.budget, self.reports = Liaison(space, learner, False), budget, reports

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
