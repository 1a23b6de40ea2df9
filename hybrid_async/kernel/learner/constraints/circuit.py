"""The successors form one cycle, which leaves out just the nodes that follow themselves. Others keep them distinct.

A chain of fixed arcs may not close while a node outside it must be visited; once one has closed, every node outside
follows itself (Caseau and Laburthe 1997, explained as by Francis and Stuckey 2014).
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOW, Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, NOTED, Trail, because, imply, lower, upper
from cython.cimports.hybrid_async.kernel.machine import i32, i64


class NoSubtour(Explainer):
    def __init__(self, trail: Trail, successors: Sequence[tuple[int, int]], arcs: Sequence[int]) -> None:
        Explainer.__init__(self, trail, SLOW)
        self.successors, self.size = self.watch(successors, True, True), len(successors)
        self.arcs, self.entered = self.copy_i32(arcs), self.new_u8(self.size)
        self.after, self.chains = self.new_i32(self.size), self.new_i32(self.size)
        self.watched_literals += [literal ^ 1 for literal in arcs[:: self.size + 1]]

    def propagate(self) -> cython.bint:
        for node in range(self.size):
            self.entered[node], self.chains[node], self.after[node] = False, NONE, NONE
        for node in range(self.size):
            target: i64 = lower(self.trail, self.successors[node])
            if (
                target == upper(self.trail, self.successors[node])
                and target != node
                and 0 <= target < self.size
            ):
                self.after[node], self.entered[target] = target, True
        self.trail.work += 8 * self.size
        for closed in range(2):  # whatever no chain from an unentered node reaches is a cycle
            for node in range(self.size):
                starts: cython.bint = self.chains[node] == NONE if closed else not self.entered[node]
                if starts and self.after[node] != NONE and not self.follow(node):
                    return False
        return True

    def follow(self, first: i32) -> cython.bint:
        last: i32 = first
        self.chains[first] = first
        while self.after[last] != NONE and self.chains[self.after[last]] == NONE:
            last = self.after[last]
            self.chains[last] = first
        closing: i32 = self.arcs[cython.cast(i64, last) * self.size + first]
        if self.trail.truth[closing] < 0:
            return True
        detail: i32 = NONE
        witness: i32 = NONE  # the literal, true the longest, that a node outside is visited
        self.trail.work += 2 * self.size
        for node in range(self.size):
            if self.chains[node] == first:
                continue
            skipped: i32 = self.arcs[cython.cast(i64, node) * (self.size + 1)]
            if self.trail.truth[closing] and self.trail.truth[skipped] <= 0:
                if detail == NONE:
                    self.cite_chain(first, last)
                    because(self.trail, closing)
                    detail = self.trail.note_premises()
                if not imply(self.trail, skipped, NOTED, detail):
                    return False
            elif self.trail.truth[skipped] < 0 and (
                witness == NONE
                or self.trail.booleans[skipped >> 1].event < self.trail.booleans[witness >> 1].event
            ):
                witness = skipped ^ 1
        if witness == NONE:
            return True
        self.cite_chain(first, last)
        because(self.trail, witness)
        return imply(self.trail, closing ^ 1, NOTED, self.trail.note_premises())

    def cite_chain(self, first: i32, last: i32) -> None:
        node: i32 = first
        while node != last:
            because(self.trail, self.arcs[cython.cast(i64, node) * self.size + self.after[node]])
            node = self.after[node]
