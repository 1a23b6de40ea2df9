"""From nodes to terms. A partial function becomes a total one, and a guard on the nearest condition around it.

A sum or a connective that only one of its own kind uses is *inlined*: it gets no term, so that `a + b + c`, which
Python nests as deep as it is long, costs what one sum does.
"""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import LIMIT, f64, i32, i32s, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, pop, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import (
    AND,
    AT_LEAST,
    CONSTANT,
    EQUAL,
    FIRST_OTHER,
    GREATER,
    LESS,
    NOT,
    OR,
    POLL_MASK,
    PRODUCT,
    SUM,
    UNEQUAL,
    XOR,
)
from cython.cimports.hybrid_async.lowering.terms.table import ALWAYS, FIRST_LEAF, NEVER, least, most
from cython.cimports.libc.math import INFINITY, fabs

from hybrid_async.errors import InputError
from hybrid_async.lowering.terms.functions import APPLIED
from hybrid_async.lowering.terms.term import LOWERINGS, Term
from hybrid_async.model.expression import Condition, Global
from hybrid_async.model.logic import IfThenElse
from hybrid_async.model.nodes import Nodes

SHARED = cython.declare(i32, 2)
INLINED = cython.declare(i32, 3)
LONG_NODE = cython.declare(i32, 50)  # in arguments; the pass polls after each such


class Normaliser(Owner):
    def __init__(self, terms: Any, nodes: Nodes, poll: Callable[[], None], images: Any = None) -> None:
        self.terms, self.nodes, self.poll, self.n_nodes = terms, nodes, poll, len(nodes)
        self.algebra, self.functions, self.table = terms.algebra, terms.functions, terms.table
        self.prototypes = nodes.prototypes
        self.operators = cython.cast(i32s, array_data(nodes.operators))
        self.starts = cython.cast(i32s, array_data(nodes.starts))
        self.arguments = cython.cast(i32s, array_data(nodes.arguments))
        self.values = cython.cast(i64s, array_data(nodes.values))
        self.weights = cython.cast(i64s, array_data(nodes.weights))
        self.images = cython.NULL if images is None else self.copy_i32(images)
        self.uses, self.results, self.guards = (
            self.new_u8(self.n_nodes),
            self.new_i32(self.n_nodes),
            self.new_i32(self.n_nodes),
        )
        self.pending, self.parts, self.conditions, self.scales = Ints(), Ints(), Ints(), Longs()

    def run(self, roots: Any) -> Any:
        """The terms of these nodes. Call it once, before anything else."""
        self.mark_inlined(roots)
        for node in range(self.n_nodes):
            self.results[node], self.guards[node] = -1, ALWAYS
            if self.uses[node] and self.uses[node] != INLINED and self.operators[node] != CONSTANT:
                self.current = node
                self.lower(node)
            if node & POLL_MASK == POLL_MASK or self.starts[node + 1] - self.starts[node] > LONG_NODE:
                self.poll()
        found = np.array(roots, np.int32)
        each: i32s = cython.cast(i32s, array_data(found))
        for place in range(cython.cast(i64, len(found))):
            each[place] = self.term(each[place])
        return found

    def mark_inlined(self, roots: Any) -> cython.int:
        listed = np.ascontiguousarray(roots, np.int32)
        each: i32s = cython.cast(i32s, array_data(listed))
        for place in range(cython.cast(i64, len(listed))):
            if each[place] >= 0:
                self.uses[each[place]] = SHARED
        for node in range(self.n_nodes - 1, -1, -1):
            for place in range(self.starts[node], self.starts[node + 1] if self.uses[node] else 0):
                if self.arguments[place] >= 0 and self.uses[self.arguments[place]] < SHARED:
                    self.uses[self.arguments[place]] += 1
        for node in range(self.n_nodes):
            operator: i32 = self.operators[node]
            adds: cython.bint = (
                operator == SUM or EQUAL <= operator <= GREATER or self.scaled_argument(node) >= 0
            )
            if not self.uses[node] or not (adds or operator == AND or operator == OR):
                continue
            for place in range(self.starts[node], self.starts[node + 1]):
                inner: i32 = self.arguments[place]
                if inner < 0 or self.uses[inner] != 1:
                    continue
                if self.operators[inner] == (SUM if adds else operator) or (
                    adds and self.scaled_argument(inner) >= 0
                ):
                    self.uses[inner] = INLINED
        return 0

    def scaled_argument(self, node: i32) -> i32:
        """For a product with a constant, which of the two arguments is the other factor; else -1."""
        for side in range(2 if self.operators[node] == PRODUCT else 0):
            factor: i32 = self.arguments[self.starts[node] + 1 - side]
            if factor >= 0 and self.operators[factor] == CONSTANT:
                return side
        return -1

    def term(self, node: i32) -> i32:
        """Of a node that the roots use."""
        if node < 0 and self.images:
            return self.images[~node]
        return self.plain_term(node)

    def plain_term(self, node: i32) -> i32:
        """With a variable as its own leaf, whose holes a function or a global constraint can see."""
        if node < 0:
            leaf: i32 = FIRST_LEAF + ~node
            fixed: cython.bint = least(self.table, leaf) == most(self.table, leaf)
            return self.table.constant(least(self.table, leaf)) if fixed else leaf
        if self.operators[node] == CONSTANT:
            return self.table.constant(self.values[node])
        if self.results[node] < 0:
            self.lower(node)
        return self.results[node]

    def guard(self, node: i32) -> i32:
        """Once the node has its term."""
        return ALWAYS if node < 0 else self.guards[node]

    def used(self, node: i32) -> i32:
        """The term of an argument that is not inlined. Its guard is noted."""
        if node >= 0 and self.guards[node] != ALWAYS:
            push(self.conditions, self.guards[node])
        return self.term(node)

    def lower(self, node: i32) -> cython.int:
        operator: i32 = self.operators[node]
        is_sum: cython.bint = operator == SUM or self.scaled_argument(node) >= 0
        is_number: cython.bint = is_sum
        term: i32
        self.conditions.size = 0
        if is_sum:
            self.algebra.begin(0)
            self.gather(node, 1)
            term = self.exact(node) if self.algebra.overflows() else self.algebra.linear()
        elif operator == PRODUCT or operator >= FIRST_OTHER:
            prototype = self.prototypes[operator]
            for place in range(self.starts[node], self.starts[node + 1]):
                if self.guard(self.arguments[place]) != ALWAYS:
                    push(self.conditions, self.guard(self.arguments[place]))
            is_number = not isinstance(prototype, Condition)
            if type(prototype) in APPLIED:
                term = self.function(node, prototype)
            else:
                term = prototype.id if isinstance(prototype, Term) else self.by_rule(node, prototype)
        elif operator <= GREATER:
            term = self.comparison(node)
        elif operator == NOT:
            term = self.algebra.negation(self.used(self.arguments[self.starts[node]]))
        else:
            term = self.parity(node) if operator == XOR else self.connective(node)
        if self.conditions.size and is_number:
            self.guards[node] = self.algebra.conjunction(self.conditions)
        elif self.conditions.size:
            push(self.conditions, term)
            term = self.algebra.conjunction(self.conditions)
        self.results[node] = term
        return 0

    def gather(self, root: i32, sign: i64) -> cython.int:
        """Add a node to the sum under way. Unless `root` is the node being lowered, it is opened only if inlined."""
        lowering: cython.bint = root >= 0 and self.results[root] < 0 and self.operators[root] != CONSTANT
        self.pending.size = self.scales.size = 0
        node, scale = root, sign
        while True:
            if node >= 0 and self.operators[node] == CONSTANT:
                self.algebra.add_constant(self.values[node], scale)
            elif node < 0 or not (self.uses[node] == INLINED or (lowering and node == root)):
                self.algebra.add(self.used(node), scale)
            else:
                first, side = self.starts[node], self.scaled_argument(node)
                for place in range(self.starts[node + 1] - first if side < 0 else 1):
                    weight: i64 = (
                        self.weights[self.values[node] + place]
                        if side < 0
                        else self.values[self.arguments[first + 1 - side]]
                    )
                    if fabs(cython.cast(f64, scale) * weight) >= LIMIT:
                        self.algebra.reach, weight = INFINITY, 0
                    push(self.pending, self.arguments[first + (place if side < 0 else side)])
                    push_long(self.scales, scale * weight)
            if not self.pending.size:
                return 0
            self.scales.size -= 1
            node, scale = pop(self.pending), self.scales.at[self.scales.size]

    def exact(self, root: i32) -> i32:
        """As `gather` and `linear`, in Python's integers. The guards have been noted."""
        if root < 0 or self.operators[root] == CONSTANT or self.results[root] >= 0:
            return self.term(root)
        pairs, stack = [], [(root, 1)]
        node: i32
        while stack:
            node, scale = stack.pop()
            if node != root and (node < 0 or self.uses[node] != INLINED):
                pairs.append((self.term(node), scale))
                continue
            first, side = self.starts[node], self.scaled_argument(node)
            if side >= 0:
                stack.append(
                    (self.arguments[first + side], scale * self.values[self.arguments[first + 1 - side]])
                )
            for place in range(self.starts[node + 1] - first if side < 0 else 0):
                stack.append((self.arguments[first + place], scale * self.weights[self.values[node] + place]))
        return self.algebra.exact_linear(pairs, 0)

    def comparison(self, node: i32) -> i32:
        operator: i32 = self.operators[node]
        flipped: cython.bint = operator == AT_LEAST or operator == GREATER
        strict: cython.bint = operator == LESS or operator == GREATER
        left, right = (
            self.arguments[self.starts[node] + flipped],
            self.arguments[self.starts[node] + 1 - flipped],
        )
        self.algebra.begin(strict)
        self.gather(left, 1)
        self.gather(right, -1)
        if self.algebra.overflows():
            left, right = self.exact(left), self.exact(right)
            self.algebra.difference(left, right, strict)
        if operator == EQUAL:
            return self.algebra.is_zero()
        return (
            self.algebra.negation(self.algebra.is_zero())
            if operator == UNEQUAL
            else self.algebra.at_most_zero()
        )

    def connective(self, root: i32) -> i32:
        self.parts.size = self.pending.size = 0
        push(self.pending, root)
        while self.pending.size:
            node: i32 = pop(self.pending)
            if node != root and (node < 0 or self.uses[node] != INLINED):
                push(self.parts, self.used(node))
                continue
            for place in range(self.starts[node + 1] - 1, self.starts[node] - 1, -1):
                push(self.pending, self.arguments[place])
        if self.operators[root] == OR:
            return self.algebra.disjunction(self.parts)
        return self.algebra.conjunction(self.parts)

    def parity(self, node: i32) -> i32:
        """A balanced tree of disequalities."""
        level = self.parts
        level.size = 0
        for place in range(self.starts[node], self.starts[node + 1]):
            push(level, self.used(self.arguments[place]))
        while level.size > 1:
            for place in range(0, level.size - 1, 2):
                level.at[place // 2] = self.algebra.negation(
                    self.algebra.equal(level.at[place], level.at[place + 1])
                )
            if level.size & 1:
                level.at[level.size // 2] = level.at[level.size - 1]
            level.size = (level.size + 1) // 2
        return level.at[0] if level.size else NEVER

    def function(self, node: i32, prototype: object) -> i32:
        args: i32s = self.arguments + self.starts[node]
        self.parts.size = 0
        for place in range(self.starts[node + 1] - self.starts[node]):
            push(self.parts, self.plain_term(args[place]))
        if self.conditions.size and isinstance(
            prototype, IfThenElse
        ):  # only the chosen branch has to be defined
            self.conditions.size = 0
            push(
                self.conditions,
                self.functions.choice(self.parts.at[0], self.guard(args[1]), self.guard(args[2])),
            )
        term: i32 = self.functions.applied(prototype, self.parts)
        if self.functions.defined != ALWAYS:
            push(self.conditions, self.functions.defined)
        return term

    def by_rule(self, node: i32, prototype: object) -> i32:
        self.poll()
        args = [
            self.table.view(self.plain_term(self.arguments[place]))
            for place in range(self.starts[node], self.starts[node + 1])
        ]
        rule = LOWERINGS.get(type(prototype))
        if rule is not None:
            result = rule(self.terms, prototype, args)
        elif isinstance(prototype, Global):
            result = self.terms.normalise(prototype.decompose(args))
        else:
            raise InputError(f"the solver cannot run a {type(prototype).__name__}")
        if isinstance(result, tuple):
            result, guard = result
            if guard.id != ALWAYS:
                push(self.conditions, guard.id)
        return result.id
