"""Solutions, as FlatZinc prints them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hybrid_async.formats.flatzinc.program import Output
from hybrid_async.model.model import Model

SEPARATOR = "----------"


class FlatModel(Model):
    """A model that remembers how its file prints a solution."""

    def __init__(self, name: str, outputs: Sequence[Output]) -> None:
        super().__init__(name)
        self._outputs = [output._replace(cells=[]) for output in outputs]
        self._aliases: dict[str, list[int]] = {}  # the variables of each output that is not declared itself

    def assignments(self, solution: Mapping[str, Any]) -> list[str]:
        """A line an output, then the separator."""
        point = getattr(solution, "_point", None)
        if point is None:
            return self._lines(np.ravel(solution[output.label]).tolist() for output in self._outputs)
        return self._lines_at(point)

    def _places(self, output: Output) -> Sequence[int]:
        return self._aliases.get(output.label) or self._declarations[output.label].indices

    def _lines_at(self, point: Sequence[int]) -> list[str]:
        return self._lines([point[index] for index in self._places(output)] for output in self._outputs)

    def _lines(self, values: Iterable[list[int]]) -> list[str]:
        lines = []
        for output, cells in zip(self._outputs, values, strict=True):
            text = ", ".join(map(("false", "true").__getitem__ if output.boolean else str, cells))
            if output.index_sets:
                ranges = ", ".join(f"{each.start}..{each.stop - 1}" for each in output.index_sets)
                text = f"array{len(output.index_sets)}d({ranges}, [{text}])"
            lines.append(f"{output.name} = {text};")
        return [*lines, SEPARATOR]
