"""The search space, cut into equal parts and read like a page; and what each worker does in it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.widgets.lines import Lines, entitle
from hybrid_async.tui.words import brief, exact, fitted, printable

_WAITING, _LEASED = "░▒▓", "▁▂▃▄▅▆▇"
LEAST_NAMED = 12  # a lease's stretch of this many cells bears its worker's number


def _holder(shares: Sequence[float]) -> int | None:
    """The worker that holds the most of a part, given its waiting share and then the leased ones."""
    leased = shares[1:]
    return leased.index(max(leased)) if any(leased) else None


def _sign(signs: str, share: float) -> str:
    return signs[min(int(share * len(signs)), len(signs) - 1)]


class SpaceMap(Lines):
    @property
    def parts(self) -> int:
        return max(1, self.size.width * self._map_height)

    @property
    def _n_workers_shown(self) -> int:
        return min(len(self.live.stats.workers), max(1, self.size.height // 2 - 1))

    @property
    def _map_height(self) -> int:
        return max(1, self.size.height - 1 - self._n_workers_shown)

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        cap = self.live.options.get("max_population")
        entitle(self, "The search space", f"population cap {cap:,}" if cap else "")
        cells = self._cells(palette)
        rows = [cells[start : start + width] for start in range(0, self.parts, width)]
        legend = [
            ("·", palette.faint),
            (" closed ", palette.muted),
            ("▒", palette.muted),
            (" waiting ", palette.muted),
        ]
        return [
            *rows,
            [*legend, ("▅", palette.color(1, 0.55)), (" with a worker", palette.muted)],
            *self._workers(palette),
        ]

    def _cells(self, palette: Palette) -> Line:
        snapshot = self.live.snapshot
        if not snapshot:
            return []
        colors = [palette.color(rank + 1, 0.55) for rank in range(len(snapshot.leased))]
        parts = list(zip(snapshot.waiting, *snapshot.leased, strict=True))
        count = self.parts
        shares = [parts[place * len(parts) // count] for place in range(count)]  # they differ after a resize
        cells: Line = []
        unnamed = set(range(len(colors)))
        for holder, group in groupby(shares, _holder):
            stretch = list(map(sum, group))
            if holder is None:
                cells += [(_sign(_WAITING, share) if share else "·", palette.faint) for share in stretch]
                continue
            cells += [(_sign(_LEASED, share), colors[holder]) for share in stretch]
            if holder in unnamed or len(stretch) >= LEAST_NAMED:
                cells[-len(stretch)] = str((holder + 1) % 10), palette.filled(holder + 1)
                unnamed.discard(holder)
        return cells

    def _workers(self, palette: Palette) -> list[Line]:
        workers, shown = self.live.stats.workers, self._n_workers_shown
        lines = []
        for number, worker in enumerate(workers[:shown], 1):
            activity = printable(worker.activity or "idle") if self.live.state == "running" else "at rest"
            lines.append(
                [
                    (str(number), palette.filled(number)),
                    (" " + fitted(activity, 14 if self.size.width > 44 else 8), palette.text),
                    (
                        f"{exact(worker.leased, 5):>5} in hand {brief(worker.individuals):>4} steps",
                        palette.muted,
                    ),
                ]
            )
        if len(workers) > shown:
            lines[-1] = [(f"and {len(workers) - shown + 1} more workers", palette.muted)]
        return lines
