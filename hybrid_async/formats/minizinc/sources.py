"""Copies of a model's files as MiniZinc needs them: plain UTF-8, with lower-case extensions."""

import json
import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.errors import InputError
from hybrid_async.formats.minizinc.interpolation import spelled_out
from hybrid_async.formats.minizinc.marks import Marks
from hybrid_async.formats.minizinc.program import LIBRARY, folder_of
from hybrid_async.formats.text import plain_name, quoted, read_text
from hybrid_async.model.inputs import unwrapped

PARAMETER = "the parameter "
CHECKER = ".mzc.mzn"
_SKIPPED = r'%.*|/\*(?s:.*?)(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*+"?'
_QUOTED = re.compile(rf"{_SKIPPED}|'([^'\n]++)'")
_OUTPUT_ONLY = re.compile(
    rf"{_SKIPPED}|:\s*+(?:(\w++)|'([^'\n]++)')(?:\s*+::\s*+\w++)*?\s*+::\s*+output_only\b"
)
# Comments and strings are matched too, so that an include inside one is passed over.
_INCLUDE = re.compile(r'%.*|/\*(?s:.*?)(?:\*/|\Z)|\binclude(\s*+)"([^"\n]*+)"|"(?:[^"\\\n]|\\.)*+"?')


class Sources:
    def __init__(self, folder: Path) -> None:
        self.names: dict[str, str] = {}  # what the user calls each copy, by the copy's file name
        self.quoted: set[str] = set()  # the names that the model writes in quotes
        self.output_only: set[str] = set()  # and those that it declares with that annotation
        self._folder = folder
        self._copies: dict[Path, Path] = {}
        self._waiting: list[tuple[Path, Path]] = []

    def copy(self, path: Path, suffix: str) -> Path:
        """Copy a file, and those that it includes from beside it."""
        first = self._copy_of(path, suffix)
        while self._waiting:
            original, copy = self._waiting.pop()
            text = read_text(original)
            if copy.suffix == ".mzn":
                text = self._with_copies_included(spelled_out(text), original.parent)
                self.quoted.update(filter(None, _QUOTED.findall(text)))
                self.output_only.update(filter(None, map("".join, _OUTPUT_ONLY.findall(text))))
            copy.write_text(text, encoding="utf-8")
        return first

    def data(self, path: Path) -> Path:
        suffix = plain_name(path).suffix.lower()
        if suffix not in (".dzn", ".json", ".mzn", ".mzc"):
            raise InputError(
                f"{path}: a MiniZinc file ends in .mzn, .dzn or .json, and a checker in .mzc.mzn or .mzc"
            )
        return self.copy(path, CHECKER if plain_name(path).name.lower().endswith(CHECKER) else suffix)

    def parameter(self, name: str, value: object) -> Path:
        if not name.isidentifier():
            raise InputError(f"{quoted(name)} cannot be the name of a MiniZinc parameter")
        path = self._new(PARAMETER + name, ".dzn")
        path.write_text(f"{name} = {_literal(value)};\n", encoding="utf-8", errors="replace")
        return path

    def write_marked(self, folder: Path) -> Marks:
        """Copies of the copies, under the same names, with their constraint items marked."""
        folder.mkdir()
        marks = Marks()
        for name, shown in self.names.items():
            if name.endswith(".mzn") and not name.endswith(CHECKER):
                text = marks.added((self._folder / name).read_text(encoding="utf-8"), shown)
                (folder / name).write_text(text, encoding="utf-8")
            else:
                shutil.copyfile(self._folder / name, folder / name)
        return marks

    def _new(self, shown: str, suffix: str) -> Path:
        name = f"source-{len(self.names)}{suffix}"
        self.names[name] = shown
        return self._folder / name

    def _copy_of(self, path: Path, suffix: str) -> Path:
        if (key := path.resolve()) not in self._copies:
            self._copies[key] = self._new(str(path), suffix)
            self._waiting.append((path, self._copies[key]))
        return self._copies[key]

    def _with_copies_included(self, text: str, beside: Path) -> str:
        def redirected(match: re.Match[str]) -> str:
            name = match[2]
            # As in MiniZinc, the libraries come first: a model named circuit.mzn can include "circuit.mzn".
            if not name or not os.path.isfile(beside / name):
                return match[0]
            if not Path(name).is_absolute() and any((each / name).is_file() for each in self._libraries):
                return match[0]
            return f'include{match[1]}"{self._copy_of(beside / name, ".mzn").name}"'

        return _INCLUDE.sub(redirected, text)

    @cached_property
    def _libraries(self) -> tuple[Path, Path]:
        return LIBRARY, folder_of("mznStdlibDir") / "std"


def _literal(value: object) -> str:
    """A Python value in MiniZinc's syntax. A string is in that syntax already."""
    match value := unwrapped(value):
        case str():
            return value
        case bool() | int() | float():
            return json.dumps(value)
        case np.generic():
            return _literal(value.item())
        case range(step=1):
            return f"{value.start}..{value.stop - 1}"
        case set() | frozenset() | range():
            return f"{{{_listed(value)}}}"
        case list() | tuple() | np.ndarray():
            return _array(list(value))
    raise InputError(f"{value!r} cannot be the value of a MiniZinc parameter")


def _array(cells: list[Any]) -> str:
    sizes = [len(cells)]
    while cells and all(isinstance(cell, list | tuple | np.ndarray) for cell in cells):
        if len({len(row) for row in cells}) > 1:
            raise InputError("the rows of a MiniZinc array must have one length")
        sizes.append(len(cells[0]))
        cells = [cell for row in cells for cell in row]
    return f"array{len(sizes)}d({', '.join(f'1..{size}' for size in sizes)}, [{_listed(cells)}])"


def _listed(values: Iterable[object]) -> str:
    return ", ".join(map(_literal, values))
