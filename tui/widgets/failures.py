"""The constraints that fail most often."""

from rich.cells import cell_len

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.words import brief, fitted, folded, located

COUNT_WIDTH = 6


class Failures(Lines):
    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        alone = self.live.solver.strategy.split == "none"
        entitle(self, "Most often seen violated" if alone else "Constraints that fail most")
        snapshot = self.live.snapshot
        worst = [(located(name), n) for name, n in snapshot.failures[:height]] if snapshot else []
        if not worst:
            return [[("none yet", palette.faint)]]
        name_width = min(max(cell_len(name) for name, _ in worst), width - COUNT_WIDTH)
        room, lines = width - name_width - COUNT_WIDTH, list[Line]()
        for name, count in worst:
            first, *others = folded(name, name_width)
            bar = "━" * max(1, room * count // worst[0][1])
            lines.append(
                [
                    (fitted(first, name_width), palette.text),
                    (f"{brief(count):>5} ", palette.muted),
                    (bar, palette.bad),
                ]
            )
            lines += [[(each, palette.text)] for each in others]
        return lines
