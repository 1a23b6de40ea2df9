"""Builds the node of a constraint, or of a function's value, over what its variables have become."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.graph import CONDITION, NUMBER, Graph, role_of
from cython.cimports.hybrid_async.formats.flatzinc.meanings import NO_NODE
from cython.cimports.hybrid_async.formats.flatzinc.program import (
    APPLY,
    CLAUSE,
    ELEMENT,
    IMPLIED,
    LINEAR,
    MEMBER,
    PLUS,
    REIFIED,
    SAME,
    WEIGHTED_SUM,
    Builtin,
    Operation,
    Program,
    builtin_of,
    item_of,
    length_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.terms import ARRAY, INTEGER, index_of, kind_of
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s, u8
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import AT_MOST, EQUAL, LESS, NOT, OR

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.builtins import same_length


class Meanings:
    def __init__(self, program: Program, graph: Graph) -> None:
        self.program, self.graph = program, graph
        self.nodes, self.items, self.weights, self.tables = Ints(), Ints(), Longs(), {}
        self.nodes.fill_to(program.domains.size, NO_NODE)

    def node(self, term: i64) -> i32:
        """Of an integer or a variable."""
        return self.graph.constant(term) if kind_of(term) == INTEGER else self.nodes.at[index_of(term)]

    def condition(self, constraint: i32) -> i32:
        """The constraint itself, over all its arguments. Where a function is undefined, it is false."""
        args: i64s = self.program.cells.at + self.program.firsts.at[constraint]
        return self.stated(builtin_of(self.program, constraint), args)

    def value(self, constraint: i32) -> i32:
        """A function's, from the arguments other than its result."""
        args: i64s = self.program.cells.at + self.program.firsts.at[constraint]
        return self.built(builtin_of(self.program, constraint), args)

    def stated(self, builtin: Builtin, args: i64s) -> i32:
        graph: Graph = self.graph
        value: i32 = self.built(builtin, args)
        if builtin.result < 0:
            return value
        result: i32 = self.node(args[builtin.result])
        if role_of(graph, result) != NUMBER:
            return graph.binary(EQUAL, result, value)
        if role_of(graph, value) == CONDITION and graph.is_boolean(result):
            return value if graph.builder.values.at[result] else graph.unary(NOT, value)
        return graph.binary(EQUAL, value, result)

    def built(self, builtin: Builtin, args: i64s) -> i32:
        graph: Graph = self.graph
        operation: Operation = builtin.operation
        spend(1)
        if operation == APPLY:
            return self.applied(builtin, args)
        if operation == LINEAR:
            return self.linear(builtin.operator, args)
        if operation == REIFIED:
            return self.stated(builtin.inner, args)
        if operation == IMPLIED:
            unless: i32 = graph.unary(NOT, self.node(args[builtin.arity - 1]))
            return graph.binary(OR, unless, self.stated(builtin.inner, args))
        if operation == WEIGHTED_SUM:
            return self.weighted_sum(args[0], args[1], args[2] if builtin.result > 2 else 0)
        if operation == CLAUSE:
            return self.clause(args[0], args[1])
        if operation == SAME:
            return self.node(args[0])
        if operation == MEMBER:
            return graph.member(self.node(args[0]), self.program.set_of(args[1]))
        if operation == PLUS:
            return graph.plus(self.node(args[0]), self.node(args[1]))
        if operation == ELEMENT:
            return self.element(args[0], args[1])
        objects = []
        for place in range(builtin.arity):
            if place != builtin.result:
                objects.append(self.in_python(builtin.letters[place], args[place]))
        return graph.number(builtin.build(*objects))

    def gather(self, term: i64) -> cython.int:
        """Adds its node to `items`, or those of its cells."""
        if kind_of(term) != ARRAY:
            return push(self.items, self.node(term))
        for place in range(length_of(self.program, term)):
            spend(1)
            push(self.items, self.node(item_of(self.program, term, place)))
        return 0

    def applied(self, builtin: Builtin, args: i64s) -> i32:
        self.items.size = 0
        for place in range(builtin.arity):
            if place != builtin.result:
                self.gather(args[place])
        operator: i32 = builtin.operator
        if operator < 0:
            if not self.items.size:
                raise InputError(f"{builtin.function}() needs at least one item")
            operator = self.graph.operator(builtin.function, self.items.size, 0)
        return self.graph.builder.add(operator, self.items.at, self.items.size)

    def linear(self, relation: i32, args: i64s) -> i32:
        program: Program = self.program
        graph: Graph = self.graph
        weights, items, bound = args[0], args[1], args[2]
        if length_of(program, weights) == 2 and length_of(program, items) == 2:
            sign: i64 = item_of(program, weights, 0)
            if sign in (1, -1) and item_of(program, weights, 1) == -sign:
                # MiniZinc's spelling of `x < y` and `x != y + 3`
                left: i32 = self.node(item_of(program, items, sign < 0))
                right: i32 = self.node(item_of(program, items, sign > 0))
                if relation == AT_MOST and bound == -1:
                    return graph.binary(LESS, left, right)
                return graph.binary(relation, left, graph.shifted(right, bound))
        return graph.binary(relation, self.weighted_sum(weights, items, 0), graph.constant(bound))

    def weighted_sum(self, weights: i64, items: i64, constant: i64) -> i32:
        program: Program = self.program
        size: i64 = length_of(program, weights)
        if size != length_of(program, items):
            same_length(range(size), range(length_of(program, items)))
        if size == 1 and item_of(program, weights, 0) == 1:
            return self.graph.shifted(self.node(item_of(program, items, 0)), constant)
        self.items.size = self.weights.size = 0
        self.gather(items)
        for place in range(size):
            push_long(self.weights, item_of(program, weights, place))
        if constant:
            self.gather(constant)
            push_long(self.weights, 1)
        return self.graph.builder.add_sum(self.items.at, self.weights.at, self.items.size)

    def clause(self, positive: i64, negative: i64) -> i32:
        self.items.size = 0
        self.gather(positive)
        self.gather(negative)
        for place in range(length_of(self.program, positive), self.items.size):
            self.items.at[place] = self.graph.unary(NOT, self.items.at[place])
        return self.graph.builder.add(OR, self.items.at, self.items.size)

    def element(self, index: i64, cells: i64) -> i32:
        graph: Graph = self.graph
        self.items.size = 0
        push(self.items, graph.shifted(self.node(index), -1 if length_of(self.program, cells) else 0))
        self.gather(cells)
        place: i64 = 1
        while place < self.items.size and graph.is_boolean(self.items.at[place]):
            place += 1
        operator: i32 = graph.operator("element", self.items.size, place == self.items.size)
        return graph.builder.add(operator, self.items.at, self.items.size)

    def in_python(self, letter: u8, term: i64) -> object:
        """An argument as a builder in plain Python takes it."""
        program: Program = self.program
        if letter in b"vb":
            return self.graph.stand_in(self.node(term))
        if letter == ord("i"):
            return term
        if letter == ord("s"):
            return program.sets.domain(program.set_of(term))
        if letter == ord("T"):
            if term not in self.tables:  # read-only, so that the constraints that name it can share it
                cells: Longs = Longs()
                for place in range(length_of(program, term)):
                    push_long(cells, item_of(program, term, place))
                self.tables[term] = cells.take()
                self.tables[term].flags.writeable = False
            return self.tables[term]
        items = []
        for place in range(length_of(program, term)):
            spend(1)
            items.append(self.in_python(letter - ord("A") + ord("a"), item_of(program, term, place)))
        return items
