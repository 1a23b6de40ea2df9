"""Cached move scores: for each variable and value, the weighted violation that its small roots would then have.

A root is small if it has a table (tables.py). Making a move corrects the scores of the variables that share
a small root with it, and trying one looks its score up. The other roots are still tried on the graph.
"""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.domain import Var, after
from cython.cimports.hybrid_async.kernel.local.graph import Graph, Nodes
from cython.cimports.hybrid_async.kernel.local.scores import Link, Row, Small, change_of
from cython.cimports.hybrid_async.kernel.local.tables import Tables
from cython.cimports.hybrid_async.kernel.machine import f64, f64s, i32, i64, u8s
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.store import Store
from cython.cimports.hybrid_async.kernel.vectors import breathe

MOST_CELLS = cython.declare(i64, 4_000_000)  # the variables' spans, which bound their scores and their ranks
MOST_LOAD = cython.declare(i64, 40_000_000)  # table entries that `load` may read, since it cannot pause


class MoveScores(Owner):
    def __init__(self, graph: Graph, plan: Any, universe: Store) -> None:
        """The caller keeps `universe` alive, and resets the graph before its next use."""
        self.graph, self.tables = graph, Tables(graph, plan, universe)
        self.rows = cython.cast(cython.pointer[Row], self.allocate(graph.n_vars, cython.sizeof(Row)))
        self.smalls = cython.cast(cython.pointer[Small], self.allocate(graph.n_roots, cython.sizeof(Small)))
        self.find_small_roots()
        self.link_rows(universe.vars)
        self.hide_small_roots()

    def find_small_roots(self) -> None:
        n_cells: i64 = 0
        n_read: i64 = 0
        for index in range(self.graph.n_roots):
            root: Nodes = self.graph.roots[index].node
            breathe(index)
            if root.n_uses or root == self.graph.cost or n_cells > MOST_CELLS or n_read > MOST_LOAD:
                continue
            table: u8s = self.tables.find(root)
            if not table:
                continue
            small = self.smalls + index
            small.table, small.n_links = table, self.tables.n_leaves
            small.links = cython.cast(cython.pointer[Link], self.allocate(small.n_links, cython.sizeof(Link)))
            stride: i64 = 1
            for place in range(small.n_links):
                var: i32 = self.tables.leaves[place] - self.graph.nodes
                x: Var = self.tables.universe + var
                small.links[place] = Link(self.rows + var, small, stride)
                n_cells += 0 if self.rows[var].n_links else x.hi - x.lo + 1
                self.rows[var].n_links += 1
                stride, n_read = stride * x.size, n_read + x.size
            self.n_small += 1

    def link_rows(self, universe: Var) -> None:
        first_with_domain: dict = {}
        for var in range(self.graph.n_vars):
            row, x = self.rows + var, universe + var
            if not row.n_links:
                continue
            row.links = cython.cast(cython.pointer[Link], self.allocate(row.n_links, cython.sizeof(Link)))
            row.scores, row.lo, row.n_links = self.new_f64(x.size), x.lo, 0
            alike: i32 = first_with_domain.setdefault(self.tables.domains[var], var)
            row.ranks = self.new_i32(x.hi - x.lo + 1) if alike == var else self.rows[alike].ranks
            value: i64 = x.lo
            for rank in range(x.size if alike == var else 0):
                row.ranks[value - x.lo] = rank
                value = after(x, value)
        for index in range(self.graph.n_roots):
            for place in range(self.smalls[index].n_links):
                link: Link = self.smalls[index].links[place]
                link.row.links[link.row.n_links] = link
                link.row.n_links += 1

    def hide_small_roots(self) -> None:
        """Put last among each node's uses those that lead only to small roots."""
        hidden: u8s = self.new_u8(self.graph.n_nodes)
        for index in range(self.graph.n_nodes - 1, -1, -1):
            node: Nodes = self.graph.nodes + self.graph.order[index]
            node.n_tried_uses = 0
            for place in range(node.n_uses):
                use = node.uses[place]
                if not hidden[use.node - self.graph.nodes]:
                    node.uses[place] = node.uses[node.n_tried_uses]
                    node.uses[node.n_tried_uses] = use
                    node.n_tried_uses += 1
            needed: cython.bint = node == self.graph.cost or (
                node.root >= 0 and not self.smalls[node.root].table
            )
            hidden[node - self.graph.nodes] = not needed and not node.n_tried_uses

    def load(self, reach: Var) -> None:
        """Go to the graph's point and weights."""
        for var in range(self.graph.n_vars):
            row = self.rows + var
            if row.scores:
                row.rank = row.ranks[self.graph.nodes[var].value - row.lo]
                row.first, row.last = row.ranks[reach[var].lo - row.lo], row.ranks[reach[var].hi - row.lo]
                for rank in range(row.first, row.last + 1):
                    row.scores[rank] = 0
        self.penalty = 0
        for index in range(self.graph.n_roots if self.n_small else 0):
            small = self.smalls + index
            if small.table:
                small.at, small.weight = small.table, 0
                for place in range(small.n_links):
                    small.at += small.links[place].stride * small.links[place].row.rank
                self.reweigh(index, self.graph.roots[index].weight)

    def reweigh(self, root: i32, weight: f64) -> None:
        small = self.smalls + root
        if not small.table:
            return
        added: f64 = weight - small.weight
        small.weight = weight
        self.penalty += added * small.at[0]
        for place in range(small.n_links):
            row, stride = small.links[place].row, small.links[place].stride
            line: u8s = small.at - stride * row.rank
            for rank in range(row.first, row.last + 1):
                row.scores[rank] += added * line[stride * rank]
            self.graph.work += 2 + (row.last - row.first) // 2

    def move(self, var: i32, value: i64) -> None:
        moved = self.rows + var
        if not moved.scores:
            return
        self.penalty += change_of(self, var, value)
        step: i64 = moved.ranks[value - moved.lo] - moved.rank
        moved.rank += step
        work: i64 = 0
        for index in range(moved.n_links):
            small = moved.links[index].small
            shift: i64 = step * moved.links[index].stride
            weight: f64 = small.weight
            for place in range(small.n_links):
                row, stride = small.links[place].row, small.links[place].stride
                if row == moved:
                    continue
                scores: f64s = row.scores
                before: u8s = small.at - stride * row.rank
                for rank in range(row.first, row.last + 1):
                    scores[rank] += weight * (
                        cython.cast(i32, before[stride * rank + shift]) - before[stride * rank]
                    )
                work += 3 + row.last - row.first
            small.at += shift
        self.graph.work += work
