"""A FlatZinc file in arrays, before it becomes a model. `terms.pxd` says how a term is held."""

from __future__ import annotations

from collections.abc import Callable

import cython
from cython.cimports.hybrid_async.formats.flatzinc.labels import Labels
from cython.cimports.hybrid_async.formats.flatzinc.names import Names
from cython.cimports.hybrid_async.formats.flatzinc.program import (
    APPLY,
    CLAUSE,
    ELEMENT,
    IMPLIED,
    IN_PYTHON,
    LINEAR,
    MEMBER,
    PLUS,
    REIFIED,
    SAME,
    WEIGHTED_SUM,
    argument,
    builtin_of,
    item_of,
    length_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.sets import Sets
from cython.cimports.hybrid_async.formats.flatzinc.terms import (
    ARRAY,
    NOTHING,
    SET,
    VARIABLE,
    index_of,
    kind_of,
    term_of,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import AND, EQUAL, NOT, OR, PRODUCT, XOR

from hybrid_async.formats.flatzinc.output import Output, Outputs
from hybrid_async.lowering.flat.builder import RELATIONS
from hybrid_async.model.expression import Expr

PARTS = "hybrid_async_parts"  # no constraint: it carries the parts of a MiniZinc variable

_OPERATIONS = {
    "apply": APPLY,
    "linear": LINEAR,
    "weighted sum": WEIGHTED_SUM,
    "clause": CLAUSE,
    "same": SAME,
    "member": MEMBER,
    "plus": PLUS,
    "element": ELEMENT,
    "reified": REIFIED,
    "implied": IMPLIED,
}
_OPERATORS = {"*": PRODUCT, "not": NOT, "and": AND, "or": OR, "xor": XOR}
_OPERATORS.update({relation: EQUAL + place for place, relation in enumerate(RELATIONS)})


class Builtin:
    """What a constraint's name means. A relation builds a condition; a function, the value of one argument.

    The signature has a letter an argument: `v` an integer variable, `b` a Boolean one, `i` an integer,
    `s` a set; the same in upper case for an array of them; `T` for integers that go into a numpy array.
    """

    def __init__(
        self,
        signature: str,
        build: Callable[..., Expr] | str,  # or the name of an operation that `meanings.py` has compiled
        result: int | None = None,  # the place of a function's result, which `build` does not get
        *,
        function: str = "",  # what "apply" applies, or the relation of "linear"
        inner: Builtin | None = None,  # what is reified or implied
    ) -> None:
        self.signature, self.letters, self.arity = signature, signature.encode(), len(signature)
        self.operation = _OPERATIONS[build] if isinstance(build, str) else IN_PYTHON
        self.build, self.inner, self.result = build, inner, -1 if result is None else result
        self.function, self.operator = function, _OPERATORS.get(function, -1)


class FlatZincError(Exception):
    """A fault on a line. The reader turns it into an `InputError` that names the file."""

    def __init__(self, line: int, cause: object) -> None:
        super().__init__(cause)
        self.line = line


class Program:
    def __init__(self) -> None:
        self.sets, self.cells, self.names, self.meanings = Sets(), Longs(), Names(), Longs()
        self.domains, self.traits, self.variable_names, self.variable_lines = Ints(), Ints(), Ints(), Ints()
        self.kinds, self.firsts, self.claims, self.lines, self.labels = Ints(), Ints(), Ints(), Ints(), Ints()
        self.single_cells, self.single_lines, self.outputs = Longs(), Ints(), Outputs()
        self.builtins, self.searches, self.parts, self.origins = [], [], {}, Labels()
        self.objective = term_of(NOTHING, 0)

    def listed_outputs(self) -> list[Output]:
        """Each with its cells."""
        listed, n_singles = [], 0
        for entry, output in zip(self.outputs.entries, self.outputs, strict=True):
            if isinstance(entry, str):
                cell, line = self.single_cells.at[n_singles], self.single_lines.at[n_singles]
                output = output._replace(cells=[cell], line=line)
                n_singles += 1
            listed.append(output)
        return listed

    def replace_outputs(self, outputs: list[Output]) -> None:
        self.outputs = Outputs(outputs)

    def take_labels(self, twin: Program) -> bool:
        """From the same constraints with other annotations. False, with nothing taken, if they are not the same."""
        size: i64 = self.kinds.size
        if size != twin.kinds.size or self.builtins != twin.builtins:
            return False
        for each in range(size):
            if self.kinds.at[each] != twin.kinds.at[each] or self.claims.at[each] != twin.claims.at[each]:
                return False
        self.labels, self.origins = twin.labels, twin.origins
        return True

    def new_array(self, length: i64) -> i64:
        """The caller pushes its items on `cells` next."""
        push_long(self.cells, length)
        return term_of(ARRAY, self.cells.size - 1)

    def listed(self, array: i64) -> list:
        items = []
        for place in range(length_of(self, array)):
            spend(1)
            items.append(item_of(self, array, place))
        return items

    def set_of(self, term: i64) -> i32:
        """The number of a set or a range."""
        index: i32 = index_of(term)
        if kind_of(term) == SET:
            return index
        return self.sets.span(self.cells.at[index], self.cells.at[index + 1])

    def add_constraint(self, kind: i32, first: i64, claim: i32, line: i32, label: i32) -> i32:
        push(self.kinds, kind)
        push(self.firsts, first)
        push(self.claims, claim)
        push(self.lines, line)
        push(self.labels, label)
        return self.kinds.size - 1

    def result(self, constraint: i32) -> i64:
        place: i32 = builtin_of(self, constraint).result
        return term_of(NOTHING, 0) if place < 0 else argument(self, constraint, place)

    def push_inputs(self, constraint: i32, found: Ints) -> cython.int:
        """The variables among the arguments other than the result, last first."""
        builtin: Builtin = builtin_of(self, constraint)
        for place in range(builtin.arity - 1, -1, -1):
            term: i64 = argument(self, constraint, place)
            if kind_of(term) == VARIABLE and place != builtin.result:
                push(found, index_of(term))
            elif builtin.letters[place] in b"VB":
                for cell in range(length_of(self, term) - 1, -1, -1):
                    if kind_of(item_of(self, term, cell)) == VARIABLE:
                        push(found, index_of(item_of(self, term, cell)))
                spend(length_of(self, term))
        return spend(1)

    def variable_name(self, variable: i32) -> str:
        name: i32 = self.variable_names.at[variable]
        meaning: i64 = self.meanings.at[name]
        if kind_of(meaning) != ARRAY:
            return self.names.word(name)
        return f"{self.names.word(name)}[{variable - index_of(item_of(self, meaning, 0)) + 1}]"
