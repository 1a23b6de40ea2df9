"""The chosen arcs make no cycle that misses the depot, node 0. Others see to it that a stop has one arc in and one out.

A chain of arcs among the stops may not close, and its arcs are the reason. Unlike in a circuit, no stop outside it
is needed as a witness.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOW, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import NOTED, Trail, because, imply
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64


class NoLoop(Explainer):
    def __init__(self, trail: Trail, size: int, arcs: Sequence[int]) -> None:
        """On the diagonal is the literal that a node is absent, which `successor` takes as a way back to the depot."""
        Explainer.__init__(self, trail, SLOW)
        self.size, self.arcs, self.entered = size, self.copy_i32(arcs), self.new_u8(size)
        self.latest, self.after, self.chains = self.new_i32(size), self.new_i32(size), self.new_i32(size)
        self.watched_literals += [
            arcs[i * size + j] for i in range(1, size) for j in range(1, size) if i != j
        ]

    def propagate(self) -> cython.bint:
        self.trail.work += 8 * self.size
        for node in range(self.size):
            self.entered[node], self.chains[node] = False, 0
        for node in range(1, self.size):
            self.after[node] = self.successor(node)
            self.entered[self.after[node]] = True
        for closed in range(2):  # whatever no chain from an unentered stop reaches is a cycle
            for node in range(1, self.size):
                starts: cython.bint = not self.chains[node] if closed else not self.entered[node]
                if starts and self.after[node] and not self.follow(node):
                    return False
        return True

    def successor(self, node: i32) -> i32:
        """The stop that follows it, or 0."""
        row: i32s = self.arcs + cython.cast(i64, node) * self.size
        if self.trail.truth[row[self.latest[node]]] > 0:
            return self.latest[node] if self.latest[node] != node else 0
        self.trail.work += self.size // 3
        for other in range(self.size):
            if self.trail.truth[row[other]] > 0:
                self.latest[node] = other
                return other if other != node else 0
        return 0

    def follow(self, first: i32) -> cython.bint:
        last: i32 = first
        self.chains[first] = first
        while self.after[last] and not self.chains[self.after[last]]:
            last = self.after[last]
            self.chains[last] = first
        closing: i32 = self.arcs[cython.cast(i64, last) * self.size + first]
        if last == first or self.trail.truth[closing] < 0:
            return True
        node: i32 = first
        while node != last:
            because(self.trail, self.arcs[cython.cast(i64, node) * self.size + self.after[node]])
            node = self.after[node]
        return imply(self.trail, closing ^ 1, NOTED, self.trail.note_premises())
