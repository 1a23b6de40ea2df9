"""The application: which run is on screen, and how one is left."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from typing import Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.screen import Screen

from hybrid_async.tui.form import Form
from hybrid_async.tui.garbage import collect_frozen
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import DARK, LIGHT
from hybrid_async.tui.screens.dialog import Confirm
from hybrid_async.tui.screens.help import Help
from hybrid_async.tui.screens.picker import Picker
from hybrid_async.tui.screens.run import KEYS, RunScreen
from hybrid_async.tui.screens.what_if import WhatIf
from hybrid_async.tui.widgets.panels import LARGE
from hybrid_async.tui.words import counted


class Dashboard(App[None]):
    TITLE = "hybrid-async"
    BINDINGS: ClassVar = [Binding("ctrl+c", "interrupt", priority=True, show=False)]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (LARGE[0], "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (LARGE[1], "-tall")]  # noqa: RUF012
    CSS = """
    .panel {
        border: round $foreground 25%; background: $background;
        border-title-color: $foreground; border-title-style: bold; border-subtitle-color: $foreground 65%;
    }
    ToastRack { margin-bottom: 3; }
    Button:focus { text-style: bold underline; }
    .panel:focus { border: round $primary 70%; }
    """

    def __init__(self, live: LiveRun | None = None) -> None:
        super().__init__()
        self.live = live
        self._parked: list[LiveRun] = []  # the runs that kept what-ifs came from, at rest
        self.interrupted = False  # by Ctrl-C, which arrives as a key
        self._form: Form | None = None
        self.animation_level = "none"  # an animation is sixty frames a second that the search pays for
        for name, theme in self.available_themes.items():
            if theme.ansi:  # their colours cannot be blended
                self.unregister_theme(name)
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = DARK.name

    @property
    def is_asking_what_if(self) -> bool:
        return any(isinstance(screen, WhatIf) for screen in self.screen_stack)

    async def on_mount(self) -> None:
        await (self._start(self.live) if self.live else self.action_problem())

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        yield SystemCommand("Choose a theme", "", self.search_themes)
        for key in KEYS if isinstance(screen, RunScreen) else ():
            if key.description:
                run = partial(self.run_action, key.action, screen)
                yield SystemCommand(key.description, f"Key: {key.key_display or key.key}", run)

    def notify(self, message: str, **options: Any) -> None:
        """One at a time, since they cover the panels."""
        self.clear_notifications()
        super().notify(message, **options)

    def action_toggle_dark(self) -> None:
        self.theme = LIGHT.name if self.current_theme.dark else DARK.name

    def action_help(self) -> None:
        self.push_screen(Help(KEYS))

    async def action_restart(self) -> None:
        if live := self.live:
            await self._ask_first(
                "Restart", lambda: self._replace(LiveRun(live.again()), anew=False), ends_all=False
            )

    async def on_what_if_kept(self, event: WhatIf.Kept) -> None:
        assert self.live
        self._parked.append(self.live)
        await self._show(event.live)
        self.notify("Kept, as a run that writes no file: e or k saves it. b goes back.")

    async def action_go_back(self) -> None:
        async def go_back() -> None:
            assert self.live
            await self.live.close()
            self.call_later(self._show, self._parked.pop())

        if self._parked:
            await self._ask_first("Go back", go_back, ends_all=False)
        else:
            self.notify("No what-if has been kept, so there is no run to go back to.")

    async def action_problem(self) -> None:
        async def pick() -> None:
            self._form = self._form or Form(self.live.job if self.live else None)
            self.push_screen(Picker(self._form, self.live is not None), self._replace)

        await self._ask_first("Leave", pick)

    async def action_quit(self) -> None:
        if isinstance(self.screen, Confirm | Picker):  # it has been asked once
            await self.action_quit_now()
        else:
            await self._ask_first("Quit", self.action_quit_now)

    async def action_interrupt(self) -> None:
        self.interrupted = True
        await self.action_quit_now()

    async def action_quit_now(self) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, WhatIf):
                await screen.side.close()
        await self._close_runs()
        self.exit()

    async def _ask_first(
        self, verb: str, leave: Callable[[], Awaitable[None]], ends_all: bool = True
    ) -> None:
        def answered(yes: bool | None) -> None:
            if yes:
                self.call_later(leave)

        reasons = []
        if self.live and self.live.state not in ("finished", "failed"):
            reasons.append("The search is not finished.")
        if self.live and self.live.unsaved:
            reasons.append(
                f"Not saved: {counted(self.live.unsaved, 'solution')}. To export, stay and press e."
            )
        if self._parked and ends_all:
            reasons.append(
                "The run from before the what-if ends too. --output and --checkpoint are that run's."
            )
        if reasons:
            self.push_screen(Confirm(verb, "\n".join(reasons)), answered)
        else:
            self.call_later(leave)

    async def _close_runs(self) -> None:
        for live in filter(None, (self.live, *self._parked)):
            await live.close()
        self._parked.clear()

    async def _replace(self, live: LiveRun | None, anew: bool = True) -> None:
        if live:
            if anew:
                await self._close_runs()
            elif self.live:
                await self.live.close()
            self.call_later(self._start, live)

    async def _start(self, live: LiveRun) -> None:
        follows_another = self.live not in (None, live)
        await self._show(live)  # first, or the set-up would compete with it for the GIL
        if follows_another:
            collect_frozen()
        self.run_worker(live.host())

    async def _show(self, live: LiveRun) -> None:
        while len(self.screen_stack) > 1:
            await self.pop_screen()
        self.live = live
        self.clear_notifications()
        await self.push_screen(RunScreen(live))
