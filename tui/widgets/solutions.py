"""The solutions so far. Only the rows on screen are read, so a million cost no more than ten."""

from __future__ import annotations

from functools import lru_cache
from typing import ClassVar

from rich.style import Style
from textual import events
from textual.binding import Binding
from textual.message import Message

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.words import clock, exact, fitted, printable

MOST_VALUES = 100  # in one row


class SolutionList(Lines, can_focus=True):
    BINDINGS: ClassVar = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home", "select(0)"),
        Binding("end", "select(None)"),
    ]

    class Moved(Message):
        """Another solution is selected."""

    def __init__(self, live: LiveRun, id: str) -> None:
        super().__init__(live, id)
        self._cursor: int | None = None  # None follows the newest
        self._top = 0
        self._row = lru_cache(256)(self._read_row)

    @property
    def selected(self) -> int | None:
        count = len(self.live.solver.found)
        return None if not count else count - 1 if self._cursor is None else self._cursor

    def action_select(self, place: int | None) -> None:
        if count := len(self.live.solver.found):
            self._cursor = None if place is None else max(0, min(place, count - 1))
            self.redraw()
            self.post_message(self.Moved())

    def action_move(self, rows: int) -> None:
        self.action_select((self.selected or 0) + rows)

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self.size.height)

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self):
            self.action_select(self._top + offset.y)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-3)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(3)

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        selected, count = self.selected, len(self.live.solver.found)
        if selected is None:
            entitle(self, "Solutions")
            return [[("counted, and not kept" if self.live.stats.solutions else "none yet", palette.faint)]]
        entitle(
            self, "Solutions", "newest; ↑ to browse" if self._cursor is None else "End follows the newest"
        )
        self._top = max(0, min(self._top, selected, count - height), selected - height + 1)
        lines = []
        for place in range(self._top, min(self._top + height, count)):
            number = f"{'▸' if place == selected else ' '}{place + 1:>{len(f'{count:,}')},}: "
            score, values = self._row(place, len(self.live.tables))
            ground = palette.shade + Style(bold=True) if place == selected else Style()
            rest = fitted(values, width - len(number) - len(score))
            parts = (number, palette.muted), (score, palette.color(7)), (rest, palette.text)
            lines.append([(text, style + ground) for text, style in parts])
        return lines

    def _read_row(self, place: int, n_tables: int) -> tuple[str, str]:
        solution, steps = self.live.solver.found[place], self.live.solver.view.improvements
        parts, room = [], MOST_VALUES
        for table in self.live.tables[:MOST_VALUES]:
            if room > 0:
                values = " ".join(table.texts(solution, room))
                parts.append(values if n_tables == 1 else f"{table.title}={values}")
                room -= table.size
        score = "" if solution.objective is None else f"({exact(solution.objective)}) "
        if place < len(steps) and steps[place].value == solution.objective and steps[place].search:
            parts.insert(0, f"{clock(steps[place].seconds)}, {steps[place].search}:")
        return score, printable("  ".join(parts))
