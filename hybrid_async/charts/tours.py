"""The tours of `circuit`, `subcircuit` and `routes`: on a map if the model has distances, and else as sequences."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from hybrid_async.charts import geometry
from hybrid_async.charts.parts import MOST_PIECES, Chart, Lane, Piece
from hybrid_async.charts.subjects import Subjects, constraint_names, unshifted
from hybrid_async.model.checker import Checker
from hybrid_async.model.constraints.circuit import Circuit
from hybrid_async.model.constraints.routes import Routes
from hybrid_async.model.constraints.subcircuit import Subcircuit
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Const, Expr, Variable
from hybrid_async.model.model import Model

MOST_CHARTS = 4
MOST_ARC_STOPS = 200  # every arc is read at each point

Leg = tuple[int, int, Piece]  # from a stop to the next


class Tours(Chart):
    def __init__(self, model: Model, title: str, sites: Any | None) -> None:
        self._model, self.title = model, title
        self._sites = None if sites is None else sites.tolist()
        self.kind = "sequences" if sites is None else "routes"

    def legs(self, point: Point, value: Callable[[Expr], int | None]) -> list[Leg]:
        raise NotImplementedError

    def lanes(self, point: Point) -> list[Lane]:
        """A point that is no solution has loose chains, and each is a lane."""
        legs = self.legs(point, Checker(self._model, point._values).value)  # type: ignore[arg-type]
        onward = {leg[0]: leg for leg in reversed(legs)}
        lanes, taken = list[Lane](), set[tuple[int, int]]()
        for leg in legs:
            first, pieces = leg[0], list[Piece]()
            while leg[:2] not in taken:
                taken.add(leg[:2])
                pieces.append(self._placed(leg, len(lanes) + 1))
                if leg[1] == first or leg[1] not in onward:
                    break
                leg = onward[leg[1]]
            if pieces:
                lanes.append(Lane(f"route {len(lanes) + 1}", pieces))
        return lanes

    def _placed(self, leg: Leg, color: int) -> Piece:
        if self._sites is None:
            return leg[2]._replace(color=color)
        (x, y), (next_x, next_y) = self._sites[leg[0]], self._sites[leg[1]]
        return leg[2]._replace(color=color, x=x, y=y, width=next_x - x, height=next_y - y)


class Successors(Tours):
    def __init__(self, model: Model, title: str, successors: Sequence[Expr], subjects: Subjects) -> None:
        costs = None
        if len(successors) <= geometry.MOST_STOPS:
            costs = geometry.looked_up_costs(model, list(map(unshifted, successors)))
        super().__init__(model, title, None if costs is None else geometry.coordinates(costs))
        self._stops = [subjects.of(each, "successor") for each in successors]
        named_after = next((each for each in self._stops if not isinstance(each.expr, Const)), self._stops[0])
        self._labels = [
            named_after.vocabulary.spelt(stop - named_after.offset) for stop in range(len(successors))
        ]

    def legs(self, point: Point, value: Callable[[Expr], int | None]) -> list[Leg]:
        legs, labels = [], self._labels
        for stop, subject in enumerate(self._stops):
            at = value(subject.expr)
            if at is not None and 0 <= (after := at + subject.offset) < len(labels) and after != stop:
                text = labels[after] if isinstance(subject.expr, Const) else subject.vocabulary.spelt(at)
                piece = Piece(subject.name, text, labels[stop], ((subject.expr, at),))
                legs.append(
                    (
                        stop,
                        after,
                        piece._replace(conflict=subject.in_conflict(point), value_names=subject.value_names),
                    )
                )
        return legs


class Arcs(Tours):
    def __init__(self, model: Model, title: str, routes: Routes) -> None:
        self._arcs, _ = routes.parts(routes.args)
        super().__init__(model, title, geometry.coordinates(geometry.arc_costs(model, self._arcs)))

    def legs(self, point: Point, value: Callable[[Expr], int | None]) -> list[Leg]:
        legs = []
        for stop, row in enumerate(self._arcs):
            targets = [after for after, arc in enumerate(row) if value(arc)]
            for after in targets[:1] if stop else targets:
                name, text = (
                    (f"the stop after {stop}", str(after)) if stop else (f"the stop before {after}", "0")
                )
                conflict = isinstance(row[after], Variable) and point.in_conflict(row[after])
                legs.append(
                    (stop, after, Piece(name, text, str(stop), ((row[after], 1),), conflict=conflict))
                )
        return legs


def tours(model: Model, subjects: Subjects) -> list[Chart]:
    places, found = list(model._constraints.places_of(Circuit, Subcircuit, Routes)), list[Chart]()
    for place, name in zip(
        places[:MOST_CHARTS], constraint_names(model, places, ["routes"] * len(places)), strict=False
    ):
        condition = model._constraints[place].condition
        if isinstance(condition, Routes):
            found += [Arcs(model, name, condition)] if condition.params[0] <= MOST_ARC_STOPS else []
        elif 0 < len(condition.args) <= MOST_PIECES:
            found.append(Successors(model, name, condition.args, subjects))
    return found
