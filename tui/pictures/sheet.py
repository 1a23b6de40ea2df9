"""A picture that is written on character by character, and knows where each piece of a chart lies."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Region, Size

from hybrid_async import Piece
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.words import CHANGE_MARK, CONFLICT_MARK, PIN_MARK, printable

_BLANK = " ", Style()
SIDEWAYS_PENALTY = 3  # when the cursor moves, a step off its line counts as so many along it


class Marks(NamedTuple):
    """By the pieces' names."""

    changed: Collection[str] = ()
    pinned: Collection[str] = ()
    selected: str | None = None


class Sheet:
    def __init__(self, palette: Palette, marks: Marks) -> None:
        self.palette, self.marks = palette, marks
        self.spots: dict[str, Region] = {}
        self.caption = ""
        self._rows: list[Line] = []

    @property
    def size(self) -> Size:
        return Size(max(map(len, self._rows), default=0), len(self._rows))

    def line(self, y: int) -> Line:
        return self._rows[y]

    def write(self, x: int, y: int, text: str, style: Style) -> None:
        """A wide character takes two places, of which the second is empty."""
        if text.isascii():
            cells = [(each, style) for each in text]
        else:
            cells = [(part, style) for each in text for part in (each, "")[: cell_len(each)]]
        self._rows += [[] for _ in range(y + 1 - len(self._rows))]
        row, end = self._rows[y], x + len(cells)
        row += [_BLANK] * (end - len(row))
        if cells and not row[x][0]:
            row[x - 1] = _BLANK
        row[x:end] = cells
        if cells and end < len(row) and not row[end][0]:
            row[end] = _BLANK

    def is_free(self, x: int, y: int, width: int) -> bool:
        return y >= len(self._rows) or all(cell is _BLANK for cell in self._rows[y][x : x + width])

    def mark(self, piece: Piece) -> str:
        if piece.conflict:
            return CONFLICT_MARK
        if piece.name in self.marks.pinned:
            return PIN_MARK
        return CHANGE_MARK * (piece.name in self.marks.changed)

    def style(self, piece: Piece) -> Style:
        """What is marked is bright, against the tint of the rest."""
        if piece.name == self.marks.selected:
            return self.palette.cursor
        if piece.conflict:
            return self.palette.filled_conflict
        return self.palette.filled(piece.color) if self.mark(piece) else self.palette.tinted(piece.color)

    def block(self, piece: Piece, place: Region) -> None:
        """Its edge shows without colour. Its label is whole or left out, since half of one names another piece."""
        mark, label, style = self.mark(piece), printable(piece.label), self.style(piece)
        short = label.partition(",")[0]  # such as the job of a task
        choices = (f"▏{label}{mark}", f"▏{short}{mark}", short + mark if mark else "▏", mark)
        text = next(each for each in choices if cell_len(each) <= place.width)
        for y in place.line_range:
            row = text if y == place.y else "▏"
            self.write(place.x, y, row + " " * (place.width - cell_len(row)), style)
        self.spots.setdefault(piece.name, place)

    def in_order(self, pieces: Collection[Piece]) -> list[Piece]:
        """Where pieces fall on one place, a marked one is drawn last, and so seen."""
        return sorted(pieces, key=lambda each: (each.name == self.marks.selected, bool(self.mark(each))))

    def beside(self, name: str, right: int, down: int) -> str:
        """The nearest piece in a direction, or the same if there is none."""
        here = self.spots[name]

        def distance(other: str) -> float:
            there = self.spots[other]
            across = max(there.x - here.right + 1, here.x - there.right + 1, 0) / 2  # a cell is tall
            high = max(there.y - here.bottom + 1, here.y - there.bottom + 1, 0)
            ahead = (there.x - here.x) * right / 2 + (there.y - here.y) * down
            return ahead + SIDEWAYS_PENALTY * (high if right else across) if ahead > 0 else float("inf")

        nearest = min(self.spots, key=distance)
        return nearest if distance(nearest) < float("inf") else name


class Scale(NamedTuple):
    """From a chart's units to places."""

    lo: float
    hi: float
    places: int

    def __call__(self, value: float) -> int:
        return round((value - self.lo) * self.places / ((self.hi - self.lo) or 1))

    def span(self, start: float, length: float) -> tuple[int, int]:
        """Its first place and how many: at least one."""
        first = max(0, min(self(start), self.places - 1))
        return first, max(1, self(start + length) - first)
