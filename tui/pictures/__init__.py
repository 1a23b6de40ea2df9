"""Ways to lay out a point as lines of text. The board asks only for the lines that it shows."""

from typing import Protocol

from textual.geometry import Size

from hybrid_async.tui.palette import Line


class Picture(Protocol):
    @property
    def size(self) -> Size: ...

    def line(self, y: int) -> Line: ...
