"""Declares a model's variables: the cells of the outputs, then the hidden ones."""

import cython
import numpy as np
from cython.cimports.hybrid_async.formats.flatzinc.meanings import NO_NODE
from cython.cimports.hybrid_async.formats.flatzinc.names import Texts
from cython.cimports.hybrid_async.formats.flatzinc.program import KEPT, Program
from cython.cimports.hybrid_async.formats.flatzinc.sets import NO_SET, is_wide
from cython.cimports.hybrid_async.formats.flatzinc.terms import ARRAY, VARIABLE, index_of, kind_of, term_of
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.output import Output
from hybrid_async.model.flat import cell_name
from hybrid_async.model.model import MAX_VARIABLES
from hybrid_async.model.parts import Declaration

_MAX_VARIABLES = cython.declare(i64, MAX_VARIABLES)
_new_tuple = cython.declare(object, tuple.__new__)  # a named tuple's own constructor is plain Python


def mark_kept(program: Program) -> cython.int:
    for search in program.searches:
        variables: Ints = search[0]
        for place in range(variables.size):
            keep(program, term_of(VARIABLE, variables.at[place]))
    n_singles: i64 = 0
    for entry in program.outputs.entries:
        if isinstance(entry, str):
            keep(program, program.single_cells.at[n_singles])
            n_singles += 1
        else:
            cells: Longs = Longs()
            cells.extend(entry.cells)
            for place in range(cells.size):
                keep(program, cells.at[place])
    return 0


def keep(program: Program, term: i64) -> cython.int:
    if kind_of(term) == VARIABLE:
        program.traits.at[index_of(term)] |= KEPT
    return spend(1)


class Variables:
    def __init__(self, program: Program, nodes: Ints, domains: Ints) -> None:
        self.program, self.nodes, self.domains = program, nodes, domains
        self.declarations, self.aliases, self.hidden = {}, {}, Texts()
        self.labelled, self.copies = Ints(), Ints()
        self.labelled.fill_to(program.meanings.size, False)

    def declare_outputs(self) -> cython.int:
        n_singles: i64 = 0
        for entry in self.program.outputs.entries:
            if isinstance(entry, str):
                self.line = self.program.single_lines.at[n_singles]
                self.open(entry, (), 1, True)
                self.add_cell(self.program.single_cells.at[n_singles])
                n_singles += 1
            else:
                self.declare_output(entry)
        return 0

    def declare_output(self, output: Output) -> cython.int:
        self.line = output.line
        cells: Longs = Longs()
        cells.extend(output.cells)
        if cells.size and not output.shown:
            known = []
            for place in range(cells.size):
                spend(1)
                if (
                    kind_of(cells.at[place]) == VARIABLE
                    and self.nodes.at[index_of(cells.at[place])] != NO_NODE
                ):
                    known.append(~self.nodes.at[index_of(cells.at[place])])
            if len(known) == cells.size:
                self.aliases[output.label] = known
                return 0
        self.open(output.label, output.shape, cells.size, output.shown)
        label: bytes = output.label.encode()
        name: i32 = self.program.names.find(label, len(label))
        if name >= 0:
            self.labelled.at[name] = True
        for place in range(cells.size):
            self.add_cell(cells.at[place])
        return 0

    def open(self, label: str, shape: tuple, size: i64, shown: object) -> cython.int:
        """Starts the declaration of an output, whose cells are added next."""
        if label in self.declarations:
            raise InputError(f"the model already has a variable named {label!r}")
        if self.domains.size + size > _MAX_VARIABLES:
            raise _past_the_limit(label)
        self.declarations[label] = _new_tuple(Declaration, (self.domains.size, shape, shown))
        return 0

    def add_cell(self, cell: i64) -> cython.int:
        """A defined `var int` gets its domain later."""
        spend(1)
        if kind_of(cell) != VARIABLE:
            return push(self.domains, self.program.sets.span(cell, cell))
        variable: i32 = index_of(cell)
        if self.nodes.at[variable] == NO_NODE:
            self.nodes.at[variable] = ~self.domains.size
        else:
            push(self.copies, self.domains.size)
            push(self.copies, variable)
            push(self.copies, self.line)
        domain: i32 = self.program.domains.at[variable]
        return push(self.domains, self.program.sets.span(0, 0) if domain == NO_SET else domain)

    def hide(self, variable: i32, domain: i32) -> cython.int:
        """Declares one of the program's variables that no output holds."""
        program: Program = self.program
        name: i32 = program.variable_names.at[variable]
        if kind_of(program.meanings.at[name]) == ARRAY or self.labelled.at[name]:
            spelt = program.variable_name(variable)
            text: bytes = (spelt + "'" * (spelt in self.declarations)).encode()  # an output may have it
            number = self.hidden.append(text, len(text))
        else:
            start: i32 = program.names.starts.at[name]
            number = self.hidden.append(program.names.text + start, program.names.starts.at[name + 1] - start)
        if self.domains.size >= _MAX_VARIABLES:
            raise _past_the_limit(self.hidden.word(number))
        if is_wide(program.sets, domain):
            raise InputError(f"the domain of {self.hidden.word(number)!r} must lie strictly inside ±2^62")
        self.nodes.at[variable] = ~self.domains.size
        push(self.domains, domain)
        return spend(1)

    def narrow(self, index: i32, domain: i32) -> cython.int:
        """For the cell of an output that no node uses yet."""
        if is_wide(self.program.sets, domain):
            raise InputError(f"the values of {_cell_name(self.declarations, index)!r} could leave ±2^62")
        self.domains.at[index] = domain
        return 0

    def listed_domains(self) -> list:
        listed = []
        for index in range(self.domains.size):
            spend(1)
            listed.append(self.program.sets.domain(self.domains.at[index]))
        return listed


def _past_the_limit(name: str) -> InputError:
    return InputError(f"{name!r} takes the model past the limit of {MAX_VARIABLES:,} variables")


def _cell_name(declarations: dict[str, Declaration], index: int) -> str:
    name, (start, shape, _) = next(pair for pair in declarations.items() if index in pair[1].indices)
    return cell_name(name, np.unravel_index(index - start, shape)) if shape else name
