"""Finds large cliques, by which many constraints on pairs become one on a group."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.vectors import Ints, push

BUDGET = 20_000_000  # of edges looked at, so that lowering stays quick


def cliques(edges: Any, smallest: int) -> list[list[int]]:
    """Greedy maximal cliques, each with mostly edges that no earlier one has. An edge is a row of two."""
    if 2 * len(edges) < smallest * (smallest - 1):
        return []
    vertices, ends = np.unique(edges, return_inverse=True)
    a, b = ends.reshape(-1, 2).astype(np.int64).T
    arcs = np.sort(np.concatenate([a * len(vertices) + b, b * len(vertices) + a])[np.tile(a != b, 2)])
    sources, targets = np.divmod(arcs[np.diff(arcs, prepend=-1) > 0], len(vertices))
    degrees = np.bincount(sources, minlength=len(vertices))
    cover: Cover = Cover(degrees, targets)
    found = []
    for first in np.argsort(-degrees, kind="stable")[: np.count_nonzero(degrees >= smallest - 1)].tolist():
        while cover.n_uncovered[first] and cover.budget > 0:
            cover.grow(first)
            size: i64 = cover.clique.size
            if 2 * cover.cover() >= size * (size - 1) and size >= smallest:
                found.append(vertices[cover.clique.take()].tolist())
    return found


class Cover(Owner):
    def __init__(self, degrees: Any, neighbours: Any) -> None:
        self.starts, self.neighbours = (
            self.copy_i64(np.cumsum(np.append(0, degrees))),
            self.copy_i32(neighbours),
        )
        self.covered, self.n_uncovered = self.new_u8(len(neighbours)), self.copy_i32(degrees)
        self.marks, self.budget = self.new_i64(len(degrees)), BUDGET
        self.clique, self.candidates = Ints(), Ints()

    def grow(self, first: i32) -> cython.int:
        """Invariant: the candidates, which bear the stamp, are the neighbours of every member."""
        self.clique.size = 0
        last: i32 = first
        while last >= 0:
            push(self.clique, last)
            self.candidates.size = 0
            for place in range(self.starts[last], self.starts[last + 1]):
                if last == first or self.marks[self.neighbours[place]] == self.stamp:
                    push(self.candidates, self.neighbours[place])
            self.stamp += 1
            for place in range(self.candidates.size):
                self.marks[self.candidates.at[place]] = self.stamp
            last = self.best_after(last)
        return 0

    def best_after(self, last: i32) -> i32:
        """The candidate that keeps the most others, by a new edge if there is one; -1 if there is no candidate."""
        best: i32 = -1
        best_score: i64 = -1
        self.budget -= 3 * (self.starts[last + 1] - self.starts[last])
        for wants_new in range(1, -1, -1):
            for place in range(self.starts[last], self.starts[last + 1]):
                vertex: i32 = self.neighbours[place]
                if self.marks[vertex] != self.stamp or (wants_new and self.covered[place]):
                    continue
                score: i64 = 0
                for other in range(self.starts[vertex], self.starts[vertex + 1]):
                    score += self.marks[self.neighbours[other]] == self.stamp
                self.budget -= self.starts[vertex + 1] - self.starts[vertex]
                if score > best_score:
                    best, best_score = vertex, score
                if score == self.candidates.size - 1 or self.budget < 0:
                    break
            if best >= 0:
                break
        return best

    def cover(self) -> i64:
        """Covers the clique's edges, and answers twice the number that were new."""
        fresh: i64 = 0
        self.stamp += 1
        for member in range(self.clique.size):
            self.marks[self.clique.at[member]] = self.stamp
        for member in range(self.clique.size):
            vertex: i32 = self.clique.at[member]
            for place in range(self.starts[vertex], self.starts[vertex + 1]):
                if self.marks[self.neighbours[place]] == self.stamp and not self.covered[place]:
                    self.covered[place] = True
                    self.n_uncovered[vertex] -= 1
                    fresh += 1
        return fresh
