"""Solutions, as FlatZinc prints them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.model.forms import Form
from hybrid_async.model.model import Model
from hybrid_async.model.words import Vocabulary

SEPARATOR = "----------"


class Output(NamedTuple):
    name: str
    index_sets: tuple[range, ...]  # none for a single variable
    boolean: bool
    cells: Sequence[int]  # terms
    line: int
    label: str  # the name and the shape in the model's solutions
    shape: tuple[int, ...]
    shown: bool = True  # False if only a MiniZinc model's output item needs it
    form: Form = None


class Outputs:
    """A file may have millions of single variables to print, so the entry of one may be its name alone."""

    def __init__(self, outputs: Iterable[Output | str] = (), booleans: bytearray | None = None) -> None:
        self.entries = list(outputs)
        self.booleans = booleans or bytearray(len(self.entries))  # by entry, for those that are names

    def __iter__(self) -> Iterator[Output]:
        for entry, boolean in zip(self.entries, self.booleans, strict=True):
            yield Output(entry, (), bool(boolean), [], 0, entry, ()) if isinstance(entry, str) else entry

    def without_cells(self) -> "Outputs":
        entries = [each if isinstance(each, str) else each._replace(cells=[]) for each in self.entries]
        return Outputs(entries, self.booleans)


class FlatModel(Model):
    """A model that remembers how its file prints a solution."""

    def __init__(self, name: str, outputs: Outputs | Sequence[Output]) -> None:
        super().__init__(name)
        self._outputs = (outputs if isinstance(outputs, Outputs) else Outputs(outputs)).without_cells()
        self._aliases: dict[str, list[int]] = {}  # the variables of each output that is not declared itself
        for each in self._outputs.entries:
            if not isinstance(each, str) and each.index_sets and len(each.index_sets) == len(each.shape):
                self._words[each.label] = Vocabulary(tuple(ends.start for ends in each.index_sets))

    def assignments(self, solution: Mapping[str, Any]) -> list[str]:
        """A line an output, then the separator."""
        point = getattr(solution, "_point", None)
        if point is None:
            return self._lines(lambda output: np.ravel(solution[output.label]).tolist())
        return self._lines_at(point)

    def _places(self, output: Output) -> Sequence[int]:
        return self._aliases.get(output.label) or self._declarations[output.label].indices

    def _lines_at(self, point: Sequence[int]) -> list[str]:
        return self._lines(lambda output: [point[index] for index in self._places(output)])

    def _lines(self, values_of: Callable[[Output], list[int]]) -> list[str]:
        lines = []
        for output in self._outputs:
            text = ", ".join(map(("false", "true").__getitem__ if output.boolean else str, values_of(output)))
            if output.index_sets:
                ranges = ", ".join(f"{each.start}..{each.stop - 1}" for each in output.index_sets)
                text = f"array{len(output.index_sets)}d({ranges}, [{text}])"
            lines.append(f"{output.name} = {text};")
        return [*lines, SEPARATOR]
