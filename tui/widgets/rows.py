"""A panel with a heading, and rows of which one is selected."""

from __future__ import annotations

from collections.abc import Hashable
from typing import ClassVar

from textual import events
from textual.binding import Binding

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette, width_of
from hybrid_async.tui.widgets.lines import Lines


class Rows(Lines, can_focus=True):
    """The selection is by key, since rows change places as the run goes on."""

    BINDINGS: ClassVar = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "move(-8)"),
        Binding("pagedown", "move(8)"),
    ]

    def __init__(self, live: LiveRun, id: str) -> None:
        super().__init__(live, id)
        self.add_class("panel")
        self._keys: list[Hashable] = []
        self._chosen: Hashable = None
        self._top = 0
        self._key_by_line: list[Hashable] = []

    @property
    def selected(self) -> Hashable:
        return self._chosen if self._chosen in self._keys else next(iter(self._keys), None)

    def action_move(self, rows: int) -> None:
        if self._keys:
            self._chosen = self._keys[
                max(0, min(self._keys.index(self.selected) + rows, len(self._keys) - 1))
            ]
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) and 0 < offset.y <= len(self._key_by_line):
            self._chosen = self._key_by_line[offset.y - 1]
            self.redraw()

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1)

    def watch_has_focus(self, has_focus: bool) -> None:
        super().watch_has_focus(has_focus)
        self.redraw()

    def window(self, rows: dict[Hashable, list[Line]], palette: Palette, height: int) -> list[Line]:
        """Exactly so many lines, with the selected row among them."""
        self._keys = list(rows)
        selected = self.selected
        keys = [key for key, lines in rows.items() for _ in lines]
        lines = [line for each in rows.values() for line in each]
        if keys:
            first = keys.index(selected)
            end = first + len(rows[selected])
            self._top = max(0, min(max(self._top, end - height), first, len(lines) - height))
        self._key_by_line = keys[self._top : self._top + height]
        shown: list[Line] = []
        for key, line in zip(self._key_by_line, lines[self._top :], strict=False):
            if key == selected and self.has_focus:
                padded = [
                    ("▸", palette.primary),
                    *line,
                    (" " * (self.size.width - width_of(line)), palette.text),
                ]
                shown.append([(text, style + palette.shade) for text, style in padded])
            else:
                shown.append([(" ", palette.text), *line])
        return shown + [[]] * (height - len(shown))
