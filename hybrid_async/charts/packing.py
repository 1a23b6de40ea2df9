"""The boxes of `no_overlap_boxes` in two dimensions, and the bins of `bin_packing`."""

from __future__ import annotations

from hybrid_async.charts.parts import MOST_PIECES, Chart, Lane, Piece
from hybrid_async.charts.subjects import Subjects, constraint_names
from hybrid_async.model.checker import Checker
from hybrid_async.model.constraints.bin_packing import BinPacking
from hybrid_async.model.constraints.no_overlap_boxes import NoOverlapBoxes, OptionalBoxes
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Const, Expr
from hybrid_async.model.model import Model

MOST_CHARTS = 4  # of each kind


class Boxes(Chart):
    kind = "boxes"

    def __init__(
        self, model: Model, title: str, boxes: NoOverlapBoxes | OptionalBoxes, subjects: Subjects
    ) -> None:
        self._model, self.title = model, title
        parts = boxes.parts(boxes.args)
        present = parts[2] if len(parts) > 2 else [Const(1)] * len(parts[0])
        self._boxes = [
            ([subjects.of(each, "corner") for each in corner], size, flag)
            for corner, size, flag in zip(parts[0], parts[1], present, strict=True)
        ]

    def lanes(self, point: Point) -> list[Lane]:
        value, pieces = Checker(self._model, point._values).value, []  # type: ignore[arg-type]
        for number, (corner, size, present) in enumerate(self._boxes, 1):
            (x, y), (width, height) = [value(each.expr) for each in corner], map(value, size)
            if x is None or y is None or not (width and height and value(present)):
                continue
            free = [pair for pair in zip(corner, (x, y), strict=True) if not isinstance(pair[0].expr, Const)]
            free = free or [(corner[0], x)]
            name, text = ", ".join(each.name for each, _ in free), ", ".join(str(at) for _, at in free)
            held = (
                *((each.expr, at) for each, at in free),
                *[(present, 1)] * (not isinstance(present, Const)),
            )
            place = x + corner[0].offset, y + corner[1].offset, width, height
            conflict = any(each.in_conflict(point) for each in corner)
            names = free[0][0].value_names if len(free) == 1 else None
            pieces.append(Piece(name, text, free[0][0].label, held, number, *place, conflict, names))
        return [Lane(self.title, pieces)]


class Bins(Chart):
    kind = "bins"

    def __init__(self, model: Model, title: str, packing: Expr, subjects: Subjects) -> None:
        self._model, self.title, (self._sizes, self._relation) = model, title, packing.params
        self._items = [subjects.of(each, "item") for each in packing.args[: len(self._sizes)]]
        self._limits = packing.args[len(self._sizes) :]
        self._named_after = next(
            (each for each in self._items if not isinstance(each.expr, Const)), self._items[0]
        )

    def lanes(self, point: Point) -> list[Lane]:
        value = Checker(self._model, point._values).value  # type: ignore[arg-type]
        bins: dict[int, list[Piece]] = {}
        for number, (item, size) in enumerate(zip(self._items, self._sizes, strict=True), 1):
            if (at := value(item.expr)) is not None and 0 <= at + item.offset < len(self._limits):
                pieces = bins.setdefault(at + item.offset, [])
                place = pieces[-1].x + pieces[-1].width if pieces else 0, 0, size, 1
                words = (
                    item.name,
                    self._bin_name(at + item.offset)
                    if isinstance(item.expr, Const)
                    else item.vocabulary.spelt(at),
                    item.label,
                )
                pieces.append(
                    Piece(
                        *words, ((item.expr, at),), number, *place, item.in_conflict(point), item.value_names
                    )
                )
        return [
            Lane(
                self._bin_name(number),
                bins[number],
                self._capacity(self._limits[number], value(self._limits[number])),
            )
            for number in sorted(bins)
        ]

    def _bin_name(self, number: int) -> str:
        """A reader has shifted a constant to count from 0, so only a variable tells how the model counts."""
        return self._named_after.vocabulary.spelt(number - self._named_after.offset)

    def _capacity(self, limit: Expr, value: int | None) -> int | None:
        """Where it is a load, that is the most that the load can be."""
        return value if self._relation == "<=" else getattr(limit, "hi", None)


def packings(model: Model, subjects: Subjects) -> list[Chart]:
    found: list[Chart] = []
    for noun, kinds in (("boxes", (NoOverlapBoxes, OptionalBoxes)), ("bins", (BinPacking,))):
        places = list(model._constraints.places_of(*kinds))
        for place, name in zip(
            places[:MOST_CHARTS], constraint_names(model, places, [noun] * len(places)), strict=False
        ):
            condition = model._constraints[place].condition
            if isinstance(condition, NoOverlapBoxes | OptionalBoxes):
                if 0 < condition.params[0] <= MOST_PIECES and len(condition.parts(condition.args)[0][0]) == 2:
                    found.append(Boxes(model, name, condition, subjects))
            elif 0 < len(condition.params[0]) <= MOST_PIECES:
                found.append(Bins(model, name, condition, subjects))
    return found
