"""Selection of a domain (section 2.6.1). Each sets `chosen` to an unfixed candidate; the caller has seen one."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_fraction
from cython.cimports.hybrid_async.kernel.domain import Var, is_fixed
from cython.cimports.hybrid_async.kernel.local.walker import Walker
from cython.cimports.hybrid_async.kernel.machine import DONE, PAUSED, Status, f64, i64
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.search.workspace import EARLY, Candidates, Workspace
from cython.cimports.libc.string import memcpy


class DomainSelection(Owner):
    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        self.chosen = candidates.vars[candidates.first]
        return DONE


class Smallest(DomainSelection):
    def __init__(self, n_preferred: i64 = 0) -> None:
        """While any of the first `n_preferred` candidates is unfixed, it chooses among those."""
        self.n_preferred = n_preferred

    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        best: Var = candidates.vars[candidates.first]
        end: i64 = self.n_preferred if candidates.first < self.n_preferred else candidates.size
        for place in range(candidates.first + 1, end):
            if best.size == 2:
                end = place
                break
            if 1 < candidates.vars[place].size < best.size:
                best = candidates.vars[place]
        space.store.work += end - candidates.first
        self.chosen = best
        return DONE


class SmallestPerConstraint(DomainSelection):
    """The least ratio of a domain's size to the number of constraints on its variable."""

    def __init__(self, degrees: Sequence[int]) -> None:
        self.degrees = self.new_f64(len(degrees))
        for var in range(len(degrees)):
            self.degrees[var] = degrees[var]

    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        best: Var = candidates.vars[candidates.first]
        for place in range(candidates.first + 1, candidates.size):
            x: Var = candidates.vars[place]
            if not is_fixed(x) and x.size * self.degrees[best.index] < best.size * self.degrees[x.index]:
                best = x
        space.store.work += 2 * (candidates.size - candidates.first)
        self.chosen = best
        return DONE


class MostConflicting(DomainSelection):
    """The variable with a part in the most violated constraints, at the ends of two walks."""

    def __init__(self, space: Workspace, walker: Walker) -> None:
        self.walker, self.conflicts = walker, self.new_f64(space.n_vars)

    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        while self.n_walks < 2:
            if not self.walking:
                self.walker.begin(EARLY, True)
            self.walking = self.walker.walk() == PAUSED
            if self.walking:
                return PAUSED
            self.walker.suspect_all()
            for var in range(space.n_vars):
                self.conflicts[var] = self.walker.conflicts[var] + (
                    self.conflicts[var] if self.n_walks else 0
                )
            self.n_walks += 1
        self.n_walks = 0
        best: Var = candidates.vars[candidates.first]
        for place in range(candidates.first + 1, candidates.size):
            x: Var = candidates.vars[place]
            if not is_fixed(x) and self.conflicts[x.index] > self.conflicts[best.index]:
                best = x
        self.chosen = best
        return DONE


class MostFailing(DomainSelection):
    """The greatest ratio of conflict weight to size; first of all, the variable of the last conflict.

    `by_rate` puts in the weight's place how often a split on the variable has failed at once.
    """

    def __init__(
        self,
        space: Workspace,
        priors: Any,
        last_conflict: cython.bint,
        noise: f64,
        by_rate: cython.bint,
    ) -> None:
        """`priors` is an array of floats, with 0 for each variable that is no candidate."""
        self.priors, self.last_conflict, self.noise = self.new_f64(space.store.n_vars), last_conflict, noise
        memcpy(self.priors, array_data(priors), 8 * space.store.n_vars)
        self.by_rate = by_rate
        space.network.blame_amount = space.network.blame_amount or 1.0

    def choose(self, space: Workspace, candidates: Candidates) -> Status:
        x: Var = space.last_conflict
        if self.last_conflict and x != cython.NULL and not is_fixed(x) and self.priors[x.index]:
            self.chosen = x
            return DONE
        space.last_conflict = cython.NULL
        best_weight: f64 = -1.0
        best_size: f64 = 1.0
        for place in range(candidates.first, candidates.size):
            x = candidates.vars[place]
            if is_fixed(x):
                continue
            weight: f64 = x.weight + self.priors[x.index]
            if self.by_rate:
                weight = (space.failed_splits[x.index] + 0.5) / (space.splits[x.index] + 1)
            if self.noise:
                weight *= 1 + self.noise * random_fraction(cython.address(space.random))
            if weight * best_size > best_weight * x.size:
                self.chosen, best_weight, best_size = x, weight, x.size
        space.store.work += 2 * (candidates.size - candidates.first)
        return DONE
