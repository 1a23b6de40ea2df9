"""What the screen shows, and every key."""

from collections.abc import Iterable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Label

from hybrid_async.tui.screens.dialog import Dialog
from hybrid_async.tui.widgets.figure import FIGURES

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


class Help(Dialog[None]):
    BINDINGS: ClassVar = [Binding("question_mark,q", "dismiss")]
    DEFAULT_CSS = """
    Help .frame { width: 92; height: 46; }
    Help VerticalScroll { overflow-y: scroll; scrollbar-size-vertical: 1; }
    """

    def __init__(self, keys: Iterable[Binding]) -> None:
        super().__init__()
        self._keys = keys

    def compose(self) -> ComposeResult:
        keys = [(each.key_display or each.key, each.description) for each in self._keys if each.description]
        keys += [("ctrl+p", "Search all commands and themes"), ("ctrl+c", "Quit at once")]
        figures = [(name, meaning) for name, _, meaning, _ in FIGURES.values()]
        sections: dict[str, str | Content] = {
            "The search": IDEA,
            "Keys": _table(keys),
            "Figures": _table(figures),
            "The board": BOARD,
            "What if": WHAT_IF,
        }
        with self.frame("Help", "↑↓ scroll · esc: back"), VerticalScroll():
            parts = (
                Content.assemble((title, "bold $text-primary"), "\n", body)
                for title, body in sections.items()
            )
            yield Label(Content("\n\n").join(parts))


def _table(rows: list[tuple[str, str]]) -> Content:
    width = max(len(name) for name, _ in rows) + 1
    return Content("\n").join(Content.assemble((name.ljust(width), "bold"), text) for name, text in rows)
