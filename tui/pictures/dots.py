"""A large, sparse drawing scaled down to braille dots, eight to a character."""

from __future__ import annotations

import math

import numpy as np
from textual.geometry import Size

from hybrid_async import Grid
from hybrid_async.tui.palette import Line, Palette

DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # by row and column
BRAILLE = 0x2800


def is_sparse(grid: Grid) -> bool:
    """Whether where its cells are says more than what is in them."""
    marks = sum(not cell.faint for cell in grid.cells.values())
    return min(grid.rows, grid.columns) > 10 and marks <= 2 * max(grid.rows, grid.columns)


class DotPicture:
    def __init__(self, grid: Grid, room: Size, palette: Palette) -> None:
        self._palette = palette
        scale = min(4 * max(1, room.height) / grid.rows, 2 * max(1, room.width) / grid.columns)
        self.size = Size(math.ceil(grid.columns * scale / 2), math.ceil(grid.rows * scale / 4))
        marks = [
            (row, column, cell.conflict)
            for (row, column), cell in grid.cells.items()
            if not cell.faint and 0 <= row < grid.rows and 0 <= column < grid.columns
        ]
        rows, columns, conflicts = np.array(marks, int).reshape(-1, 3).T
        top, left = (rows * scale).astype(int), (columns * scale).astype(int)
        self._dots = np.zeros((self.size.height + 1, self.size.width + 1), int)
        for down, right in np.ndindex((max(1, min(int(scale), 2)),) * 2):
            y, x = top + down, left + right
            np.bitwise_or.at(self._dots, (y // 4, x // 2), np.array(DOT_BITS)[y % 4, x % 2])
        self._conflicts = np.zeros_like(self._dots)
        np.add.at(self._conflicts, (top // 4, left // 2), conflicts)

    def line(self, y: int) -> Line:
        ground = self._palette.light_shade
        calm, conflict = ground + self._palette.color(1), ground + self._palette.bad
        cells = zip(self._dots[y, :-1].tolist(), self._conflicts[y, :-1].tolist(), strict=True)
        return [
            ("×", conflict) if clash else (chr(BRAILLE + dots) if dots else " ", calm)
            for dots, clash in cells
        ]
