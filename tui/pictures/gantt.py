"""A schedule: tasks on their machines, then those that only use resources, then each resource's use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

from rich.cells import cell_len
from textual.geometry import Region, Size

from hybrid_async import Chart, Lane, Piece
from hybrid_async.tui.pictures.sheet import Scale, Sheet
from hybrid_async.tui.words import printable

_LEVELS = " ▁▂▃▄▅▆▇█"
TALLEST_TASK, TALLEST_RESOURCE = 2, 4
TICK_SPACING = 8


def gantt(sheet: Sheet, chart: Chart, lanes: Sequence[Lane], room: Size) -> None:
    pieces = [piece for lane in lanes for piece in lane.pieces]
    if not pieces:
        return
    machines = [lane for lane in lanes if lane.capacity is None]
    resources = [lane for lane in lanes if lane.capacity is not None]
    placed = {piece.name for lane in machines for piece in lane.pieces}
    loose = {piece.name: piece for piece in pieces if piece.name not in placed}
    rows = [*machines, *_side_by_side(list(loose.values()))]
    labels = _margin_labels([lane.name for lane in (*rows, *resources)], room.width // 4)
    margin = 1 + max(map(cell_len, labels))
    limits = max((len(f" ≤{lane.capacity}") for lane in resources), default=0)
    first, last = min(0, *(each.x for each in pieces)), max(each.x + each.width for each in pieces)
    scale = Scale(first, last, max(TICK_SPACING, room.width - margin - limits))
    spare = room.height - 1
    task_height = max(1, min(TALLEST_TASK, (spare - 3 * len(resources)) // max(1, len(rows))))
    use_height = max(1, min(TALLEST_RESOURCE, (spare - task_height * len(rows)) // max(1, len(resources))))
    _axis(sheet, scale, margin)
    y = 1
    for lane, label in zip((*rows, *resources), labels, strict=True):
        if lane.capacity is None:
            sheet.write(margin - 1 - cell_len(label), y, label, sheet.palette.muted)
            for piece in sheet.in_order(lane.pieces):
                x, width = scale.span(piece.x, piece.width)
                sheet.block(piece, Region(margin + x, y, width, task_height))
            y += task_height
        else:
            sheet.write(margin - 1 - cell_len(label), y + use_height - 1, label, sheet.palette.muted)
            _use(sheet, lane, scale, Region(margin, y, scale.places, use_height))
            y += use_height
    sheet.caption = "bright: a resource is full" if resources else ""


def _margin_labels(names: Sequence[str], width: int) -> list[str]:
    """A long one loses its middle, since the lanes of one constraint differ at the end."""
    width = max(width, 8)
    return [
        name if cell_len(name) <= width else f"{name[: width - 4]}…{name[-3:].lstrip()}"
        for name in map(printable, names)
    ]


def _side_by_side(pieces: list[Piece]) -> list[Lane]:
    """In as few rows as can be: each task, in order of its start, takes the first that is free."""
    rows: list[list[Piece]] = []
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for piece in sorted(pieces, key=lambda each: each.x):
        while busy and busy[0][0] <= piece.x:
            heappush(free, heappop(busy)[1])
        row = heappop(free) if free else len(rows)
        rows += [[]] * (row == len(rows))
        rows[row].append(piece)
        heappush(busy, (piece.x + piece.width, row))
    return [Lane("" if number else "tasks", row) for number, row in enumerate(rows)]


def _axis(sheet: Sheet, scale: Scale, margin: int) -> None:
    end = f"{scale.hi:,}▕"
    least = (scale.hi - scale.lo) * max(TICK_SPACING, len(end) + 2) / scale.places
    step = next(each * 10**power for power in range(20) for each in (1, 2, 5) if each * 10**power >= least)
    for tick in range(-int(-scale.lo // step) * step, int(scale.hi), step):
        if scale(tick) + len(text := f"▏{tick:,}") < scale.places - len(end):
            sheet.write(margin + scale(tick), 0, text, sheet.palette.faint)
    sheet.write(margin + max(0, scale.places - len(end)), 0, end, sheet.palette.text)


def _use(sheet: Sheet, lane: Lane, scale: Scale, place: Region) -> None:
    """Each column shows the most that is in use during it."""
    changes = Counter[float]()
    for piece in lane.pieces:
        changes.update({piece.x: piece.height, piece.x + piece.width: -piece.height})
    peaks, level, capacity, palette = [0] * place.width, 0, lane.capacity or 0, sheet.palette
    for start, end in pairwise(sorted(changes)):
        level += changes[start]
        first, width = scale.span(start, end - start)
        for column in range(first, min(first + width, place.width)):
            peaks[column] = max(peaks[column], level)
    # Short of the top, which leaves a line between two resources.
    eighths = 8 * place.height - (2 if place.height > 1 else 1)
    for column, peak in enumerate(peaks):
        filled = -(-eighths * min(peak, capacity) // max(capacity, 1))
        style = palette.bad if peak > capacity else palette.color(1, 1 if peak == capacity else 0.45)
        for row in range(place.height):
            sign = "!" if peak > capacity else _LEVELS[max(0, min(8, filled - 8 * row))]
            sheet.write(place.x + column, place.bottom - 1 - row, sign, style)
    sheet.write(place.right + 1, place.y, f"≤{capacity}", palette.muted)
