"""The screen of a run: its layout, and the frames that keep it up to date."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import ClassVar

import anyio
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container, Horizontal

from hybrid_async import Solution
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.screens.steering import Steering
from hybrid_async.tui.threads import put_the_screen_first
from hybrid_async.tui.widgets.board import Board
from hybrid_async.tui.widgets.failures import Failures
from hybrid_async.tui.widgets.figure import FIGURES, Figure
from hybrid_async.tui.widgets.key_bar import KeyBar
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.widgets.plot import Plot
from hybrid_async.tui.widgets.solutions import SolutionList
from hybrid_async.tui.widgets.space_map import SpaceMap
from hybrid_async.tui.widgets.status import Status
from hybrid_async.tui.widgets.title_bar import TitleBar
from hybrid_async.tui.widgets.view_tabs import VIEWS, ViewTabs
from hybrid_async.tui.words import located

LARGE = (120, 36)  # from this size on, every panel shows at once
FRAME_SECONDS, PACED_FRAME_SECONDS, LONGEST_FRAME_SECONDS = 0.2, 0.1, 2.0
CPU_SHARE = 0.1  # of one core, at full speed. Frames that cost more come less often.
PLOT_SECONDS = 0.9
WALKING = "Local search is here"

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
    Binding("1,escape", "view('plots')", "Show the plots and the live board", key_display="1"),
    Binding("2", "view('space')", "Show the search space, the workers and the failures"),
    Binding("3", "view('solutions')", "Browse the solutions"),
    Binding("tab", "turn(1)"),
    Binding("shift+tab", "turn(-1)"),
    Binding("v", "form", "Show the board as a drawing, as arrays or as domains"),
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
        self.view = VIEWS[0]
        self._large = self._zoomed = False
        self.board, self.solutions, self._map = (
            Board(live),
            SolutionList(live, id="solutions"),
            SpaceMap(live),
        )
        self._on_board: object = None  # what it shows
        self._plots_due = 0.0

    def compose(self) -> ComposeResult:
        live = self.live
        yield TitleBar(live)
        yield Horizontal(*(Figure(live, name) for name in FIGURES), id="figures")
        with Container(id="panels"):
            yield self.board
            yield ViewTabs(live)
            yield Container(
                *(Plot(live, name) for name in ("population", "moves", "eval", "solutions")), id="plots"
            )
            yield self.solutions.add_class("panel")
            yield Container(self._map.add_class("panel"), Failures(live).add_class("panel"), id="space")
        yield Status(live)
        yield KeyBar(live)
        yield self.menu

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, lambda _: self._repaint())
        self.run_worker(self._frames())

    def on_screen_resume(self) -> None:
        self.stale.set()

    def on_resize(self, event: events.Resize) -> None:
        self._large = event.size.width >= LARGE[0] and event.size.height >= LARGE[1]
        self.set_class(self._large, "-large")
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
        if view != self.view or self._zoomed:
            self.view, self._zoomed = view, False
            self._arrange()
        self.call_after_refresh(self.stale.set)

    def action_turn(self, way: int) -> None:
        views = ("plots", "solutions") if self._large and self.view != "space" else VIEWS
        self.action_view(views[(views.index(self.view) + way) % len(views)])

    def action_form(self) -> None:
        self.board.next_form()

    def action_zoom(self) -> None:
        self._zoomed = not self._zoomed
        self._arrange()

    def _arrange(self) -> None:
        """Panel by panel, because a class on the screen would restyle all of it at each key."""
        least = self.size.width * (7 if self._large else 8) // 20
        width = max(least, min(self.board.wanted_width + 4, self.size.width * 5 // 8))
        panels, tabs = self.query_one("#panels"), self.query_one(ViewTabs)
        panels.styles.grid_columns = f"{width} 1fr"
        panels.set_class(self._zoomed, "-zoomed")
        self.query_one("#plots").set_class(self.size.width - width < 38, "-cramped")
        for view in VIEWS:
            self.query_one(f"#panels > #{view}").display = not self._zoomed and (
                self._large or view == self.view
            )
        tabs.display, tabs.active = not (self._large or self._zoomed), self.view
        tabs.redraw()
        if self.menu.display:
            self.menu.place()
            return
        browsing = self.view == "solutions" and not self._zoomed
        self.set_focus(self.solutions if browsing else self.board, scroll_visible=False)

    def _repaint(self) -> None:
        self._on_board, self._plots_due = None, 0.0
        self.query_one(ViewTabs).redraw()
        self.call_after_refresh(self.stale.set)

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
            share = 3 * CPU_SHARE if paced else CPU_SHARE
            wait = PACED_FRAME_SECONDS if paced else FRAME_SECONDS
            with anyio.move_on_after(wait):
                await self.stale.wait()
            # By now the frame has been painted too, so its whole cost is known.
            with anyio.move_on_after(min((time.thread_time() - cpu) / share, LONGEST_FRAME_SECONDS) - wait):
                await self.stale.wait()
            cpu = time.thread_time()

    async def _frame(self, whole: bool) -> None:
        live = self.live
        if not (await live.observe() or whole):
            return
        self.query_one("#objective-figure").display = live.stats.bound is not None
        for bar in self.query("TitleBar, Status, KeyBar").results(Lines):
            bar.redraw()
        if not self.is_active:  # behind a dialog, every change would repaint the whole screen
            return
        if whole:
            await self.wait_for_refresh()  # the answer to a key comes first
        if not live.error:
            live.snapshot = await live.solver.view.snapshot(self._map.parts)
        for panel in self.query("Figure, .panel").results():
            if isinstance(panel, Lines):
                panel.redraw()
        await self._draw_board()
        if live.state != "running" or time.monotonic() >= self._plots_due:
            self._plots_due = time.monotonic() + PLOT_SECONDS / (3 if live.pace else 1)
            for plot in self.query(Plot):
                plot.redraw()

    async def _draw_board(self) -> None:
        live, result, place = self.live, self.live.result, self.solutions.selected
        if self.view == "solutions" and place is not None:
            await self._draw_solution(live.solver.found[place], f"Solution {place + 1:,}")
        elif result and result.solution is not None:
            if result.objective is None and place is not None:
                await self._draw_solution(live.solver.found[-1], f"Solution {len(live.solver.found):,}")
            else:
                await self._draw_solution(
                    result.solution, "A solution" if result.objective is None else "Best solution"
                )
        elif result and result.best_point is not None:
            await self._draw_solution(result.best_point, "Nearest to a solution")
        elif snapshot := live.snapshot:
            # Between two local searches that follow faster than the eye, the last point stays.
            hurried = live.state == "running" and not live.last_step and self._on_board == WALKING
            if snapshot.local_search or not hurried or live.solver.strategy.local_search == "none":
                title = self._on_board = WALKING if snapshot.local_search else "Fixed so far"
                self.board.show(snapshot.point, title, _violations(snapshot.point.violated))

    async def _draw_solution(self, solution: Solution, title: str) -> None:
        if self._on_board != (shown := (title, solution.objective, self.live.stats.best_eval)):
            point, self._on_board = await self.live.solver.view.point(solution), shown
            self.board.show(point, title, _violations(point.violated))


def _violations(names: Sequence[str]) -> str:
    return f"! {', '.join(map(located, names))}" if names else ""
