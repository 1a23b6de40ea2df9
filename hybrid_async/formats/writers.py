"""Solutions as JSON lines or CSV. Whole arrays of points are formatted at once, so millions take seconds."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.errors import InputError, plain
from hybrid_async.formats.output_file import OutputFile
from hybrid_async.model import forms
from hybrid_async.model.flat import cell_names
from hybrid_async.model.model import Model

OBJECTIVE = "_objective"
CELLS_AT_ONCE = 1 << 16
_SLOT = "\0"  # stands for a value in a line's template, and pads it; no name or symbol is written with one


class Position(NamedTuple):
    """How far a file has been written."""

    offset: int = 0
    solutions: int = 0
    checksum: int = 0  # CRC-32 of everything before the offset


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raises if solutions cannot go there. It leaves the file as it is."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the output must be a file's path, not {path!r}")
    file = Path(path)
    if file.suffix.lower() not in (".jsonl", ".csv"):
        raise InputError(f"{file}: the name of an output file must end in .jsonl or .csv")
    if os.path.isdir(file):
        raise InputError(f"{file}: cannot write there: it is a folder")
    if not os.path.isdir(file.parent):
        raise InputError(f"{file}: cannot write there: there is no folder {file.parent}")
    if not os.access(file if os.path.exists(file) else file.parent, os.W_OK):
        raise InputError(f"{file}: cannot write there: permission denied")


class SolutionFile:
    """A new file; or, given a position, an earlier one cut back to it.

    It is locked from now on, unless `path` is an `OutputFile`, which is locked already.
    """

    def __init__(
        self, path: str | os.PathLike[str], model: Model, scored: bool, start: Position | None = None
    ) -> None:
        if not isinstance(path, OutputFile):
            check_writable(path)
        self.path, self.position = Path(path), start or Position()
        self._layout = _layout(model, scored, self.path.suffix.lower() == ".csv")
        offset = self.position.offset
        self._output = path if isinstance(path, OutputFile) else OutputFile(path)
        try:
            if self._output.size < offset:
                raise InputError(
                    f"{self.path} no longer holds the {self.position.solutions:,} solutions written to it"
                )
            self._file = self._output.cut_back(offset)
            if not offset:
                self._append(self._layout.header.encode(errors="backslashreplace"), 0)
        except BaseException:
            if self._output is not path:
                self.close()
            raise

    def write(self, points: Any, objectives: Any = 0) -> None:
        """Append a matrix of points, one a row. Their objectives are integers or floats."""
        objectives = np.broadcast_to(objectives, len(points))
        values = np.zeros((len(points), points.shape[1] + 1), np.int64)
        values[:, :-1] = points
        if objectives.dtype.kind != "f":
            values[:, -1] = objectives
        step = 1 + CELLS_AT_ONCE // (1 + len(self._layout.columns))
        for start in range(0, len(values), step):
            part = values[start : start + step]
            self._append(self._layout.lines(part, objectives[start : start + step]), len(part))

    def sync(self) -> None:
        """Make sure that everything up to `position` outlives a crash."""
        self._output.sync()

    def close(self) -> None:
        self._output.close()

    def _append(self, text: bytes, n_solutions: int) -> None:
        rest = memoryview(text)
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise InputError(
                f"{self.path}: writing failed after {self.position.solutions:,} solutions: {error.strerror}"
            ) from None
        offset, solutions, checksum = self.position
        self.position = Position(offset + len(text), solutions + n_solutions, zlib.crc32(text, checksum))


class _Layout:
    """Each line is the template with its slots filled from `columns` of a row; column -1 is the objective."""

    def __init__(
        self, model: Model, header: str, template: str, columns: list[int], quote: Callable[[str], str]
    ) -> None:
        self.header, self.columns = header, np.array(columns, np.intp)
        self._template = np.frombuffer((template + "\n").encode(), np.uint8)
        self._symbolic = [
            (np.isin(self.columns, model._declarations[name].indices), _encoded(map(quote, symbols)))
            for name, symbols in model._symbols.items()
        ]

    def lines(self, rows: Any, objectives: Any) -> bytes:
        values = rows[:, self.columns]
        cells = _numerals(values)
        if objectives.dtype.kind == "f" and -1 in self.columns[-1:]:
            decimals = _encoded(map(repr, objectives.tolist()))
            cells = cells.astype(np.promote_types(cells.dtype, decimals.dtype))
            cells[:, -1] = decimals
        for where, symbols in self._symbolic:
            cells = cells.astype(np.promote_types(cells.dtype, symbols.dtype), copy=False)
            cells[:, where] = symbols[values[:, where]]
        widths = np.where(self._template == 0, cells.itemsize, 1)
        line = np.repeat(self._template, widths)
        text = np.tile(line, (len(rows), 1))
        text[:, line == 0] = np.ascontiguousarray(cells).view(np.uint8)
        return text.tobytes().translate(None, _SLOT.encode())


class _ComposedLayout:
    """For values with forms, such as sets. Their text varies in shape, so each line is built apart."""

    def __init__(self, model: Model, scored: bool, as_csv: bool) -> None:
        self._model, self._scored, self._as_csv = model, scored, as_csv
        self._names = list(model._declarations.outputs())
        self.columns = model._variables
        self.header = ""
        if as_csv:
            titles = [title for name in self._names for title in self._titles(name)] + [OBJECTIVE] * scored
            self.header = ",".join(map(csv_text, titles)) + "\n"

    def lines(self, rows: Any, objectives: Any) -> bytes:
        points = rows.tolist()
        values = {name: self._values(name, rows, points) for name in self._names}
        if self._scored:
            values[OBJECTIVE] = objectives.tolist()
        solutions = (dict(zip(values, each, strict=True)) for each in zip(*values.values(), strict=True))
        return "".join(self._line(each) + "\n" for each in solutions).encode(errors="backslashreplace")

    def _titles(self, name: str) -> list[str]:
        if form := self._model._forms.get(name):
            return [title for title, _ in forms.cells(name, form, forms.composed(form, repeat(0)))]
        return cell_names(name, self._model._declarations[name].shape)

    def _values(self, name: str, rows: Any, points: list[list[int]]) -> Any:
        if name in self._model._forms:
            return self._model._composed(name, points)
        declared = self._model._declarations[name]
        return rows[:, declared.start : declared.indices.stop].reshape(len(rows), *declared.shape).tolist()

    def _line(self, solution: dict[str, Any]) -> str:
        if not self._as_csv:
            return json.dumps(solution, separators=(",", ":"))
        cells: list[object] = []
        for name, value in solution.items():
            form = self._model._forms.get(name)
            cells += (
                [cell for _, cell in forms.cells(name, form, value)] if form else np.ravel(value).tolist()
            )
        # A line of nothing at all would be skipped as blank.
        return ",".join(map(_csv_cell, cells)) or '""'


def _csv_cell(value: object) -> str:
    return "" if value is None else str(value) if isinstance(value, int | float) else csv_text(str(value))


def _layout(model: Model, scored: bool, as_csv: bool) -> _Layout | _ComposedLayout:
    scored = scored and OBJECTIVE not in model._declarations
    if model._forms:
        return _ComposedLayout(model, scored, as_csv)
    return (_csv if as_csv else _jsonl)(model, scored)


def _numerals(values: Any) -> Any:
    """The values in decimal, as padded byte strings."""
    lo, hi = (int(values.min()), int(values.max())) if values.size else (0, 0)
    kind = f"S{max(len(str(lo)), len(str(hi)))}"
    if hi - lo >= values.size:
        return values.astype(kind)
    return np.arange(lo, hi + 1).astype(kind)[values - lo]


def _encoded(words: Iterable[str]) -> Any:
    return np.array([word.encode(errors="backslashreplace") for word in words])


def _jsonl(model: Model, scored: bool) -> _Layout:
    fields, columns = [], []
    for name, declaration in model._declarations.outputs().items():
        cells = ["null" if index in model._undefined else _SLOT for index in declaration.indices]
        fields.append(f"{json.dumps(name)}:{_nested(cells, declaration.shape)}")
        columns += [index for index in declaration.indices if index not in model._undefined]
    if scored:
        fields.append(f'"{OBJECTIVE}":{_SLOT}')
    return _Layout(model, "", "{" + ",".join(fields) + "}", columns + [-1] * scored, json.dumps)


def _nested(cells: Sequence[str], shape: tuple[int, ...]) -> str:
    if not shape:
        return cells[0]
    if len(shape) > 1:
        size = len(cells) // (shape[0] or 1)
        cells = [_nested(cells[row * size : (row + 1) * size], shape[1:]) for row in range(shape[0])]
    return f"[{','.join(cells)}]"


def _csv(model: Model, scored: bool) -> _Layout:
    titles = {
        index: title
        for name, each in model._declarations.outputs().items()
        for index, title in zip(each.indices, cell_names(name, each.shape), strict=True)
        if index not in model._undefined
    }
    columns, names = list(titles), [*titles.values()] + [OBJECTIVE] * scored
    header = ",".join(map(csv_text, names)) + "\n" * bool(names)
    return _Layout(model, header, ",".join(_SLOT * len(names)), columns + [-1] * scored, csv_text)


def csv_text(text: str) -> str:
    """A CSV field that a spreadsheet shows as text, and never runs as a formula."""
    text = plain(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"') else text
