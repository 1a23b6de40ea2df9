"""The screen of a run: its layout, and the frames that keep it up to date."""

from __future__ import annotations

import time
from typing import ClassVar

import anyio
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.scene import Director
from hybrid_async.tui.screens.steering import Steering
from hybrid_async.tui.threads import THRIFT, put_the_screen_first
from hybrid_async.tui.widgets.figure import FIGURES, Figure
from hybrid_async.tui.widgets.key_bar import KeyBar
from hybrid_async.tui.widgets.panels import Panels
from hybrid_async.tui.widgets.status import Status
from hybrid_async.tui.widgets.title_bar import TitleBar
from hybrid_async.tui.widgets.view_tabs import VIEWS, ViewTabs

FRAME_SECONDS, PACED_FRAME_SECONDS, LONGEST_FRAME_SECONDS = 0.25, 0.1, 2.0
CPU_SHARE, PACED_CPU_SHARE = 0.05 * THRIFT, 0.3  # of one core. Frames that cost more come less often.
PLOT_SECONDS, SAMPLE_SECONDS = 0.9, 0.15
PROFILE_SECONDS, LONGEST_PROFILE_SECONDS = 1.0, 4.0
PROFILE_SHARE = 0.02 * THRIFT  # of the time. One that costs more comes less often.

KEYS = [
    Binding("space", "pause_or_resume", "Pause or resume"),
    Binding("full_stop", "step", "Make one step, and say what it did", key_display="."),
    Binding("minus", "slower", "Slow down, as far as one step a second", key_display="-"),
    Binding("plus,equals_sign", "faster", "Speed up, as far as full speed", key_display="+"),
    Binding("s", "strategy", "Switch strategy, or change one operator"),
    Binding("w", "workers", "Change the number of workers"),
    Binding("c", "cap", "Change the population cap"),
    Binding("n", "next", "Go on to the next solution"),
    Binding("a", "all", "Go on to all solutions"),
    Binding("i", "inspect", "Pause, and inspect the individuals' domains"),
    Binding("m", "more_time", "Change the time limit, also once it is spent"),
    Binding("f", "what_if", "Ask what if: pin or forbid parts of the best solution"),
    Binding("b", "app.go_back", "Drop the pins that were kept, and go back to the run before"),
    Binding("escape", "view('')"),
    # With priority, a key does not queue behind the screen's repaints.
    Binding("1", "view('plots')", "Show the plots", priority=True),
    Binding("2", "view('space')", "Show the search space, the workers and the failures", priority=True),
    Binding("3", "view('solutions')", "Browse the solutions", priority=True),
    Binding("4", "view('objective')", "Show the objective, its bound and the gap", priority=True),
    Binding("5", "view('searches')", "Show auto's searches, to favour one or turn it off", priority=True),
    Binding("6", "view('profile')", "Show which constraints take the time", priority=True),
    Binding("tab", "turn(1)"),
    Binding("shift+tab", "turn(-1)"),
    Binding("v", "form", "Show the board as a drawing, arrays, domains or the output item"),
    Binding("l", "follow", "Follow the search's live point, or hold the best solution"),
    Binding("z", "zoom", "Give the board the whole width, or take it back"),
    Binding("e", "export", "Export the solutions as JSON Lines or CSV"),
    Binding("k", "checkpoint", "Keep the whole search in a checkpoint file"),
    Binding("x", "explain", "Explain why there is no solution"),
    Binding("r", "app.restart", "Restart"),
    Binding("p", "app.problem", "Pick another problem"),
    Binding("t", "app.toggle_dark", "Change between the dark and the light theme"),
    Binding("question_mark", "app.help", "Show the help", key_display="?"),
    Binding("q", "app.quit", "Quit"),
]


class RunScreen(Steering):
    CSS_PATH = "run.tcss"
    AUTO_FOCUS = "Board"
    BINDINGS: ClassVar = list(KEYS)

    def __init__(self, live: LiveRun) -> None:
        super().__init__(live)
        self.panels, self._director = Panels(live), Director(live)
        self.board, self.solutions = self.panels.board, self.panels.solutions
        self._has_chosen = False  # a view
        self._arranged_for: object = None
        self._plots_due = 0.0
        self._is_set_up = anyio.Event()
        self._bars = TitleBar(live), Status(live), KeyBar(live)
        self._figures = {name: Figure(live, name) for name in FIGURES}
        self._tabs = ViewTabs(live)

    def compose(self) -> ComposeResult:
        title, *footer = self._bars
        yield title
        yield Horizontal(*self._figures.values(), id="figures")
        yield self._tabs
        yield self.panels
        yield from footer
        yield self.menu

    def on_mount(self) -> None:
        self.set_class(self.panels.is_large, "-large")  # before the first layout, which spares a second
        self.app.theme_changed_signal.subscribe(self, lambda _: self._repaint())
        self.run_worker(self._frames())
        self.run_worker(self._slow_readings())

    def on_screen_resume(self) -> None:
        self.stale.set()

    def on_resize(self, event: events.Resize) -> None:
        self.set_class(self.panels.is_large, "-large")
        self.board.offer(event.size.width * 9 // 20)
        self._arrange()
        self._repaint()

    def on_board_outgrown(self) -> None:
        self._arrange()

    def on_strategy_menu_closed(self) -> None:
        self._arrange()
        self.stale.set()

    def on_solution_list_moved(self) -> None:
        self.action_view("solutions")

    def action_view(self, view: str) -> None:
        """With no name, the one that the run opens with."""
        if view == "objective" and self.live.stats.bound is None:
            self.notify(
                "This run has no objective." if self.live.stats.workers else "The model is not set up yet."
            )
            return
        self._has_chosen, view = bool(view), view or self._first_view
        if view != self.panels.view or self.panels.zoomed or not self._is_set_up.is_set():
            self.panels.choose(view)
            self._arrange()
        self.call_after_refresh(self.stale.set)

    def action_turn(self, way: int) -> None:
        views = [view for view in VIEWS if view != "objective" or self.live.stats.bound is not None]
        self.action_view(views[(views.index(self.panels.view) + way) % len(views)])

    def action_form(self) -> None:
        self.board.next_form()

    def action_follow(self) -> None:
        if self.live.result or self.live.stats.objective is None:
            self.notify("Only an optimising run that goes on has both a live point and a best solution.")
        else:
            self._director.toggle()
            self.stale.set()

    def action_zoom(self) -> None:
        self.panels.zoomed = not self.panels.zoomed
        self._arrange()

    def action_what_if(self) -> None:
        self.ask_what_if(self._director.scene.solution, self.board.form)

    @property
    def _first_view(self) -> str:
        return "plots" if self.live.stats.bound is None or self.live.is_the_papers else "objective"

    def _arrange(self) -> None:
        """Until the set-up says which view to open with, none is drawn unasked."""
        if self._is_set_up.is_set() or self._has_chosen:
            self.panels.lay_out()
        self._tabs.active = self.panels.view
        self._tabs.redraw()
        if self.menu.display:
            self.menu.place()
        else:
            self.set_focus(self.panels.active, scroll_visible=False)

    def _repaint(self) -> None:
        self._plots_due = 0.0
        self._tabs.redraw()
        self.board.redraw()
        self.call_after_refresh(self.stale.set)

    async def _slow_readings(self) -> None:
        """The charts and the profile, which a frame must not wait for."""
        live = self.live
        await self._is_set_up.wait()
        await live.find_charts()
        self._repaint()
        profiled = None
        while True:
            start = time.monotonic()
            if self.is_active and not live.result and profiled != (profiled := live.stats):
                live.profile = await live.solver.view.profile()
                if live.state != "running":
                    self.stale.set()
            wait = PROFILE_SECONDS if live.state == "running" and live.profile else FRAME_SECONDS
            await anyio.sleep(
                max(wait, min((time.monotonic() - start) / PROFILE_SHARE, LONGEST_PROFILE_SECONDS))
            )

    async def _frames(self) -> None:
        """The next frame is due only once the last is done, so a slow terminal never builds a queue."""
        cpu = time.thread_time()
        self.stale.set()
        while True:
            whole = self.stale.is_set()
            self.stale.clear()
            put_the_screen_first()
            await self._frame(whole)
            paced = self.live.pace or self.live.state != "running"
            share = PACED_CPU_SHARE if paced else CPU_SHARE
            wait = PACED_FRAME_SECONDS if paced else FRAME_SECONDS
            await self._rest(wait)
            # By now the frame has been painted too, so its whole cost is known. A young run changes fastest.
            longest = min(LONGEST_FRAME_SECONDS, self.live.stats.seconds)
            await self._rest(min((time.thread_time() - cpu) / share, longest) - wait)
            cpu = time.thread_time()

    async def _rest(self, seconds: float) -> None:
        """Until a frame is asked for. The plots' samples go on, since they are cheap."""
        with anyio.move_on_after(seconds):
            while not self.stale.is_set():
                with anyio.move_on_after(SAMPLE_SECONDS):
                    await self.stale.wait()
                self.live.history.record(self.live.solver.stats)

    async def _frame(self, whole: bool) -> None:
        live = self.live
        if not (await live.observe() or whole):
            return
        if not self.is_active:  # behind a dialog, every change would repaint the whole screen
            return
        self._fit_the_goal()
        for bar in self._bars:
            bar.redraw()
        if whole:
            await self.wait_for_refresh()  # the answer to a key comes first
        shown = self.panels.shown
        if not live.error and ("space" in shown or (self._director.follows_search and self.board.display)):
            live.snapshot = await live.solver.view.snapshot(self.panels.space_map.parts)
        for panel in (*self._figures.values(), *self.panels.lined):
            panel.redraw()
        browsed = self.solutions.selected if self.panels.view == "solutions" else None
        self.board.show(await self._director.update(browsed))
        if "plots" in shown and (live.state != "running" or time.monotonic() >= self._plots_due):
            self._plots_due = time.monotonic() + PLOT_SECONDS / (3 if live.pace else 1)
            for plot in self.panels.plots:
                plot.redraw()

    def _fit_the_goal(self) -> None:
        """Whether there is an objective is known only once the model is set up."""
        live = self.live
        if not (live.result or live.error or (live.stats.workers and live.state != "starting")):
            return
        self._is_set_up.set()
        optimising, has_gap = live.stats.bound is not None, self._first_view == "objective"
        if self._arranged_for != (optimising, has_gap):
            self._arranged_for = optimising, has_gap
            for name, shows in ("objective", optimising), ("gap", has_gap), ("closed", not has_gap):
                self._figures[name].display = shows
            if has_gap and not self._has_chosen:
                self.panels.choose("objective")
            self._arrange()
