"""Writes batches as nodes, an array at a time, and finds the deferred sums among expression objects."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import chain
from operator import attrgetter

import numpy as np

from hybrid_async.lowering.flat.builder import RELATIONS, Builder, Operator  # type: ignore[attr-defined]
from hybrid_async.model.arithmetic import Product, Sum
from hybrid_async.model.batch import Array, Batch, DeferredSum, built_arguments, terms_of
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import And, Comparison, Not, Or, Xor

SUM_DEPTH = 2  # a deferred sum deeper than this in an expression is not looked for, and builds its objects
MOST_NESTED = 20  # the same for one that lies under so many others
OBJECTS_AT_ONCE = 4096  # between two polls

_OPERATORS = {
    Product: Operator.PRODUCT,
    Not: Operator.NOT,
    And: Operator.AND,
    Or: Operator.OR,
    Xor: Operator.XOR,
}


class BulkWriter:
    def __init__(self, builder: Builder, poll: Callable[[], None]) -> None:
        self._builder, self._poll = builder, poll
        self._batches: dict[Batch, Array] = {}
        self._sums: set[Expr] = set()
        self._nesting = 0

    def objects(self, roots: list[Expr]) -> Array:
        """The node of each."""
        nodes = np.empty(len(roots), np.int32)
        for start in range(0, len(roots), OBJECTS_AT_ONCE):
            self._poll()
            part = roots[start : start + OBJECTS_AT_ONCE]
            if DeferredSum.ever_made and self._nesting < MOST_NESTED:
                self._write_sums(part)
            nodes[start : start + len(part)] = list(map(self._builder.number, part))
        return nodes

    def batch(self, root: Batch) -> Array:
        """The node of each cell."""
        for batch in root.in_order(self._batches.__contains__):
            self._poll()
            # Other expressions may hold the cells of one that is built, and must share its nodes.
            self._batches[batch] = self._write(batch) if batch.built is None else self._operand(batch.built)
        return self._batches[root]

    def _write(self, batch: Batch) -> Array:
        rows, prototype = batch.rows([self._operand(each) for each in batch.operands]), batch.prototype
        if isinstance(prototype, Sum):
            weights = batch.weights()
            nodes = self._builder.add_rows(
                Operator.SUM, rows, prototype.params[0] if weights is None else weights
            )
        elif isinstance(prototype, Comparison):
            nodes = self._builder.add_rows(Operator.EQUAL + RELATIONS.index(prototype.params[0]), rows)
        else:
            operator = _OPERATORS.get(type(prototype)) or self._builder.operator_like(prototype)
            nodes = self._builder.add_rows(operator, rows)
        return np.asarray(nodes, np.int32).reshape(batch.shape)

    def _operand(self, operand: Batch | Array) -> Array:
        if isinstance(operand, Batch):
            return self.batch(operand)
        if operand.dtype == object:
            return self.objects(operand.ravel().tolist()).reshape(operand.shape)
        nodes = self._builder.add_rows(
            Operator.CONSTANT, np.empty((operand.size, 0), np.int32), operand.ravel()
        )
        return np.asarray(nodes, np.int32).reshape(operand.shape)

    def _write_sums(self, level: Collection[Expr]) -> None:
        """Tell the builder the nodes of the deferred sums, before it would read their arguments."""
        for depth in range(SUM_DEPTH + 1):
            has_sums = DeferredSum in set(map(type, level))
            for expr in level if has_sums else ():
                if (terms := terms_of(expr)) is not None and expr not in self._sums:
                    self._nesting += 1
                    row = self.batch(terms).reshape(1, -1)
                    self._nesting -= 1
                    self._sums.add(expr)
                    self._builder.know(expr, self._builder.add_rows(Operator.SUM, row, 1)[0])
            if depth < SUM_DEPTH:
                arguments = built_arguments if has_sums else attrgetter("args")
                level = dict.fromkeys(chain.from_iterable(map(arguments, level)))
