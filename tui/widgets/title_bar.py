"""The problem, the state of its run, and how that is set."""

import math

from rich.style import Style

from hybrid_async.tui.palette import Line, Palette, clickable, spread, width_of
from hybrid_async.tui.verdict import goal
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.words import PIN_MARK, clock, counted, fitted, pace_text, printable

_SIGNS = {"starting": "◌", "running": "▶", "paused": "‖", "finished": "■", "failed": "✗"}


class TitleBar(Lines):
    DEFAULT_CSS = "TitleBar { height: 1; background: $panel; }"

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        live, stats, dot = self.live, self.live.stats, (" · ", palette.faint)
        colors = {"running": palette.good, "finished": palette.primary, "failed": palette.bad}
        badge = colors.get(live.state, palette.warning) + Style(reverse=True)
        left = clickable(
            [(f" {_SIGNS[live.state]} {live.state.upper():<8} ", badge)], "screen.pause_or_resume"
        )
        right = [*clickable([(printable(stats.strategy)[:16], palette.primary)], "screen.strategy"), dot]
        if stats.workers:
            right += [
                *clickable([(counted(len(stats.workers), "worker"), palette.text)], "screen.workers"),
                dot,
            ]
        right += [(pace_text(live.pace), palette.warning if live.pace else palette.text), dot]
        right += [(f"{clock(stats.seconds)} ", palette.strong)]
        limit = live.options.get("time_limit")
        if limit is not None and limit < math.inf and not live.result:
            right += clickable([(f"of {clock(limit)} ", palette.muted)], "screen.more_time")
        if live.job.pins:
            left.append((f" {PIN_MARK} {counted(len(live.job.pins), 'pin')}", palette.warning))
        room = width - width_of(left) - width_of(right) - 2
        left.append((" " + fitted(live.job.title, room).rstrip(), palette.strong))
        for extra in (goal(live), "hybrid-async"):
            if width_of(left) + width_of(right) + len(extra) + 4 <= width:
                left += [dot, (extra, palette.muted)]
        return [spread(left, right, width)]
