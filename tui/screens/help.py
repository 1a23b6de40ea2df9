"""What the screen shows, and every key."""

from collections.abc import Iterable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from hybrid_async.tui.palette import Line, as_strip, palette_of
from hybrid_async.tui.screens.dialog import Dialog
from hybrid_async.tui.widgets.figure import FIGURES
from hybrid_async.tui.widgets.lines import entitle
from hybrid_async.tui.words import folded

IDEA = (
    "The space of all assignments is cut into parts, called individuals. Each step takes one, prunes the values "
    "that cannot work, lets local search move a point around in it, and splits it. A part with nothing left is "
    "closed. When all are closed, every solution has been found."
)
BOARD = (
    "The best solution, with * on what its improvement changed. Or else the point that local search is on, with ! or × "
    "on each variable in conflict. Without local search: the values fixed so far, and small figures that count the "
    "values left."
)
WHAT_IF = (
    "Select a task, a stop or a cell. Pin it (p), forbid its value (f) or give it another (=). A side run shows what "
    "that costs and what moves. Enter keeps the change, and Esc goes back to the run as you left it."
)


Table = list[tuple[str, str]]  # a name, which may be empty, and its text


class Help(Dialog[None]):
    BINDINGS: ClassVar = [Binding("question_mark,q", "dismiss")]
    DEFAULT_CSS = (
        "Help Page.frame { width: 92; height: 46; overflow: hidden scroll; scrollbar-size-vertical: 1; }"
    )

    def __init__(self, keys: Iterable[Binding]) -> None:
        super().__init__()
        self._keys = keys

    def compose(self) -> ComposeResult:
        keys = [(each.key_display or each.key, each.description) for each in self._keys if each.description]
        keys += [("ctrl+p", "Search all commands and themes"), ("ctrl+c", "Quit at once")]
        page = Page(
            {
                "The search": [("", IDEA)],
                "Keys": keys,
                "Figures": [(name, meaning) for name, _, meaning, _ in FIGURES.values()],
                "The board": [("", BOARD)],
                "What if": [("", WHAT_IF)],
            }
        )
        entitle(page, "Help", "↑↓ scroll · esc: back")
        yield page


class Page(ScrollView, can_focus=True):
    """One widget that paints only what shows: a label in containers takes twice as long to open."""

    def __init__(self, sections: dict[str, Table]) -> None:
        super().__init__(classes="frame")
        self._sections = sections
        self._strips: list[Strip] = []
        self._folded_for: object = None

    def render_lines(self, crop: Region) -> list[Strip]:
        width, base = self.size.width - 1, self.rich_style
        if self._folded_for != (width, base):
            self._folded_for = width, base
            self._strips = [as_strip(line, base) for line in self._lines(width)]
            self.virtual_size = Size(width, len(self._strips))
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        y += self.scroll_offset.y
        return self._strips[y] if y < len(self._strips) else Strip.blank(1, self.rich_style)

    def _lines(self, width: int) -> list[Line]:
        palette = palette_of(self.app)
        lines: list[Line] = []
        for title, table in self._sections.items():
            lines += [[], [(title, palette.primary)]]
            margin = max(len(name) + bool(name) for name, _ in table)
            for name, text in table:
                for place, part in enumerate(folded(text, width - margin)):
                    lines.append(
                        [(("" if place else name).ljust(margin), palette.strong), (part, palette.text)]
                    )
        return lines[1:]
