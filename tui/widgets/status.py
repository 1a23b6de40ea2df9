"""What the search is doing, or its verdict."""

from hybrid_async.tui.palette import Line, Palette
from hybrid_async.tui.verdict import account
from hybrid_async.tui.widgets.lines import Lines
from hybrid_async.tui.words import fitted, folded

MOST_LINES, MOST_ERROR_LINES = 2, 8  # under the headline


class Status(Lines):
    DEFAULT_CSS = "Status { height: 2; padding: 0 1; }"

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        headline, detail = account(self.live)
        ended = palette.good if self.live.stats.solutions else palette.warning
        style = {"failed": palette.bad, "finished": ended, "paused": palette.warning}.get(self.live.state)
        most = MOST_ERROR_LINES if self.live.error else MOST_LINES if "Hardest" in detail else 1
        details = folded(detail, width)
        if len(details) > most:
            details[most - 1 :] = [fitted(" ".join(details[most - 1 :]), width)]
        if 1 + len(details) > height:  # it only grows, so that the panels do not jump
            self.styles.height = 1 + len(details)
        return [
            [(fitted(headline, width), style or palette.text)],
            *([(each, palette.muted)] for each in details),
        ]
