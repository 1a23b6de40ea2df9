"""Writes `Nodes`: one at a time for a compiled reader, in bulk from arrays, or from expression objects."""

from collections.abc import Callable, Iterable
from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.tuple import PyTuple_GET_ITEM
from cython.cimports.hybrid_async.kernel.machine import LIMIT, address, i32, i32s, i64, i64s
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, PairMap, pop, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import (
    AND,
    CONSTANT,
    EQUAL,
    NOT,
    OR,
    POLL_MASK,
    PRODUCT,
    SUM,
    XOR,
    Py_REFCNT,
)

from hybrid_async.model.arithmetic import Product, Sum
from hybrid_async.model.expression import Bounded, Const, Expr, Variable
from hybrid_async.model.logic import And, Comparison, Not, Or, Xor
from hybrid_async.model.nodes import Nodes

RELATIONS = ("==", "!=", "<=", "<", ">=", ">")
_PROTOTYPES = (
    *(Const(0), Sum((), ()), Product(())),
    *[Comparison((), relation) for relation in RELATIONS],
    *(Not(()), And(()), Or(()), Xor(())),
)
_PLAIN = cython.declare(dict, {Product: PRODUCT, Not: NOT, And: AND, Or: OR, Xor: XOR})
_COMPARING = cython.declare(dict, {relation: EQUAL + place for place, relation in enumerate(RELATIONS)})


class Builder:
    def __init__(self, index_of: Callable[[Variable], int], poll: Callable[[], None] = lambda: None) -> None:
        """`index_of` numbers a variable, or refuses it. `poll` may raise to abandon the work."""
        self.operators, self.starts, self.arguments = Ints(), Ints(), Ints()
        self.values, self.weights, self.results = Longs(), Longs(), Ints()
        self.prototypes, self.numbers, self.kept = list(_PROTOTYPES), PairMap(), []
        self.index_of, self.poll, self.bounded = index_of, poll, Bounded
        self.firsts, self.shared = Ints(), Ints()
        push(self.starts, 0)

    def __len__(self) -> int:
        return self.operators.size

    def constant(self, value: i64) -> i32:
        node: i32 = self.add(CONSTANT, cython.NULL, 0)
        self.values.at[node] = value
        return node

    def add(self, operator: i32, arguments: i32s, size: i64) -> i32:
        for place in range(size):
            push(self.arguments, arguments[place])
        push(self.operators, operator)
        push(self.starts, self.arguments.size)
        push_long(self.values, 0)
        return self.operators.size - 1

    def add_sum(self, arguments: i32s, weights: i64s, size: i64) -> i32:
        """Each weight lies strictly inside ±2^62, as a constant's value does."""
        node: i32 = self.add(SUM, arguments, size)
        self.values.at[node] = self.weights.size
        for place in range(size):
            push_long(self.weights, weights[place])
        return node

    def add_rows(self, operator: i32, arguments: Any, values: Any = 0) -> Any:
        """A node for each row of a matrix. `values` broadcast to the constants', or to the weights of sums."""
        count, size = arguments.shape
        first, places = self.operators.size, np.arange(count)
        self.operators.extend(np.full(count, operator))
        self.starts.extend(self.arguments.size + size * (places + 1))
        self.arguments.extend(arguments)
        if operator == SUM:
            self.values.extend(self.weights.size + size * places)
            self.weights.extend(np.broadcast_to(values, arguments.shape))
        else:
            self.values.extend(np.broadcast_to(values, count))
        return first + places

    def operator_like(self, prototype: Expr) -> i32:
        """A new operator, of this expression's kind and parameters."""
        self.prototypes.append(prototype)
        return len(self.prototypes) - 1

    def start_from(self, nodes: Nodes) -> None:
        """For an empty builder. The nodes keep their numbers."""
        self.operators.extend(nodes.operators)
        self.starts.extend(nodes.starts[1:])
        self.arguments.extend(nodes.arguments)
        self.values.extend(nodes.values)
        self.weights.extend(nodes.weights)
        self.prototypes = list(nodes.prototypes)

    def know(self, expr: Expr, node: i32) -> None:
        """From now on the object stands for this node."""
        self.kept.append(expr)
        self.numbers.put(cython.cast(cython.size_t, cython.cast(address, expr)), 0, node)

    def number(self, root: Expr) -> i32:
        """An object's node. Each object is written once, without recursion."""
        self.kept.append(root)
        self.results.size = self.firsts.size = self.shared.size = 0
        if self.enter(root, True):
            return pop(self.results)
        path: list = [root]
        push(self.firsts, 0)
        push(self.shared, True)
        while path:
            self.n_steps += 1
            if not self.n_steps & POLL_MASK:
                self.poll()
            expr = path[len(path) - 1]
            args: tuple = () if isinstance(expr, self.bounded) else expr.args
            n_done: i64 = self.results.size - self.firsts.at[self.firsts.size - 1]
            is_shared: cython.bint = False
            while n_done < len(args):
                # One that only this tuple holds cannot come again, so it need not be looked up or remembered.
                is_shared = Py_REFCNT(PyTuple_GET_ITEM(args, n_done)) > 1
                if not self.enter(args[n_done], is_shared):
                    break
                n_done += 1
            if n_done < len(args):
                path.append(args[n_done])
                push(self.firsts, self.results.size)
                push(self.shared, is_shared)
                continue
            node: i32 = self.add_object(path.pop(), n_done)
            if pop(self.shared):
                self.numbers.put(cython.cast(cython.size_t, cython.cast(address, expr)), 0, node)
            self.results.size = pop(self.firsts)
            push(self.results, node)
        return pop(self.results)

    def enter(self, expr: Expr, is_shared: cython.bint) -> cython.int:
        """Whether its node could be put on `results` at once."""
        key: i64 = cython.cast(cython.size_t, cython.cast(address, expr))
        node: i64 = self.numbers.get(key, 0, LIMIT) if is_shared else LIMIT
        if node == LIMIT:
            if not isinstance(expr, self.bounded):
                return False
            if type(expr) is Variable:
                node = ~self.index_of(expr)
            elif isinstance(expr, Const) and -LIMIT < expr.lo < LIMIT:
                node = self.constant(expr.lo)
            else:
                return False
            if is_shared:
                self.numbers.put(key, 0, node)
        push(self.results, node)
        return True

    def add_object(self, expr: Expr, size: i64) -> i32:
        """Its arguments' nodes are the last of `results`. A number past the limit stays in a prototype."""
        arguments: i32s = self.results.at + (self.results.size - size) if size else cython.NULL
        kind = type(expr)
        if kind is Comparison:
            return self.add(_COMPARING[expr.params[0]], arguments, size)
        if kind in _PLAIN:
            return self.add(_PLAIN[kind], arguments, size)
        if kind is Sum:
            first: i64 = self.weights.size
            for weight in expr.params[0]:
                if -LIMIT < weight < LIMIT:
                    push_long(self.weights, weight)
            if self.weights.size == first + size:
                node: i32 = self.add(SUM, arguments, size)
                self.values.at[node] = first
                return node
        return self.add(self.operator_like(expr), arguments, size)

    def finish(self, roots: Iterable[int] | None = None) -> Nodes:
        """The builder is spent. With `roots`, a node that none of them uses becomes a constant that nothing reads."""
        if roots is not None:
            used: Ints = Ints()
            used.extend(roots)
            self.blank_unused(used)
        self.numbers, self.kept = PairMap(), []
        vectors: list = [self.operators, self.starts, self.arguments, self.values, self.weights]
        arrays = []
        for vector in vectors:
            self.poll()
            arrays.append(vector.take())
        return Nodes(*arrays, self.prototypes)

    def blank_unused(self, roots: Ints) -> cython.int:
        used: Ints = Ints()
        used.fill_to(self.operators.size, False)
        for place in range(roots.size):
            if roots.at[place] >= 0:
                used.at[roots.at[place]] = True
        for node in range(self.operators.size - 1, -1, -1):
            if not used.at[node]:
                self.operators.at[node] = CONSTANT
                continue
            for place in range(self.starts.at[node], self.starts.at[node + 1]):
                if self.arguments.at[place] >= 0:
                    used.at[self.arguments.at[place]] = True
        return 0
