"""Finds a model: a built-in problem, a Python file, a checkpoint, or a file in one of the formats."""

from __future__ import annotations

import importlib
import os
from pathlib import Path

from hybrid_async.errors import InputError, unknown_name
from hybrid_async.formats import python
from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint.paths import is_checkpoint

# A reader is a module of `formats` with `read(path, parameters)`; it is imported when it is needed.
READERS = {
    ".py": "python",
    ".xml": "xcsp3",
    ".fzn": "flatzinc",
    ".mzn": "minizinc",
    ".col": "dimacs",
    ".cnf": "dimacs",
    ".dimacs": "dimacs",
    ".sudoku": "sudoku",
    ".sdk": "sudoku",
    ".txt": "sudoku",
}
COMPRESSED = (".lzma", ".xz", ".gz", ".bz2")


def built_in_files() -> dict[str, Path]:
    folder = Path(importlib.import_module("hybrid_async.problems").__path__[0])
    return {path.stem.replace("_", "-"): path for path in sorted(folder.glob("[a-z]*.py"))}


def built_in_problems() -> list[python.Problem]:
    """The built-in problems: for each its `name`, `description`, and `parameters` with their defaults."""
    return [python.describe(name, path) for name, path in built_in_files().items()]


def load(source: str | os.PathLike[str], /, *data: str | os.PathLike[str], **parameters: object) -> Model:
    """The model of a built-in problem or a file, with these parameters. `data` are further MiniZinc files."""
    models = [place for place, each in enumerate(data) if _is_minizinc_model(each)]
    if models and not _is_minizinc_model(source) and _suffix(source) in (".dzn", ".json", ".mzc", ".mzn"):
        # As in MiniZinc, the files may come in any order.
        source, data = data[models[0]], (source, *data[: models[0]], *data[models[0] + 1 :])
    text, built_in = os.fspath(source), built_in_files()
    name = text.lower().replace("_", "-")
    path = built_in[name] if isinstance(source, str) and name in built_in else Path(text)
    suffix = _suffix(path)
    if not os.path.exists(path):
        if suffix or os.sep in text:
            raise InputError(f"{text}: no such file")
        raise unknown_name("problem", text, built_in)
    if is_checkpoint(path):
        return _saved_model(path, [*data, *parameters])
    if suffix not in READERS:
        raise InputError(
            f"{text}: cannot tell the kind of file from its name; known endings: {', '.join(READERS)}"
        )
    reader = importlib.import_module(f"hybrid_async.formats.{READERS[suffix]}")
    if data and suffix != ".mzn":
        raise InputError(
            f"{os.fspath(data[0])!r} is not NAME=VALUE, and only a MiniZinc model takes data files"
        )
    if suffix == ".py":
        return python.read(path, parameters, name if path == built_in.get(name) else None)
    parameters = python.values(parameters)
    model: Model = (
        reader.read(path, parameters, [Path(each) for each in data])
        if data
        else reader.read(path, parameters)
    )
    return model


def _suffix(path: str | os.PathLike[str]) -> str:
    suffixes = [suffix.lower() for suffix in Path(path).suffixes]
    return suffixes[-2] if len(suffixes) > 1 and suffixes[-1] in COMPRESSED else "".join(suffixes[-1:])


def _is_minizinc_model(path: str | os.PathLike[str]) -> bool:
    return _suffix(path) == ".mzn" and ".mzc.mzn" not in Path(path).name.lower()


def _saved_model(path: Path, extras: list[object]) -> Model:
    from hybrid_async.runtime.checkpoint.saved import saved_model

    if extras:
        raise InputError(f"{path} is a checkpoint, whose model takes no parameters or data: got {extras[0]}")
    return saved_model(path, lambda name, given: load(name, **given) if name in built_in_files() else None)
