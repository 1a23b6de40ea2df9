"""The objective and its bound: where they stand, and every step that they took."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Any

from rich.style import Style

from hybrid_async.tui.palette import Line, Palette, width_of
from hybrid_async.tui.pictures.sheet import Marks, Sheet
from hybrid_async.tui.search_names import letter_of
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.words import clock, exact, fitted, gap_text, printable

LEAST_WITH_FIGURES, LEAST_WITH_AXES = 9, 5  # in rows
EARLIEST = 0.001  # in seconds, where the time axis can begin
LATEST_STEPS = 200
OBJECTIVE_COLOR, BOUND_COLOR = 7, 5
_SECONDS = attrgetter("seconds")


class Objective(Lines):
    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        view, stats = self.live.solver.view, self.live.stats
        if stats.bound is None:
            entitle(self, "Objective")
            return [[("none" if view.bounds or stats.individuals else "not known yet", palette.faint)]]
        entitle(self, "Objective and bound" if width > 22 else "Objective", "log scales")
        is_tall = height >= LEAST_WITH_FIGURES
        figures = self._figures(palette, width) if is_tall else []
        legend = self._legend(palette, width)[: height // 4] if is_tall else []
        sheet = Sheet(palette, Marks())
        rows = height - len(figures) - len(legend)
        Steps(view.improvements, view.bounds, stats.seconds, width, rows).draw(sheet)
        return [*figures, *(sheet.line(y) if y < sheet.size.height else [] for y in range(rows)), *legend]

    def _figures(self, palette: Palette, width: int) -> list[Line]:
        view, stats = self.live.solver.view, self.live.stats
        best = "; ".join(map(exact, stats.objectives)) or "none yet"
        rows = [
            ("Best", best, view.improvements[-1:], palette.color(OBJECTIVE_COLOR)),
            ("Bound", exact(stats.bound), view.bounds[-1:], palette.color(BOUND_COLOR)),
            (
                "Gap",
                gap_text(stats.gap),
                sorted([*view.improvements[-1:], *view.bounds[-1:]])[-1:],
                palette.text,
            ),
        ]
        column, lines = max(len(value) for _, value, _, _ in rows), []
        for name, value, last, style in rows:
            note = self._when(last[0].seconds) if last and value != "–" else ""
            by = f", by {printable(last[0].search)}" if note and last[0].search and name != "Gap" else ""
            line = [(f"{name:<6}", palette.muted), (f"{value:>{column}}  ", style + Style(bold=True))]
            room = width - width_of(line)
            lines.append([*line, (fitted(note + by * (len(note + by) <= room), room), palette.muted)])
        return lines

    def _when(self, seconds: float) -> str:
        since = max(0, self.live.stats.seconds - seconds)
        return f"at {clock(seconds)}" if self.live.result else f"{clock(since)} ago"

    def _legend(self, palette: Palette, width: int) -> list[Line]:
        """The latest first, since the last lines may not fit."""
        lines: list[Line] = [[]]
        latest = self.live.solver.view.improvements[: -LATEST_STEPS - 1 : -1]
        finders = (each.name for each in self.live.stats.searches if each.solutions)
        for name in filter(None, dict.fromkeys([*(step.search for step in latest), *finders])):
            entry = [
                (letter_of(name), palette.filled(OBJECTIVE_COLOR)),
                (f" {printable(name)} ", palette.muted),
            ]
            lines += [[]] * (bool(lines[-1]) and width_of(lines[-1] + entry) > width + 1)
            lines[-1] += entry
        return lines


class Steps:
    """Time is logarithmic, so that the first milliseconds have room. So are values beyond the present gap."""

    def __init__(
        self, improvements: Sequence[Any], bounds: Sequence[Any], now: float, width: int, height: int
    ) -> None:
        self._improvements, self._bounds = improvements, bounds
        # Only these are written on the axis, so every number there is one that occurred. The later ones win a row.
        self._labelled = [each[end].value for end in (0, -1) for each in (bounds, improvements) if each]
        self._has_axes = height >= LEAST_WITH_AXES
        self._left = (
            1 + max((len(exact(each, 9)) for each in self._labelled), default=0) if self._has_axes else 0
        )
        self._width, self._height = max(2, width - self._left), max(1, height - self._has_axes)
        self._end = max(now, 2 * EARLIEST, *(each[-1].seconds for each in (improvements, bounds) if each))
        self._start = max(
            EARLIEST, min(improvements[0].seconds / 2 if improvements else math.inf, self._end / 10)
        )

    def draw(self, sheet: Sheet) -> None:
        if not self._labelled:
            return
        palette, row_of = sheet.palette, self._rows()
        self._line(sheet, self._bounds, row_of, palette.color(BOUND_COLOR), "╌")
        for x, step in self._line(sheet, self._improvements, row_of, palette.color(OBJECTIVE_COLOR), "─"):
            sheet.write(x, row_of(step.value), letter_of(step.search), palette.filled(OBJECTIVE_COLOR))
        if self._has_axes:
            for value in self._labelled:
                sheet.write(0, row_of(value), exact(value, 9).rjust(self._left - 1), palette.muted)
            self._time_axis(sheet)

    def _rows(self) -> Callable[[float], int]:
        ends = [each[-1].value for each in (self._improvements, self._bounds) if each]
        middle, spread = sum(ends) / len(ends), max(self._labelled) - min(self._labelled)
        unit = (max(ends) - min(ends)) / 2 or spread / 50 or 1

        def level(value: float) -> float:
            return math.asinh((value - middle) / unit)

        top, bottom = level(max(self._labelled)), level(min(self._labelled))
        last = self._height - 1
        return lambda value: max(0, min(last, round(last * (top - level(value)) / ((top - bottom) or 1))))

    def _line(
        self, sheet: Sheet, steps: Sequence[Any], row_of: Callable[[float], int], style: Style, level: str
    ) -> list[tuple[int, Any]]:
        """Returns the last step of each column that has one."""
        ratio = self._end / self._start
        ends = [self._start * ratio ** (x / (self._width - 1)) for x in range(self._width - 1)]
        counts = [0, *(bisect_right(steps, end, key=_SECONDS) for end in ends), len(steps)]
        news = []
        for x, (before, now) in enumerate(pairwise(counts), self._left):
            if now:
                old, new = row_of(steps[max(0, before - 1)].value), row_of(steps[now - 1].value)
                for y in range(min(old, new), max(old, new)):
                    sheet.write(x, y, "│", style)
                corners = ("┐", "└") if new > old else ("┘", "┌") if new < old else (level, level)
                sheet.write(x, old, corners[0], style)
                sheet.write(x, new, corners[1], style)
                news += [(x, steps[now - 1])] * (now > before)
        return news

    def _time_axis(self, sheet: Sheet) -> None:
        y, end = self._height, clock(self._end)
        sheet.write(self._left + max(0, self._width - len(end)), y, end, sheet.palette.muted)
        for power in range(math.ceil(math.log10(self._start)), math.ceil(math.log10(self._end))):
            x = math.ceil((self._width - 1) * math.log(10**power / self._start, self._end / self._start))
            text = f"▏{10 ** (power + 3)} ms" if power < 0 else f"▏{10**power:,} s"
            if sheet.is_free(self._left + x, y, len(text) + 1):
                sheet.write(self._left + x, y, text, sheet.palette.faint)
