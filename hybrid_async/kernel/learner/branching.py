"""The next decision: an assumption, the wish, the hint, a rounding, the annotation, a Boolean or an integer."""

import cython
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.annotation import Annotation
from cython.cimports.hybrid_async.kernel.learner.phases import Phases
from cython.cimports.hybrid_async.kernel.learner.trail import DECIDED, NONE, TRUE, assign, imply
from cython.cimports.hybrid_async.kernel.learner.variables import Variables, plain, truth_of
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, FOUND, Status, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.stdlib import free

# After these an integer is bisected, or its values could fail one by one.
MOST_MISSES = cython.declare(i32, 16)
POPS_A_SWEEP = cython.declare(i64, 32)  # a pop costs as much as looking at so many Booleans


class Branching(Owner):
    def __init__(self, phases: Phases, variables: Variables, annotation: Annotation) -> None:
        self.trail, self.order, self.phases = phases.trail, phases.order, phases
        self.variables, self.annotation, self.wish = variables, annotation, Atom(0, NONE, TRUE)
        self.hint, self.misses = self.new_i64(variables.size), self.new_i32(self.trail.n_integers)

    def __dealloc__(self) -> None:
        free(self.assumptions)

    def assume(self, atom: Atom) -> None:
        """At the root, as is the next."""
        if self.trail.grow(
            cython.address(self.assumptions),
            cython.address(self.assumption_room),
            self.n_assumptions + 1,
            cython.sizeof(Atom),
        ):
            self.assumptions[self.n_assumptions] = atom
            self.n_assumptions += 1

    def drop_assumptions(self) -> None:
        self.n_assumptions = self.next_assumption = 0
        self.in_block = False

    def note_conflict(self) -> None:
        self.misses[self.last_integer] = min(self.misses[self.last_integer] + 1, MOST_MISSES)
        self.last_integer = 0

    def decide(self) -> Status:
        """At a fixpoint. FAILED: an assumption is false. FOUND: everything is fixed."""
        atom: Atom = self.wish
        self.last_integer = 0
        if self.in_block and not self.trail.level:
            return self.take_block()
        for place in range(self.next_assumption, self.n_assumptions):
            truth: i32 = truth_of(self.trail, self.assumptions[place])
            if truth <= 0:
                assign(self.trail, cython.address(self.next_assumption), place)
                return FAILED if truth else self.take(self.assumptions[place])
        if self.next_assumption < self.n_assumptions:
            assign(self.trail, cython.address(self.next_assumption), self.n_assumptions)
        if (
            (self.follow_hint(cython.address(atom)) if self.hinted else not truth_of(self.trail, atom))
            or (self.rounding is not None and self.rounding.choose(cython.address(atom)))
            or (self.n_parts and self.lower_part(cython.address(atom)))
            or (self.annotated and self.annotation.choose(cython.address(atom)))
            or self.most_active(cython.address(atom))
            or self.fix_integer(cython.address(atom))
        ):
            return self.take(atom)
        return FOUND

    def is_free(self) -> cython.bint:
        """Whether the next decision is its own, and no assumption or hint."""
        return not self.hinted and self.next_assumption >= self.n_assumptions

    def take_block(self) -> Status:
        """With no propagation between them, which for thousands of assumptions saves nearly all of it."""
        self.trail.push()
        self.trail.work += 6 * self.n_assumptions
        for place in range(self.n_assumptions):
            if not self.impose(self.assumptions[place], place):
                return FAILED
        assign(self.trail, cython.address(self.next_assumption), self.n_assumptions)
        return DONE

    def take(self, atom: Atom) -> Status:
        self.trail.push()
        self.trail.work += 20
        self.taken = atom
        self.impose(atom, 0)
        return DONE

    def impose(self, atom: Atom, place: i32) -> cython.bint:
        """False on a conflict. A core is made of the places."""
        if atom.view == NONE:
            return imply(self.trail, atom.literal, DECIDED, place)
        return atom.bound <= self.trail.views[atom.view].lo or self.trail.lift(
            atom.view, atom.bound, NONE, DECIDED, place
        )

    def follow_hint(self, atom: cython.pointer[Atom]) -> cython.bint:
        """It passes over the variables that can no longer take their values."""
        for var in range(self.next_hint, self.variables.size):
            lo, hi = self.variables.lo(var), self.variables.hi(var)
            self.trail.work += 3
            if lo < hi and lo <= self.hint[var] <= hi:
                assign(self.trail, cython.address(self.next_hint), var)
                atom[0] = self.variables.toward(var, self.hint[var])
                return True
        assign(self.trail, cython.address(self.next_hint), self.variables.size)
        return False

    def lower_part(self, atom: cython.pointer[Atom]) -> cython.bint:
        """An integer is bisected, so that it takes few conflicts."""
        for place in range(self.next_part, self.n_parts):
            code: i32 = self.parts[place]
            if code < 0:
                atom[0] = plain(self.trail, ~code ^ 1)
            else:
                lo, hi = self.trail.views[code].lo, -self.trail.views[code ^ 1].lo
                atom[0] = Atom(-lo - (hi - lo) // 2, code ^ 1, NONE)
            self.trail.work += 2
            if not truth_of(self.trail, atom[0]):
                assign(self.trail, cython.address(self.next_part), place)
                return True
        assign(self.trail, cython.address(self.next_part), self.n_parts)
        return False

    def most_active(self, atom: cython.pointer[Atom]) -> cython.bint:
        n_popped: i32 = 0
        while self.order.size:
            boolean: i32 = self.order.heap[1]
            if not self.trail.truth[2 * boolean]:
                literal: i32 = self.phases.literal(boolean)
                atom[0] = plain(
                    self.trail, literal if self.rounding is None else self.rounding.literal(literal)
                )
                return True
            self.order.pop()
            self.trail.work += 20
            n_popped += 1
            if n_popped * POPS_A_SWEEP > self.order.size:
                self.trail.work += self.order.size
                self.order.drop_assigned(self.trail.truth)
        return False

    def fix_integer(self, atom: cython.pointer[Atom]) -> cython.bint:
        for integer in range(self.next_integer, self.trail.n_integers):
            view: i32 = 2 * integer + (not self.phases.prefers_high[integer])
            lo, hi = self.trail.views[view].lo, -self.trail.views[view ^ 1].lo
            self.trail.work += 1
            if lo < hi:
                assign(self.trail, cython.address(self.next_integer), integer)
                atom[0] = Atom(hi if self.misses[integer] < MOST_MISSES else hi - (hi - lo) // 2, view, NONE)
                self.last_integer = integer
                return True
        return False
