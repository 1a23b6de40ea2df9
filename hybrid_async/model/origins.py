"""Where a constraint was written, and what it is called."""

from __future__ import annotations

import os
from bisect import bisect_right
from types import CodeType, FrameType
from typing import NamedTuple

MOST_FUNCTIONS = 256  # whose lines are remembered


class Origin(NamedTuple):
    """Where a constraint was written. The rows that a reader makes of one constraint share it."""

    name: str | None
    file: str | None
    line: int | None

    @property
    def where(self) -> str:
        """As `roster.mzn:12`. It is empty if neither is known."""
        file = os.path.basename(self.file or "")
        return file if self.line is None else f"{file}:{self.line}" if file else f"line {self.line}"


class Name(str):
    """What a constraint is called in a result. It is a string, which also knows the constraint's origin."""

    __slots__ = ("_origin",)
    _origin: Origin | None

    def __new__(cls, text: str, origin: Origin | None = None) -> Name:
        name = super().__new__(cls, text)
        name._origin = origin
        return name

    def __reduce__(self) -> tuple[object, ...]:
        return Name, (str(self), self._origin)

    @property
    def located(self) -> str:
        """For people: the name that its author gave it, with its file and line."""
        origin = self._origin
        if origin is None or origin.where in ("", self):
            return str(self)
        # XCSP3's labels end in the line already.
        return f"{origin.name or self.replace(f' at line {origin.line}', '')} ({origin.where})"


class _Lines:
    """The origins of the calls in one function. A frame's own `f_lineno` scans the function from its start."""

    def __init__(self, code: CodeType, is_ours: bool) -> None:
        self.code = code  # kept, so that its id stays its own
        self.known: dict[int, Origin | None] = {}
        self._spans = [] if is_ours else [(start, line) for start, _, line in code.co_lines()]

    def at(self, offset: int) -> Origin | None:
        after = bisect_right(self._spans, offset, key=lambda span: span[0])
        origin = Origin(None, self.code.co_filename, self._spans[after - 1][1]) if after else None
        return self.known.setdefault(offset, origin)


_functions: dict[int, _Lines] = {}


def origin_of_call(frame: FrameType) -> Origin | None:
    """The line that a frame is at. None for one of our own readers, whose lines would tell a user nothing."""
    if (lines := _functions.get(id(frame.f_code))) is None:
        if len(_functions) >= MOST_FUNCTIONS:
            _functions.clear()
        is_ours = str(frame.f_globals.get("__name__")).startswith("hybrid_async.formats.")
        lines = _functions[id(frame.f_code)] = _Lines(frame.f_code, is_ours)
    try:
        return lines.known[frame.f_lasti]
    except KeyError:
        return lines.at(frame.f_lasti)
