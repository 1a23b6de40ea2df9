"""What the live panels share: they are drawn as lines, and only the lines that changed are painted again."""

from __future__ import annotations

from itertools import zip_longest

from rich.style import Style
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette, as_strip, palette_of


class Lines(Widget):
    ALLOW_SELECT = False

    def __init__(self, live: LiveRun, id: str | None = None) -> None:
        super().__init__(id=id)
        self.live, self.auto_links = live, False
        self._lines: list[Line] = []
        self._base, self._drawn_for = Style(), Size()

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def redraw(self) -> None:
        before = self._lines
        self._draw()
        if changed := [y for y, (old, new) in enumerate(zip_longest(before, self._lines)) if old != new]:
            self.refresh(*(Region(0, y, self._drawn_for.width, 1) for y in changed))

    def _draw(self) -> None:
        width, height = self._drawn_for = self.size
        if width > 0 and height > 0:
            self._lines = self.draw(palette_of(self.app), width, height)[:height]

    def on_show(self) -> None:
        self.redraw()

    def render_lines(self, crop: Region) -> list[Strip]:
        if self.size != self._drawn_for:  # the Resize event comes a whole paint later
            self._draw()
        self._base = self.rich_style  # too slow to look up for each line
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = self._lines[y] if y < len(self._lines) else []
        return as_strip(line, self._base).adjust_cell_length(self._drawn_for.width, self._base)


def entitle(widget: Widget, title: str, subtitle: str = "") -> None:
    """Border titles, as plain text. Setting one repaints the whole widget, so an unchanged one is left."""
    for name, text in (("border_title", title), ("border_subtitle", subtitle)):
        if (getattr(widget, name) or "") != Content(text).markup:
            setattr(widget, name, Content(text))
