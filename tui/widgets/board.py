"""A scene, in one of its forms: the model's own drawing, a chart, its output item, its arrays or its domains."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress

from rich.style import Style
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from hybrid_async import Chart, Grid, InputError, Lane, Point
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette, as_strip, palette_of
from hybrid_async.tui.pictures import Picture
from hybrid_async.tui.pictures.charts import changes, chart_picture
from hybrid_async.tui.pictures.dots import DotPicture, is_sparse
from hybrid_async.tui.pictures.grid import GridPicture
from hybrid_async.tui.pictures.sheet import Marks, Sheet
from hybrid_async.tui.pictures.text import TextPicture
from hybrid_async.tui.pictures.variables import VariablesPicture
from hybrid_async.tui.scene import Scene
from hybrid_async.tui.threads import THRIFT, in_thread
from hybrid_async.tui.widgets.lines import entitle
from hybrid_async.tui.words import CHANGE_MARK, printable

FEW_VARIABLES = 15  # open as domains
READING_SHARE = 0.05 * THRIFT  # of the time goes on reading a chart or printing the output item
LONGEST_LAG = 1.5  # in seconds, however long that takes
COUNTS = "small figures count the values left"
_SMALL_FIGURES = frozenset("₀₁₂₃₄₅₆₇₈₉")

Form = str | Chart


class Board(ScrollView, can_focus=True):
    ALLOW_SELECT = False
    DEFAULT_CSS = "Board { overflow: auto auto; scrollbar-size: 1 1; }"

    class Outgrown(Message):
        """The drawing would like `wanted_width`."""

    def __init__(self, live: LiveRun, form: Form | None = None) -> None:
        super().__init__(classes="panel")
        self.live, self._chosen, self._drawing = live, form, live.job.model.drawing
        self.scene = Scene(None, "")
        self.marks = Marks()
        self.lanes: Sequence[Lane] = ()  # of a chart
        self.changes: dict[str, tuple[str, str]] = {}
        self._printed = ""
        self._read: tuple[Scene, Form] | None = None  # what those three are of
        self._is_reading, self._hurry = False, asyncio.Event()
        self._modest_width = self.wanted_width = 0
        self._text_width = 1
        self._canvas = Style(), Size()
        self._picture: Picture | None = None
        self._laid_out_for: object = None
        self._lines: dict[int, Line] = {}

    @property
    def forms(self) -> list[Form]:
        live = self.live
        printed = ["output"] * (self.scene.solution is not None and live.has_output_item)
        listed = ["arrays", "domains"]
        is_small = len(live.tables) <= FEW_VARIABLES >= sum(table.size for table in live.tables)
        return [
            *["drawing"] * bool(self._drawing),
            *live.drawings,
            *listed[:: -1 if is_small else 1],
            *printed,
        ]

    @property
    def form(self) -> Form:
        return self._chosen if self._chosen in (forms := self.forms) and self._chosen else forms[0]

    @property
    def sheet(self) -> Sheet | None:
        return self._picture if isinstance(self._picture, Sheet) else None

    def show(self, scene: Scene) -> None:
        if scene is not self.scene:
            if scene.title.partition(":")[0] != self.scene.title.partition(":")[0] or self.live.result:
                self._hurry.set()
            self.scene = scene
            if scene.point and self._read and self._read[1] == self.form:
                self._start_reading()  # which redraws
            else:
                self.redraw()

    def offer(self, width: int) -> None:
        """It may want this much for larger cells, and more only if the smallest do not fit."""
        self._modest_width, self.wanted_width, self._laid_out_for = width, 0, None

    def next_form(self) -> None:
        forms = self.forms
        self._chosen = forms[(forms.index(self.form) + 1) % len(forms)]
        self.scroll_home(animate=False)
        self._hurry.set()
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        """A form that is slow to read is read in the background, and the last reading stays meanwhile."""
        scene, form, palette, note = self.scene, self.form, palette_of(self.app), ""
        if scene.point is None or not self.size.area:
            self._picture, self._lines = None, {}
        elif form == "drawing":
            note = self._draw(scene.point, palette)
        elif form in ("arrays", "domains"):
            note = self._list(scene.point, palette)
        else:
            self._start_reading()
            if not self._read or self._read[1] != form:
                entitle(self, scene.title, "reading…")
                return
            scene, note = self._read[0], self._show_reading(form, palette)
        size = self._picture.size if self._picture else Size()
        if size != self.virtual_size:
            self.virtual_size = size
        name = form.title if isinstance(form, Chart) else "output item" if form == "output" else ""
        entitle(self, " · ".join(filter(None, (scene.title, printable(name)))), self._note(scene, note))
        self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        self._canvas = (
            self.rich_style,
            self.scrollable_content_region.size,
        )  # too slow to look up for each line
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        (base, (width, _)), (left, top) = self._canvas, self.corner
        y += self.scroll_offset.y - top
        if not self._picture or not 0 <= y < self._picture.size.height:
            return Strip.blank(width, base)
        line = self._lines.get(y) or self._picture.line(y)
        return as_strip([(" " * left, base), *line], base).crop_extend(
            self.scroll_offset.x, self.scroll_offset.x + width, base
        )

    @property
    def corner(self) -> tuple[int, int]:
        """Where the picture starts: a drawing lies in the middle."""
        if not self._picture or isinstance(self._picture, VariablesPicture | TextPicture):
            return 1, 0
        (width, height), size = self._canvas[1], self._picture.size
        return max(0, width - size.width) // 2, max(0, height - size.height) // 2

    def _note(self, scene: Scene, note: str) -> str:
        """A solution's violations are of soft constraints, and the marks matter more."""
        return (note or scene.violations) if scene.before else (scene.violations or note)

    def _start_reading(self) -> None:
        if self.size.area and self._read != (self.scene, self.form) and not self._is_reading:
            self._is_reading = True
            self.run_worker(self._keep_reading())

    async def _keep_reading(self) -> None:
        while (
            self.scene.point
            and self._read != (self.scene, self.form)
            and self.form not in ("drawing", "arrays", "domains")
        ):
            self._hurry.clear()
            start = time.monotonic()
            await self._take_reading(self.scene, self.form)
            self.redraw()
            with suppress(TimeoutError):
                await asyncio.wait_for(
                    self._hurry.wait(), min((time.monotonic() - start) / READING_SHARE, LONGEST_LAG)
                )
        self._is_reading = False

    async def _take_reading(self, scene: Scene, form: Form) -> None:
        if isinstance(form, Chart):
            self.lanes, self.changes = await in_thread(lambda: _lanes(form, scene), abandon_on_cancel=True)
        elif scene.solution is not None:
            try:
                self._printed = await self.live.solver.view.printed(scene.solution) or ""
            except InputError as error:
                self._printed = f"The output item failed: {error}"
        self._read = scene, form

    def _show_reading(self, form: Form, palette: Palette) -> str:
        self._lines = {}
        if not isinstance(form, Chart):
            self._picture = TextPicture(self._printed, self.size.width - 2, palette)
            return ""
        marks = self.marks._replace(changed=self.changes)
        room = Size(self.size.width - 1, self.size.height)  # a scrollbar may come
        sheet = self._picture = chart_picture(form, self.lanes, room, palette, marks)
        self._want(self._modest_width * 6 // 5)
        marked = f"{CHANGE_MARK} {len(self.changes):,} changed" if self.changes else ""
        return " · ".join(filter(None, (marked, sheet.caption)))

    def _draw(self, point: Point, palette: Palette) -> str:
        """Returns the caption. A drawing is the user's code, so one that fails only gives way to the arrays."""
        assert self._drawing
        try:
            grid = self._drawing(point)
            if not isinstance(grid, Grid):
                raise TypeError(f"it gave {type(grid).__name__}, not a Grid")
            before = self._drawing(self.scene.before) if self.scene.before else None
            picture = self._picture = self._fit(grid, self.size, palette, before)
            self._lines = self._visible_lines(picture)
        except Exception as error:
            problem = printable(f"{type(error).__name__}: {error}")
            self.notify(
                problem, title="The model's drawing failed", severity="error", timeout=15, markup=False
            )
            self._drawing, self._chosen = None, "arrays"
            return self._list(point, palette)
        if self._laid_out_for != (
            needs := (self._modest_width, self.size.height, grid.rows, grid.columns, self._text_width)
        ):
            self._laid_out_for = needs
            width = self._fit(grid, Size(self._modest_width, self.size.height), palette).size.width
            self._want(width)
        if isinstance(picture, DotPicture):
            return printable(grid.caption) or f"{grid.rows:,}×{grid.columns:,}, scaled down"
        return COUNTS if self._shows_counts() else printable(grid.caption)

    def _fit(self, grid: Grid, room: Size, palette: Palette, before: Grid | None = None) -> Picture:
        picture = GridPicture(grid, room, palette, self._text_width, before)
        self._text_width = picture.text_width
        too_tall = picture.size.height > room.height
        return DotPicture(grid, room, palette) if too_tall and is_sparse(grid) else picture

    def _list(self, point: Point, palette: Palette) -> str:
        needs = self.form, self.size.width, palette, len(self.live.tables), self.scene.solution is None
        picture = self._picture
        if not (isinstance(picture, VariablesPicture) and self._laid_out_for == needs):
            picture = VariablesPicture(self.live, point, self.size.width - 2, palette, self.form == "arrays")
            self._picture, self._laid_out_for = picture, needs
            self._want(self._modest_width)
        picture.point, picture.before = point, self.scene.before
        self._lines = self._visible_lines(picture)
        return f"{CHANGE_MARK} changed" if self.scene.before else COUNTS if self._shows_counts() else ""

    def _visible_lines(self, picture: Picture) -> dict[int, Line]:
        first = min(self.scroll_offset.y, picture.size.height)
        return {y: picture.line(y) for y in range(first, min(first + self.size.height, picture.size.height))}

    def _shows_counts(self) -> bool:
        texts = (text for line in self._lines.values() for text, _ in line)
        return self.scene.solution is None and not _SMALL_FIGURES.isdisjoint("".join(texts))

    def _want(self, width: int) -> None:
        if width > self.wanted_width:
            self.wanted_width = width
            self.post_message(self.Outgrown())


def _lanes(chart: Chart, scene: Scene) -> tuple[list[Lane], dict[str, tuple[str, str]]]:
    assert scene.point
    lanes = chart.lanes(scene.point)
    return lanes, changes(chart.lanes(scene.before), lanes) if scene.before else {}
