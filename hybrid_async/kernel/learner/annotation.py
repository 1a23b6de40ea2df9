"""The decisions that a search annotation asks for. A rule that needs degrees or weights is read as first-fail."""

from collections.abc import Sequence
from itertools import accumulate

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.trail import assign
from cython.cimports.hybrid_async.kernel.learner.variables import Variables
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, u64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.search.annotated import (
    ANTI_FIRST_FAIL,
    INPUT_ORDER,
    LARGEST,
    SMALLEST,
)
from cython.cimports.hybrid_async.kernel.search.splitting import (
    GREATEST,
    LEAST,
    LOWER_HALF,
    RANDOM,
    UPPER_HALF,
)


class Annotation(Owner):
    def __init__(self, variables: Variables, phases: Sequence[tuple], seed: u64) -> None:
        """A phase is some of the model's variables, a `VariableRule` and a `ValueRule`."""
        self.variables, self.trail, self.random, self.n_phases = variables, variables.trail, seed, len(phases)
        self.members = self.copy_i64([var for phase in phases for var in phase[0]])
        self.ends = self.copy_i64(list(accumulate([len(phase[0]) for phase in phases])))
        self.variable_rules = self.copy_i64([phase[1] for phase in phases])
        self.value_rules = self.copy_i64([phase[2] for phase in phases])

    def choose(self, atom: cython.pointer[Atom]) -> cython.bint:
        """False once all its variables are fixed."""
        place: i64 = self.first
        for phase in range(self.n_phases):
            chosen: i32 = -1
            best: i64 = 0
            while place < self.ends[phase]:
                var: i32 = self.members[place]
                place += 1
                self.trail.work += 3
                if self.variables.lo(var) == self.variables.hi(var):
                    continue
                if chosen < 0:
                    assign(self.trail, cython.address(self.first), place - 1)
                rank: i64 = self.rank(self.variable_rules[phase], var)
                if chosen < 0 or rank < best:
                    chosen, best = var, rank
                if rank == -LIMIT:
                    break
            if chosen >= 0:
                atom[0] = self.split(self.value_rules[phase], chosen)
                return True
        if place != self.first:
            assign(self.trail, cython.address(self.first), place)
        return False

    def rank(self, rule: i64, var: i32) -> i64:
        """The least goes first, and none is less than -LIMIT."""
        if rule == INPUT_ORDER:
            return -LIMIT
        if rule == SMALLEST:
            return self.variables.lo(var)
        if rule == LARGEST:
            return -self.variables.hi(var)
        size: i64 = min(self.variables.count(var), LIMIT)
        return -size if rule == ANTI_FIRST_FAIL else -LIMIT if size == 2 else size

    def split(self, rule: i64, var: i32) -> Atom:
        lo, hi = self.variables.lo(var), self.variables.hi(var)
        middle: i64 = lo + (hi - lo) // 2
        if rule == LEAST or rule == LOWER_HALF:
            return self.variables.at_most(var, lo if rule == LEAST else middle)
        if rule == GREATEST or rule == UPPER_HALF:
            return self.variables.at_least(var, hi if rule == GREATEST else middle + 1)
        if rule == RANDOM:
            middle = lo + random_below(cython.address(self.random), hi - lo + 1)
        return self.variables.toward(var, middle)
