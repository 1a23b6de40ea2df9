"""A recipe for a `Graph`. It knows nothing of terms. The model's variables are its first nodes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.local.graph import FORMULA, FREE, IDENTITY
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, breathe, pop, push, push_long
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally

ROOTED = cython.declare(i32, 1)
GROUPED = cython.declare(i32, 2)


class GraphArrays(NamedTuple):
    """As the kernel takes them. The first eight have an entry for each node."""

    shapes: Any
    firsts: Any  # in `inputs` and `weights`
    sizes: Any
    constants: Any
    lows: Any
    highs: Any
    recipe_numbers: Any  # a place in `recipes`, or -1
    order: Any  # the nodes, inputs first
    inputs: Any
    weights: Any
    recipes: list[tuple[Any, tuple[Any, ...]]]  # a formula's kind and arguments. Alike ones come once
    roots: Any  # node, constraint, whether eval counts its value
    groups: list[tuple[int, list[int], Sequence[int]]]  # root, variables, values
    domain_numbers: Any  # by variable: equal only for equal domains
    n_constraints: int
    origins: Any  # by constraint
    cost: int | None


class GraphPlan:
    def __init__(self, domains: list) -> None:
        self.shapes, self.firsts, self.sizes, self.inputs = Ints(), Ints(), Ints(), Ints()
        self.constants, self.lows, self.highs, self.weights = Longs(), Longs(), Longs(), Longs()
        self.recipe_numbers, self.roots, self.marks = Ints(), Ints(), Ints()
        self.domains, self.recipes, self.known_recipes, self.groups = domains, [], {}, []

    def new_node(self, shape: i32, lo: i64, hi: i64) -> i32:
        """Its inputs are to come next."""
        push(self.shapes, shape)
        push(self.firsts, self.inputs.size)
        push(self.sizes, 0)
        push(self.recipe_numbers, -1)
        push(self.marks, 0)
        push_long(self.constants, 0)
        push_long(self.lows, lo)
        push_long(self.highs, hi)
        return self.shapes.size - 1

    def add(self, shape: i32, total: Tally, lo: i64, hi: i64) -> i32:
        """A node whose value is a shape of a sum of others."""
        node: i32 = self.new_node(shape, lo, hi)
        self.wire(node, shape, total)
        return node

    def wire(self, node: i32, shape: i32, total: Tally) -> cython.int:
        self.shapes.at[node], self.firsts.at[node] = shape, self.inputs.size
        self.sizes.at[node], self.constants.at[node] = total.items.size, total.constant
        for place in range(total.items.size):
            push(self.inputs, total.items.at[place])
            push_long(self.weights, total.weights.at[place])
        return 0

    def of_one(self, shape: i32, node: i32, hi: i64) -> i32:
        made: i32 = self.new_node(shape, 0, hi)
        self.sizes.at[made] = 1
        push(self.inputs, node)
        push_long(self.weights, 1)
        return made

    def combined(self, shape: i32, nodes: Sequence[int], lo: i64, hi: i64) -> int:
        """A node whose value is a shape of the plain sum of others."""
        made: i32 = self.new_node(shape, lo, hi)
        self.sizes.at[made] = len(nodes)
        for node in nodes:
            push(self.inputs, node)
            push_long(self.weights, 1)
        return made

    def recipe(self, kind: Any, arguments: tuple) -> i32:
        number = len(self.recipes)
        try:  # noqa: SIM105
            number = self.known_recipes.setdefault((kind, arguments), number)
        except TypeError:  # it holds a list or an array, so it is like no other
            pass
        if number == len(self.recipes):
            self.recipes.append((kind, arguments))
        return number

    def formula(self, kind: Any, arguments: tuple, inputs: Sequence[int], lo: i64, hi: i64) -> int:
        """A node kept by the kernel's `kind(*arguments)`."""
        node: i32 = self.combined(FORMULA, inputs, lo, hi)
        self.recipe_numbers.at[node] = self.recipe(kind, arguments)
        return node

    def most(self, node: i32) -> int:
        return self.highs.at[node]

    def add_root(self, node: i32, counts_pairs: cython.bint) -> cython.int:
        if self.marks.at[node] & ROOTED or node < len(self.domains):
            node = self.of_one(IDENTITY, node, self.highs.at[node])
        self.marks.at[node] |= ROOTED
        push(self.roots, node)
        push(self.roots, self.n_constraints)
        return push(self.roots, counts_pairs)

    def may_swap(self, var: i32) -> cython.bint:
        return self.shapes.at[var] == FREE and not self.marks.at[var] & GROUPED

    def add_group(self, variables: list, values: Sequence[int]) -> None:
        """For the next root: it says just that the variables share out these values."""
        var: i32
        for var in variables:
            if not self.may_swap(var):
                return
        if len(set(variables)) == len(variables) > 1:
            for var in variables:
                self.marks.at[var] |= GROUPED
            self.groups.append((self.roots.size // 3, variables, values))

    def order(self) -> object:
        """Only a defined variable has a lower number than its inputs."""
        order, stack, n_seen = (
            Ints(),
            Ints(),
            Ints(),
        )  # by node: how many of its inputs, and itself, are placed
        n_seen.fill_to(self.shapes.size, 0)
        for first in range(self.shapes.size):
            breathe(first)
            push(stack, first)
            while stack.size:
                node: i32 = stack.at[stack.size - 1]
                if n_seen.at[node] < self.sizes.at[node]:
                    push(stack, self.inputs.at[self.firsts.at[node] + n_seen.at[node]])
                    n_seen.at[node] += 1
                elif n_seen.at[pop(stack)] == self.sizes.at[node]:
                    n_seen.at[node] += 1
                    push(order, node)
        return order.take()

    def finish(self, cost: int | None, origins: Any) -> GraphArrays:
        numbers: dict = {}
        domain_numbers = np.array(
            [numbers.setdefault(each.intervals, len(numbers)) for each in self.domains], np.int32
        )
        order = self.order()
        return GraphArrays(
            *[each.take() for each in [self.shapes, self.firsts, self.sizes]],
            *[each.take() for each in [self.constants, self.lows, self.highs]],
            recipe_numbers=self.recipe_numbers.take(),
            order=order,
            inputs=self.inputs.take(),
            weights=self.weights.take(),
            recipes=self.recipes,
            roots=self.roots.take().reshape(-1, 3),
            groups=self.groups,
            domain_numbers=domain_numbers,
            n_constraints=self.n_constraints,
            origins=np.pad(origins, (0, self.n_constraints - len(origins)), constant_values=NO_ORIGIN),
            cost=cost,
        )
