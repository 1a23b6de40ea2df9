"""An array as a coloured grid, with its own indices."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from rich.cells import cell_len
from textual.geometry import Region, Size

from hybrid_async import Chart, Lane
from hybrid_async.tui.pictures.sheet import Sheet
from hybrid_async.tui.words import fitted, printable

WIDEST_CELL = 24
ROOMY_CELL = 9


def matrix(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    names, headings = [printable(lane.name) for lane in lanes], list(map(printable, chart.columns))
    margin, n_columns = 1 + max(map(cell_len, names), default=0), max(1, len(headings))
    fits = (room.width - margin) // n_columns
    texts = {piece.text: printable(piece.text) for lane in lanes for piece in lane.pieces}
    if _widest(texts.values()) >= fits and all(text[:1].isalpha() for text in texts):
        short = _shortest_starts(texts.values(), fits - 1)
        sheet.caption = "  ".join(f"{start} {text}" for text, start in sorted(short.items()) if start != text)
        texts = {text: short[shown] for text, shown in texts.items()}
    least = min(WIDEST_CELL, _widest(texts.values())) + 1
    width = max(least, min(fits, max(least + 2, ROOMY_CELL, _widest(headings) + 1)))
    top = int(bool(headings))
    height = 2 if width >= ROOMY_CELL and top + 2 * len(lanes) <= room.height else 1
    for column, heading in enumerate(headings):
        if sheet.is_free(margin + column * width - 1, 0, 2):
            sheet.write(margin + column * width + (width > least), 0, heading, sheet.palette.muted)
    for row, (lane, name) in enumerate(zip(lanes, names, strict=True)):
        y = top + row * height
        sheet.write(margin - 1 - cell_len(name), y, name, sheet.palette.muted)
        for piece in lane.pieces:
            place = Region(margin + int(piece.x) * width, y, width, height)
            text = "▏" * (width > least) + fitted(texts[piece.text], least - 1).rstrip() + sheet.mark(piece)
            for line in range(height):
                sheet.write(place.x, y + line, fitted("▏" if line else text, width), sheet.style(piece))
            sheet.spots[piece.name] = place


def _widest(texts: Collection[str]) -> int:
    return max(map(cell_len, texts), default=1)


def _shortest_starts(texts: Collection[str], least: int) -> dict[str, str]:
    """Of one length, and no two alike."""
    length = max(1, least)
    while len({text[:length] for text in texts}) < len(set(texts)):
        length += 1
    return {text: text[:length] for text in texts}
