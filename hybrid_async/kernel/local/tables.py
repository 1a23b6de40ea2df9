"""A small root's violation at every point of its variables' domains. Roots of the same form share a table."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.domain import Var, after
from cython.cimports.hybrid_async.kernel.local.graph import DEFINED, FORMULA, FREE, Formula, Graph, Nodes
from cython.cimports.hybrid_async.kernel.local.tables import MOST_LEAVES, MOST_NODES
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64, u8s
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.store import Store
from cython.cimports.hybrid_async.kernel.vectors import Longs, push_long

MOST_VALUES = cython.declare(i64, 1024)
MOST_POINTS = cython.declare(i64, 1 << 20)
# The work that one graph's tables may take.
LEAST_BUDGET = cython.declare(i64, 2_000_000)
BUDGET_PER_ROOT = cython.declare(i64, 20_000)
MOST_BUDGET = cython.declare(i64, 40_000_000)


class Tables(Owner):
    def __init__(self, graph: Graph, plan: Any, universe: Store) -> None:
        self.graph, self.universe, self.words = graph, universe.vars, Longs()
        self.budget = min(LEAST_BUDGET + BUDGET_PER_ROOT * graph.n_roots, MOST_BUDGET)
        self.domains, self.recipes = self.copy_i32(plan.domain_numbers), self.copy_i32(plan.recipe_numbers)
        # A swap's score is not the sum of its halves', so the variables that swap get no table.
        self.swapped, self.known = self.new_u8(graph.n_vars), {}
        var: i32
        for group in plan.groups:
            for var in group[1]:
                self.swapped[var] = True
        self.tables = cython.cast(cython.pointer[u8s], self.allocate(graph.n_roots, 8))

    def find(self, root: Nodes) -> u8s:
        """NULL if it has none. The first of `leaves` varies fastest. It leaves the graph in need of a `reset`."""
        self.n_leaves = self.n_inner = self.work_per_point = 0
        if self.number(root, 0) < 0:
            return cython.NULL
        size: i64 = 1
        for place in range(self.n_leaves):
            x: Var = self.universe + (self.leaves[place] - self.graph.nodes)
            if not x.bits or x.size > MOST_VALUES or size * x.size > MOST_POINTS or self.swapped[x.index]:
                return cython.NULL
            size *= x.size
        form = self.form()
        if form not in self.known and size * self.work_per_point <= self.budget:
            self.budget -= size * self.work_per_point
            table: u8s = self.new_u8(size)
            with cython.nogil:
                fits = self.fill(table, size)
            self.known[form], self.tables[self.n_tables] = self.n_tables if fits else -1, table
            self.n_tables += 1
        found: i64 = self.known.get(form, -1)
        return self.tables[found] if found >= 0 else cython.NULL

    def number(self, node: Nodes, depth: i32) -> i32:
        """Lists a node with all that it depends on, and answers a number for it; -1 if that is too much."""
        if node.shape == FREE:
            for place in range(self.n_leaves):
                if self.leaves[place] == node:
                    return place
            if self.n_leaves == MOST_LEAVES:
                return -1
            self.leaves[self.n_leaves] = node
            self.n_leaves += 1
            return self.n_leaves - 1
        for place in range(self.n_inner):
            if self.inner[place] == node:
                return MOST_LEAVES + place
        # A defined variable's value depends on the individual, too.
        if node.shape == DEFINED or node.n_inputs > MOST_NODES or depth == MOST_NODES:
            return -1
        if node.shape == FORMULA and cython.cast(Formula, node.formula).calls_python:
            return -1
        for position in range(node.n_inputs):
            if self.number(node.inputs[position].node, depth + 1) < 0:
                return -1
        if self.n_inner == MOST_NODES:
            return -1
        self.inner[self.n_inner] = node
        self.n_inner += 1
        self.work_per_point += 2 + node.n_inputs * (5 if node.shape == FORMULA else 1)
        return MOST_LEAVES + self.n_inner - 1

    def form(self) -> object:
        """Equal for two roots only if their tables are."""
        words = self.words
        words.size = 0
        push_long(words, self.n_leaves)
        for place in range(self.n_leaves):
            push_long(words, self.domains[self.leaves[place] - self.graph.nodes])
        for place in range(self.n_inner):
            node: Nodes = self.inner[place]
            push_long(words, node.shape)
            push_long(
                words, self.recipes[node - self.graph.nodes] if node.shape == FORMULA else node.constant
            )
            push_long(words, node.n_inputs)
            for position in range(node.n_inputs):
                push_long(words, self.number(node.inputs[position].node, 0))
                push_long(words, node.inputs[position].weight)
        return cython.cast(cython.p_char, words.at)[: 8 * words.size]

    def fill(self, table: u8s, size: i64) -> cython.bint:
        """False if a violation does not fit a byte."""
        for place in range(self.n_leaves):
            self.leaves[place].value = self.universe[self.leaves[place] - self.graph.nodes].lo
        for index in range(size):
            for place in range(self.n_inner):
                self.graph.compute(self.inner[place])
            violation: i64 = self.inner[self.n_inner - 1].value
            if violation > 255:
                return False
            table[index] = violation
            for place in range(self.n_leaves):
                leaf: Nodes = self.leaves[place]
                x: Var = self.universe + (leaf - self.graph.nodes)
                leaf.value = after(x, leaf.value)
                if leaf.value != LIMIT:
                    break
                leaf.value = x.lo
        return True
