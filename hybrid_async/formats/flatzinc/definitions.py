"""Finds the variables that constraints define, and an order in which each follows what it is made of."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.definitions import ON_PATH, UNVISITED, VISITED
from cython.cimports.hybrid_async.formats.flatzinc.program import (
    DEFINED,
    INTRODUCED,
    KEPT,
    Builtin,
    Program,
    argument,
    builtin_of,
    item_of,
    length_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.sets import NO_SET
from cython.cimports.hybrid_async.formats.flatzinc.terms import ARRAY, VARIABLE, index_of, kind_of, term_of
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, pop, push, push_long

from hybrid_async.formats.flatzinc.builtins import BUILTINS, LINEAR_FUNCTION

_EQUATION = cython.declare(Builtin, BUILTINS["int_lin_eq"])
_INTEGER_EQUALITY = cython.declare(Builtin, BUILTINS["int_eq"])
_BOOLEAN_EQUALITY = cython.declare(Builtin, BUILTINS["bool_eq"])


def separate(program: Program) -> "Separation":
    """Marks the variables that are DEFINED. An equation that defines one gains a twin, which is solved for it."""
    found: Separation = Separation(program)
    unclaimed: Ints = Ints()
    for constraint in range(program.kinds.size):
        if not found.define_as_claimed(constraint):
            push(unclaimed, constraint)
    # A function has one result, but an equation leaves a choice: so functions choose first.
    relations: Ints = Ints()
    for place in range(unclaimed.size):
        if not found.define_by_function(unclaimed.at[place]):
            push(relations, unclaimed.at[place])
    for place in range(relations.size):
        if not found.define_by_equation(relations.at[place]):
            push(found.others, relations.at[place])
    found.order()
    found.defining, found.defined, found.last_seen = None, None, None
    return found


class Separation:
    """An *equation* is an `int_lin_eq`, or an equality seen as one. Each `define_` tells whether it did."""

    def __init__(self, program: Program) -> None:
        self.program, self.linear_function = program, len(program.builtins)
        program.builtins.append(LINEAR_FUNCTION)
        self.defining, self.defined, self.last_seen = Ints(), Ints(), Ints()
        self.ordered, self.others = Ints(), Ints()
        self.defining.fill_to(program.domains.size, -1)
        self.last_seen.fill_to(program.domains.size, -1)
        spend(program.domains.size)

    def define(self, variable: i32, function: i32) -> cython.int:
        self.defining.at[variable] = function
        push(self.defined, variable)
        return True

    def define_as_claimed(self, constraint: i32) -> cython.int:
        spend(1)
        variable: i32 = self.program.claims.at[constraint]
        if variable < 0 or self.defining.at[variable] >= 0:
            return False
        if self.program.result(constraint) == term_of(VARIABLE, variable):
            return self.define(variable, constraint)
        for place in range(self.n_terms(constraint)):
            if self.item(constraint, place) == term_of(VARIABLE, variable):
                return magnitude(self.weight(constraint, place)) == 1 and self.solve_for(constraint, place)
        return False

    def define_by_function(self, constraint: i32) -> cython.int:
        spend(1)
        result: i64 = self.program.result(constraint)
        if kind_of(result) != VARIABLE or self.defining.at[index_of(result)] >= 0:
            return False
        return self.define(index_of(result), constraint)

    def define_by_equation(self, constraint: i32) -> cython.int:
        """The last variable that it evidently defines. One that occurs twice is solved for where it is first."""
        size: i64 = self.n_terms(constraint)
        spend(1 + size)
        is_pair: cython.bint = size == 2
        if is_pair and builtin_of(self.program, constraint) is not _EQUATION:
            is_pair = kind_of(self.item(constraint, 0)) == kind_of(self.item(constraint, 1))
        chosen: i64 = -1
        for place in range(size):
            item: i64 = self.item(constraint, place)
            if kind_of(item) != VARIABLE:
                continue
            variable: i32 = index_of(item)
            is_unit: cython.bint = magnitude(self.weight(constraint, place)) == 1
            if self.last_seen.at[variable] != constraint and not is_unit:
                self.last_seen.at[variable] = ~constraint - 1  # it cannot be solved for in this one
            if is_unit and self.last_seen.at[variable] != ~constraint - 1:
                self.last_seen.at[variable] = constraint
                if self.defining.at[variable] < 0 and self.is_evident(variable, is_pair):
                    chosen = item
        if chosen < 0:
            return False
        first: i64 = 0
        while self.item(constraint, first) != chosen:
            first += 1
        return self.solve_for(constraint, first)

    def is_evident(self, variable: i32, is_pair: cython.bint) -> cython.bint:
        """A sum of the author's own variables defines none."""
        program: Program = self.program
        if program.domains.at[variable] == NO_SET or program.objective == term_of(VARIABLE, variable):
            return True
        return not program.traits.at[variable] & KEPT and (
            is_pair or program.traits.at[variable] & INTRODUCED != 0
        )

    def n_terms(self, constraint: i32) -> i64:
        """0 if it is no well-formed equation."""
        program: Program = self.program
        builtin: Builtin = builtin_of(program, constraint)
        if builtin is not _EQUATION:
            return 2 if builtin is _INTEGER_EQUALITY or builtin is _BOOLEAN_EQUALITY else 0
        size: i64 = length_of(program, argument(program, constraint, 0))
        return size if size == length_of(program, argument(program, constraint, 1)) else 0

    def weight(self, constraint: i32, place: i64) -> i64:
        weights: i64 = argument(self.program, constraint, 0)
        return item_of(self.program, weights, place) if kind_of(weights) == ARRAY else -1 if place else 1

    def item(self, constraint: i32, place: i64) -> i64:
        items: i64 = argument(self.program, constraint, 1)
        if kind_of(items) == ARRAY:
            return item_of(self.program, items, place)
        return argument(self.program, constraint, place)

    def solve_for(self, constraint: i32, place: i64) -> cython.int:
        """Defines the variable at this place of an equation, where its weight is ±1."""
        program: Program = self.program
        size: i64 = self.n_terms(constraint)
        sign, variable = self.weight(constraint, place), self.item(constraint, place)
        constant: i64 = (
            argument(program, constraint, 2) if builtin_of(program, constraint) is _EQUATION else 0
        )
        weights: i64 = program.new_array(size - 1)
        for other in range(size):
            if other != place:
                push_long(program.cells, -sign * self.weight(constraint, other))
        items: i64 = program.new_array(size - 1)
        for other in range(size):
            if other != place:
                push_long(program.cells, self.item(constraint, other))
        first: i64 = program.cells.size
        for term in (weights, items, sign * constant, variable):
            push_long(program.cells, term)
        line, label = program.lines.at[constraint], program.labels.at[constraint]
        spend(size)
        return self.define(
            index_of(variable), program.add_constraint(self.linear_function, first, -1, line, label)
        )

    def order(self) -> cython.int:
        """Depth first, without recursion. The definition that closes a cycle becomes a plain constraint."""
        program: Program = self.program
        visits: Ints = Ints()
        visits.fill_to(program.domains.size, UNVISITED)
        path: Ints = Ints()
        waiting: Ints = Ints()  # the inputs that the definitions on the path have yet to look at
        bases: Ints = Ints()  # where each one's start
        for place in range(self.defined.size):
            entering: i32 = self.defined.at[place]
            while entering >= 0 or path.size:
                if entering >= 0 and visits.at[entering] == UNVISITED and self.defining.at[entering] >= 0:
                    visits.at[entering] = ON_PATH
                    push(path, entering)
                    push(bases, waiting.size)
                    program.push_inputs(self.defining.at[entering], waiting)
                if not path.size:
                    break
                entering = pop(waiting) if waiting.size > bases.at[bases.size - 1] else -1
                if entering >= 0 and visits.at[entering] != ON_PATH:
                    continue
                variable: i32 = pop(path)
                visits.at[variable], waiting.size = VISITED, pop(bases)
                if entering < 0:
                    program.traits.at[variable] |= DEFINED
                push(self.ordered if entering < 0 else self.others, self.defining.at[variable])
                entering = -1
        return 0
