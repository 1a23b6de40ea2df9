"""A solution, read back from what `--json` printed or `--output` wrote. Of several it is the last."""

from __future__ import annotations

import csv
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.formats.text import read_text
from hybrid_async.model.flat import cell_names
from hybrid_async.model.forms import Form
from hybrid_async.model.model import Model


def read_hint_file(source: str | os.PathLike[str], model: Model) -> dict[str, Any]:
    """The values by name, as a solution has them."""
    path = Path(source)
    text = read_text(path).strip()
    try:
        found = _last_row(text, model) if ".csv" in map(str.lower, path.suffixes) else _last_object(text)
    except (ValueError, RecursionError, csv.Error) as error:
        raise InputError(f"{path}: this is not what --json or --output writes: {error}") from None
    if not found:
        raise InputError(f"{path} holds no solution of this model to take as a hint")
    return found


def _last_object(text: str) -> dict[str, Any] | None:
    try:
        found = json.loads(text or "null")
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        found = json.loads(text.rpartition("\n")[2])
    if not isinstance(found, dict | None):
        raise ValueError("it is not an object")
    if found and isinstance(found.get("status"), str) and "solution" in found:
        found = found["solution"] or found.get("best_point")
    return found if isinstance(found, dict) else None


def _last_row(text: str, model: Model) -> dict[str, Any] | None:
    header, _, rest = text.partition("\n")
    if not rest:
        return None
    # A spreadsheet may have saved it with semicolons.
    delimiter = ";" if ";" in re.sub(r'"[^"]*"', "", header) else ","
    titles, cells = csv.reader([header, rest.rpartition("\n")[2]], delimiter=delimiter)
    if len(titles) != len(cells):
        raise ValueError(f"its last row has {len(cells)} cells, and its header {len(titles)}")
    row = {_unquoted(title): _cell(_unquoted(cell)) for title, cell in zip(titles, cells, strict=True)}
    found = {}
    for name, declared in model._declarations.outputs().items():
        if name in model._forms:
            found[name] = _composed(name, model._forms[name], row)
        elif any(each in row for each in cell_names(name, declared.shape)[:1]):
            values = np.fromiter(map(row.get, cell_names(name, declared.shape)), object)
            found[name] = values.reshape(declared.shape).tolist()
    return found


def _unquoted(text: str) -> str:
    """Without the mark that keeps a spreadsheet from running it."""
    return text[1:] if re.match(r"'\s*[=+@-]", text) else text


def _cell(text: str) -> Any:
    if re.fullmatch(r"\s*[-+]?[0-9]{1,30}\s*", text):
        return int(text)
    if text.startswith("{") and text.endswith("}"):
        return [_cell(member) for member in text[1:-1].split(", ") if member]
    return text or None


def _composed(name: str, form: Form, row: Mapping[str, Any]) -> Any:
    """The reverse of `forms.cells`."""
    match form:
        case ["list", items]:
            start = f"{name[:-1]}," if name.endswith("]") else f"{name}["
            return [_composed(f"{start}{place}]", item, row) for place, item in enumerate(items)]
        case ["record", fields]:
            return {key: _composed(f"{name}.{key}", field, row) for key, field in fields.items()}
    return row.get(name)
