"""x[i] + offset[i] != x[j] + offset[j] for all i < j.

`AllDifferent` removes a fixed item's value from the others. `Pigeonhole` adds the count of values left.
Neither finds a Hall set among only some of the items: see all_different_matching.py.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.all_different import View, Views
from cython.cimports.hybrid_async.kernel.domain import FIXED, REMOVED, Var, is_fixed, is_narrow, window
from cython.cimports.hybrid_async.kernel.local.graph import Formula, Graph, input_value, write
from cython.cimports.hybrid_async.kernel.machine import bit, f64, i32, i64, lowest_bit, popcount, u64
from cython.cimports.hybrid_async.kernel.propagator import LINEAR, Propagator
from cython.cimports.hybrid_async.kernel.store import Store, assign, fix, remove, set_word


def new_views(owner: Propagator, store: Store, variables: Sequence[int], offsets: Sequence[int]) -> Views:
    views: Views = cython.cast(Views, owner.allocate(len(variables), cython.sizeof(View)))
    for position in range(len(variables)):
        views[position] = View(
            store.vars + cython.cast(i32, variables[position]), offsets[position], position
        )
    return views


class AllDifferent(Propagator):
    def __init__(self, store: Store, variables: Sequence[int], offsets: Sequence[int]) -> None:
        self.views, self.places = (
            new_views(self, store, variables, offsets),
            self.copy_i32(range(len(variables))),
        )
        self.size = self.n_open = len(variables)
        self.holders, self.all_narrow = self.new_i32(self.size), True
        for position in range(self.size):
            x: Var = self.watch(store, variables[position], FIXED, position)
            self.has_wide, self.all_narrow = self.has_wide or not x.bits, self.all_narrow and is_narrow(x)

    def on_change(self, store: Store, position: i32) -> cython.bint:
        place: i64 = self.places[position]
        last = self.n_open - 1
        mine: View = self.views[place]
        self.views[place] = self.views[last]
        self.views[last] = mine
        self.places[self.views[place].position], self.places[position] = place, last
        assign(store, cython.address(self.n_open), last)
        value = mine.x.lo + mine.offset
        store.work += 3 * last
        self.culprit = mine.x
        if self.all_narrow:
            return self.remove_from_words(store, value)
        # A wide domain may have kept, and now taken, the value of an item fixed earlier.
        for other in range(self.size if self.has_wide else last):
            view = self.views + other
            if other != last and not remove(store, view.x, value - view.offset):
                self.victim = view.x
                return False
        return True

    def remove_from_words(self, store: Store, value: i64) -> cython.bint:
        """First lists the items that have the value, which takes no branch."""
        views, holders = self.views, self.holders
        n_holders: i64 = 0
        for other in range(self.n_open):
            place: u64 = cython.cast(u64, value - views[other].offset) - views[other].x.base
            holders[n_holders] = other
            n_holders += (views[other].x.word >> (place & 63)) & (place < 64)
        for index in range(n_holders):
            x: Var = views[holders[index]].x
            word: u64 = x.word & ~bit(value - views[holders[index]].offset - x.base)
            if not set_word(store, x, word):
                self.victim = x
                return False
        return True

    def blame(self, store: Store, amount: f64) -> None:
        self.culprit.weight += amount / 2
        self.victim.weight += amount / 2


class Pigeonhole(Propagator):
    """Fails when the unfixed items have too few values; with just enough, each value must find an item.

    It runs after `AllDifferent` has removed the fixed items' values, and needs domains that keep holes.
    """

    def __init__(
        self, store: Store, variables: Sequence[int], offsets: Sequence[int], lo: i64, hi: i64
    ) -> None:
        self.watch_all(store, variables, REMOVED)
        self.views = new_views(self, store, variables, offsets)
        self.size = self.n_open = len(variables)
        self.start, self.n_words, self.priority, self.redundant = lo, (hi - lo) // 64 + 1, LINEAR, True
        self.once, self.twice = self.new_u64(self.n_words), self.new_u64(self.n_words)

    def propagate(self, store: Store) -> cython.bint:
        n_open = self.n_open
        for place in range(n_open - 1, -1, -1):
            view: View = self.views[place]
            if is_fixed(view.x):
                n_open -= 1
                self.views[place] = self.views[n_open]
                self.views[n_open] = view
        if n_open != self.n_open:
            assign(store, cython.address(self.n_open), n_open)
        n_values: i64 = 0
        for word in range(self.n_words):
            once: u64 = 0
            twice: u64 = 0
            for place in range(n_open):
                values: u64 = window(self.views[place].x, self.start + 64 * word - self.views[place].offset)
                twice |= once & values
                once |= values
            self.once[word], self.twice[word] = once, twice
            n_values += popcount(once)
        store.work += 3 * n_open * self.n_words
        if n_values != n_open:
            return n_values > n_open
        for word in range(self.n_words):
            lonely: u64 = self.once[word] & ~self.twice[word]
            for place in range(n_open if lonely else 0):
                first = self.start + 64 * word - self.views[place].offset
                values = window(self.views[place].x, first) & lonely
                if values and (
                    values & (values - 1) or not fix(store, self.views[place].x, first + lowest_bit(values))
                ):
                    return False
        return True


class EqualPairs(Formula):
    """The number of pairs of equal items."""

    def __init__(self, offsets: Sequence[int], lo: i64, hi: i64) -> None:
        self.offsets, self.values, self.start = self.copy_i64(offsets), self.new_i64(len(offsets)), lo
        for position in range(len(offsets)):
            self.values[position] = lo
        if hi - lo < 64 * len(offsets) + 4096:
            self.counts = self.new_i64(hi - lo + 1)

    def others_at(self, position: i64, value: i64) -> i64:
        found: i64 = 0
        for other in range(self.node.n_inputs):
            found += other != position and self.values[other] == value
        return found

    def reset(self) -> i64:
        for position in range(self.node.n_inputs):
            if self.counts:
                self.counts[self.values[position] - self.start] = 0
            self.values[position] = input_value(self, position) + self.offsets[position]
        pairs: i64 = 0
        for position in range(self.node.n_inputs):
            if self.counts:
                pairs += 2 * self.counts[self.values[position] - self.start]
                self.counts[self.values[position] - self.start] += 1
            else:
                pairs += self.others_at(position, self.values[position])
        return pairs // 2

    def update(self, graph: Graph, position: i64, old: i64, new: i64) -> i64:
        old, new = old + self.offsets[position], new + self.offsets[position]
        write(graph, self.values + position, new)
        if not self.counts:
            graph.work += self.node.n_inputs
            return self.node.total + self.others_at(position, new) - self.others_at(position, old)
        left, joined = self.counts + (old - self.start), self.counts + (new - self.start)
        write(graph, left, left[0] - 1)
        write(graph, joined, joined[0] + 1)
        return self.node.total + joined[0] - 1 - left[0] if old != new else self.node.total

    def depends_on(self, position: i64) -> cython.bint:
        if not self.node.total:
            return True
        if self.counts:
            return self.counts[self.values[position] - self.start] > 1
        return self.others_at(position, self.values[position]) > 0
