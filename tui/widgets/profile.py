"""The model's constraints by their share of the time, the prunings and the conflicts. No name is cut."""

from __future__ import annotations

from collections.abc import Hashable
from operator import attrgetter
from typing import Any, ClassVar

from rich.style import Style
from textual.binding import Binding

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import entitle
from hybrid_async.tui.widgets.rows import Rows
from hybrid_async.tui.words import fitted, folded, located

COLUMNS = {"time": 6, "prunings": 10, "conflicts": 11}  # and their widths


class ProfileTable(Rows):
    BINDINGS: ClassVar = [
        Binding("left", "sort(-1)"),
        Binding("right", "sort(1)"),
        Binding("enter", "expand"),
    ]

    def __init__(self, live: LiveRun, id: str) -> None:
        super().__init__(live, id)
        self._order = "time"
        self._expanded: set[Hashable] = set()

    def action_sort(self, way: int) -> None:
        names = list(COLUMNS)
        self._order, self._chosen = names[(names.index(self._order) + way) % len(names)], None
        self.redraw()

    def action_expand(self) -> None:
        if isinstance(key := self.selected, tuple):
            self._chosen = key[:1]
            self._expanded ^= {key[0]}
            self.redraw()

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        entitle(self, "Profile", "←→ sort · enter: expand" if self.has_focus else "6: sort and expand")
        if not ((profile := self.live.profile) and profile.constraints):
            reason = "none yet" if self.live.options.get("profile") else "This run is not profiled."
            return [[(reason, palette.faint)]]
        order = attrgetter(self._order, *COLUMNS)
        rows: dict[Hashable, list[Line]] = {}
        for share in sorted(profile.constraints, key=order, reverse=True):
            name = located(share.name)
            is_open = name in self._expanded
            sign = "− " if is_open else "+ "
            rows[name,] = self._row(share, sign, name, palette.text, palette, width)
            for number, part in enumerate(sorted(share.parts, key=order, reverse=True) if is_open else ()):
                rows[name, number] = self._row(
                    part, "    ", located(part.name), palette.muted, palette, width
                )
            if is_open and (more := share.n_parts - len(share.parts)):
                rows[name, "more"] = [
                    [(" " * (sum(COLUMNS.values()) + 5) + f"and {more:,} more", palette.faint)]
                ]
        heading = [
            (
                ("▾" * (name == self._order) + name.title()).rjust(column),
                palette.primary if name == self._order else palette.muted,
            )
            for name, column in COLUMNS.items()
        ]
        rest = max(0, 1 - sum(each.time for each in profile.constraints))
        return [
            [(" ", palette.text), *heading, ("   Constraint", palette.muted)],
            *self.window(rows, palette, height - 2),
            [(fitted(f" {rest:6.1%} of the time goes on the search itself", width), palette.faint)],
        ]

    def _row(
        self, share: Any, sign: str, name: str, style: Style, palette: Palette, width: int
    ) -> list[Line]:
        figures = [
            (f"{getattr(share, each):{column}.1%}", style if getattr(share, each) else palette.faint)
            for each, column in COLUMNS.items()
        ]
        indent = sum(COLUMNS.values()) + 1 + len(sign)
        first, *others = folded(name, width - 1 - indent)
        return [
            [*figures, (" " + sign, palette.faint), (first, style)],
            *([(" " * indent + each, style)] for each in others),
        ]
