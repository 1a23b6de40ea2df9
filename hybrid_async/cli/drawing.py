"""Points and tables as aligned text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from hybrid_async.errors import plain

if TYPE_CHECKING:
    from hybrid_async.model.words import Vocabulary
    from hybrid_async.runtime.solution import Solution

LINE_WIDTH = 100
WIDEST_ALIGNED_NAME = 24


def point(values: Solution) -> list[str]:
    """A line for each variable, and a grid for each array, in the model's own words."""
    words = values._model._words
    blocks = [block for name in values for block in _blocks(plain(name), values[name], words.get(name))]
    indent = min(max((len(name) for name, _ in blocks), default=0), WIDEST_ALIGNED_NAME)
    lines: list[str] = []
    for name, rows in blocks:
        label = f"  {name:<{indent}} = "
        if lines and len(rows) > 1:
            lines.append("")
        lines += [label + rows[0], *(" " * len(label) + row for row in rows[1:])]
    return lines


def table(rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """The first `left` columns are aligned left, and the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if place < left else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def _blocks(
    name: str, value: Any, words: Vocabulary | None, axis: int = 0
) -> Iterator[tuple[str, list[str]]]:
    """An array whose indices are the model's own has them in its name."""
    if type(value) is not list:  # a set's members are one cell
        yield name, [_cell(value, words)]
    elif not value or (type(value[0]) is list and not value[0]):
        yield name, ["[]"]
    elif not all(type(row) is list and row for row in value):
        yield name + _index_sets(words, axis, [value]), _wrapped([_cell(each, words) for each in value])
    elif type(value[0][0]) is not list:
        rows = [[_cell(each, words) for each in row] for row in value]
        yield name + _index_sets(words, axis, [value, value[0]]), _aligned(rows)
    else:
        for place, layer in enumerate(value):
            yield from _blocks(
                f"{name}[{plain(words.label(axis, place)) if words else place}]", layer, words, axis + 1
            )


def _index_sets(words: Vocabulary | None, first: int, lists: Sequence[list[Any]]) -> str:
    if not words or len(words.axes) != first + len(lists):
        return ""
    ends = (
        f"{words.label(axis, 0)}..{words.label(axis, len(each) - 1)}"
        for axis, each in enumerate(lists, first)
    )
    return plain(f"[{', '.join(ends)}]")


def _cell(value: object, words: Vocabulary | None) -> str:
    return plain(words.spelt(value)) if words else "*" if value is None else plain(str(value))


def _wrapped(cells: list[str]) -> list[str]:
    if len(line := " ".join(cells)) <= LINE_WIDTH:
        return [line]
    fit = max(1, LINE_WIDTH // (1 + max(map(len, cells))))
    fit = fit // 10 * 10 or fit  # tens are easy to count along
    return _aligned([cells[start : start + fit] for start in range(0, len(cells), fit)])


def _aligned(rows: list[list[str]]) -> list[str]:
    width = max(len(cell) for row in rows for cell in row)
    return [" ".join([cell.rjust(width) for cell in row]) for row in rows]
