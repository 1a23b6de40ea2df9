"""A known solution, with a value for every Boolean and integer. Nothing that is learnt may exclude it."""

import cython
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, Events, Trail
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner


class Witness(Owner):
    def __init__(self, solved: Trail, cost: i64) -> None:
        self.truths, self.values = self.new_u8(2 * solved.n_planned), self.new_i64(2 * solved.n_integers)
        for literal in range(2 * solved.n_planned):
            self.truths[literal] = solved.truth[literal] > 0
        for view in range(2 * solved.n_integers):
            self.values[view] = solved.views[view].lo
        self.cost = cost

    def satisfies(self, atom: Atom) -> cython.bint:
        return self.truths[atom.literal] if atom.view == NONE else self.values[atom.view] >= atom.bound

    def survives_nogood(self, nogood: cython.pointer[Atom], size: i32) -> cython.bint:
        for index in range(size):
            if not self.satisfies(nogood[index]):
                return True
        self.accuse(nogood, size)
        return False

    def survives_root(self, trail: Trail) -> cython.bint:
        for number in range(1, trail.n_events):
            event: Events = trail.events + number
            if not self.satisfies(Atom(event.bound, event.view, event.literal)):
                denied: Atom = Atom(0, NONE, event.literal ^ 1)
                if event.view != NONE:
                    denied = Atom(1 - event.bound, event.view ^ 1, NONE)
                self.accuse(cython.address(denied), 1)
                return False
        return True

    def accuse(self, nogood: cython.pointer[Atom], size: i32) -> None:
        with cython.gil:
            parts = [
                f"literal {nogood[index].literal}"
                if nogood[index].view == NONE
                else f"view {nogood[index].view} >= {nogood[index].bound}"
                for index in range(size)
            ]
            self.fault = f"not ({' and '.join(parts) or 'true'})"
