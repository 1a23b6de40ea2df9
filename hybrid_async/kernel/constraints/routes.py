"""The stops' successors make no cycle that misses the depot, node 0. The lowering adds the degrees of the nodes."""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.domain import FIXED, is_fixed
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.propagator import LINEAR, Propagator
from cython.cimports.hybrid_async.kernel.store import Store, fix


class NoLoop(Propagator):
    """The last stop of a chain of fixed successors has no arc back to its first. It checks no connectivity."""

    def __init__(self, store: Store, successors: Sequence[int], arcs: Sequence[int]) -> None:
        self.successors, self.size = self.watch_all(store, successors, FIXED), len(successors)
        self.arcs, self.priority = self.variables(store, arcs), LINEAR
        self.after, self.chains = self.new_i32(self.size), self.new_i32(self.size)
        self.entered = self.new_u8(self.size)

    def propagate(self, store: Store) -> cython.bint:
        store.work += 8 * self.size
        for node in range(self.size):
            self.entered[node], self.chains[node], self.after[node] = False, 0, 0
        for node in range(1, self.size):
            if is_fixed(self.successors[node]) and 0 < self.successors[node].lo < self.size:
                self.after[node] = self.successors[node].lo
                self.entered[self.after[node]] = True
        for closed in range(2):  # whatever no chain from an unentered stop reaches is a cycle
            for node in range(1, self.size):
                starts: cython.bint = not self.chains[node] if closed else not self.entered[node]
                if starts and self.after[node] and not self.follow(store, node):
                    return False
        return True

    def follow(self, store: Store, first: i32) -> cython.bint:
        last: i32 = first
        self.chains[first] = first
        while self.after[last] and not self.chains[self.after[last]]:
            last = self.after[last]
            self.chains[last] = first
        if self.after[last] and self.chains[self.after[last]] == first:
            return False
        return fix(store, self.arcs[cython.cast(i64, last) * self.size + first], 0)
