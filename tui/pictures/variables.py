"""Any model's point, in its own words: its arrays as tables, or each variable with its domain."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Size

from hybrid_async import Cell, Point
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette, width_of
from hybrid_async.tui.pictures.grid import cell_style
from hybrid_async.tui.words import CHANGE_MARK, CONFLICT_MARK, fitted, printable

WIDEST_NAME = 28
LONGEST_BAR = 24
SAMPLE = 500  # of all the cells, to judge how wide they are
LABEL_SAMPLE = 20


class VariablesPicture:
    """It is laid out once, and `point` and `before` may then be replaced."""

    def __init__(self, live: LiveRun, point: Point, width: int, palette: Palette, as_tables: bool) -> None:
        self.point, self._palette, self._width = point, palette, width
        self.before: Point | None = None
        self._in_words = live.solver.view.in_words
        self._starts: list[int] = []
        self._blocks: list[Callable[[int], Line]] = []
        self.size = Size(width, 0)
        if as_tables:
            self._lay_out_tables(live.tables)
        else:
            self._lay_out_domains(live.tables)

    def line(self, y: int) -> Line:
        block = bisect_right(self._starts, y) - 1
        return self._blocks[block](y - self._starts[block])

    def _add(self, height: int, block: Callable[[int], Line], width: int = 0) -> None:
        self._starts.append(self.size.height)
        self._blocks.append(block)
        self.size = Size(max(self.size.width, width), self.size.height + height)

    def _lay_out_tables(self, tables: Sequence[Any]) -> None:
        singles = [table for table in tables if not table.shape]
        name_width = min(WIDEST_NAME, _widest([table.title for table in singles[:SAMPLE]]))

        def single(y: int) -> Line:
            name = printable(singles[y].title)
            return [
                (name + " " * (name_width + 1 - cell_len(name)), self._palette.primary),
                self._cell(singles[y], 0, 0),
            ]

        for table in tables:
            if table.shape:
                self._add_table(table, 1 + SAMPLE // (len(tables) - len(singles)))
        if singles:
            self._add(len(singles), single)

    def _add_table(self, table: Any, n_sampled: int) -> None:
        sample = range(0, table.size, 1 + table.size // n_sampled)
        texts = [
            text for place in sample for text in (table.cell(place, self.point).text, *table.widest(place))
        ]
        width = _widest(texts)
        is_matrix, headings = len(table.shape) > 1, table.columns

        def label(place: int) -> str:
            indices = table.indices(place)
            return printable(",".join(indices[:-1] or indices)) + ":"

        margin = _widest(
            [label(place) for place in (*sample[:: 1 + len(sample) // LABEL_SAMPLE], table.size - 1)]
        )
        if is_matrix and margin + 1 + table.shape[-1] * (max(width, _widest(headings)) + 1) <= self._width:
            width = max(width, _widest(headings))
        width += is_matrix and margin + 1 + table.shape[-1] * (width + 2) <= self._width  # room to breathe
        fit = max(1, (self._width - margin - 1) // (width + 1))
        columns = table.shape[-1] if is_matrix else fit // 5 * 5 if fit > 9 else fit
        if not (is_matrix or table.indices(0)[0].lstrip("-").isdigit()):
            columns = 1  # only a number tells the indices that follow it
        top = 1 + is_matrix

        def block(y: int) -> Line:
            palette = self._palette
            if not y:
                return [
                    (printable(table.title), palette.primary),
                    (f"  {'×'.join(map(str, table.shape))}", palette.muted),
                ]
            if y < top:
                return [(" " * (margin + 1) + _headings(headings, width), palette.faint)]
            start = (y - top) * columns
            places = range(start, min(start + columns, table.size))
            return [
                (_right(label(start), margin) + " ", palette.faint),
                *(self._cell(table, each, width) for each in places),
            ]

        self._add(top + -(-table.size // columns), block, margin + 1 + min(columns, table.size) * (width + 1))

    def _cell(self, table: Any, place: int, width: int) -> tuple[str, Style]:
        cell = table.cell(place, self.point)
        return self._marked(
            cell, width, bool(self.before) and table.cell(place, self.before).text != cell.text
        )

    def _marked(self, cell: Cell, width: int, is_new: bool) -> tuple[str, Style]:
        mark = CONFLICT_MARK if cell.conflict else CHANGE_MARK if is_new else " "
        style = self._palette.warning if mark == CHANGE_MARK else cell_style(cell, self._palette)
        return _right(printable(cell.text), width) + mark, style

    def _lay_out_domains(self, tables: Sequence[Any]) -> None:
        lasts = [table.variable(table.n_variables - 1) for table in tables[:SAMPLE] if table.n_variables]
        self._name_width = min(WIDEST_NAME, _widest([self._in_words(x)[0] for x in lasts]))
        self._value_width = _widest([self._in_words(x, [end])[1] for x in lasts for end in (x.lo, x.hi)])
        self._bar_width = min(LONGEST_BAR, self._width // 4, max((x.hi - x.lo + 1 for x in lasts), default=0))
        line_width = self._name_width + self._bar_width + 3 * self._value_width + 10  # enough for "lo..hi"
        for table in tables:
            self._add(table.n_variables, partial(self._domain_line, table), line_width)

    def _domain_line(self, table: Any, y: int) -> Line:
        variable, palette = table.variable(y), self._palette
        values, value = self.point.domain(variable), self.point[variable]
        span = variable.hi - variable.lo + 1
        length = min(self._bar_width, span)
        bar = []
        for part in range(length):
            lo, end = (variable.lo + span * edge // length for edge in (part, part + 1))
            if value is not None and lo <= value < end:
                bar.append(("●", palette.color(2)))
            elif bisect_left(values, lo) < bisect_left(values, end):
                bar.append(("━", palette.color(1)))
            else:
                bar.append(("·", palette.faint))
        name, domain = map(printable, self._in_words(variable, values))
        cell = Cell() if value is None else self.point.cell(variable)
        if cell.text and value is not None:
            cell = cell._replace(text=self._in_words(variable, [value])[1])
        line = [
            (fitted(name, self._name_width) + " ", palette.text),
            self._marked(cell, self._value_width, self.before is not None and self.before[variable] != value),
            (" ", palette.text),
            *bar,
            (" " * (self._bar_width - length + 1), palette.text),
        ]
        return [*line, (fitted(domain, self.size.width - width_of(line)), palette.muted)]


def _widest(texts: Sequence[str]) -> int:
    return max((cell_len(printable(text)) for text in texts), default=1)


def _right(text: str, width: int) -> str:
    return " " * (width - cell_len(text)) + text


def _headings(headings: Sequence[str], width: int) -> str:
    """One that is wider than its column takes the place of the next."""
    line = ""
    for column, heading in enumerate(headings):
        if (gap := column * (width + 1) - cell_len(line)) >= (column > 0):
            line += " " * gap + _right(printable(heading), width)
    return line
