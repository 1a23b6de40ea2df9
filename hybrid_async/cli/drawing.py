"""Points and tables as aligned text."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hybrid_async.errors import plain

LINE_WIDTH = 100
WIDEST_ALIGNED_NAME = 24


def point(values: Mapping[str, Any]) -> list[str]:
    """A line for each variable, and a grid for each array."""
    blocks = [block for name in values for block in _blocks(plain(name), values[name])]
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


def _blocks(name: str, value: Any) -> Iterator[tuple[str, list[str]]]:
    if type(value) is not list:  # a set's members are one cell
        yield name, [_cell(value)]
    elif not value or (type(value[0]) is list and not value[0]):
        yield name, ["[]"]
    elif not all(type(row) is list and row for row in value):
        yield name, _wrapped(list(map(_cell, value)))
    elif type(value[0][0]) is not list:
        yield name, _aligned([list(map(_cell, row)) for row in value])
    else:
        for place, layer in enumerate(value):
            yield from _blocks(f"{name}[{place}]", layer)


def _cell(value: object) -> str:
    return "*" if value is None else plain(str(value))


def _wrapped(cells: list[str]) -> list[str]:
    if len(line := " ".join(cells)) <= LINE_WIDTH:
        return [line]
    fit = max(1, LINE_WIDTH // (1 + max(map(len, cells))))
    fit = fit // 10 * 10 or fit  # tens are easy to count along
    return _aligned([cells[start : start + fit] for start in range(0, len(cells), fit)])


def _aligned(rows: list[list[str]]) -> list[str]:
    width = max(len(cell) for row in rows for cell in row)
    return [" ".join([cell.rjust(width) for cell in row]) for row in rows]
