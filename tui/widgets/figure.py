"""One headline figure, with its name and its rate."""

from __future__ import annotations

from collections.abc import Callable

from rich.style import Style
from textual.renderables.digits import Digits

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.words import brief, exact, fitted, gap_text, percent

Reading = tuple[float | str | None, str]  # the figure, and a note under it


def _rate(live: LiveRun, counter: str, sign: str = "") -> str:
    rate = live.history.rate(counter)
    return f"{sign * (rate > 0)}{brief(rate)}/s" if live.state == "running" else ""


def _population(live: LiveRun) -> Reading:
    return live.stats.population, _rate(
        live, "population", "+"
    ) or f"peak {brief(live.stats.peak_population)}"


def _bound(bound: float | None) -> str:
    """One that is rounded to fit says so, since it may then claim more than is proved."""
    shown = exact(bound, 6)
    return f"bound {'~' * (shown != exact(bound))}{shown}"


def _best_eval(live: LiveRun) -> Reading:
    best, recent = live.stats.best_eval, live.stats.recent_eval
    if recent is None:
        return best, "no point yet" if best is None else ""
    return best, f"lately {exact(recent, 5)}"


def _solutions(live: LiveRun) -> Reading:
    return live.stats.solutions, _rate(live, "solutions") or (
        f"{brief(live.unsaved)} unsaved" * bool(live.unsaved)
    )


def _gap(live: LiveRun) -> Reading:
    gap = live.stats.gap
    if gap is not None and live.result and live.result.assumed_bounds:
        return gap_text(gap), "not proved"
    if len(live.stats.objectives) > 1 and not (live.result and live.result.status == "optimal"):
        return gap_text(gap), "of the first"
    return gap_text(gap), "" if gap is None else "at most" if gap else "proved"


def _closed(live: LiveRun) -> Reading:
    steps = live.stats.individuals
    return percent(live.stats.closed), f"{brief(steps)} step{'s' * (steps != 1)}"


# By figure: the name, the colour class that its plot has too, what it means, and how it is read.
FIGURES: dict[str, tuple[str, int, str, Callable[[LiveRun], Reading]]] = {
    "population": ("Population", 1, "parts of the space still to be searched (individuals)", _population),
    "moves": (
        "Moves",
        4,
        "changes that local search has made to its point",
        lambda live: (live.stats.moves, _rate(live, "moves")),
    ),
    "eval": ("Best eval", 2, "the fewest constraints broken by a point; 0 is a solution", _best_eval),
    "solutions": ("Solutions", 3, "distinct solutions found", _solutions),
    "objective": (
        "Objective",
        7,
        "the best value found; the bound is the best still possible",
        lambda live: (live.stats.objective, _bound(live.stats.bound)),
    ),
    "gap": (
        "Gap",
        5,
        "how far the best solution can still be from the optimum",
        _gap,
    ),
    "closed": (
        "Space closed",
        5,
        "searched or ruled out; no guide to the time left",
        _closed,
    ),
}


class Figure(Lines):
    DEFAULT_CSS = """
    Figure { width: 1fr; height: 100%; background: $surface; }
    """

    def __init__(self, live: LiveRun, figure: str) -> None:
        super().__init__(live, f"{figure}-figure")
        self._title, self._color, self.tooltip, self._read = FIGURES[figure]

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        (value, note), style = self._read(self.live), palette.color(self._color)
        room = width - 1
        large = height >= 5
        text = value if isinstance(value, str) else exact(value, room // 3 + 1 if large else room)
        rows: list[Line] = [[(text, style + Style(bold=True))]]
        if large:
            digits = Digits(text.replace("–", "-"))
            options = self.app.console.options.update_width(room)
            rendered = self.app.console.render_lines(digits, options, pad=False)
            rows = [[("".join(segment.text for segment in row), style)] for row in rendered]
        lines = [[(fitted(self._title, room), palette.text)], *rows, [(fitted(note, room), palette.muted)]]
        return [[("▎", style), *line] for line in lines]
