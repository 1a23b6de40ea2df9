"""A few labelled lines, for a terminal or a notebook. Their text may be a user's, and stays text."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from hybrid_async.errors import plain

MOST_ITEMS = 8
WIDTH = 100

Rows = Sequence[tuple[str, str]]


def listed(items: Collection[object]) -> str:
    more = f" and {len(items) - MOST_ITEMS:,} more" * (len(items) > MOST_ITEMS)
    return _cut(", ".join(map(str, islice(items, MOST_ITEMS)))) + more


def assignments(solution: Mapping[str, Any]) -> str:
    parts: Iterator[str] = (f"{name} = {solution[name]}" for name in islice(solution, WIDTH))
    text = next(parts, "")
    while len(text) <= WIDTH and (part := next(parts, None)):
        text += f", {part}"
    return _cut(text)


def as_text(rows: Rows) -> str:
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:<{width}}  {plain(text)}" for label, text in rows)


def as_html(rows: Rows) -> str:
    from html import escape

    # A notebook would typeset whatever lies between two dollar signs, except in code.
    left = 'style="text-align: left"'
    lines = (
        f"<tr><th {left}>{label}</th><td {left}><code>{escape(plain(text))}</code></td></tr>"
        for label, text in rows
    )
    return f"<table>{''.join(lines)}</table>"


def _cut(text: str) -> str:
    return text if len(text) <= WIDTH else text[: WIDTH - 3] + "..."
