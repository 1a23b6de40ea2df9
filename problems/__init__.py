"""Built-in problems. Each is a model file like a user's own: a docstring, and `build(...) -> Model`."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple

from hybrid_async import Cell, Grid, InputError

CHART_WIDTH = 40


def require_at_least(least: int, **parameters: int) -> None:
    for name, value in parameters.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}, not {value}")


def numbered(count: int, prefix: str = "") -> list[str]:
    """Labels from 1 up."""
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def between(chance: Random, least: int, most: int) -> int:
    """Python promises the same numbers in every version only for `random()`."""
    return least + int(chance.random() * (most - least + 1))


class Bar(NamedTuple):
    row: int
    start: int
    duration: int
    number: int  # gives it a colour, and its last figure is shown
    conflict: bool


def time_chart(bars: Iterable[Bar], labels: Sequence[str], what: str) -> Grid:
    bars = list(bars)
    horizon = max([CHART_WIDTH, *(bar.start + bar.duration for bar in bars)])
    cells: dict[tuple[int, int], Cell] = {}
    for row, start, duration, number, conflict in bars:
        left, right = (time * CHART_WIDTH // horizon for time in (start, start + duration))
        cells |= {(row, x): Cell("·", number, conflict, True) for x in range(left, right)}
        cells[row, left] = Cell(str(number % 10), number, conflict, True)
    caption = f"{what}, from time 0 to {horizon}"
    return Grid(len(labels), CHART_WIDTH, cells, row_labels=labels, cell_width=1, caption=caption)
