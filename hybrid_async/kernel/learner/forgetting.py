"""Drops learnt clauses, and the rungs that only they used, so that memory is bounded and propagation stays quick.

There are three tiers (Oh 2015): clauses of very low glue stay, those of low glue stay while they are used, and of the
rest the less active half goes. It happens at the settled root, where no clause is a reason.
"""

import cython
from cython.cimports.hybrid_async.kernel.learner.clauses import (
    HEADER,
    Clause,
    Clauses,
    ClauseStore,
    clause_at,
    literals_of,
)
from cython.cimports.hybrid_async.kernel.learner.trail import rungs_left
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.math import INFINITY, sqrt
from cython.cimports.libc.stdlib import free, malloc, qsort
from cython.cimports.libc.string import memset

CORE_GLUE = cython.declare(i32, 2)
USEFUL_GLUE = cython.declare(i32, 6)
FIRST_INTERVAL = cython.declare(i64, 2000)  # conflicts
INTERVAL_GROWTH = cython.declare(i64, 300)  # times the square root of the rounds so far
CLAUSES_A_ROUND = cython.declare(i64, 300)  # by which those that stay typically grow
MOST_WORDS = 8_000_000  # of learnt clauses: 32 MB a worker


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def compare(a: cython.p_const_void, b: cython.p_const_void) -> cython.int:
    first, second = cython.cast(cython.p_float, a)[0], cython.cast(cython.p_float, b)[0]
    return (first > second) - (first < second)


def is_protected(clause: Clauses) -> cython.bint:
    return clause.glue <= CORE_GLUE or (clause.glue <= USEFUL_GLUE and clause.grace > 0)


class Forgetting(Owner):
    def __init__(self, clauses: ClauseStore, rung_reserve: i32) -> None:
        """It keeps `rung_reserve` Booleans free for rungs."""
        self.clauses, self.trail, self.rung_reserve = clauses, clauses.trail, rung_reserve
        self.used, self.due_at, self.most_words = (
            self.new_u8(self.trail.boolean_room),
            FIRST_INTERVAL,
            MOST_WORDS,
        )

    def is_cramped(self) -> cython.bint:
        n_words: i64 = self.clauses.size - self.clauses.first_learnt
        return n_words > self.most_words or rungs_left(self.trail) < self.rung_reserve

    def is_due(self, conflicts: i64) -> cython.bint:
        return conflicts >= self.due_at or self.is_cramped()

    def inherit_clause(self) -> None:
        """One from an earlier run: it gets a chance to be used, and the schedule goes on from where that one was."""
        self.due_at += 1
        self.clauses.decay()
        self.n_rounds = self.clauses.n_learnt // CLAUSES_A_ROUND

    def forget(self, conflicts: i64) -> None:
        cramped: cython.bint = self.is_cramped()
        while True:
            self.unwatch()
            self.compact(self.median_activity(cramped), cramped)
            self.trail.drop_rungs(self.used)
            memset(self.used, 0, self.trail.n_booleans)
            if not cramped or not self.is_cramped():
                break
        self.clauses.trim()
        self.n_rounds += 1
        self.due_at = conflicts + FIRST_INTERVAL + cython.cast(i64, INTERVAL_GROWTH * sqrt(self.n_rounds))

    def median_activity(self, cramped: cython.bint) -> cython.float:
        activities = cython.cast(cython.p_float, malloc(4 * self.clauses.n_learnt + 4))
        if not activities:
            return INFINITY
        count: i64 = 0
        place: i64 = self.clauses.first_learnt
        while place < self.clauses.size:
            clause: Clauses = clause_at(self.clauses, place)
            activities[count] = clause.activity
            count += cramped or not is_protected(clause)
            place += HEADER + clause.size
        qsort(activities, count, 4, compare)
        median: cython.float = activities[count // 2] if count else 0
        free(activities)
        self.trail.work += 40 * count
        return median

    def unwatch(self) -> None:
        """The learnt clauses, and those of the model's that a blocker shows to hold for good."""
        truth, first_learnt = self.trail.truth, self.clauses.first_learnt
        for literal in range(self.clauses.n_lists):
            watches = self.clauses.watches + literal
            kept: i32 = 0
            for index in range(0 if truth[literal] else watches.size):
                watch = watches.items[index]
                watches.items[kept] = watch
                kept += (~watch.place if watch.place < 0 else watch.place) < first_learnt and not truth[
                    watch.blocker
                ] > 0
            self.trail.work += 1 + watches.size
            watches.size = kept

    def compact(self, least_activity: cython.float, cramped: cython.bint) -> None:
        truth = self.trail.truth
        place: i64 = self.clauses.first_learnt
        end: i64 = self.clauses.size
        self.trail.work += end - place
        self.clauses.size, self.clauses.n_learnt = place, 0
        while place < end:
            old: Clause = clause_at(self.clauses, place)[0]
            literals: i32s = literals_of(clause_at(self.clauses, place))
            place += HEADER + old.size
            if old.activity <= least_activity and (cramped or not is_protected(cython.address(old))):
                continue
            clause: Clauses = clause_at(self.clauses, self.clauses.size)
            size: i32 = 0
            holds: cython.bint = False
            for index in range(old.size):
                literal: i32 = literals[index]
                literals_of(clause)[size] = literal
                size, holds = size + (not truth[literal]), holds or truth[literal] > 0
            if holds:
                continue
            clause[0] = Clause(size, 2, min(old.glue, size), max(0, old.grace - 1), old.activity)
            for index in range(size):
                self.used[literals_of(clause)[index] >> 1] = True
            self.clauses.attach(self.clauses.size)
            self.clauses.size += HEADER + size
            self.clauses.n_learnt += 1
