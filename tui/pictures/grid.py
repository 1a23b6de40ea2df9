"""A drawing's cells, as large as the room allows. What does not fit scrolls."""

from __future__ import annotations

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Size

from hybrid_async import Cell, Grid
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.words import CONFLICT_MARK, fitted, printable

_EMPTY = Cell()
_UNDERLINED = Style(underline=True)


def cell_style(cell: Cell, palette: Palette, shaded: bool = False) -> Style:
    if cell.conflict:
        return (
            palette.filled_conflict
            if cell.filled
            else palette.shaded_conflict
            if shaded
            else palette.conflict
        )
    if cell.faint:
        return palette.color(cell.color, 0.45)
    return palette.filled(cell.color) if cell.filled else palette.color(cell.color) + Style(bold=True)


class GridPicture:
    def __init__(
        self, grid: Grid, room: Size, palette: Palette, text_width: int = 1, before: Grid | None = None
    ) -> None:
        """`text_width` is the last picture's, so that cells do not shrink and grow from frame to frame.

        What differs from `before` is underlined.
        """
        self._grid, self._palette, self._before = grid, palette, before or grid
        texts = {cell.text for cell in grid.cells.values()}.union(grid.column_labels)
        self.text_width = max([text_width, *(cell_len(printable(text)) for text in texts)])
        self._margin = max((cell_len(printable(label)) + 1 for label in grid.row_labels), default=0)
        self._top = int(bool(grid.column_labels))
        self._drawn: dict[tuple[Cell, bool, bool], tuple[str, Style]] = {}
        for cell_size in self._cell_sizes(room):
            self._width, self._height = cell_size
            self.size = Size(self._margin + grid.columns * self._width, self._top + grid.rows * self._height)
            if self.size.width <= room.width and self.size.height <= room.height:
                break

    def line(self, y: int) -> Line:
        grid, muted = self._grid, self._palette.muted
        if y < self._top:
            return [
                (" " * self._margin + "".join(self._placed(label) for label in grid.column_labels), muted)
            ]
        row, within = divmod(y - self._top, self._height)
        middle = within == (self._height - 1) // 2
        label = grid.row_labels[row] if middle and row < len(grid.row_labels) else ""
        line = [(fitted(printable(label).rjust(self._margin - 1), self._margin), muted)]
        for column in range(grid.columns):
            shaded = bool(grid.blocks and (row // grid.blocks[0] + column // grid.blocks[1]) % 2)
            key = grid.cells.get((row, column), _EMPTY), shaded, middle
            text, style = self._drawn.get(key) or self._drawn.setdefault(key, self._draw(*key))
            is_new = middle and key[0].text and key[0] != self._before.cells.get((row, column))
            line.append((text, style + _UNDERLINED if is_new else style))
        return line

    def _cell_sizes(self, room: Size) -> list[tuple[int, int]]:
        """Widths and heights, the best first. A character is about twice as tall as it is wide."""
        if least := self._grid.cell_width:
            width = least * max(1, (room.width - self._margin) // max(1, least * self._grid.columns))
            return [(width, height) for height in (3, 2, 1)]
        least = self.text_width + 1
        large = [(max(least + 1, 7), 3), (max(least + 1, 4), 2)]
        return [*large, (least + (least > 2), 1), (least, 1)]

    def _draw(self, cell: Cell, shaded: bool, middle: bool) -> tuple[str, Style]:
        palette = self._palette
        ground = palette.shade if shaded else palette.light_shade if self._grid.blocks else Style()
        text = self._placed(cell.text, CONFLICT_MARK * cell.conflict) if middle else " " * self._width
        return text, ground + cell_style(cell, palette, shaded)

    def _placed(self, text: str, mark: str = "") -> str:
        text = printable(text)
        slack = self.text_width - cell_len(text)
        text = " " * ((self._width - self.text_width) // 2 + (slack if text.isdigit() else slack // 2)) + text
        return fitted(fitted(text, min(cell_len(text), self._width - len(mark))) + mark, self._width)
