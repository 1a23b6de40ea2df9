"""The loop of `auto`, which finds out by trial how to select a domain.

Now and then each rule searches the same few small individuals to the end, in private. The loop goes on with
the rule that has needed the least work. A trial leaves the population alone.
"""

from collections.abc import Sequence

import cython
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
)
from cython.cimports.hybrid_async.kernel.search.choice import DomainSelection
from cython.cimports.hybrid_async.kernel.search.dive import Dive
from cython.cimports.hybrid_async.kernel.search.loop import SELECTING, Loop
from cython.cimports.hybrid_async.kernel.search.trials import NO_TRIAL, RACING, REACHING
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Candidates, Workspace

FIRST_TRIAL = cython.declare(i64, 1_000_000)  # the work before it; each later one comes at twice the work
# What the favourite may spend in a trial: a share of the work so far, and a smaller one of a long run's.
SHARE = cython.declare(f64, 0.025)
LONG_SHARE = cython.declare(f64, 0.004)
LONG_BASE = cython.declare(f64, 300_000)
FADING = cython.declare(f64, 0.7)
MARGIN = cython.declare(f64, 0.96)  # a rival takes over below this share of the favourite's work


class Rivals(DomainSelection):
    def __init__(self, rules: Sequence[DomainSelection], handicaps: Sequence[float]) -> None:
        """The first is the favourite at the start. None may pause. A rule's work counts times its handicap."""
        self.rules, self.size = list(rules), len(rules)
        self.pointers = cython.cast(cython.pointer[address], self.allocate(self.size, 8))
        self.spent, self.totals = self.new_i64(self.size), self.new_f64(self.size)
        self.handicaps = self.new_f64(self.size)
        rule: DomainSelection
        for index in range(self.size):
            rule, self.handicaps[index] = self.rules[index], handicaps[index]
            self.pointers[index] = cython.cast(address, rule)

    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        cython.cast(DomainSelection, self.pointers[self.in_use]).choose(space, candidates)
        self.chosen = cython.cast(DomainSelection, self.pointers[self.in_use]).chosen
        return DONE

    def add_up(self) -> None:
        for rule in range(self.size):
            self.totals[rule] += self.handicaps[rule] * self.spent[rule]

    def judge(self) -> None:
        least: f64 = MARGIN * self.totals[self.favourite]
        for rule in range(self.size):
            if self.totals[rule] < least:
                self.favourite, least = rule, self.totals[rule]
            self.totals[rule] *= FADING
        self.in_use = self.favourite

    def leader(self) -> DomainSelection:
        """The favourite, for Python."""
        return self.rules[self.favourite]


class TrialLoop(Loop):
    def hold_trials(self, racer: Dive, reports: cython.bint) -> None:
        """The loop and `racer` must both select domains by the same `Rivals`."""
        self.rivals, self.racer, self.reports = self.choice, racer, reports
        self.born = self.space.store.work
        self.next_trial = self.born + FIRST_TRIAL

    def begin_turn(self, work: i64) -> None:
        Loop.begin_turn(self, work)
        now: i64 = self.space.store.work
        if now >= self.next_trial and self.phase == SELECTING and self.stage == NO_TRIAL:
            age: i64 = now - self.born
            self.next_trial = now + age
            self.allowance = cython.cast(i64, min(SHARE * age, LONG_BASE + LONG_SHARE * age))
            self.stage, self.n_tried = REACHING, -1

    def advance(self) -> Status:
        if self.hold_trial() == PAUSED:
            return PAUSED
        return Loop.advance(self)

    def hold_trial(self) -> Status:
        if self.stage == REACHING and self.n_tried < 0:
            self.aim_at_next()
        while self.stage != NO_TRIAL:
            status: Status = self.space.reduce() if self.stage == REACHING else self.race()
            if status == PAUSED:
                return PAUSED
            rule: i32 = self.rivals.in_use
            if self.stage == REACHING:
                if status == FAILED:
                    self.aim_at_next()
                else:
                    self.start_rule(self.rivals.favourite, self.allowance)
                continue
            if status == FOUND:
                self.space.report(STRAY)
            self.space.network.undo_to(self.racer.base)
            self.rivals.spent[rule] = self.space.store.work - self.started
            following: i32 = (rule + 1) % self.rivals.size
            if status == FOUND or (status == DONE and rule == self.rivals.favourite):
                self.end_trial()
            elif following != self.rivals.favourite:
                self.start_rule(following, 2 * self.rivals.spent[self.rivals.favourite])
            else:
                self.rivals.add_up()
                self.allowance -= self.rivals.spent[following]
                self.aim_at_next()
        return DONE

    def aim_at_next(self) -> None:
        """Depth first, an older individual tends to be a larger one."""
        self.n_tried += 1
        place: i64 = self.space.population.n_waiting - 1 - self.n_tried
        if place < 0 or self.allowance <= 0:
            self.end_trial()
        else:
            self.space.aim(self.space.population.individual(place))
            self.stage, self.allowance = REACHING, self.allowance - 100

    def start_rule(self, rule: i32, work: i64) -> None:
        self.rivals.in_use, self.started, self.stage = rule, self.space.store.work, RACING
        self.racer.begin(LIMIT, self.started + work)
        self.racer.grace = 0

    def race(self) -> Status:
        """As `Dive.advance`, but it passes over the points that are not to be reported."""
        while True:
            status = self.racer.advance()
            if status != FOUND or self.reports:
                return status
            if not self.racer.backtrack():
                return FAILED

    def end_trial(self) -> None:
        self.stage = NO_TRIAL
        self.rivals.judge()
