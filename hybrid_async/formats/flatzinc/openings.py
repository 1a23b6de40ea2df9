"""Hands the constraints on `var int` variables to `unbounded.py`, as expressions, and takes the domains back."""

from collections.abc import Callable

import cython
from cython.cimports.hybrid_async.formats.flatzinc.definitions import Separation
from cython.cimports.hybrid_async.formats.flatzinc.graph import Graph
from cython.cimports.hybrid_async.formats.flatzinc.meanings import Meanings
from cython.cimports.hybrid_async.formats.flatzinc.program import DEFINED, Program
from cython.cimports.hybrid_async.formats.flatzinc.sets import NO_SET
from cython.cimports.hybrid_async.formats.flatzinc.terms import NOTHING, VARIABLE, index_of, kind_of
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, push

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.program import FlatZincError
from hybrid_async.formats.flatzinc.unbounded import Assumptions, System, bound
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr, Variable
from hybrid_async.model.nodes import Nodes


def bound_free_variables(program: Program, separation: Separation) -> Assumptions:
    """Sets the domains of the unbounded variables that nothing defines. Marks the program if none would do."""
    free = []
    for variable in range(program.domains.size):
        if program.domains.at[variable] == NO_SET and not program.traits.at[variable] & DEFINED:
            free.append(variable)
    if not free:
        return Assumptions({}, {}, None)
    assumed = bound(system_of(program, separation, free), program.maximize, program.contradictory)
    program.contradictory = not assumed.domains
    for variable in free:
        lo, hi = assumed.domains.get(variable, (0, 0))
        program.domains.at[variable] = program.sets.span(lo, hi)
    return assumed


def system_of(program: Program, separation: Separation, free: list) -> System:
    """In it, each of the program's variables is a variable, and its index is its number."""
    graph: Graph = Graph(program.sets)
    meanings: Meanings = Meanings(program, graph)
    open_variables = []
    for variable in range(program.domains.size):
        domain: i32 = program.domains.at[variable]
        if domain == NO_SET:
            domain = program.sets.span(1 - LIMIT, LIMIT - 1)
            open_variables.append(~variable)
        push(graph.domains, domain)
        meanings.nodes.at[variable] = ~variable
    conditions, values = [], {}
    inputs: Ints = Ints()
    group: Ints
    constraint: i32 = 0
    try:
        for group in (separation.ordered, separation.others):
            for place in range(group.size):
                constraint = group.at[place]
                if holds_open(program, constraint, inputs):
                    conditions.append(meanings.condition(constraint))
                    result: i32 = index_of(program.result(constraint))
                    if group is separation.ordered and program.domains.at[result] == NO_SET:
                        values[~result] = meanings.value(constraint)
    except InputError as error:
        raise FlatZincError(program.lines.at[constraint], error) from None
    objective = None if kind_of(program.objective) == NOTHING else meanings.node(program.objective)
    domains = [program.sets.domain(graph.domains.at[variable]) for variable in range(graph.domains.size)]
    expression = _expressions(graph.finish(None), domains)
    return System(
        [expression(node) for node in open_variables],
        [expression(~each) for each in free],
        [expression(node) for node in conditions],
        {expression(node): expression(value) for node, value in values.items()},
        None if objective is None else expression(objective),
    )


def holds_open(program: Program, constraint: i32, inputs: Ints) -> cython.int:
    inputs.size = 0
    program.push_inputs(constraint, inputs)
    result: i64 = program.result(constraint)
    if kind_of(result) == VARIABLE:
        push(inputs, index_of(result))
    n_open: i64 = 0
    for place in range(inputs.size):
        n_open += program.domains.at[inputs.at[place]] == NO_SET
    return n_open > 0


def _expressions(nodes: Nodes, domains: list[Domain]) -> Callable[[int], Expr]:
    made: dict[int, Expr] = {}
    return lambda node: nodes.expression(node, made, lambda index: Variable(index, "…", domains[index]))
