"""Which picture each kind of chart has, and what changed between two readings of one."""

from __future__ import annotations

from collections.abc import Sequence

from textual.geometry import Size

from hybrid_async import Chart, Lane, Piece
from hybrid_async.tui.palette import Palette
from hybrid_async.tui.pictures.gantt import gantt
from hybrid_async.tui.pictures.matrix import matrix
from hybrid_async.tui.pictures.packing import bins, boxes
from hybrid_async.tui.pictures.routes import route_map, sequences
from hybrid_async.tui.pictures.sheet import Marks, Sheet

_DRAW = {
    "schedule": gantt,
    "routes": route_map,
    "sequences": sequences,
    "boxes": boxes,
    "bins": bins,
    "grid": matrix,
}


def chart_picture(chart: Chart, lanes: Sequence[Lane], room: Size, palette: Palette, marks: Marks) -> Sheet:
    sheet = Sheet(palette, marks)
    _DRAW[chart.kind](sheet, chart, lanes, Size(max(8, room.width), max(2, room.height)))
    return sheet


def pieces_of(lanes: Sequence[Lane]) -> dict[str, Piece]:
    """A task that is on a machine and uses resources is known by the lane that says the most of it."""
    pieces = (piece for lane in lanes for piece in lane.pieces)
    return {piece.name: piece for piece in sorted(pieces, key=lambda each: len(each.held))}


def changes(before: Sequence[Lane], now: Sequence[Lane]) -> dict[str, tuple[str, str]]:
    """By name, the old value and the new. A piece that is not there has a dash."""
    old, new = ({name: piece.text for name, piece in pieces_of(each).items()} for each in (before, now))
    pairs = {name: (old.get(name, "–"), new.get(name, "–")) for name in new | old}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
