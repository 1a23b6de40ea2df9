"""Turns a program into a model, undoing the flattening: a defined variable gives way to its expression."""

import logging

import cython
import numpy as np
from cython.cimports.hybrid_async.formats.flatzinc.definitions import Separation, separate
from cython.cimports.hybrid_async.formats.flatzinc.graph import (
    DIVISION,
    LOOKUP,
    TOTAL,
    Graph,
    child,
    n_children,
    prototype_of,
    role_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.meanings import NO_NODE, Meanings
from cython.cimports.hybrid_async.formats.flatzinc.openings import bound_free_variables
from cython.cimports.hybrid_async.formats.flatzinc.program import BOOLEAN, DEFINED, KEPT, Program
from cython.cimports.hybrid_async.formats.flatzinc.sets import (
    EMPTY,
    NO_SET,
    greatest,
    least,
    n_intervals,
    reach,
)
from cython.cimports.hybrid_async.formats.flatzinc.spreading import spread_labels
from cython.cimports.hybrid_async.formats.flatzinc.terms import NOTHING, index_of, kind_of
from cython.cimports.hybrid_async.formats.flatzinc.translation import MAX_NESTED_SUMS, SMALL
from cython.cimports.hybrid_async.formats.flatzinc.values import Values
from cython.cimports.hybrid_async.formats.flatzinc.variables import Variables, mark_kept
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, push
from cython.cimports.hybrid_async.lowering.flat.builder import AND, AT_LEAST, AT_MOST, EQUAL, UNEQUAL

from hybrid_async.errors import InputError, range_in_words
from hybrid_async.formats.flatzinc.origins import Locate, Origins
from hybrid_async.formats.flatzinc.program import FlatZincError
from hybrid_async.formats.flatzinc.unbounded import Assumptions
from hybrid_async.formats.text import quoted
from hybrid_async.model.flat import FlatForm
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Objective, SearchPhase


def translate(
    program: Program, model: Model, locate: Locate, *, all_labelled: bool = False
) -> dict[str, list[int]]:
    """Fill an empty model. Returns the hidden outputs that others already cover, each with its variables.

    `all_labelled` says that every constraint that the user wrote has a name in the text.
    """
    translation: Translation = Translation(program)
    try:
        assumed = translation.run(all_labelled)
    except InputError as error:
        raise FlatZincError(translation.line, error) from None
    translation.fill(model, locate)
    for variable, ends in assumed.ends.items():
        model._assumed[~translation.meanings.nodes.at[variable]] = ends
    if assumed.ends:
        model._proved_bound = assumed.proved_bound
        _warn_of_assumptions(model)
    return translation.variables.aliases


def _warn_of_assumptions(model: Model) -> None:
    first, n_more = next(iter(model._assumed)), len(model._assumed) - 1
    logging.getLogger("hybrid_async").warning(
        "warning: %s%s has no bounds that could be inferred, so the search assumes that it is %s",
        quoted(model._variables[first].name),
        f", like {n_more} more," if n_more else "",
        range_in_words(*model._assumed[first]),
    )


class Translation:
    def __init__(self, program: Program) -> None:
        self.program, self.sets, self.graph = program, program.sets, Graph(program.sets)
        self.meanings = Meanings(program, self.graph)
        self.variables = Variables(program, self.meanings.nodes, self.graph.domains)
        self.apparent, self.actual = Values(self.graph), Values(self.graph)
        self.nested_sums, self.conditions, self.sources = Ints(), Ints(), Ints()

    def run(self, all_labelled: cython.bint) -> Assumptions:
        program: Program = self.program
        spend(program.domains.size)  # for the tables by variable that were just filled
        mark_kept(program)
        separation: Separation = separate(program)
        spread_labels(program, separation, all_labelled)
        for variable in range(program.domains.size):
            spend(1)
            if program.domains.at[variable] == EMPTY:
                program.domains.at[variable], program.contradictory = self.sets.span(0, 0), True
        assumed = bound_free_variables(program, separation)
        self.small = 0 if assumed.ends else SMALL  # an assumed bound leaves no room
        self.declare()
        for place in range(separation.ordered.size):
            self.define(separation.ordered.at[place])
        self.equate_copies()
        for place in range(separation.others.size):
            self.turn_to(separation.others.at[place])
            self.post(self.meanings.condition(separation.others.at[place]))
        if program.contradictory:
            self.source = 0
            self.post(self.graph.constant(0))
        return assumed

    def declare(self) -> cython.int:
        program: Program = self.program
        try:
            self.variables.declare_outputs()
        finally:
            self.line = self.variables.line
        for variable in range(program.domains.size):
            if not program.traits.at[variable] & DEFINED and self.meanings.nodes.at[variable] == NO_NODE:
                self.line = program.variable_lines.at[variable]
                self.variables.hide(variable, program.domains.at[variable])
        return 0

    def turn_to(self, constraint: i32) -> cython.int:
        label: i32 = self.program.labels.at[constraint]
        self.line = self.program.lines.at[constraint]
        self.source = ~label if label >= 0 else self.line
        return 0

    def define(self, definition: i32) -> cython.int:
        program: Program = self.program
        nodes: Ints = self.meanings.nodes
        self.turn_to(definition)
        variable: i32 = index_of(program.result(definition))
        domain: i32 = program.domains.at[variable]
        value: i32 = self.meanings.value(definition)
        allowed: i32 = self.actual.of(value)
        implied: cython.bint = domain == NO_SET or self.sets.is_within(allowed, domain)
        if not implied:
            # If no value is allowed, the constraint posted below fails, and any domain serves.
            allowed = self.sets.common(allowed, domain) or domain
        if program.traits.at[variable] & KEPT or not self.can_stand_for(variable, value, allowed):
            if nodes.at[variable] == NO_NODE:
                self.variables.hide(variable, allowed)
            else:
                self.variables.narrow(~nodes.at[variable], allowed)
            return self.post(self.graph.binary(EQUAL, nodes.at[variable], value))
        self.require_defined(value)
        if not implied:
            self.require(value, domain)
        nodes.at[variable] = (
            self.graph.as_condition(value) if program.traits.at[variable] & BOOLEAN else value
        )
        return 0

    def can_stand_for(self, variable: i32, value: i32, allowed: i32) -> cython.int:
        graph: Graph = self.graph
        if self.program.traits.at[variable] & BOOLEAN:
            return graph.is_boolean(value)
        if role_of(graph, value) == TOTAL:
            self.nested_sums.fill_to(value + 1, 0)
            depth: i32 = 0
            for place in range(n_children(graph, value)):
                if child(graph, value, place) >= 0:
                    depth = max(depth, self.nested_sums.at[child(graph, value, place)])
            self.nested_sums.at[value] = depth + 1
            if depth >= MAX_NESTED_SUMS:
                return False
        most: i64 = max(self.small, min(reach(self.sets, allowed), LIMIT - 1))
        return reach(self.sets, self.apparent.of(value)) <= most

    def require_defined(self, value: i32) -> cython.int:
        """An undefined result fails a FlatZinc model, but would only falsify the condition around it."""
        graph: Graph = self.graph
        if role_of(graph, value) == DIVISION:
            if self.sets.contains(self.actual.of(child(graph, value, 1)), 0):
                self.post(graph.binary(UNEQUAL, child(graph, value, 1), graph.constant(0)))
        elif role_of(graph, value) == LOOKUP:
            for place, size in enumerate(prototype_of(graph, value).params[0]):
                self.require(child(graph, value, place), self.sets.span(0, size - 1))
        return 0

    def require(self, node: i32, domain: i32) -> cython.int:
        """Post as much of `node in domain` as is not known already."""
        graph: Graph = self.graph
        possible: i32 = self.actual.of(node)
        if n_intervals(self.sets, domain) == 1:
            lo, hi = least(self.sets, domain), greatest(self.sets, domain)
            if least(self.sets, possible) < lo:
                self.post(graph.binary(AT_LEAST, node, graph.constant(lo)))
            if greatest(self.sets, possible) > hi:
                self.post(graph.binary(AT_MOST, node, graph.constant(hi)))
        else:
            self.post(graph.member(node, domain))
        return self.actual.note(node, self.sets.common(possible, domain) or possible)

    def equate_copies(self) -> cython.int:
        copies: Ints = self.variables.copies
        for place in range(0, copies.size, 3):
            index, original = copies.at[place], self.meanings.nodes.at[copies.at[place + 1]]
            self.source = copies.at[place + 2]
            self.variables.narrow(index, self.actual.of(original))
            self.post(self.graph.binary(EQUAL, ~index, original))
        return 0

    def post(self, condition: i32) -> cython.int:
        graph: Graph = self.graph
        if condition >= 0 and graph.builder.operators.at[condition] == AND:
            for place in range(n_children(graph, condition)):
                push(self.conditions, graph.as_condition(child(graph, condition, place)))
                spend(1)
        else:
            push(self.conditions, graph.as_condition(condition))
        self.sources.fill_to(self.conditions.size, self.source)
        return spend(1)

    def phases(self) -> list:
        phases = []
        last_phase: Ints = Ints()  # by variable: the last that holds it
        last_phase.fill_to(self.program.domains.size if self.program.searches else 0, -1)
        variables: Ints
        for variables, variable_rule, value_rule in self.program.searches:
            if variable_rule is None:
                continue
            indices = []
            for place in range(variables.size):
                spend(1)
                if last_phase.at[variables.at[place]] != len(phases):
                    last_phase.at[variables.at[place]] = len(phases)
                    indices.append(~self.meanings.nodes.at[variables.at[place]])
            phases.append(SearchPhase(indices, variable_rule, value_rule))
        return phases

    def fill(self, model: Model, locate: Locate) -> cython.int:
        program: Program = self.program
        roots = conditions = self.conditions.take()
        if kind_of(program.objective) != NOTHING:
            model._objective = Objective(self.meanings.node(program.objective), program.maximize)
            roots = np.append(conditions, model._objective.source)
        model._phases = self.phases()
        hinted: Ints
        for hinted, rule, values in program.searches:
            for place in range(hinted.size if rule is None else 0):  # of two warm starts, the first counts
                model._hint.setdefault(~self.meanings.nodes.at[hinted.at[place]], values[place])
        for entry in program.outputs.entries:
            if not isinstance(entry, str) and entry.form:
                model._forms[entry.label] = entry.form
        program.cells, self.apparent, self.actual = (
            None,
            None,
            None,
        )  # copying the nodes is the peak of memory
        variables: Variables = self.variables
        origins = Origins(self.sources.take(), program.origins, locate)
        domains, nodes = variables.listed_domains(), self.graph.finish(roots)
        model._fill(FlatForm(domains, variables.declarations, variables.hidden, nodes, conditions, origins))
        return 0
