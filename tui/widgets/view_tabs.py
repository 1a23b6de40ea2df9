"""The views, and their keys."""

from rich.style import Style

from hybrid_async.tui.palette import Line, Palette, clickable
from hybrid_async.tui.widgets.lines import Lines

VIEWS = ("plots", "space", "solutions", "objective", "searches", "profile")


class ViewTabs(Lines):
    DEFAULT_CSS = "ViewTabs { height: 1; }"
    active = VIEWS[0]

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        line: Line = []
        for number, view in enumerate(VIEWS, 1):
            if view == "objective" and self.live.stats.bound is None:
                continue
            active = view == self.active
            key, word = (
                (palette.primary + Style(reverse=True),) * 2 if active else (palette.primary, palette.muted)
            )
            line += clickable([(f" {number} ", key), (f"{view.title()} ", word)], f"screen.view('{view}')")
        return [line]
