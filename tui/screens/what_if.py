"""What if: pin or forbid parts of a solution, and see what that costs. The main run rests meanwhile."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import ClassVar

import anyio
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.message import Message
from textual.screen import Screen

from hybrid_async import Chart, InputError, Piece, Solution, SolverError
from hybrid_async.tui.live import LiveRun, Pin
from hybrid_async.tui.palette import Line, Palette, key_hint, width_of
from hybrid_async.tui.scene import Scene
from hybrid_async.tui.screens.dialog import Confirm, Prompt
from hybrid_async.tui.screens.explanation import Explanation
from hybrid_async.tui.side_run import SideRun
from hybrid_async.tui.threads import put_the_screen_first
from hybrid_async.tui.widgets.figure import Figure
from hybrid_async.tui.widgets.findings import Findings
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.widgets.piece_board import PieceBoard
from hybrid_async.tui.words import printable

FRAME_SECONDS = 0.2
KEYS = [
    Binding("p", "pin", "Pin"),
    Binding("f", "pin(False)", "Forbid"),
    Binding("equals_sign", "set", "Set", key_display="="),
    Binding("u", "undo", "Undo"),
    Binding("enter", "keep", "Keep"),
    Binding("escape,q", "back", "Back", key_display="esc"),
    Binding("v", "form", "View"),
    Binding("x", "explain", "Why"),
]


class WhatIf(Screen[None]):
    AUTO_FOCUS = "PieceBoard"
    BINDINGS: ClassVar = [*KEYS, Binding("t", "app.toggle_dark")]
    DEFAULT_CSS = """
    WhatIf #figures { height: 3; }
    WhatIf #body { height: 1fr; }
    WhatIf PieceBoard { width: 1fr; height: 100%; }
    WhatIf Findings { width: 30%; min-width: 30; height: 100%; padding: 0 1; }
    WhatIf Keys { height: 1; background: $panel; }
    """

    class Kept(Message):
        def __init__(self, live: LiveRun) -> None:
            super().__init__()
            self.live = live

    def __init__(self, main: LiveRun, base: Solution, form: object) -> None:
        super().__init__()
        self.side = SideRun(main, base, lambda live: self.app.run_worker(live.host()))
        self.board = PieceBoard(main, form if isinstance(form, Chart) else None)
        self._was_running = main.state == "running"
        self._shown: object = None
        self._earlier: list[list[Pin]] = []  # the pins before each change

    def compose(self) -> ComposeResult:
        main = self.side.main
        names = [
            "population",
            "moves",
            "eval",
            "solutions",
            *["objective", "gap"] * (main.stats.bound is not None),
        ]
        yield Horizontal(*(Figure(main, name) for name in names), id="figures")
        yield Horizontal(self.board, Findings(self.side, self.board).add_class("panel"), id="body")
        yield Keys(main)

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, lambda _: self.board.redraw())
        self.run_worker(self._frames())

    async def on_unmount(self) -> None:
        await self.side.close()

    def on_piece_board_drawn(self) -> None:
        self._redraw()

    async def action_pin(self, holds: bool = True) -> None:
        if piece := self.board.piece:
            try:
                condition = piece.condition() if holds else ~piece.condition()
            except InputError as error:
                self.notify(printable(error), markup=False)
                return
            await self._add(Pin(piece.name, f"{piece.name} {'=' if holds else '≠'} {piece.text}", condition))

    def action_set(self) -> None:
        async def accept(text: str) -> None:
            assert piece
            await self._add(Pin(piece.name, f"{piece.name} = {text}", piece.condition(text)))

        if (piece := self.board.piece) and piece.value_names is not None:
            self.app.push_screen(Prompt(printable(piece.name), _choices(piece), "", accept))
        elif piece:
            self.notify("This is more than one number, so it can only be pinned as it is, or forbidden.")

    async def action_undo(self) -> None:
        if self._earlier:
            await self._repin(self._earlier.pop())

    def action_form(self) -> None:
        self.board.next_form()

    def action_explain(self) -> None:
        if self.side.live and self.side.conflict is not None:
            self.app.push_screen(Explanation(self.side.live))
        else:
            self.notify("There is something to explain only once pins conflict.")

    def action_keep(self) -> None:
        if (live := self.side.live) and live.stats.solutions and not live.error:
            self.side.live = None
            self.app.post_message(self.Kept(live))
        else:
            self.notify("There is no new solution to keep.")

    def action_back(self) -> None:
        def answered(yes: bool | None) -> None:
            if yes:
                self.call_later(self._leave)

        if self.side.beats_the_main_run:
            reason = "This solution is better than the main run's best. To keep it, stay and press Enter."
            self.app.push_screen(Confirm("Go back", reason), answered)
        else:
            answered(True)

    async def _leave(self) -> None:
        await self.side.close()
        if self._was_running:
            with suppress(InputError, SolverError):  # the run has failed, and its screen says why
                await self.side.main.resume()
        self.dismiss()

    async def _add(self, pin: Pin) -> None:
        """A piece's new pin takes the place of one that holds it where it is."""
        pins = list(self.side.pins)
        self._earlier.append(pins)
        await self._repin(
            [
                *(
                    each
                    for each in pins
                    if not each.text.startswith(f"{pin.piece} = ") and each.text != pin.text
                ),
                pin,
            ]
        )

    async def _repin(self, pins: list[Pin]) -> None:
        await self.side.repin(pins)
        self._redraw()

    async def _frames(self) -> None:
        side = self.side
        if self._was_running:
            with suppress(InputError, SolverError):
                await side.main.pause()
        base = await side.main.solver.view.point(side.base)
        while True:
            put_the_screen_first()
            live = side.live
            await (live or side.main).observe()
            if live is side.live and self._shown != (news := (live, live and live.stats.solutions)):
                self._shown, solution = news, side.solution
                holding = side.main.job.pins if solution is None else side.pins
                self.board.marks = self.board.marks._replace(pinned={pin.piece for pin in holding})
                if live and solution is not None:
                    self.board.show(Scene(await live.solver.view.point(solution), "What if", solution, base))
                else:
                    self.board.show(Scene(base, "Before", side.base))
            self._redraw()
            await anyio.sleep(FRAME_SECONDS)

    def _redraw(self) -> None:
        for panel in self.query(Lines):
            panel.live = self.side.live or self.side.main
            panel.redraw()


class Keys(Lines):
    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        line: Line = []
        for key in KEYS:
            item = key_hint(key.key_display or key.key, key.description, f"screen.{key.action}", palette)
            if width_of(line + item) <= width:
                line += item
        return [line]


def _choices(piece: Piece) -> str:
    names = ", ".join(islice((piece.value_names or {}).values(), 20))
    return printable(f"It is {piece.text} now. Pin it to {f'one of {names}' if names else 'another number'}.")
