"""The panels of a run, and which of them show: all that fit on a large terminal, and one view on a small one."""

from __future__ import annotations

from textual.app import ComposeResult
from textual.containers import Container
from textual.widget import Widget

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.widgets.board import Board
from hybrid_async.tui.widgets.failures import Failures
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.widgets.objective import Objective
from hybrid_async.tui.widgets.plot import PLOTS, Plot
from hybrid_async.tui.widgets.profile import ProfileTable
from hybrid_async.tui.widgets.searches import Searches
from hybrid_async.tui.widgets.solutions import SolutionList
from hybrid_async.tui.widgets.space_map import SpaceMap

LARGE = (120, 36)  # from this size on, there is a second row of panels
UPPER = ("plots", "objective")  # on a large terminal, one of these is beside the board
LOWER = (("solutions", "space"), ("profile", "searches"))  # and one of these pairs below it
WIDE = LOWER[1]  # on a small one, these take the board's room too
LOWER_HEIGHT = 13
CRAMPED = 38  # below this width, the plots lie one above another


class Panels(Container):
    def __init__(self, live: LiveRun) -> None:
        super().__init__(id="panels")
        self.live, self.board = live, Board(live)
        self.solutions, self.space_map = SolutionList(live, id="solutions"), SpaceMap(live)
        self.view, self.zoomed = UPPER[0], False
        self._upper = UPPER[0]
        self._lower = LOWER[not (live.is_the_papers or live.options.get("all_solutions"))]

    def on_mount(self) -> None:
        self.plots, self.lined = list(self.query(Plot)), list(self.query(Lines))

    def compose(self) -> ComposeResult:
        live = self.live
        yield self.board
        with Container(id="plots"):
            yield from (Plot(live, name) for name in PLOTS)
            yield Objective(live).add_class("panel")
        yield Objective(live, "objective").add_class("panel")
        yield self.solutions.add_class("panel")
        yield Container(self.space_map.add_class("panel"), Failures(live).add_class("panel"), id="space")
        yield ProfileTable(live, "profile")
        yield Searches(live, "searches")

    @property
    def is_large(self) -> bool:
        return self.screen.size.width >= LARGE[0] and self.screen.size.height >= LARGE[1]

    @property
    def shown(self) -> tuple[str, ...]:
        return () if self.zoomed else (self._upper, *self._lower) if self.is_large else (self.view,)

    @property
    def active(self) -> Widget:
        """The one that takes the arrow keys."""
        panel = self.query_one(f"#{self.view}")
        return panel if panel.can_focus and not self.zoomed else self.board

    def choose(self, view: str) -> None:
        self.view, self.zoomed = view, False
        self._upper = view if view in UPPER else self._upper
        self._lower = next((pair for pair in LOWER if view in pair), self._lower)

    def lay_out(self) -> None:
        """Style by style, because a change of class would restyle every panel at each key."""
        width, large, shown = self.screen.size.width, self.is_large, self.shown
        board = max(width * (7 if large else 8) // 20, min(self.board.wanted_width + 4, width * 5 // 8))
        self.styles.grid_columns = f"{board} 1fr"
        is_wide = not large and self.view in WIDE and not self.zoomed
        self.board.display = not is_wide
        self.styles.layout = "vertical" if self.zoomed or is_wide else "grid"
        self.styles.grid_rows = f"1fr {LOWER_HEIGHT}" if large else "1fr"
        plots, optimising = self.query_one("#plots"), self.live.stats.bound is not None
        plots.styles.grid_size_columns, plots.styles.grid_size_rows = (
            (1, 4) if width - board < CRAMPED else (2, 2)
        )
        plots.children[-2].display, plots.children[-1].display = not optimising, optimising
        for view in (*UPPER, *LOWER[0], *LOWER[1]):
            self.query_one(f"#{view}").display = view in shown
