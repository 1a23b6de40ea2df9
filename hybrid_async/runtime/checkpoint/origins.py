"""The constraints' origins in a checkpoint's notes.

A *source* is a name, a file, and whether rows that share the origin are one constraint. A *run* is three numbers: a
source, a step, and how many constraints in a row have that source and lie that many lines after the one before. So a
file with a clause on each line takes two runs.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hybrid_async.model.domain import LIMIT
from hybrid_async.model.origins import Origin
from hybrid_async.runtime.checkpoint.archive import require
from hybrid_async.runtime.checkpoint.checks import integer, typed

Source = tuple[Origin | None, bool]


def written(constraints: Iterable[Source]) -> dict[str, object]:
    sources: dict[tuple[object, ...], int] = {}
    runs: list[int] = []
    before = 0
    for origin, is_row in constraints:
        name, file, line = origin or (None, None, None)
        source = sources.setdefault((name, file, is_row), len(sources))
        step, before = (line or 0) - before, line or 0
        if runs and runs[-3] == source and runs[-2] == step:
            runs[-1] += 1
        else:
            runs += source, step, 1
    return {"sources": list(sources), "runs": runs}


def read(saved: Any, count: int) -> list[Source]:
    """Older files have none."""
    if saved is None:
        return [(None, False)] * count
    sources = [
        (_text(name), _text(file), typed(is_row, bool, "origins")) for name, file, is_row in saved["sources"]
    ]
    runs, line = saved["runs"], 0
    found: list[Source] = []
    for source, step, length in zip(runs[::3], runs[1::3], runs[2::3], strict=True):
        name, file, is_row = sources[integer(source, "origins", hi=len(sources) - 1)]
        integer(step, "origins", -LIMIT)
        for _ in range(integer(length, "origins", hi=count - len(found))):
            line += step
            found.append((Origin(name, file, line or None) if name or file or line else None, is_row))
    require(len(found) == count, "origins")
    return found


def _text(value: object) -> str | None:
    return None if value is None else typed(value, str, "origins")
