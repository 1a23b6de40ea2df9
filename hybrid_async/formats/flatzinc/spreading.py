"""Passes labels on. MiniZinc names the constraint that an item ends in, and not those that define its parts."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.definitions import Separation
from cython.cimports.hybrid_async.formats.flatzinc.program import INTRODUCED, Program
from cython.cimports.hybrid_async.formats.flatzinc.terms import VARIABLE, index_of, kind_of
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, push


def spread_labels(program: Program, separation: Separation, to_all: cython.bint) -> cython.int:
    """The definition of an introduced variable gets the label of the first constraint that uses it.

    With `to_all`, each of the user's constraints is known to have a label. Then any other is there to serve one,
    and gets the label of an introduced variable that it holds.
    """
    if not program.origins.lines.size:
        return 0
    owners: Ints = Ints()  # labels, by variable
    owners.fill_to(program.domains.size, -1)
    inputs: Ints = Ints()
    for constraint in range(program.kinds.size):
        pass_to_inputs(program, constraint, owners, inputs)
    pass_to_definitions(program, separation.ordered, owners, inputs)
    if not to_all:
        return 0
    for place in range(separation.others.size):
        other: i32 = separation.others.at[place]
        if program.labels.at[other] < 0:
            inputs.size = 0
            program.push_inputs(other, inputs)
            for each in range(inputs.size):
                program.labels.at[other] = max(program.labels.at[other], owners.at[inputs.at[each]])
            pass_to_inputs(program, other, owners, inputs)
    return pass_to_definitions(program, separation.ordered, owners, inputs)


def pass_to_definitions(program: Program, definitions: Ints, owners: Ints, inputs: Ints) -> cython.int:
    for place in range(definitions.size - 1, -1, -1):
        definition: i32 = definitions.at[place]
        if program.labels.at[definition] < 0:
            program.labels.at[definition] = owners.at[index_of(program.result(definition))]
            pass_to_inputs(program, definition, owners, inputs)
    return 0


def pass_to_inputs(program: Program, constraint: i32, owners: Ints, inputs: Ints) -> cython.int:
    if program.labels.at[constraint] < 0:
        return 0
    inputs.size = 0
    program.push_inputs(constraint, inputs)
    result: i64 = program.result(constraint)
    if kind_of(result) == VARIABLE:
        push(inputs, index_of(result))
    for place in range(inputs.size):
        variable: i32 = inputs.at[place]
        if owners.at[variable] < 0 and program.traits.at[variable] & INTRODUCED:
            owners.at[variable] = program.labels.at[constraint]
    return 0
