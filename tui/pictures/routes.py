"""Routes: as lines on a map, or as their stops in order."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Region, Size

from hybrid_async import Chart, Lane, Piece
from hybrid_async.tui.pictures.dots import BRAILLE, DOT_BITS
from hybrid_async.tui.pictures.sheet import Scale, Sheet
from hybrid_async.tui.words import counted, printable

PLACES_FOR_A_LABEL = 12  # with fewer for each stop, labels would hide the routes
MOST_STRETCH = 1.5  # of the map along one axis, to use the room


def route_map(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    legs = sheet.in_order([piece for lane in lanes for piece in lane.pieces])
    if not legs:
        return
    xs = [x for leg in legs for x in (leg.x, leg.x + leg.width)]
    ys = [y for leg in legs for y in (leg.y, leg.y + leg.height)]
    # In braille dots, which are about square.
    spans, dots = (max(xs) - min(xs) or 1, max(ys) - min(ys) or 1), (2 * room.width - 8, 4 * room.height - 1)
    zoom = MOST_STRETCH * min(dots[0] / spans[0], dots[1] / spans[1])
    across = Scale(min(xs), max(xs), max(1, min(dots[0], int(zoom * spans[0]))))
    down = Scale(min(ys), max(ys), max(1, min(dots[1], int(zoom * spans[1]))))
    cells: dict[tuple[int, int], tuple[int, Style]] = {}
    for leg in legs:
        x, y = across(leg.x), down(leg.y)
        right, lower = across(leg.x + leg.width) - x, down(leg.y + leg.height) - y
        steps, style = max(abs(right), abs(lower), 1), _line_style(sheet, leg)
        for step in range(steps + 1):
            column, row = x + round(right * step / steps), y + round(lower * step / steps)
            place = column // 2, row // 4
            cells[place] = cells.get(place, (0,))[0] | DOT_BITS[row % 4][column % 2], style
    labelled = len(legs) * PLACES_FOR_A_LABEL <= room.area
    for leg in reversed(legs):  # the marked first, as they have the first claim to a place
        x, y = across(leg.x) // 2, down(leg.y) // 4
        is_selected = leg.name == sheet.marks.selected
        mark = sheet.mark(leg)
        label = printable(leg.label) + mark
        style = sheet.style(leg) if mark or is_selected else sheet.palette.strong
        if (labelled or is_selected) and sheet.is_free(max(0, x - 1), y, cell_len(label) + 2):
            sheet.write(x, y, label, style)
        elif sheet.is_free(x, y, 1):
            sheet.write(x, y, mark or "•", style)
        sheet.spots[leg.name] = Region(x, y, 1, 1)
    for (x, y), (bits, style) in cells.items():
        if sheet.is_free(x, y, 1):
            sheet.write(x, y, chr(BRAILLE + bits), style)
    sheet.caption = f"{counted(len(lanes), 'route')}, mapped from the distances"


def _line_style(sheet: Sheet, leg: Piece) -> Style:
    if leg.name == sheet.marks.selected:
        return sheet.palette.strong
    if leg.conflict:
        return sheet.palette.bad
    return sheet.palette.color(leg.color, 1 if sheet.mark(leg) or not sheet.marks.changed else 0.6)


def sequences(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    y = 0
    for lane in lanes:
        sheet.write(0, y, printable(lane.name), sheet.palette.muted)
        x, y = 0, y + 1
        for piece in lane.pieces:
            text = printable(piece.label) + sheet.mark(piece)
            if x and x + cell_len(text) + 1 > room.width:
                x, y = 0, y + 1
            sheet.write(x, y, text, sheet.style(piece))
            sheet.spots[piece.name] = Region(x, y, cell_len(text), 1)
            x += cell_len(text) + 1
            sheet.write(x - 1, y, "›", sheet.palette.faint)
        last = printable(lane.pieces[-1].text)
        x, y = (0, y + 1) if x + cell_len(last) > room.width else (x, y)
        sheet.write(x, y, last, sheet.palette.muted)
        y += 1
