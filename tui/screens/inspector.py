"""The individuals of a paused search, one at a time."""

from __future__ import annotations

from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Label

from hybrid_async import InputError
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.scene import Scene
from hybrid_async.tui.screens.dialog import Dialog
from hybrid_async.tui.widgets.board import Board
from hybrid_async.tui.words import printable

LAST_CONDITIONS = 10


class Inspector(Dialog[None]):
    AUTO_FOCUS = "Board:last-child"
    BINDINGS: ClassVar = [
        Binding("left", "go(-1)", priority=True),
        Binding("right", "go(1)", priority=True),
        Binding("left_square_bracket", "leap(-1)"),
        Binding("right_square_bracket", "leap(1)"),
        Binding("i,q", "dismiss"),
    ]
    DEFAULT_CSS = """
    Inspector .frame { width: 130; height: 36; background: $background; }
    Inspector Label { height: 2; }
    Inspector Board { width: 1fr; }
    """

    def __init__(self, live: LiveRun) -> None:
        super().__init__()
        self._live, self._count, self.place = live, live.solver.stats.population, 0

    def compose(self) -> ComposeResult:
        with self.frame("", "←→ another · [ ] a tenth of the way · ↑↓ scroll · esc: back"):
            yield Label(markup=False)
            with Horizontal():
                if self._live.job.model.drawing or self._live.drawings:
                    yield Board(self._live)
                yield Board(self._live, "domains")

    def on_mount(self) -> None:
        self.action_go(0)

    def action_go(self, places: int) -> None:
        self.place = (self.place + places) % self._count
        self._show(self.place)

    def action_leap(self, way: int) -> None:
        self.action_go(way * max(1, self._count // 10))

    @work(exclusive=True)
    async def _show(self, place: int) -> None:
        self.query_one(".frame").border_title = Content(f"Individual {place + 1:,} of {self._count:,}")
        try:
            path, box = await self._live.solver.view.individual(place)
        except InputError as error:
            self.query_one(Label).update(printable(error))
            return
        shown = ["…"] * (len(path) > LAST_CONDITIONS) + path[-LAST_CONDITIONS:]
        where = f"The part of the space where {', '.join(shown)}" if path else "The whole space"
        self.query_one(Label).update(printable(where))
        for board in self.query(Board):
            title = "What is left after pruning" if board.form == "domains" else "Fixed so far"
            board.show(Scene(box, title if box else "Pruning leaves nothing"))
