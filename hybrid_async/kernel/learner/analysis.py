"""From a conflict to a nogood, by resolving to the first unique implication point (Marques-Silva and Sakallah 1999).

Invariant: the marked events, each as far as its mark says, cannot all hold. Bounds are resolved like literals, and
only as much of each is explained as was cited. Minimisation follows Sörensson and Biere (2009).
"""

import cython
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_rising
from cython.cimports.hybrid_async.kernel.learner.analysis import (
    IN_NOGOOD,
    NEEDED,
    REDUNDANT,
    REWARDED,
    UNSEEN,
    Atom,
    Mark,
)
from cython.cimports.hybrid_async.kernel.learner.clauses import Clauses, clause_at, literals_of
from cython.cimports.hybrid_async.kernel.learner.order import Order
from cython.cimports.hybrid_async.kernel.learner.propagation import Propagation
from cython.cimports.hybrid_async.kernel.learner.trail import BY_CLAUSE, DECIDED, NONE, Events, Premise, cite
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.stdlib import calloc, free

LONGEST_ANALYSIS = cython.declare(
    i64, 10_000_000
)  # of work: on long rows it is quadratic, and a pause waits for it
DEEPEST = cython.declare(i32, 10)  # reasons that minimisation follows in a row
LONGEST_REWARDED = cython.declare(i32, 50)  # premises of a reason
LASTING_GLUE = cython.declare(i32, 2)  # so low that it is not worth measuring again


class Analysis(Owner):
    def __init__(self, propagation: Propagation, order: Order) -> None:
        self.propagation, self.order = propagation, order
        self.trail, self.clauses = propagation.trail, propagation.clauses
        self.strongest = self.new_i32(2 * self.trail.n_integers)

    def __dealloc__(self) -> None:
        free(self.marks)
        free(self.marked)
        free(self.members)
        free(self.nogood)
        free(self.level_stamps)

    def make_room(self) -> cython.bint:
        """There are fewer levels than events, since each begins with one."""
        if self.room <= self.trail.n_events:
            free(self.marks)
            free(self.marked)
            free(self.members)
            free(self.nogood)
            free(self.level_stamps)
            self.room = 2 * self.trail.n_events
            self.marks = cython.cast(cython.pointer[Mark], calloc(self.room, cython.sizeof(Mark)))
            self.marked = cython.cast(i32s, calloc(self.room, 4))
            self.members = cython.cast(i32s, calloc(self.room, 4))
            self.nogood = cython.cast(cython.pointer[Atom], calloc(self.room, cython.sizeof(Atom)))
            self.level_stamps = cython.cast(i64s, calloc(self.room, 8))
            if not (self.marks and self.marked and self.members and self.nogood and self.level_stamps):
                self.trail.out_of_memory = True
        return not self.trail.out_of_memory

    def analyse(self) -> cython.bint:
        """False if the conflict rests on no level above `floor`, or memory is out. `level` is the highest."""
        events: Events = self.trail.events
        self.propagation.explain_conflict()
        number: i32 = 0
        for index in range(self.trail.n_premises):
            number = max(number, self.trail.premises[index].event)
        self.level = events[number].level
        if self.level <= self.floor or not self.make_room():
            self.trail.n_premises = 0
            return False
        if events[self.trail.n_events].cause == BY_CLAUSE:
            self.reward_clause(events[self.trail.n_events].detail)
        # Weak premises may all be older than the present level.
        self.level, self.n_marked, self.n_members, self.n_open = events[number].level, 0, 1, 0
        self.take_premises()
        self.work_end = self.trail.work + LONGEST_ANALYSIS
        while self.n_open > 1:
            if self.trail.work > self.work_end:
                number = self.take_decisions()
                break
            self.reward(number)
            if events[number].cause == BY_CLAUSE:
                self.reward_clause(events[number].detail)
            self.propagation.explain(number, self.marks[number].bound)
            self.take_premises()
            self.n_open -= 1
            number -= 1
            while self.marks[number].standing == UNSEEN:
                number -= 1
        self.members[0] = number
        for index in range(self.n_members):
            self.reward(self.members[index])
        self.minimise()
        self.reward_reasons()
        self.write_nogood()
        for index in range(self.n_marked):
            self.marks[self.marked[index]].standing = UNSEEN
        return not self.trail.out_of_memory

    def take_decisions(self) -> i32:
        """Start again with the nogood that needs no explanation. Answers the last decision."""
        events: Events = self.trail.events
        for index in range(self.n_marked):
            self.marks[self.marked[index]].standing = UNSEEN
        self.n_marked, self.n_members = 0, 1
        last: i32 = self.trail.levels[self.level - 1].n_events
        for number in range(max(self.first_cited, self.trail.levels[0].n_events), last + 1):
            if events[number].cause == DECIDED:
                cite(self.trail, number, events[number].bound)
        self.take_premises()
        return last

    def take_premises(self) -> None:
        for index in range(self.trail.n_premises):
            premise: Premise = self.trail.premises[index]
            mark = self.marks + premise.event
            if premise.event < self.first_cited:
                continue
            if mark.standing != UNSEEN:
                mark.bound = max(mark.bound, premise.bound)
                continue
            mark[0], self.marked[self.n_marked] = Mark(premise.bound, IN_NOGOOD), premise.event
            self.n_marked += 1
            if self.trail.events[premise.event].level == self.level:
                self.n_open += 1
            else:
                self.members[self.n_members] = premise.event
                self.n_members += 1
        self.trail.work += 10 + 3 * self.trail.n_premises
        self.trail.n_premises = 0

    def reward(self, event: i32) -> None:
        """Of a bound: the rung that was cited, or failing that the one that was implied."""
        literal: i32 = NONE
        if self.trail.events[event].view != NONE:
            literal = self.trail.find_rung(self.trail.events[event].view, self.marks[event].bound)
        if literal == NONE:
            literal = self.trail.events[event].literal
        if literal != NONE:
            self.order.bump(literal >> 1)
        self.trail.work += 8

    def reward_reasons(self) -> None:
        """What implied the members nearly took part too (Liang et al. 2016)."""
        for index in range(1, self.n_members):
            if self.trail.work > self.work_end:
                break
            self.propagation.explain(self.members[index], self.marks[self.members[index]].bound)
            for place in range(self.trail.n_premises if self.trail.n_premises <= LONGEST_REWARDED else 0):
                premise: Premise = self.trail.premises[place]
                standing = self.marks[premise.event].standing
                if standing == UNSEEN:
                    self.marked[self.n_marked] = premise.event
                    self.n_marked += 1
                if standing == UNSEEN or standing == NEEDED:
                    self.marks[premise.event] = Mark(premise.bound, REWARDED)
                    self.reward(premise.event)
            self.trail.work += 10 + self.trail.n_premises
            self.trail.n_premises = 0

    def reward_clause(self, place: i32) -> None:
        """A learnt clause that is used stays longer, and its glue may have fallen (Audemard and Simon 2009)."""
        if place < self.clauses.first_learnt:
            return
        clause: Clauses = clause_at(self.clauses, place)
        clause.activity += self.clauses.increment
        if clause.glue > LASTING_GLUE and clause.grace < 2:
            self.stamp += 1
            glue: i32 = 0
            for index in range(clause.size):
                level: i32 = self.trail.events[
                    self.trail.booleans[literals_of(clause)[index] >> 1].event
                ].level
                glue += level > 0 and self.level_stamps[level] != self.stamp
                self.level_stamps[level] = self.stamp
            clause.glue = min(clause.glue, glue)
            self.trail.work += clause.size
        clause.grace = 2

    def minimise(self) -> None:
        """Drop the members that others imply. Each rests only on earlier ones or the first, so never in a circle."""
        events: Events = self.trail.events
        if self.trail.n_integers > 1:
            sort_rising(self.members + 1, self.n_members - 1)
        self.stamp += 1
        for index in range(self.n_members):
            self.level_stamps[events[self.members[index]].level] = self.stamp
        if events[self.members[0]].view != NONE:
            self.strongest[events[self.members[0]].view] = self.members[0]
        kept: i32 = 1
        for index in range(1, self.n_members):
            member: i32 = self.members[index]
            view: i32 = events[member].view
            if view != NONE and self.strongest[view] > member:
                continue
            if events[member].cause == DECIDED or not self.follows(member, self.marks[member].bound, 0):
                self.members[kept] = member
                kept += 1
                if view != NONE:
                    self.strongest[view] = member
        self.n_members = kept

    def follows(self, event: i32, bound: i64, depth: i32) -> cython.bint:
        if self.trail.work > self.work_end:
            return False
        first: i64 = self.trail.n_premises
        self.propagation.explain(event, bound)
        end: i64 = self.trail.n_premises
        self.trail.work += 10 + end - first
        implied: cython.bint = True
        for index in range(first, end):
            premise: Premise = self.trail.premises[index]
            mark, source = self.marks + premise.event, self.trail.events + premise.event
            if (mark.standing == IN_NOGOOD or mark.standing == REDUNDANT) and premise.bound <= mark.bound:
                continue
            if premise.event < self.first_cited or (
                source.view != NONE and self.strongest[source.view] > premise.event
            ):
                continue
            implied = (
                mark.standing == UNSEEN
                and source.cause != DECIDED
                and self.level_stamps[source.level] == self.stamp
                and depth < DEEPEST
            )
            if implied:
                implied = self.follows(premise.event, premise.bound, depth + 1)
                mark[0] = Mark(premise.bound, REDUNDANT if implied else NEEDED)
                self.marked[self.n_marked] = premise.event
                self.n_marked += 1
            if not implied:
                break
        self.trail.n_premises = first
        return implied

    def write_nogood(self) -> None:
        """Of a view's bounds only the strongest stays."""
        self.stamp += 1
        self.jump, self.glue = self.floor if self.first_cited else 0, 0
        size: i32 = 0
        for index in range(self.n_members):
            member: i32 = self.members[index]
            event: Events = self.trail.events + member
            if event.view != NONE and self.strongest[event.view] != member:
                continue
            self.nogood[size] = Atom(self.marks[member].bound, event.view, event.literal)
            self.glue += self.level_stamps[event.level] != self.stamp
            self.level_stamps[event.level] = self.stamp
            if size and event.level > self.jump:
                self.jump = event.level
                self.nogood[1], self.nogood[size] = self.nogood[size], self.nogood[1]
            size += 1
        self.n_members = size
        for index in range(size):
            if self.nogood[index].view != NONE:
                self.strongest[self.nogood[index].view] = 0

    def find_core(self) -> i32:
        """For a conflict within a block of assumptions: puts in `members` the places of those that it rests on."""
        events: Events = self.trail.events
        if not self.make_room():
            return 0
        self.propagation.explain_conflict()
        self.level, self.n_marked, self.n_members = 1, 0, 0
        self.take_premises()
        self.n_members = 0
        if events[self.trail.n_events].cause == DECIDED:
            self.members[0], self.n_members = events[self.trail.n_events].detail, 1
        size: i32 = self.n_members
        for number in range(self.trail.n_events - 1, self.trail.levels[0].n_events - 1, -1):
            if self.marks[number].standing == UNSEEN:
                continue
            if events[number].cause == DECIDED:
                self.members[size] = events[number].detail
                size += 1
            else:
                self.n_members = size  # the root's events go past the end
                self.propagation.explain(number, self.marks[number].bound)
                self.take_premises()
        for index in range(self.n_marked):
            self.marks[self.marked[index]].standing = UNSEEN
        self.trail.work += self.trail.n_events
        return size
