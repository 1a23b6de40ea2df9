"""A private depth-first search for one point of the store's box. It leaves the population alone."""

import cython
from cython.cimports.hybrid_async.kernel.constraints.clauses import Clauses
from cython.cimports.hybrid_async.kernel.domain import Condition, Conditions, is_false, is_true, opposite
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, FOUND, PAUSED, Status, i32, i64, reserve
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.search.choice import DomainSelection
from cython.cimports.hybrid_async.kernel.search.dive import Decision
from cython.cimports.hybrid_async.kernel.search.splitting import Split
from cython.cimports.hybrid_async.kernel.search.workspace import Candidates, Workspace
from cython.cimports.libc.stdlib import free

DESCENT_GRACE = cython.declare(i64, 8_000_000)  # extra work for a dive that has not failed yet
LONGEST_NOGOOD = cython.declare(i32, 200)
MOST_NOGOOD_CONDITIONS = cython.declare(i64, 2_000_000)  # 48 MB a worker


class Dive(Owner):
    def __init__(
        self,
        space: Workspace,
        candidates: Candidates,
        choice: DomainSelection,
        split: Split,
        counted: cython.bint,
    ) -> None:
        """`choice` and `split` must never pause, and `split` must make two parts."""
        self.space, self.candidates, self.choice, self.split, self.counted = (
            space,
            candidates,
            choice,
            split,
            counted,
        )
        self.nogood = cython.cast(Conditions, self.allocate(LONGEST_NOGOOD, cython.sizeof(Condition)))

    def __dealloc__(self) -> None:
        free(self.decisions)

    def begin(self, failures: i64, work_end: i64) -> None:
        """The store must be at a fixpoint. The caller undoes the dive's levels when it has ended."""
        self.base, self.failures_left, self.work_end, self.n_decisions = (
            self.space.store.level,
            failures,
            work_end,
            0,
        )
        self.grace, self.just_split = DESCENT_GRACE, False
        self.space.store.push()
        self.consistent = self.space.apply_bound()

    def advance(self) -> Status:
        """FOUND leaves the store at the point. FAILED: the box has none. DONE: the budget is spent."""
        while True:
            status = self.space.network.propagate() if self.consistent else FAILED
            if status == PAUSED:
                return PAUSED
            if self.just_split:
                self.just_split = False
                self.space.count_split(self.decisions[self.n_decisions - 1].condition.var, status == FAILED)
            if status == FAILED:
                self.space.failures += 1
                self.failures_left, self.grace = self.failures_left - 1, 0
                if not self.backtrack():
                    return FAILED
                continue
            if self.space.must_rest():
                return PAUSED
            if not self.candidates.any_unfixed(self.space.store):
                return FOUND
            if self.failures_left <= 0 or self.space.store.work - self.grace >= self.work_end:
                return DONE
            if self.counted and not self.space.may_step():
                return PAUSED
            if not reserve(
                cython.address(self.decisions),
                cython.address(self.decision_room),
                self.n_decisions + 1,
                cython.sizeof(Decision),
            ):
                self.space.store.out_of_memory = True
                return PAUSED
            self.space.individuals += self.counted
            self.choice.choose(self.space, self.candidates)
            self.split.split(self.space, self.choice.chosen)
            self.decisions[self.n_decisions] = Decision(self.split.parts[0].condition, False)
            self.space.tried = self.split.parts[0].condition
            self.n_decisions, self.just_split = self.n_decisions + 1, True
            self.space.store.push()
            self.consistent = self.space.store.impose(cython.address(self.split.parts[0].condition))

    def backtrack(self) -> cython.bint:
        """Refute the last open decision; False if there is none."""
        if (
            self.n_decisions
            and not self.decisions[self.n_decisions - 1].refuted
            and not self.space.last_conflict
        ):
            self.space.last_conflict = (
                self.space.store.vars + self.decisions[self.n_decisions - 1].condition.var
            )
        while self.n_decisions and self.decisions[self.n_decisions - 1].refuted:
            self.n_decisions -= 1
        if not self.n_decisions:
            return False
        last = self.decisions + (self.n_decisions - 1)
        last.refuted = True
        self.space.network.undo_to(self.space.store.level - 1)
        other: Condition = opposite(last.condition)
        self.consistent = self.space.store.impose(cython.address(other)) and self.space.apply_bound()
        return True

    def learn(self, nogoods: Clauses) -> None:
        """After a dive from the root, back at the root: forbid each refuted decision under the open ones before it."""
        size: i32 = 0
        for index in range(self.n_decisions):
            denial: Conditions = self.nogood + size
            denial[0] = opposite(self.decisions[index].condition)
            refuted: cython.bint = self.decisions[index].refuted
            # Only refutations that come before any open decision change the root, so these tests stay true.
            if is_true(self.space.store.vars + denial.var, denial):
                if not refuted:
                    return
            elif not refuted:
                size += not is_false(self.space.store.vars + denial.var, denial)
                if size == LONGEST_NOGOOD:
                    return
            elif not size:
                self.space.root_reduced = False
                self.space.root_failed = self.space.root_failed or not self.space.store.impose(denial)
            elif nogoods.n_conditions < MOST_NOGOOD_CONDITIONS and not is_false(
                self.space.store.vars + denial.var, denial
            ):
                # The deepest two conditions are the last to become false, so they are the ones to watch.
                self.nogood[0], self.nogood[size - 1] = self.nogood[size - 1], self.nogood[0]
                self.nogood[1], self.nogood[size] = self.nogood[size], self.nogood[1]
                nogoods.add(self.space.store, self.nogood, size + 1, -1)
                self.nogood[1], self.nogood[size] = self.nogood[size], self.nogood[1]
                self.nogood[0], self.nogood[size - 1] = self.nogood[size - 1], self.nogood[0]
