"""The learner's loop: propagate, learn from each conflict and jump back, restart, decide.

Invariant: every clause follows from the model and `cost <= bound`. Assumptions are only decisions, so what is learnt
under them holds without them. A *local* learner is the exception: it takes its assumptions for granted, which keeps its
clauses short, and drops the clauses with them. It proves nothing. Nothing depends on where a call of `search` ended.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.chance import random_fraction
from cython.cimports.hybrid_async.kernel.learner.analysis import Analysis, Atom
from cython.cimports.hybrid_async.kernel.learner.annotation import Annotation
from cython.cimports.hybrid_async.kernel.learner.branching import Branching
from cython.cimports.hybrid_async.kernel.learner.exchange import Exchange
from cython.cimports.hybrid_async.kernel.learner.forgetting import Forgetting
from cython.cimports.hybrid_async.kernel.learner.order import Order
from cython.cimports.hybrid_async.kernel.learner.phases import Phases
from cython.cimports.hybrid_async.kernel.learner.propagation import Propagation
from cython.cimports.hybrid_async.kernel.learner.restarts import ANNOTATED, STABLE, Restarts
from cython.cimports.hybrid_async.kernel.learner.rounding import Rounding
from cython.cimports.hybrid_async.kernel.learner.trail import (
    BY_CLAUSE,
    DECIDED,
    NONE,
    TRUE,
    Operand,
    Trail,
    at_most,
    imply,
    lower,
    upper,
)
from cython.cimports.hybrid_async.kernel.learner.variables import Variables, plain
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    FOUND,
    LIMIT,
    PAUSED,
    Status,
    i32,
    i64,
    i64s,
    u64,
)
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.meter import CONFLICTS, is_on
from cython.cimports.hybrid_async.kernel.signal import Signal
from cython.cimports.libc.string import memcpy

MOST_RUNGS = 400_000  # that are made during the search and alive at once
FIRST_ACTIVITY = cython.declare(cython.double, 1e-6)  # far less than one conflict gives
HINT_CONFLICTS = cython.declare(i64, 20)  # a hint is given up after these
WISH_CONFLICTS = cython.declare(i64, 100)  # and a wish for a much lower cost after these
MOST_IMPORTS = cython.declare(i32, 2000)  # between two looks at the stop flag
OWN_UNIT = cython.declare(i32, 1)  # the detail of a root event that other learners should hear of


class Learner(Owner):
    def __init__(self, plan: Any, signal: Signal, style: Any, annotation: Sequence[tuple], seed: u64) -> None:
        """`plan` is a `lowering.learner.plan.Arrays`, and `style` a `strategies.learning.Style`."""
        # A nogood has at most two bounds on an integer. Small domains may have a rung for every value.
        reserve: i32 = 2 * len(plan.bounds)
        n_values = np.minimum(plan.bounds[:, 1] - plan.bounds[:, 0], MOST_RUNGS).sum()
        self.trail = Trail(plan.n_booleans, plan.bounds, plan.rungs, 2 * reserve + min(n_values, MOST_RUNGS))
        self.propagation = Propagation(self.trail, plan, signal)
        self.clauses, self.order = self.propagation.clauses, Order(self.trail.boolean_room)
        for boolean in range(self.trail.n_planned):  # ties go roughly by the model's order, or at random
            noise = 1 + random_fraction(cython.address(seed))
            self.order.activity[boolean] = FIRST_ACTIVITY * noise / (1 if style.shuffles else 1 + boolean)
        self.phases = Phases(self.trail, self.order, plan.wished_literals, plan.wished_views)
        self.variables = Variables(self.trail, plan.variables, plan.equalities)
        self.branching = Branching(self.phases, self.variables, Annotation(self.variables, annotation, seed))
        self.analysis, self.forgetting = (
            Analysis(self.propagation, self.order),
            Forgetting(self.clauses, reserve),
        )
        self.exchange = Exchange(self.clauses, self.order, plan.bounds)
        self.restarts = Restarts([each for each in style.stages if annotation or each[0] != ANNOTATED])
        self.literals = self.new_i32(plan.n_booleans + reserve)
        self.decay, self.is_local = style.decay, style.is_local
        self.cost, self.bound = Operand(plan.cost[1], plan.cost[0]), LIMIT
        self.n_origins = plan.n_origins
        self.failures = self.new_i64(self.n_origins + 1)

    def search(self, work_end: i64, conflict_end: i64, decision_end: i64) -> Status:
        """FOUND leaves the trail at a solution. FAILED: the assumptions admit none. DONE: it has given up."""
        while not (self.trail.out_of_memory or self.broken):
            if self.propagation.refuted or self.blocked:
                return FAILED
            status = self.propagation.run(work_end)
            if status == PAUSED:
                break
            if status == FAILED:
                self.learn()
            elif status == FOUND:
                if not self.cut_creep():
                    return DONE
            elif not self.trail.level and self.tend_root():
                pass
            elif self.conflicts >= conflict_end:
                return DONE
            elif self.restarts.is_due(self.trail.work):
                self.restart()
            elif self.decisions >= decision_end:
                break
            elif self.propagation.relaxation.is_root_row_due():
                if not self.propagation.relaxation.root_row.propagate():
                    self.learn()
            elif self.branching.is_free() and self.propagation.relaxation.is_due():
                consistent = self.propagation.relaxation.consult()
                self.branching.rounding.observe()
                if not consistent:
                    self.learn()
            else:
                status = self.branching.decide()
                self.blocked = status == FAILED and self.branching.in_block
                if status == FOUND:
                    self.accept()
                if status != DONE:
                    return PAUSED if self.trail.out_of_memory else status
                self.decisions += 1
        return PAUSED

    def undo_to(self, level: i32) -> None:
        self.propagation.undo_to(level)
        self.phases.release()
        self.blocked = False
        if self.is_local and not level:
            self.clauses.drop_learnt()

    def restart(self) -> None:
        self.undo_to(self.branching.in_block)
        before = self.restarts.mode
        self.restarts.restart(self.trail.work)
        if before != self.restarts.mode:
            self.phases.target_depth = 0
        self.branching.annotated = self.obeys or self.restarts.mode == ANNOTATED
        self.phases.aims = self.restarts.mode == STABLE or self.phases.has_solution

    def tend_root(self) -> cython.bint:
        """At the root's fixpoint. True if there is more to propagate."""
        if self.trail.n_events > 1:
            if self.is_witnessed() and not self.witness.survives_root(self.trail):
                self.broken = True
                return True
            self.exchange.offer_root()
            self.propagation.settle()
        if self.forgetting.is_due(self.conflicts):
            self.forgetting.forget(self.conflicts)
            return True
        # Another search's incumbent is walked through first, since the new bound excludes it.
        if self.branching.hinted:
            return False
        if self.bound < upper(self.trail, self.cost):
            if not at_most(self.trail, self.cost, self.bound, DECIDED, 0):
                self.refute()
            return True
        for count in range(MOST_IMPORTS):
            if not self.exchange.inbox.size:
                return count > 0
            if not self.exchange.take_next(self.forgetting.rung_reserve):
                self.refute()
                break
            if not self.conflicts:
                self.forgetting.inherit_clause()
        return True

    def learn(self) -> None:
        self.conflicts += 1
        origin: i32 = self.propagation.conflict_origin()
        self.failures[max(origin, NONE) + 1] += 1
        if is_on(self.propagation.meter):
            self.propagation.meter.add(origin, CONFLICTS, 1)
        self.analysis.floor = self.branching.in_block
        if self.is_local and self.trail.level > 1:
            self.analysis.first_cited = self.trail.levels[1].n_events
        if not self.trail.level or not self.analysis.analyse():
            self.blocked = self.trail.level and self.branching.in_block and not self.trail.out_of_memory
            if not self.blocked:
                self.refute()
            return
        if self.is_witnessed() and not self.witness.survives_nogood(
            self.analysis.nogood, self.analysis.n_members
        ):
            self.broken = True
            return
        sound = self.trail.levels[self.trail.level - 1]
        if not self.phases.has_solution and self.phases.aims and sound.n_queued > self.phases.target_depth:
            self.phases.take_target(sound.n_queued, sound.n_events)
        self.branching.note_conflict()
        if self.branching.hinted and self.conflicts >= self.hint_end:
            self.phases.take_target(sound.n_queued, sound.n_events)
        self.undo_to(self.analysis.jump)
        self.assert_nogood()
        self.order.decay(self.decay)
        self.clauses.decay()
        self.restarts.note_conflict(self.analysis.glue)
        if self.branching.hinted and self.conflicts >= self.hint_end:
            self.end_hint()
        if self.step and self.conflicts >= self.wish_end:
            self.step, self.branching.wish = 0, Atom(0, NONE, TRUE)
            self.undo_to(self.branching.in_block)
        if self.forgetting.is_due(self.conflicts):
            self.undo_to(0)

    def assert_nogood(self) -> None:
        size: i32 = self.analysis.n_members
        first: Atom = self.analysis.nogood[0]
        if size == 1 and first.view != NONE:
            self.trail.lift(first.view ^ 1, 1 - first.bound, NONE, DECIDED, OWN_UNIT)
            return
        for index in range(size):
            atom: Atom = self.analysis.nogood[index]
            literal: i32 = atom.literal
            if atom.view != NONE:
                literal = self.trail.find_rung(atom.view, atom.bound)
            if literal == NONE:
                literal = self.trail.rung(atom.view, atom.bound)
                self.order.insert(literal >> 1)
                self.order.bump(literal >> 1)
            self.literals[index] = literal ^ 1
        if size == 1:
            imply(self.trail, self.literals[0], DECIDED, OWN_UNIT)
            return
        place: i32 = self.clauses.store(self.literals, size, self.analysis.glue)
        if not self.trail.out_of_memory:
            self.exchange.offer_clause(self.literals, size, self.analysis.glue)
            imply(self.trail, self.literals[0], BY_CLAUSE, place)

    def refute(self) -> None:
        if self.is_witnessed():
            self.broken = not self.witness.survives_nogood(self.analysis.nogood, 0)
        self.propagation.refuted = not (self.trail.out_of_memory or self.broken)

    def cut_creep(self) -> cython.bint:
        """Keep the trail short where bounds creep round a cycle that is not one of differences.

        The level is begun again with the creeping view held halfway, so that it ends in a conflict. False if
        that would come before an assumption, which might then seem false.
        """
        if not self.trail.level:
            self.propagation.settle()
            return True
        view: i32 = self.propagation.creeper
        reached: i64 = self.trail.views[view].lo
        self.undo_to(self.trail.level - 1)
        if self.branching.next_assumption < self.branching.n_assumptions:
            return False
        start: i64 = self.trail.views[view].lo
        self.branching.take(Atom(-start - (reached - start) // 2, view ^ 1, NONE))
        return True

    def is_witnessed(self) -> cython.bint:
        return self.witness is not None and self.witness.cost <= self.bound

    def accept(self) -> None:
        self.phases.take_target(self.trail.n_queued, self.trail.n_events)
        self.phases.has_solution, self.branching.hinted = True, False

    def lower_bound(self, bound: i64) -> None:
        """While solutions come easily, wish for ever larger steps, up to half of the gap."""
        if bound >= self.bound:
            return
        self.undo_to(0)
        self.restart()
        least: i64 = lower(self.trail, self.cost)
        easy: cython.bint = (
            self.conflicts - self.improved_at < WISH_CONFLICTS
            and self.bound < LIMIT
            and not (self.obeys or self.branching.in_block)
        )
        step: i64 = min(self.bound - bound, (bound - least) // 4) * 2 if easy and bound > least else 0
        self.bound, self.improved_at = bound, self.conflicts
        self.wish_below(bound, step, WISH_CONFLICTS)

    def wish_below(self, bound: i64, step: i64, conflicts: i64) -> None:
        """For so many conflicts, the first free decision asks for a cost a step below the bound."""
        self.step, self.wish_end, self.branching.wish = step, self.conflicts + conflicts, Atom(0, NONE, TRUE)
        least: i64 = lower(self.trail, self.cost)
        if step and bound > least:
            wished: i64 = bound - min(step, bound // 2 - least // 2)
            self.branching.wish = Atom(self.cost.offset - wished, self.cost.view ^ 1, NONE)

    def follow(self, point: i64s, is_solution: cython.bint) -> None:
        """Walk to a point of the model's variables, so that its values and those that they imply become phases."""
        self.undo_to(0)
        memcpy(self.branching.hint, point, 8 * self.variables.size)
        self.branching.hinted, self.branching.next_hint = True, 0
        self.hint_end = self.conflicts + HINT_CONFLICTS
        self.phases.has_solution = self.phases.has_solution or is_solution

    def assume_within(self, var: i32, lo: i64, hi: i64) -> None:
        """At the root, as is the next."""
        self.branching.assume(self.variables.at_least(var, lo))
        self.branching.assume(self.variables.at_most(var, hi))

    def assume_other_than(self, var: i32, value: i64) -> None:
        if self.variables.lo(var) <= value <= self.variables.hi(var):
            literal: i32 = self.variables.equality(var, value)
            if literal != NONE:
                self.branching.assume(plain(self.trail, literal ^ 1))

    def tighten_block(self, atom: Atom) -> None:
        """For a local learner whose block has been taken, and has just had this atom put in it."""
        self.undo_to(1)
        self.blocked = not self.branching.impose(atom, 0)

    def obey(self, obeys: cython.bint) -> None:
        """Keep to the search annotation from now on, or stop doing so."""
        if obeys != self.obeys:
            self.obeys, self.step, self.branching.wish, self.branching.hinted = (
                obeys,
                0,
                Atom(0, NONE, TRUE),
                False,
            )
            self.restart()

    def end_hint(self) -> None:
        self.branching.hinted = False
        if self.bound < -self.trail.root_lo[self.cost.view ^ 1] + self.cost.offset:
            self.restart()

    def least_cost(self) -> i64:
        return self.trail.root_lo[self.cost.view] + self.cost.offset

    def limit_cost(self, bound: i64) -> None:
        """For Python, as are the rest."""
        self.lower_bound(bound)

    def relax(self, codes: Any, bases: Any, program: Any, cutter: Any) -> Any:
        """Give it a linear relaxation, which it uses while that is `enabled`."""
        self.propagation.relaxation.attach(codes, bases, program, cutter)
        self.branching.rounding = Rounding(self.propagation.relaxation)
        return self.propagation.relaxation

    def cost_found(self) -> int:
        return lower(self.trail, self.cost)

    def solve(self, box: Sequence[tuple[int, int, int]], conflicts: i64 = LIMIT) -> int:
        """Search where each (variable, lo, hi) holds. Answers a `Status`."""
        self.undo_to(0)
        self.branching.drop_assumptions()
        for var, lo, hi in box:
            if not 0 <= var < self.variables.size:
                raise IndexError(var)
            self.assume_within(var, lo, hi)
        with cython.nogil:
            status = self.search(LIMIT, self.conflicts + conflicts, LIMIT)
        return status

    def go_on(self, work: i64, relaxes: cython.bint) -> int:
        """Search under the present assumptions for so much work. Answers a `Status`."""
        if relaxes != self.propagation.relaxation.enabled:
            self.undo_to(0)
            self.propagation.relaxation.enable(relaxes)
        with cython.nogil:
            status = self.search(self.trail.work + work, LIMIT, LIMIT)
        return status

    def go_to_root(self) -> None:
        self.undo_to(0)

    def aim_at(self, point: Any) -> None:
        """`follow` a point that need not be a solution. A value outside its variable's bounds says nothing."""
        values = np.ascontiguousarray(point, np.int64).reshape(self.variables.size)
        self.follow(cython.cast(i64s, array_data(values)), False)

    def assume_all(self, atoms: Any) -> None:
        """As one block, in place of any others. A row is a view and its bound, or ~literal and 0."""
        self.undo_to(0)
        self.branching.drop_assumptions()
        self.branching.in_block = len(atoms) > 0
        rows = np.ascontiguousarray(atoms, np.int64)
        cell: i64s = cython.cast(i64s, array_data(rows))
        for place in range(0, cython.cast(i64, rows.size), 2):
            if not -2 * cython.cast(i64, self.trail.n_planned) <= cell[place] < 2 * self.trail.n_integers:
                raise IndexError(cell[place])
            code: i32 = cell[place]
            self.branching.assume(
                Atom(cell[place + 1], code, NONE) if code >= 0 else plain(self.trail, ~code)
            )

    def literal_of(self, code: i32, bound: i64) -> int:
        """The planned literal of such a row, or TRUE if it has none."""
        literal: i32 = ~code if code < 0 else self.trail.find_rung(code, bound)
        return literal if 0 <= literal >> 1 < self.trail.n_planned else TRUE

    def core(self) -> list[int]:
        """Once a block has FAILED: the places of some assumptions that cannot all hold."""
        size: i32 = self.analysis.find_core() if self.blocked else 0
        if self.trail.out_of_memory:  # it may lack members, and would then prove too much
            raise MemoryError("the search ran out of memory")
        return sorted({self.analysis.members[index] for index in range(size)})

    def target(self) -> Any:
        """The model's variables in the best assignment so far, which need not be a solution."""
        point = np.empty(self.variables.size, np.int64)
        value: i64s = cython.cast(i64s, array_data(point))
        for var in range(self.variables.size):
            x: Operand = self.variables.operands[var]
            atom: Atom = plain(self.trail, ~x.view) if x.view < 0 else Atom(0, x.view, NONE)
            if atom.view == NONE:
                settled: cython.bint = not self.trail.booleans[atom.literal >> 1].event
                truth: i32 = self.trail.truth[atom.literal] * settled
                value[var] = (
                    truth > 0 if truth else self.phases.target[atom.literal >> 1] ^ (atom.literal & 1)
                )
            else:
                height: i64 = self.phases.target_values[atom.view >> 1] * (-1 if atom.view & 1 else 1)
                value[var] = height >= atom.bound if x.view < 0 else height + x.offset
        return point

    def last_decision(self) -> tuple | None:
        """As a workspace's; or two variables, if it put the first before the second; or None."""
        atom: Atom = self.branching.taken
        if atom.view != NONE:
            return self.variables.condition_of(atom.view, atom.bound)
        found = self.variables.condition_of(~atom.literal, 0)
        edges = self.propagation.differences.by_condition
        if found or not TRUE + 1 < atom.literal < 2 * self.trail.n_planned:
            return found
        for place in range(edges.starts[atom.literal], edges.starts[atom.literal + 1]):
            edge = self.propagation.differences.edges + edges.items[place]
            ends = [self.variables.condition_of(edge.source, 0), self.variables.condition_of(edge.target, 0)]
            if edge.weight > 0 and ends[0] and ends[1] and ends[0][2] == ends[1][2] == LIMIT:
                return ends[0][0], ends[1][0]
        return None

    def failure_counts(self) -> Counter:
        """How often each of the user's constraints has failed, by its index."""
        return Counter(
            {each: self.failures[each + 1] for each in range(self.n_origins) if self.failures[each + 1]}
        )
