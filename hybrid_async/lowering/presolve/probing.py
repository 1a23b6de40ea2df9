"""Root bounds, by propagation over the primitive terms; then probing of each Boolean variable (Savelsbergh 1994).

Invariant: outside a trial, every solution lies within the bounds. A function or a global constraint counts as a free
variable, and a domain as its interval, which can only make the bounds wider. Stopping early is always safe.
"""

from collections.abc import Callable

import cython
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64, magnitude
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.vectors import Longs, breathe, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import POLL_MASK
from cython.cimports.hybrid_async.lowering.presolve.aliases import Alias, Aliases
from cython.cimports.hybrid_async.lowering.presolve.facts import Facts
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    DISJUNCTION,
    FIRST_LEAF,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    argument,
    arity,
    constant_of,
    kind_of,
    least,
    most,
    weight_of,
)

from hybrid_async.model.domain import Domain

# Budgets, in arguments looked at. Each takes some five nanoseconds.
ROOT_WORK_AN_ARGUMENT = cython.declare(i64, 40)
PROBING_WORK = cython.declare(i64, 8_000_000)
TRIAL_WORK = cython.declare(i64, 100_000)  # bounds may creep


class Prober(Owner):
    def __init__(self, facts: Facts, poll: Callable[[], None]) -> None:
        table = self.table = facts.table
        self.poll, self.n_terms, self.trail = poll, table.size, Longs()
        self.lows, self.highs = self.new_i64(table.size), self.new_i64(table.size)
        self.queue, self.queued = self.new_i32(table.size), self.new_u8(table.size)
        for term in range(table.size):
            self.lows[term], self.highs[term] = least(table, term), most(table, term)
        self.list_users(facts)

    def list_users(self, facts: Facts) -> cython.int:
        table, used = self.table, self.new_u8(self.n_terms)
        self.starts = self.new_i32(self.n_terms + 1)
        for place in range(facts.codes.size):
            if facts.codes.at[place] >= 0:
                used[facts.codes.at[place] >> 1] = True
        for term in range(self.n_terms - 1, -1, -1):
            used[term] = used[term] and kind_of(table, term) != OTHER
            for place in range(arity(table, term) if used[term] else 0):
                used[argument(table, term, place)] = True
                self.starts[argument(table, term, place)] += 1
            breathe(term)
        for term in range(self.n_terms):
            self.starts[term + 1] += self.starts[term]
        self.users = self.new_i32(self.starts[self.n_terms])
        for term in range(self.n_terms):
            for place in range(arity(table, term) if used[term] else 0):
                self.starts[argument(table, term, place)] -= 1
                self.users[self.starts[argument(table, term, place)]] = term
            breathe(term)
        return 0

    def wake(self, term: i32) -> None:
        if not self.queued[term]:
            end: i64 = self.head + self.n_queued
            self.queued[term], self.queue[end - self.n_terms if end >= self.n_terms else end] = True, term
            self.n_queued += 1

    def narrow(self, term: i32, lo: i64, hi: i64) -> cython.bint:
        """False if no value is left."""
        lo, hi = max(lo, self.lows[term]), min(hi, self.highs[term])
        if lo > hi or (lo == self.lows[term] and hi == self.highs[term]):
            return lo <= hi
        if self.trails:
            push_long(self.trail, term)
            push_long(self.trail, self.lows[term])
            push_long(self.trail, self.highs[term])
        self.lows[term], self.highs[term] = lo, hi
        if arity(self.table, term) and kind_of(self.table, term) != OTHER:
            self.wake(term)
        for place in range(self.starts[term], self.starts[term + 1]):
            self.wake(self.users[place])
        self.work += self.starts[term + 1] - self.starts[term]
        return True

    def revise(self, term: i32) -> cython.bint:
        """Make a term's bounds and its arguments' agree."""
        kind = kind_of(self.table, term)
        if kind == LINEAR:
            return self.revise_sum(term)
        if kind == DISJUNCTION:
            return self.revise_clause(term)
        inner: i32 = argument(self.table, term, 0)
        lo, hi, is_true, is_false = self.lows[inner], self.highs[inner], self.lows[term], not self.highs[term]
        if kind == NEGATION:
            return self.narrow(term, 1 - hi, 1 - lo) and self.narrow(
                inner, 1 - self.highs[term], 1 - self.lows[term]
            )
        if kind == AT_MOST_ZERO:
            return self.narrow(term, hi <= 0, lo <= 0) and self.narrow(
                inner, 1 if is_false else lo, 0 if is_true else hi
            )
        if not self.narrow(term, lo == 0 == hi, lo <= 0 <= hi):
            return False
        if is_true:
            return self.narrow(inner, 0, 0)
        return not is_false or self.narrow(inner, lo + (lo == 0), hi - (hi == 0))

    def revise_sum(self, term: i32) -> cython.bint:
        """Every part of a sum is inside ±2^62, so nothing here overflows."""
        table = self.table
        lo = hi = constant_of(table, term)
        for place in range(arity(table, term)):
            item, weight = argument(table, term, place), weight_of(table, term, place)
            lo += weight * (self.lows[item] if weight > 0 else self.highs[item])
            hi += weight * (self.highs[item] if weight > 0 else self.lows[item])
        if not self.narrow(term, lo, hi):
            return False
        rise, fall = self.highs[term] - lo, hi - self.lows[term]
        for place in range(arity(table, term) if min(rise, fall) < hi - lo else 0):
            item, weight = argument(table, term, place), weight_of(table, term, place)
            span: i64 = self.highs[item] - self.lows[item]
            if magnitude(weight) * span > min(rise, fall):
                up: i64 = min(span, (rise if weight > 0 else fall) // magnitude(weight))
                down: i64 = min(span, (fall if weight > 0 else rise) // magnitude(weight))
                if not self.narrow(item, self.highs[item] - down, self.lows[item] + up):
                    return False
        return True

    def revise_clause(self, term: i32) -> cython.bint:
        n_possible: i32 = 0
        last: i32 = -1
        for place in range(arity(self.table, term)):
            item: i32 = argument(self.table, term, place)
            if self.lows[item]:
                return self.narrow(term, 1, 1)
            if not self.highs[term]:
                self.narrow(item, 0, 0)
            if self.highs[item]:
                n_possible, last = n_possible + 1, item
        if not n_possible:
            return self.narrow(term, 0, 0)
        return n_possible > 1 or not self.lows[term] or self.narrow(last, 1, 1)

    def propagate(self, budget: i64) -> cython.bint:
        """False on failure. It leaves the queue empty."""
        end, consistent = self.work + budget, True
        n_turns: i64 = 0
        while self.n_queued:
            term: i32 = self.queue[self.head]
            self.head = self.head + 1 if self.head + 1 < self.n_terms else 0
            self.n_queued -= 1
            self.queued[term] = False
            if consistent and self.work < end:
                self.work += 2 + arity(self.table, term)
                consistent = self.revise(term)
            n_turns += 1
            if not n_turns & POLL_MASK:
                self.poll()
        return consistent

    def trial(self, leaf: i32, value: i64, found: Longs) -> cython.bint:
        """Whether the value is possible. `found` gets each leaf that it narrows, with its bounds."""
        self.trails, self.trail.size, found.size = True, 0, 0
        self.narrow(leaf, value, value)
        consistent: cython.bint = self.propagate(TRIAL_WORK)
        for place in range(0, self.trail.size, 3):
            term: i32 = self.trail.at[place]
            if kind_of(self.table, term) == LEAF and term != leaf:
                push_long(found, term)
                push_long(found, self.lows[term])
                push_long(found, self.highs[term])
        for place in range(self.trail.size - 3, -1, -3):
            term = self.trail.at[place]
            self.lows[term], self.highs[term] = self.trail.at[place + 1], self.trail.at[place + 2]
        self.trails = False
        return consistent

    def probe(
        self, leaf: i32, aliases: Aliases, if_false: Longs, if_true: Longs, places: i32s
    ) -> cython.bint:
        """Keep what follows from both values. False if neither is possible."""
        can_be_false, can_be_true = self.trial(leaf, 0, if_false), self.trial(leaf, 1, if_true)
        if not (can_be_false and can_be_true):
            return self.narrow(leaf, not can_be_false, can_be_true) and self.propagate(TRIAL_WORK)
        for place in range(0, if_false.size, 3):
            places[if_false.at[place]] = place
        consistent: cython.bint = True
        for place in range(0, if_true.size, 3):
            on = if_true.at + place
            term: i32 = on[0]
            if places[term] < if_false.size and if_false.at[places[term]] == term:
                off = if_false.at + places[term]
                consistent = consistent and self.narrow(term, min(on[1], off[1]), max(on[2], off[2]))
                if on[1] == on[2] and off[1] == off[2] and magnitude(on[1] - off[1]) == 1:
                    aliases.merge(term - FIRST_LEAF, Alias(leaf - FIRST_LEAF, on[1] - off[1], off[1]))
        return self.propagate(TRIAL_WORK) and consistent

    def run(self, facts: Facts, aliases: Aliases, probes: cython.bint) -> None:
        """Tells `aliases` what it finds."""
        table, consistent = self.table, True
        for place in range(facts.codes.size):
            code: i32 = facts.codes.at[place]
            consistent = consistent and (code < 0 or self.narrow(code >> 1, code & 1, code & 1))
        consistent = consistent and self.propagate(TRIAL_WORK + ROOT_WORK_AN_ARGUMENT * table.arguments.size)
        end: i64 = self.work + PROBING_WORK if probes else -LIMIT
        if_false, if_true, places = Longs(), Longs(), self.new_i32(FIRST_LEAF + len(table.domains))
        for leaf in range(FIRST_LEAF, FIRST_LEAF + len(table.domains)):
            is_open: cython.bint = self.lows[leaf] == 0 and self.highs[leaf] == 1
            if consistent and self.work < end and is_open and self.starts[leaf] < self.starts[leaf + 1]:
                consistent = self.probe(leaf, aliases, if_false, if_true, places)
                self.poll()
        facts.contradictory |= not consistent
        for leaf in range(FIRST_LEAF, FIRST_LEAF + len(table.domains) if consistent else 0):
            if self.lows[leaf] > least(table, leaf) or self.highs[leaf] < most(table, leaf):
                aliases.narrow(leaf - FIRST_LEAF, Domain([(self.lows[leaf], self.highs[leaf])]))
