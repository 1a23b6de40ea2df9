"""The constraints that fail most often."""

from rich.cells import cell_len

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.words import brief, fitted, located


class Failures(Lines):
    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        alone = self.live.solver.strategy.split == "none"
        entitle(self, "Most often seen violated" if alone else "Constraints that fail most")
        worst = (
            [(located(name), n) for name, n in self.live.snapshot.failures[:height]]
            if self.live.snapshot
            else []
        )
        if not worst:
            return [[("none yet", palette.faint)]]
        name_width = min(max(cell_len(name) for name, _ in worst), width * 3 // 5)
        room = width - name_width - 6
        return [
            [
                (fitted(name, name_width), palette.text),
                (f"{brief(count):>5} ", palette.muted),
                ("━" * max(1, room * count // worst[0][1]), palette.bad),
            ]
            for name, count in worst
        ]
