"""What a model's output item printed."""

from __future__ import annotations

from rich.cells import cell_len, chop_cells
from textual.geometry import Size

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.words import printable

MOST_CHARACTERS = 200_000
LONGEST_UNFOLDED = 200  # a shorter line may be a row of a table, which scrolls


class TextPicture:
    def __init__(self, text: str, width: int, palette: Palette) -> None:
        self._style = palette.text
        shown = text[:MOST_CHARACTERS] + "…" * (len(text) > MOST_CHARACTERS)
        self._lines = [
            part
            for line in (printable(each.expandtabs()) for each in shown.removesuffix("\n").split("\n"))
            for part in (chop_cells(line, max(8, width)) if len(line) > LONGEST_UNFOLDED else [line])
        ]
        self.size = Size(max(width, *map(cell_len, self._lines)), len(self._lines))

    def line(self, y: int) -> Line:
        return [(self._lines[y], self._style)]
