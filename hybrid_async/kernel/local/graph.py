"""The model's expressions at one point, updated incrementally.

A move is `change` (once a variable) and `settle`; then `score` says what it costs, and `revert` takes it
back or `commit` makes it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.domain import nearest_value
from cython.cimports.hybrid_async.kernel.local.graph import (
    ABSOLUTE,
    CELLS_PER_UPDATE,
    DEFINED,
    EXCESS,
    FORMULA,
    FREE,
    IDENTITY,
    IS_ZERO,
    NON_POSITIVE,
    NON_ZERO,
    POSITIVE,
    Edge,
    Node,
    Nodes,
    Root,
    SavedNode,
    Score,
    Shape,
    write,
)
from cython.cimports.hybrid_async.kernel.machine import address, f64, i32, i32s, i64, i64s, magnitude
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN, OBJECTIVE, Meter, is_due, lapse
from cython.cimports.hybrid_async.kernel.store import SavedCell, Store
from cython.cimports.hybrid_async.kernel.vectors import breathe


class Formula(Owner):
    """A node that is not a function of one weighted sum. Its inputs are read with `input_value`."""

    def reset(self) -> i64:
        """Its value, from scratch. Every formula overrides this."""
        return 0

    def update(self, graph: Graph, position: i64, old: i64, new: i64) -> i64:
        """Its value after one input has changed.

        An input that appears twice has its new value in both places before either update, so a formula
        that keeps counts works from `old` and `new`, and not from `input_value`.
        """
        graph.work += self.node.n_inputs
        return self.reset()

    def depends_on(self, position: i64) -> cython.bint:
        """Whether this input has a part in the present value."""
        return True


class Graph(Owner):
    def __init__(self, plan: Any, domains: Store, meter: Meter | None = None) -> None:
        """From a `lowering.graph.plan.GraphArrays`. The caller keeps `domains` alive."""
        self.n_nodes, self.n_vars, self.n_roots = len(plan.shapes), len(plan.domain_numbers), len(plan.roots)
        self.domains, self.formulas = domains.vars, []
        self.meter, self.origins = meter or Meter(), self.copy_i32(plan.origins)
        self.nodes = cython.cast(Nodes, self.allocate(self.n_nodes + 1, cython.sizeof(Node)))
        self.order = self.copy_i32(plan.order)
        self.cost = self.nodes + cython.cast(i32, plan.cost) if plan.cost is not None else cython.NULL
        shapes, firsts = (
            cython.cast(i32s, array_data(plan.shapes)),
            cython.cast(i32s, array_data(plan.firsts)),
        )
        sizes, recipes = (
            cython.cast(i32s, array_data(plan.sizes)),
            cython.cast(i32s, array_data(plan.recipe_numbers)),
        )
        inputs, weights = (
            cython.cast(i32s, array_data(plan.inputs)),
            cython.cast(i64s, array_data(plan.weights)),
        )
        lows, highs = cython.cast(i64s, array_data(plan.lows)), cython.cast(i64s, array_data(plan.highs))
        constants, roots = (
            cython.cast(i64s, array_data(plan.constants)),
            cython.cast(i32s, array_data(plan.roots)),
        )
        edges = cython.cast(cython.pointer[Edge], self.allocate(2 * len(plan.inputs), cython.sizeof(Edge)))
        n_levels: i32 = 1
        formula_inputs: i64 = 0
        node: Nodes
        for index in range(self.n_nodes):
            number: i32 = self.order[index]
            node = self.nodes + number
            node.shape, node.root, node.constant = cython.cast(Shape, shapes[number]), -1, constants[number]
            node.lo, node.hi, node.inputs, node.n_inputs = lows[number], highs[number], edges, sizes[number]
            edges += node.n_inputs
            for position in range(node.n_inputs):
                source: Nodes = self.nodes + inputs[firsts[number] + position]
                weight: i64 = position if node.shape == FORMULA else weights[firsts[number] + position]
                node.inputs[position] = Edge(source, weight)
                node.level = max(node.level, source.level + 1)
                source.n_uses += 1
            n_levels = max(n_levels, node.level + 1)
            if node.shape == FORMULA:
                kind, arguments = plan.recipes[recipes[number]]
                formula: Formula = kind(*arguments)
                formula.node, node.formula = node, cython.cast(address, formula)
                self.formulas.append(formula)
                formula_inputs += node.n_inputs
            breathe(index)
        for index in range(self.n_nodes):
            node = self.nodes + index
            node.uses, edges, node.n_uses = edges, edges + node.n_uses, 0
        for index in range(self.n_nodes):
            node = self.nodes + index
            for position in range(node.n_inputs):
                source = node.inputs[position].node
                source.uses[source.n_uses] = Edge(node, node.inputs[position].weight)
                source.n_uses += 1
            breathe(index)
        self.roots = cython.cast(cython.pointer[Root], self.allocate(self.n_roots, cython.sizeof(Root)))
        for index in range(self.n_roots):
            self.roots[index] = Root(
                self.nodes + roots[3 * index], 1.0, roots[3 * index + 1], roots[3 * index + 2], -1
            )
            self.roots[index].node.root = index
        self.violated, self.broken = self.new_i32(self.n_roots), self.new_i64(plan.n_constraints)
        self.queues = cython.cast(cython.pointer[Nodes], self.allocate(n_levels, cython.sizeof(Nodes)))
        for index in range(n_levels):
            self.queues[index] = self.nodes + self.n_nodes
        # In one move each node changes at most once, which bounds both journals.
        self.saved_nodes = cython.cast(
            cython.pointer[SavedNode], self.allocate(self.n_nodes, cython.sizeof(SavedNode))
        )
        self.saved_cells = cython.cast(
            cython.pointer[SavedCell],
            self.allocate(CELLS_PER_UPDATE * formula_inputs + self.n_roots, cython.sizeof(SavedCell)),
        )

    def shaped(self, node: Nodes) -> i64:
        total = node.total
        if node.shape == ABSOLUTE:
            return magnitude(total)
        elif node.shape == EXCESS:
            return max(total, 0)
        elif node.shape == IS_ZERO:
            return total == 0
        elif node.shape == NON_ZERO:
            return total != 0
        elif node.shape == POSITIVE:
            return total > 0
        elif node.shape == NON_POSITIVE:
            return total <= 0
        elif node.shape == DEFINED:
            return nearest_value(self.domains + (node - self.nodes), total)
        return total

    def compute(self, node: Nodes) -> None:
        """Its value, afresh from its inputs'."""
        if node.shape == FORMULA:
            node.total = cython.cast(Formula, node.formula).reset()
        else:
            node.total = node.constant
            for position in range(node.n_inputs):
                node.total += node.inputs[position].weight * node.inputs[position].node.value
        node.value = self.shaped(node)

    def reset(self) -> None:
        """Compute everything afresh from the free variables' values."""
        lapse(self.meter)
        for index in range(self.n_nodes):
            node: Nodes = self.nodes + self.order[index]
            if node.shape != FREE:
                self.compute(node)
                self.work += 5 + 2 * node.n_inputs
                if is_due(self.meter):
                    self.charge(node)
        for index in range(self.n_roots):
            self.broken[self.roots[index].constraint] = 0
        self.score = Score(0, 0.0)
        for index in range(self.n_roots):
            self.rescore(self.roots + index, 0, self.roots[index].node.value)
            self.list_root(index)
        self.commit()

    def spread(self, node: Nodes, value: i64) -> None:
        old: i64 = node.value
        node.value = value
        n_uses: i32 = node.n_tried_uses if self.skips_cached else node.n_uses
        self.work += 4 + 4 * n_uses
        for index in range(n_uses):
            user: Nodes = node.uses[index].node
            if not user.next_queued:
                self.saved_nodes[self.n_saved_nodes] = SavedNode(user, user.value, user.total)
                self.n_saved_nodes += 1
                user.next_queued, self.queues[user.level] = self.queues[user.level], user
                self.n_queued += 1
            if user.shape == FORMULA:
                user.total = cython.cast(Formula, user.formula).update(
                    self, node.uses[index].weight, old, value
                )
                if is_due(self.meter):
                    self.charge(user)
            else:
                user.total += node.uses[index].weight * (value - old)
        if is_due(self.meter):
            self.charge(node)

    def charge(self, node: Nodes) -> None:
        """The time goes to a constraint that the node has a part in, drawn at random."""
        while node.root < 0 and node != self.cost and node.n_uses:
            node = node.uses[random_below(cython.address(self.meter.chance), node.n_uses)].node
        if node.root >= 0:
            self.meter.charge(self.origins[self.roots[node.root].constraint])
        else:
            self.meter.charge(OBJECTIVE if node == self.cost else NO_ORIGIN)

    def change(self, var: i32, value: i64) -> None:
        lapse(self.meter)
        node: Nodes = self.nodes + var
        self.saved_nodes[self.n_saved_nodes] = SavedNode(node, node.value, node.total)
        self.n_saved_nodes += 1
        self.spread(node, value)

    def settle(self) -> None:
        end: Nodes = self.nodes + self.n_nodes
        level: i32 = 0
        while self.n_queued:
            level += 1
            node: Nodes = self.queues[level]
            self.queues[level] = end
            while node != end:
                value = self.shaped(node)
                if value != node.value:
                    if node.root >= 0:
                        self.rescore(self.roots + node.root, node.value, value)
                    self.spread(node, value)
                following: Nodes = node.next_queued
                node.next_queued = cython.NULL
                node = following
                self.n_queued -= 1

    def rescore(self, root: cython.pointer[Root], old: i64, new: i64) -> None:
        self.score.penalty += root.weight * (new - old)
        if root.counts_pairs:
            self.score.eval += new - old
        elif not old or not new:
            broken = self.broken + root.constraint
            count: i64 = broken[0] + (new > 0) - (old > 0)
            self.score.eval += (count > 0) - (broken[0] > 0)
            write(self, broken, count)

    def commit(self) -> None:
        for index in range(self.n_saved_nodes):
            if self.saved_nodes[index].node.root >= 0:
                self.list_root(self.saved_nodes[index].node.root)
        self.n_saved_nodes = self.n_saved_cells = 0
        if not self.n_violated:
            self.score.penalty = 0  # clears rounding errors
        self.settled_score = self.score

    def revert(self) -> None:
        for index in range(self.n_saved_nodes):
            saved = self.saved_nodes + index
            saved.node.value, saved.node.total = saved.value, saved.total
        for index in range(self.n_saved_cells - 1, -1, -1):
            self.saved_cells[index].cell[0] = self.saved_cells[index].value
        self.n_saved_nodes = self.n_saved_cells = 0
        self.score = self.settled_score

    def list_root(self, index: i32) -> None:
        root = self.roots + index
        if root.node.value and root.place < 0:
            root.place, self.violated[self.n_violated] = self.n_violated, index
            self.n_violated += 1
        elif not root.node.value and root.place >= 0:
            self.n_violated -= 1
            last: i32 = self.violated[self.n_violated]
            self.violated[root.place], self.roots[last].place = last, root.place
            root.place = -1

    def reweigh(self, root: cython.pointer[Root], weight: f64) -> None:
        self.score.penalty += (weight - root.weight) * root.node.value
        self.settled_score, root.weight = self.score, weight

    def load(self, point: Sequence[int]) -> None:
        """For Python: go to a point. Defined variables take their own values."""
        for var in range(self.n_vars):
            self.nodes[var].value = point[var]
        self.reset()

    def move(self, changes: dict, keep: cython.bint = True) -> tuple[int, float]:
        """For Python: the eval and penalty after new values for some variables, of which free ones count."""
        var: i32
        for var, value in changes.items():
            if 0 <= var < self.n_vars and self.nodes[var].shape == FREE:
                self.change(var, value)
        self.settle()
        score = self.score
        if keep:
            self.commit()
        else:
            self.revert()
        return score.eval, score.penalty

    def point(self) -> list[int]:
        return [self.nodes[var].value for var in range(self.n_vars)]

    def conflicts(self) -> tuple[set, set]:
        """For Python: the violated constraints, and the variables that have a part in them."""
        constraints, variables, seen, stack = set(), set(), set(), []
        for place in range(self.n_violated):
            constraints.add(self.roots[self.violated[place]].constraint)
            stack.append(self.roots[self.violated[place]].node - self.nodes)
        while stack:
            node: Nodes = self.nodes + cython.cast(i32, stack.pop())
            adds_up: cython.bint = node.shape == IDENTITY or node.shape == EXCESS or node.shape == POSITIVE
            for position in range(node.n_inputs):
                source: Nodes = node.inputs[position].node
                index: i32 = source - self.nodes
                if node.shape == FORMULA and not cython.cast(Formula, node.formula).depends_on(position):
                    continue
                if index < self.n_vars:
                    variables.add(index)
                elif index not in seen and not (
                    adds_up and node.inputs[position].weight > 0 and source.value == source.lo == 0
                ):
                    seen.add(index)
                    stack.append(index)
        return constraints, variables
