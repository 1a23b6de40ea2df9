"""A board on which a piece of a chart can be selected."""

from __future__ import annotations

from typing import ClassVar

from textual import events
from textual.binding import Binding
from textual.geometry import Offset
from textual.message import Message

from hybrid_async import Piece
from hybrid_async.tui.pictures.charts import pieces_of
from hybrid_async.tui.widgets.board import Board, Form


class PieceBoard(Board):
    BINDINGS: ClassVar = [
        Binding("left", "move(-1, 0)"),
        Binding("right", "move(1, 0)"),
        Binding("up", "move(0, -1)"),
        Binding("down", "move(0, 1)"),
        Binding("tab", "turn(1)"),
        Binding("shift+tab", "turn(-1)"),
    ]

    class Drawn(Message):
        """The selection or the changes may differ."""

    @property
    def forms(self) -> list[Form]:
        return [*self.live.drawings, *self.live.grids]

    @property
    def piece(self) -> Piece | None:
        return pieces_of(self.lanes).get(self.marks.selected or "")

    def redraw(self) -> None:
        if self.lanes and self.piece is None:
            self.marks = self.marks._replace(selected=next(iter(pieces_of(self.lanes)), None))
        super().redraw()
        self.post_message(self.Drawn())

    def action_move(self, right: int, down: int) -> None:
        if self.sheet and (name := self.marks.selected or "") in self.sheet.spots:
            self.select(self.sheet.beside(name, right, down))

    def action_turn(self, way: int) -> None:
        """In the model's order, which also reaches a piece that others hide."""
        if (name := self.marks.selected or "") in (names := list(pieces_of(self.lanes))):
            self.select(names[(names.index(name) + way) % len(names)])

    def on_click(self, event: events.Click) -> None:
        if self.sheet and (offset := event.get_content_offset(self)):
            place = offset + self.scroll_offset - Offset(*self.corner)
            for name in (name for name, spot in self.sheet.spots.items() if spot.contains(*place)):
                self.select(name)
                return

    def select(self, name: str) -> None:
        self.marks = self.marks._replace(selected=name)
        self.redraw()
        if self.sheet and name in self.sheet.spots:
            self.scroll_to_region(self.sheet.spots[name].grow((1, 4, 1, 12)), animate=False, force=True)
