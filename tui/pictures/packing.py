"""Boxes in a plane, and items in bins."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len
from textual.geometry import Region, Size

from hybrid_async import Chart, Lane
from hybrid_async.tui.pictures.sheet import Scale, Sheet
from hybrid_async.tui.words import printable


def boxes(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    pieces = lanes[0].pieces
    if not pieces:
        return
    left, right = min(each.x for each in pieces), max(each.x + each.width for each in pieces)
    top, bottom = min(each.y for each in pieces), max(each.y + each.height for each in pieces)
    # A whole number of rows for each unit where that fits, so that equal boxes look equal.
    rows = int(room.height // (bottom - top) * (bottom - top)) or room.height
    across, down = Scale(left, right, room.width), Scale(top, bottom, rows)
    for piece in sheet.in_order(pieces):
        (x, width), (y, height) = across.span(piece.x, piece.width), down.span(piece.y, piece.height)
        sheet.block(piece, Region(x, y, width, height))
    sheet.caption = f"{left:,}..{right:,} across, {top:,}..{bottom:,} down"


def bins(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    if not lanes:
        return
    names, loads = [printable(lane.name) for lane in lanes], [sum(p.width for p in b.pieces) for b in lanes]
    notes = [
        f"{load:,}" + ("" if lane.capacity is None else f"/{lane.capacity:,}")
        for lane, load in zip(lanes, loads, strict=True)
    ]
    margin = 1 + max(map(cell_len, names))
    # A capacity far above every load says little, and would leave the items no room.
    longest = max(
        min(max(load, lane.capacity or 0), 2 * max(loads)) for lane, load in zip(lanes, loads, strict=True)
    )
    scale = Scale(0, longest, max(8, room.width - margin - 1 - max(map(len, notes))))
    height = 2 if 2 * len(lanes) <= room.height else 1
    for row, (lane, name, note, load) in enumerate(zip(lanes, names, notes, loads, strict=True)):
        y = row * height
        sheet.write(margin - 1 - cell_len(name), y, name, sheet.palette.muted)
        sheet.write(margin, y, "·" * min(scale.places, scale(lane.capacity or 0)), sheet.palette.faint)
        for piece in sheet.in_order(lane.pieces):
            x, width = scale.span(piece.x, piece.width)
            sheet.block(piece, Region(margin + x, y, width, height))
        is_over = lane.capacity is not None and load > lane.capacity
        sheet.write(margin + scale.places + 1, y, note, sheet.palette.bad if is_over else sheet.palette.muted)
    sheet.caption = "a row for each bin in use"
