"""The tasks of `no_overlap` and `cumulative`: a lane for each machine, and one with a capacity for each resource."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hybrid_async.charts.parts import MOST_PIECES, Chart, Lane, Piece
from hybrid_async.charts.subjects import Subject, Subjects, constraint_names
from hybrid_async.model.checker import Checker
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.constraints.cumulative import Cumulative, OptionalCumulative
from hybrid_async.model.constraints.no_overlap import NoOverlap, OptionalNoOverlap
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Const, Expr
from hybrid_async.model.model import Model

ONE = Const(1)
RESOURCES = (Cumulative, OptionalCumulative)


class Task(NamedTuple):
    start: Subject
    duration: Expr
    demand: Expr
    present: Expr
    color: int


class Schedule(Chart):
    kind = "schedule"

    def __init__(self, model: Model, places: Sequence[int], subjects: Subjects) -> None:
        self._model, self._lanes = model, list[tuple[str, list[Task], Expr | None]]()
        nouns = [
            "resource" if model._constraints.kind(each).endswith("cumulative") else "machine"
            for each in places
        ]
        room = MOST_PIECES
        for place, name in zip(places, constraint_names(model, places, nouns), strict=True):
            condition = model._constraints[place].condition
            tasks = [
                Task(start := subjects.of(first, "task"), duration, demand, present, subjects.color(start))
                for first, duration, demand, present in zip(*_columns(condition), strict=False)
            ]
            if (room := room - len(tasks)) < 0:
                break
            self._lanes.append(
                (name, tasks, condition.args[-1] if isinstance(condition, RESOURCES) else None)
            )
        is_whole = len(self._lanes) == len(places)
        self.title = "schedule" if is_whole else f"schedule, {len(self._lanes):,} of {len(places):,} lanes"

    def __bool__(self) -> bool:
        return any(tasks for _, tasks, _ in self._lanes)

    def lanes(self, point: Point) -> list[Lane]:
        checker = Checker(self._model, point._values)  # type: ignore[arg-type]
        return [
            Lane(
                name,
                list(_pieces(name, tasks, checker, point)),
                None if capacity is None else checker.value(capacity) or 0,
            )
            for name, tasks, capacity in self._lanes
        ]


def schedules(model: Model, subjects: Subjects) -> list[Chart]:
    places = list(model._constraints.places_of(NoOverlap, OptionalNoOverlap, *RESOURCES))
    return [chart] if places and (chart := Schedule(model, places, subjects)) else []


def _columns(condition: Expr) -> list[Sequence[Expr]]:
    """Starts, durations, demands and presences."""
    ones = [ONE] * len(condition.args)
    if isinstance(condition, NoOverlap):
        return [*split(condition.args, 2), ones, ones]
    if isinstance(condition, OptionalNoOverlap):
        starts, durations, present = split(condition.args, 3)
        return [starts, durations, ones, present]
    return (
        [*split(condition.args[:-1], 3), ones]
        if isinstance(condition, Cumulative)
        else split(condition.args[:-1], 4)
    )


def _pieces(lane: str, tasks: Sequence[Task], checker: Checker, point: Point) -> Iterator[Piece]:
    for start, duration, demand, present, color in tasks:
        at, length, height = checker.value(start.expr), checker.value(duration), checker.value(demand)
        if at is None or not (length and height and checker.value(present)):
            continue
        text, held = start.vocabulary.spelt(at), [(start.expr, at)]
        if not isinstance(present, Const):
            text, held = f"{text} on {lane}", [*held, (present, 1)]
        place = at + start.offset, 0, length, height
        yield Piece(
            start.name,
            text,
            start.label,
            tuple(held),
            color,
            *place,
            start.in_conflict(point),
            start.value_names,
        )
