"""The two themes, and the styles that hand-drawn lines take from whichever theme is in use."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.app import App
from textual.color import Color
from textual.strip import Strip
from textual.theme import Theme

Line = list[tuple[str, Style]]

DARK = Theme(
    "hybrid-dark",
    primary="#6cb6ff",
    secondary="#c9a2ff",
    accent="#ffb86b",
    success="#7ee2a8",
    warning="#f2cc60",
    error="#ff6b7d",
    foreground="#dbe2ee",
    background="#10141c",
    surface="#181e2a",
    panel="#222a3a",
    variables={"block-cursor-foreground": "#10141c", "block-cursor-background": "#6cb6ff"},
)
LIGHT = Theme(
    "hybrid-light",
    primary="#0b62c4",
    secondary="#7a3fd1",
    accent="#b35900",
    success="#147d45",
    warning="#8f6a00",
    error="#cf1f3a",
    foreground="#1d2433",
    background="#fbfcfe",
    surface="#eef1f7",
    panel="#dfe5ef",
    dark=False,
)
# No red among them: that is for conflicts.
_CLASSES = {
    True: ("#6cb6ff", "#ffb86b", "#7ee2a8", "#c9a2ff", "#5fd7d7", "#e8e07a", "#f5a3d7", "#a9b4c8"),
    False: ("#0b62c4", "#b35900", "#147d45", "#7a3fd1", "#08787f", "#7d7200", "#b0308a", "#55617a"),
}


class Palette:
    def __init__(self, dark: bool, *colors: str) -> None:
        self._ink, self._paper, primary, good, warning, bad = map(Color.parse, colors)
        self._classes = [Color.parse(each) for each in _CLASSES[dark]]
        self.text = Style(color=self._ink.rich_color)
        self.strong = self.text + Style(bold=True)
        self.muted, self.faint = self._thinned(self._ink, 0.65), self._thinned(self._ink, 0.38)
        self.shade = Style(bgcolor=self._paper.blend(self._ink, 0.12).rich_color)
        self.light_shade = Style(bgcolor=self._paper.blend(self._ink, 0.04).rich_color)
        self.primary, self.good, self.warning, self.bad = (
            Style(color=color.rich_color, bold=True) for color in (primary, good, warning, bad)
        )
        self.cursor = Style(
            color=self._ink.rich_color, bgcolor=self._paper.rich_color, bold=True, reverse=True
        )
        self._tints = [
            self.text + Style(bgcolor=self._paper.blend(each, 0.32 if dark else 0.24).rich_color)
            for each in self._classes
        ]
        self._fills = [
            Style(color=self._paper.rich_color, bgcolor=each.rich_color, bold=True)
            for each in (*self._classes, self._ink)
        ]
        self.conflict = self.bad + Style(bgcolor=self._paper.blend(bad, 0.14).rich_color)
        self.shaded_conflict = self.bad + Style(bgcolor=self._paper.blend(bad, 0.26).rich_color)
        self.filled_conflict = Style(color=self._paper.rich_color, bgcolor=bad.rich_color, bold=True)

    def color(self, number: int, strength: float = 1.0) -> Style:
        """A colour class; 0 is plain text."""
        return self._thinned(self._class(number), strength)

    def filled(self, number: int) -> Style:
        return self._fills[(number - 1) % len(self._classes) if number else -1]

    def tinted(self, number: int) -> Style:
        return self._tints[(number - 1) % len(self._classes)] if number else self.text + self.light_shade

    def _class(self, number: int) -> Color:
        return self._classes[(number - 1) % len(self._classes)] if number else self._ink

    def _thinned(self, color: Color, strength: float) -> Style:
        return _ink(self._paper.blend(color, strength))


@cache
def _ink(color: Color) -> Style:
    return Style(color=color.rich_color)


_palette = cache(Palette)


def palette_of(app: App[Any]) -> Palette:
    names = ("foreground", "background", "primary", "success", "warning", "error")
    return _palette(app.current_theme.dark, *(app.theme_variables[name] for name in names))


def width_of(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def spread(left: Line, right: Line, width: int) -> Line:
    """One part at each end."""
    return [*left, (" " * max(1, width - width_of(left) - width_of(right)), Style()), *right]


def clickable(line: Line, action: str) -> Line:
    link = _link(action)
    return [(text, style + link) for text, style in line]


def key_hint(key: str, word: str, action: str, palette: Palette) -> Line:
    return clickable([(f" {key} ", palette.primary), (f"{word} ", palette.text)], action)


@cache
def _link(action: str) -> Style:
    return Style.from_meta({"@click": action})


def as_strip(line: Iterable[tuple[str, Style]], base: Style) -> Strip:
    runs = groupby(line, itemgetter(1))
    return Strip([Segment("".join([text for text, _ in run]), base + style) for style, run in runs])
