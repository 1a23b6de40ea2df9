"""A recipe for a `Network`. It knows nothing of terms.

The model's variables come first, and every other one is a function of them.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.constraints.clauses import Clauses
from cython.cimports.hybrid_async.kernel.constraints.linear import Linear, LinearAtMost, LinearEqual
from cython.cimports.hybrid_async.kernel.domain import Condition
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s, reserve
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN
from cython.cimports.hybrid_async.kernel.propagator import Propagator
from cython.cimports.hybrid_async.kernel.store import Store
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import POLL_MASK
from cython.cimports.hybrid_async.lowering.network.plan import (
    ARITHMETIC,
    AT_MOST,
    ELEMENT,
    EQUAL,
    EQUATION,
    EXTREMUM,
    HEAD,
    OBJECT,
    UNEQUAL,
    Recipe,
)
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.libc.stdlib import free

from hybrid_async.kernel.constraints.arithmetic import Arithmetic
from hybrid_async.kernel.constraints.element import Element
from hybrid_async.kernel.constraints.equal import Equal, NotEqual
from hybrid_async.kernel.constraints.extremum import Extremum
from hybrid_async.kernel.constraints.member import Member
from hybrid_async.kernel.network import Network
from hybrid_async.kernel.signal import Signal
from hybrid_async.kernel.store import bitset_span
from hybrid_async.model.domain import Domain

AUXILIARY_SPAN = cython.declare(i64, bitset_span(False))
LONG_RECIPE = cython.declare(i64, 100)  # in words; building polls after each such


@cython.cfunc
def listed(recipe: i64s, column: i32) -> list:
    """The variables of a recipe's items, or with `column` 1 their numbers."""
    return [recipe[HEAD + 2 * item + column] for item in range(recipe[5])]


class NetworkPlan:
    def __init__(self, declared: list, poll: Callable[[], None], strong: bool, pairwise: bool) -> None:
        """Without `strong` it keeps to the paper's reduction. `pairwise` posts an all-different as its pairs."""
        self.strong, self.pairwise, self.poll, self.origin = strong, pairwise, poll, -1
        self.declared, self.n_model_vars, self.reduced_costs, self.tables = declared, len(declared), {}, []
        self.lows, self.highs, self.shapes, self.wide = Longs(), Longs(), Ints(), Ints()
        self.holed, self.shape_numbers, self.intervals, self.constants = [None], {}, {}, PairMap()
        self.intersections = {}
        self.recipes, self.objects, self.cost = Longs(), [], cython.cast(object, None)
        self.clause_sizes, self.clause_origins, self.last_clauses = Ints(), Ints(), Ints()
        span: i64 = bitset_span(True)
        for var in range(self.n_model_vars):
            if var and declared[var] is declared[var - 1]:
                self.new_var(self.lows.at[var - 1], self.highs.at[var - 1])
                self.shapes.at[var] = self.shapes.at[var - 1]
            else:
                self.set_domain(self.new_var(0, 0), declared[var])
            # The declared span decides, so that a path means the same in every network.
            push(self.wide, self.highs.at[var] - self.lows.at[var] >= span)

    def __dealloc__(self) -> None:
        free(self.conditions)
        free(self.pending)

    def __len__(self) -> int:
        return self.lows.size

    def new_var(self, lo: i64, hi: i64) -> i32:
        """The caller posts propagators that fix it once the model's variables are fixed."""
        push_long(self.lows, lo)
        push_long(self.highs, hi)
        push(self.shapes, 0)
        return self.lows.size - 1

    def new_copy(self, var: i32, offset: i64) -> int:
        """A variable that is always var + offset."""
        copy: i32 = self.new_var(self.lows.at[var] + offset, self.highs.at[var] + offset)
        if self.shapes.at[var]:
            self.set_domain(copy, self.domain(var).shifted(offset))
        self.add_pair(EQUAL, copy, var, offset, self.constant(1))
        return copy

    def constant(self, value: i64) -> i32:
        var: i32 = self.constants.get(value, 0, -1)
        if var < 0:
            var = self.new_var(value, value)
            self.constants.put(value, 0, var)
        return var

    def set_domain(self, var: i32, domain: Domain) -> cython.int:
        intervals: tuple = domain.intervals
        self.lows.at[var], self.highs.at[var] = intervals[0][0], intervals[len(intervals) - 1][1]
        self.shapes.at[var] = (
            self.shape_numbers.setdefault(intervals, len(self.holed)) if len(intervals) > 1 else 0
        )
        if self.shapes.at[var] == len(self.holed):
            self.holed.append(domain)
        return 0

    def domain(self, var: i32) -> Domain:
        if self.shapes.at[var]:
            return self.holed[self.shapes.at[var]]
        ends = self.lows.at[var], self.highs.at[var]
        return self.intervals.get(ends) or self.intervals.setdefault(ends, Domain([ends]))

    def keeps_holes(self, var: i32) -> cython.bint:
        if var < self.n_model_vars:
            return not self.wide.at[var]
        return self.highs.at[var] - self.lows.at[var] < AUXILIARY_SPAN

    def confine(self, var: i32, lo: i64, hi: i64) -> cython.int:
        if lo <= self.lows.at[var] and self.highs.at[var] <= hi:
            return 0
        if self.shapes.at[var]:
            return self.restrict(var, Domain([(lo, hi)]))
        lo, hi = max(lo, self.lows.at[var]), min(hi, self.highs.at[var])
        if lo > hi:
            return self.fail()
        self.lows.at[var], self.highs.at[var] = lo, hi
        return 0

    def restrict(self, var: i32, allowed: Domain) -> cython.int:
        domain = self.domain(var)
        if domain.intervals == allowed.intervals:
            return 0
        known = self.intersections.get(
            (id(domain), id(allowed))
        )  # many variables meet the columns of one table
        if known is not None:
            self.lows.at[var], self.highs.at[var], self.shapes.at[var] = known[0]
            return 0
        narrowed = domain & allowed
        if not narrowed:
            return self.fail()
        self.set_domain(var, narrowed)
        found = self.lows.at[var], self.highs.at[var], self.shapes.at[var]
        self.intersections[id(domain), id(allowed)] = found, allowed  # which keeps its id its own
        return 0

    def fail(self) -> cython.int:
        """The model has no solution."""
        if not self.failed:
            # Propagators rely on what `restrict` was asked for, so none may run once it has refused.
            self.recipes.size = 0
            self.add_pair(EQUAL, self.constant(0), self.constant(1), 0, self.constant(1))
            self.failed = True
        return 0

    def add(self, propagator: Any, *args: Any) -> None:
        """Each worker will build `propagator(store, *args)`."""
        self.add_pair(OBJECT, len(self.objects), 0, 0)
        self.objects.append((propagator, args))

    def add_linear(self, kind: Recipe, pairs: Iterable[tuple[int, int]], constant: i64) -> None:
        """constant + Σ weight * variable is at most 0, or is 0. A variable may come twice."""
        total: Tally = Tally()
        total.clear(constant)
        for var, weight in pairs:
            push(total.items, var)
            push_long(total.weights, weight)
        self.add_sum(kind, total, self.constant(1), True)

    def add_sum(self, kind: Recipe, total: Tally, control: i32, holds: i64) -> cython.int:
        if not self.failed:
            self.add_pair(kind, control, holds, total.constant, total.items.size)
            for place in range(total.items.size):
                push_long(self.recipes, total.items.at[place])
                push_long(self.recipes, total.weights.at[place])
        return 0

    def add_pair(self, kind: Recipe, x: i32, y: i32, offset: i64, control: i32 = 0) -> cython.int:
        """EQUAL: control <=> x == y + offset. UNEQUAL: x != y + offset."""
        if not self.failed:
            self.recipes.make_room(self.recipes.size + HEAD)
            words: i64s = self.recipes.at + self.recipes.size
            words[0], words[1], words[2], words[3], words[4], words[5] = (
                kind,
                self.origin,
                x,
                y,
                offset,
                control,
            )
            self.recipes.size += HEAD
        return 0

    def note(self, condition: Condition) -> cython.int:
        """One condition of a clause, whose first was noted at `n_pending`. Others may be made meanwhile."""
        if not reserve(
            cython.address(self.pending),
            cython.address(self.pending_room),
            self.n_pending + 1,
            cython.sizeof(Condition),
        ):
            raise MemoryError
        self.pending[self.n_pending] = condition
        self.n_pending += 1
        return 0

    def end_clause(self, first: i64) -> cython.int:
        needed: i64 = self.n_conditions + self.n_pending - first
        if not reserve(
            cython.address(self.conditions),
            cython.address(self.condition_room),
            needed,
            cython.sizeof(Condition),
        ):
            raise MemoryError
        self.last_clauses.fill_to(self.lows.size, 0)
        self.n_ended += 1
        end: i64 = self.n_conditions
        for place in range(first, self.n_pending):
            new: Condition = self.pending[place]
            is_new: cython.bint = True
            for other in range(
                self.n_conditions, end if self.last_clauses.at[new.var] == self.n_ended else 0
            ):
                old = self.conditions + other
                is_new &= (
                    old.var != new.var or old.negated != new.negated or old.lo != new.lo or old.hi != new.hi
                )
            self.last_clauses.at[new.var], self.conditions[end] = self.n_ended, new
            end += is_new
        self.n_pending = first
        if end - self.n_conditions > 1:
            push(self.clause_sizes, end - self.n_conditions)
            self.n_conditions = end
            return push(self.clause_origins, self.origin)
        if end == self.n_conditions:
            return self.fail()
        new = self.conditions[self.n_conditions]
        if not new.negated:
            return self.confine(new.var, new.lo, new.hi)
        lo, hi = self.lows.at[new.var], self.highs.at[new.var]
        return self.restrict(new.var, Domain([(lo, new.lo - 1), (new.hi + 1, hi)]))

    def length(self, place: i64) -> i64:
        return HEAD + (2 * self.recipes.at[place + 5] if self.recipes.at[place] <= ELEMENT else 0)

    def rows(self, most_entries: i64) -> list[tuple[list[int], list[int], int, bool]] | None:
        """The linear constraints that always hold, as the relaxation takes them; None if they are too many."""
        starts: Longs = Longs()
        place: i64 = 0
        words: i64s
        while place < self.recipes.size:
            words = self.recipes.at + place
            control, holds = words[5 if words[0] == EQUAL else 2], 1 if words[0] == EQUAL else words[3]
            if words[0] == EXTREMUM:
                push_long(starts, place)
                most_entries -= 2 * words[5]
            elif (
                words[0] in (AT_MOST, EQUATION, EQUAL)
                and self.lows.at[control] == self.highs.at[control] == holds
            ):
                push_long(starts, place)
                most_entries -= 2 if words[0] == EQUAL else words[5]
            place += self.length(place)
        if most_entries < 0:
            return None
        rows = []
        for row in range(starts.size):
            words = self.recipes.at + starts.at[row]
            if words[0] == EQUAL:
                rows.append(([words[3], words[2]], [1, -1], words[4], True))
                continue
            variables, numbers = listed(words, 0), listed(words, 1)
            if words[0] == EXTREMUM:
                for var, offset in zip(variables, numbers, strict=True):
                    rows.append(([var, words[2]], [words[3], -words[3]], words[3] * offset, False))
            else:
                rows.append((variables, numbers, words[4], words[0] == EQUATION))
        return rows

    def disequalities(self) -> Any:
        """A row for each two variables that must differ: both, and the origin."""
        found: Ints = Ints()
        place: i64 = 0
        while place < self.recipes.size:
            words: i64s = self.recipes.at + place
            if words[0] == UNEQUAL and not words[4]:
                push(found, words[2])
                push(found, words[3])
                push(found, words[1])
            place += self.length(place)
        return found.take().reshape(-1, 3)

    def propagator(self, store: Store, recipe: i64s, distinct: Tally) -> object:
        if recipe[0] == OBJECT:
            kind, args = self.objects[recipe[2]]
            return kind(store, *args)
        if recipe[0] == EQUAL:
            return Equal(store, recipe[2], recipe[3], recipe[4], recipe[5])
        if recipe[0] == UNEQUAL:
            return NotEqual(store, recipe[2], recipe[3], recipe[4])
        if recipe[0] == ARITHMETIC:
            return Arithmetic(store, recipe[4], recipe[2], recipe[3], recipe[5])
        if recipe[0] == EXTREMUM:
            return Extremum(store, listed(recipe, 0), listed(recipe, 1), recipe[2], recipe[3])
        if recipe[0] == ELEMENT:
            return Element(store, recipe[3], recipe[4], listed(recipe, 0), recipe[2])
        linear: Linear = (
            LinearAtMost.__new__(LinearAtMost) if recipe[0] == AT_MOST else LinearEqual.__new__(LinearEqual)
        )
        linear.fill(store, recipe + HEAD, recipe[5], recipe[4], recipe[2], recipe[3])
        distinct.clear(0)
        distinct.add(recipe[2], 1)
        for item in range(recipe[5]):
            distinct.add(recipe[HEAD + 2 * item], 1)
        linear.idempotent = distinct.items.size > recipe[5]
        return linear

    def finish(self) -> None:
        """Let go of what only posting needs."""
        self.tables, self.intersections, self.last_clauses = [], {}, Ints()

    def build(self, signal: Signal, learner: Callable[[Any], Any] | None = None) -> Network:
        """`learner(store)` makes the propagator that holds what the search learns."""
        n_vars: i32 = self.lows.size
        lows, highs = np.append(self.lows.copy().take(), 1), np.append(self.highs.copy().take(), 1)
        holes = {var: self.domain(var).intervals for var in range(n_vars) if self.shapes.at[var]}
        wide = [var for var in range(self.n_model_vars) if self.wide.at[var]]
        for var in wide:
            lows[var], highs[var] = self.declared[var].lo, self.declared[var].hi
        store: Store = Store(lows, highs, holes, self.n_model_vars)
        for var in wide:
            store.narrow(var, self.lows.at[var], self.highs.at[var])
        propagators: list = [
            Member(store, var, holes[var], n_vars) for var in holes if not self.keeps_holes(var)
        ]
        propagator: Propagator
        for propagator in propagators:
            propagator.origin = NO_ORIGIN
        distinct: Tally = Tally()
        place: i64 = 0
        while place < self.recipes.size:
            propagator = self.propagator(store, self.recipes.at + place, distinct)
            propagator.origin = self.recipes.at[place + 1]
            propagators.append(propagator)
            if (
                self.recipes.at[place] == OBJECT
                or self.length(place) > LONG_RECIPE
                or not len(propagators) & POLL_MASK
            ):
                self.poll()
            place += self.length(place)
        if self.clause_sizes.size:
            clauses: Clauses = Clauses(store)
            clauses.load(
                store, self.conditions, self.clause_sizes.at, self.clause_origins.at, self.clause_sizes.size
            )
            propagators.append(clauses)
        return Network(store, propagators, signal, learner(store) if learner else None)


def store_of(domains: Sequence[Domain]) -> Store:
    """Just these domains."""
    plan: NetworkPlan = NetworkPlan(domains, None, False, False)
    holes = {var: plan.domain(var).intervals for var in range(plan.n_model_vars) if plan.shapes.at[var]}
    return Store(plan.lows.take(), plan.highs.take(), holes, plan.n_model_vars)
