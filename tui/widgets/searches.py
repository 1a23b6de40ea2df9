"""The searches that share the work, what each has contributed, and the user's wishes for them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, ClassVar

from textual.binding import Binding

from hybrid_async import InputError, SolverError
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.search_names import SEARCHES, about, letter_of
from hybrid_async.tui.widgets.lines import entitle
from hybrid_async.tui.widgets.objective import OBJECTIVE_COLOR
from hybrid_async.tui.widgets.rows import Rows
from hybrid_async.tui.words import brief, fitted, printable

PREFERENCES = ("off", "normal", "favoured")
NAME_WIDTH, LONGEST_BAR = 18, 16


class Searches(Rows):
    BINDINGS: ClassVar = [Binding("left", "prefer(-1)"), Binding("right", "prefer(1)")]

    async def action_prefer(self, way: int) -> None:
        search = next((each for each in self.live.solver.stats.searches if each.name == self.selected), None)
        if not (search and self._can_be_steered(search.name)):
            self.notify("Only the searches of auto can be favoured or turned off. Press s to switch to it.")
            return
        self._chosen = search.name
        rank = max(0, min(PREFERENCES.index(search.preference) + way, len(PREFERENCES) - 1))
        try:
            await self.live.prefer(search.name, PREFERENCES[rank])
        except (InputError, SolverError) as error:
            self.notify(printable(error), markup=False)
        self.redraw()

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        searches = self.live.stats.searches
        entitle(self, "Searches", "← turn off · → favour" if self.has_focus else "5: steer them")
        if not searches:
            return [[("none yet", palette.faint)]]
        figures = " Work Solutions Bounds Conflicts/s"
        bar = max(0, min(LONGEST_BAR, width - NAME_WIDTH - len(figures) - len(" favoured") - 2))
        rows: dict[Hashable, list[Line]] = {each.name: [_row(each, bar, palette)] for each in searches}
        body = self.window(rows, palette, height - 1 - self.has_focus)
        note = [[(fitted(" " + about(str(self.selected)), width), palette.muted)]] * self.has_focus
        return [[(" " * (1 + NAME_WIDTH + bar) + figures, palette.muted)], *body, *note]

    def _can_be_steered(self, name: str) -> bool:
        return self.live.stats.strategy == "auto" and name in SEARCHES


def _row(search: Any, bar: int, palette: Palette) -> Line:
    is_off = search.preference == "off"
    text = palette.faint if is_off else palette.text

    def count(number: float, width: int) -> tuple[str, Any]:
        return (brief(number) if number else "·").rjust(width), text if number else palette.faint

    return [
        (letter_of(search.name) + " ", palette.color(OBJECTIVE_COLOR)),
        (fitted(printable(search.name), NAME_WIDTH - 2), text),
        (("━" * round(bar * search.share)).ljust(bar), palette.faint if is_off else palette.color(1)),
        (f"{search.share:5.0%}", text),
        count(search.solutions, 10),
        count(search.bounds, 7),
        count(search.conflicts / search.seconds if search.seconds else 0, 12),
        (f" {search.preference}" * (search.preference != "normal"), palette.warning),
    ]
