"""One figure over the whole run, with a mark at each switch of strategy."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np
from rich.style import Style
from textual.strip import Strip
from textual_hires_canvas import Canvas

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Palette, palette_of
from hybrid_async.tui.widgets.figure import FIGURES
from hybrid_async.tui.widgets.lines import entitle
from hybrid_async.tui.words import brief, clock, printable

# By figure: the title, and the series. A second series is drawn thinner.
PLOTS = {
    "population": ("Population", ("population",)),
    "moves": ("Moves/s", ("move_rate",)),
    "eval": ("Recent eval", ("recent_eval", "best_eval")),
    "solutions": ("Solutions", ("solutions",)),
}
LEAST_WITH_AXES = 36
GUTTER = 6


class Plot(Canvas):
    ALLOW_SELECT = False

    def __init__(self, live: LiveRun, figure: str) -> None:
        super().__init__(1, 1, classes="panel")
        self.live, self._figure = live, figure
        self._drawn: object = None

    def on_resize(self) -> None:
        self.redraw()

    def on_show(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        # Until it is first drawn the canvas gives lines with no style, on which the NO_COLOR filter fails.
        line = super().render_line(y)
        return line if line.cell_length else Strip.blank(1, self.rich_style)

    def redraw(self) -> None:
        drawn = self.size, self.live.stats.seconds, self.live.stats.strategy, palette_of(self.app)
        if not self.size.area or drawn == self._drawn:
            return
        self._drawn = drawn
        title, names = PLOTS[self._figure]
        history, palette = self.live.history, palette_of(self.app)
        times, series = history.series("seconds"), [history.series(name) for name in names]
        known = np.concatenate(series)
        known = known[np.isfinite(known)]
        axes = self.size.width >= LEAST_WITH_AXES and self.size.height > 3
        if axes and len(names) > 1:
            title += " and best"
        with self.batch_refresh():
            self.reset(self.size)
            if not len(known) or times[-1] <= times[0]:
                self._write(
                    max(0, self.size.width // 2 - 4), (self.size.height - 1) // 2, "none yet", palette.faint
                )
                entitle(self, title)
                return
            hi = known.max()
            left, height = GUTTER * axes, self.size.height - axes
            moments = np.linspace(times[0], times[-1], 2 * max(1, self.size.width - left))
            last_seen = (
                np.searchsorted(times, moments, "right") - 1
            )  # a slope would show values that never were
            levels = [(1 - each[last_seen] / (hi or 1)) * (height - 0.25) for each in series]
            self._draw_series(levels, left, height, FIGURES[self._figure][1], palette)
            self._mark_switches(times, left, height, palette)
            if axes:
                self._write(0, 0, brief(hi).rjust(GUTTER - 1) if hi else "", palette.muted)
                self._write(0, height - 1, "0".rjust(GUTTER - 1), palette.muted)
                self._write(left, height, clock(times[0]) if times[0] >= 1 else "0", palette.faint)
                self._write(self.size.width - len(end := clock(times[-1])), height, end, palette.faint)
            entitle(self, title, "" if axes else f"0 to {brief(hi)}" if hi else "0")

    def _draw_series(self, levels: list[Any], left: int, height: int, color: int, palette: Palette) -> None:
        lowest = np.maximum(levels[0][::2], levels[0][1::2])
        tops = [(left + x, int(top)) for x, top in enumerate(lowest.tolist()) if top < height]
        under = ((x, y) for x, top in tops for y in range(top + 1, height))
        self.set_pixels(under, "⣿", str(palette.color(color, 0.22)))
        for rank, level in reversed(list(enumerate(levels))):
            dots = []
            for x, (before, now) in enumerate(pairwise([level[0], *level.tolist()])):
                if not math.isnan(now):
                    ends = sorted(int(4 * y) for y in (now, now if math.isnan(before) else before))
                    dots += [(left + x / 2, y / 4) for y in range(ends[0], ends[1] + 1)]
            self.set_hires_pixels(dots, style=str(palette.faint if rank else palette.color(color)))

    def _mark_switches(self, times: Any, left: int, height: int, palette: Palette) -> None:
        width = self.size.width
        for moment, name in self.live.history.switches:
            x = left + int((width - left - 1) * (moment - times[0]) / (times[-1] - times[0]))
            self.set_pixels(((x, y) for y in range(height)), "┊", str(palette.muted))
            label = ascii(printable(name))[1:-1][:8]  # one cell a character
            self._write(x + 1 if x + len(label) < width else x - len(label), 0, label, palette.strong)

    def _write(self, x: int, y: int, text: str, style: Style) -> None:
        for offset, character in enumerate(text):
            self.set_pixel(x + offset, y, character, str(style))
