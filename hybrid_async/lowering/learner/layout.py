"""The structure that neighbourhoods follow, as `kernel/neighbourhoods/` takes it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.kernel.learner.constraints.circuit import NoSubtour
from hybrid_async.kernel.learner.constraints.routes import NoLoop
from hybrid_async.kernel.neighbourhoods.basis import Key, Shape  # type: ignore[attr-defined]
from hybrid_async.lowering.learner.arrays import FALSE, Arrays, Table
from hybrid_async.lowering.learner.constraint_graph import ConstraintGraph
from hybrid_async.lowering.learner.nearness import nearest_first

NO_KEY = -(2**63) + 1
FEWEST_MEMBERS = 3
MOST_AXES = 3
LEAST_COVER = 0.3  # of a basis's members that an axis must have
FULL_COVER = (
    0.8  # with this much, the members that it lacks are always freed; with less, they are dealt places
)
MOST_CHOICES = 10  # an integer with more values is an amount, unless they have literals
MOST_HOPS, WIDEST_LINK = 2, 12  # from a time to what is freed with it
MOST_CIRCUITS = 2
NO_ROWS: Table = np.empty((0, 3), np.int64)


class Way(NamedTuple):
    shape: int
    key: int = Key.VALUE
    given: Sequence[int] | Table = ()


class Basis(NamedTuple):
    members: Table  # nodes
    values: Table  # a node whose value is kept, and the member that frees it, or -1
    orders: Table  # a literal that is kept where it holds, and the two members that free it
    keeps_zeros: bool  # if not, only what has been chosen stays, and something else may take its place
    arcs: Sequence[int] | None
    ways: list[Way]


class Layout(NamedTuple):
    starts: Any  # of the constraint graph
    links: Any
    parts: list[int]  # of the cost
    bases: list[Basis]


class Hints(NamedTuple):
    """What the model says of its variables."""

    decisions: Any  # that no constraint defines
    searched: Sequence[int]  # by its search annotation
    arrays: Sequence[
        tuple[int, tuple[int, ...]]
    ]  # the first variable of each that solutions show, and its shape


def lay_out(plan: Arrays, hints: Hints, parts: Sequence[int]) -> Layout:
    reader = _Reader(plan, hints, len(parts) > 1)
    return Layout(reader.graph.starts, reader.graph.links, list(parts), list(reader.bases()))


def _along_route(size: int) -> list[Way]:
    stretches = Way(Shape.WINDOWS, Key.POSITION)
    return [stretches, stretches, Way(Shape.SCATTERED, Key.GIVEN, np.arange(size))]


class _Reader:
    def __init__(self, plan: Arrays, hints: Hints, has_parts: bool) -> None:
        self.graph = graph = ConstraintGraph(plan)
        self._plan, self._hints, self._has_parts = plan, hints, has_parts
        self._nodes = graph.nodes(plan.variables[:, 0])
        spans = np.append(np.diff(plan.bounds).ravel(), np.ones(plan.n_booleans, np.int64))
        spans[plan.cost[0] >> 1] = 0
        n_literals = np.bincount(plan.equalities[:, 0], minlength=len(plan.bounds))
        self._is_open, self._is_flag = spans > 0, spans == 1
        self._is_flag[: len(plan.bounds)] &= plan.bounds[:, 0] == 0
        self._is_choice = spans < MOST_CHOICES
        self._is_choice[: len(plan.bounds)] |= 2 * n_literals > plan.n_values
        self._axes = self._read_axes()

    def bases(self) -> Iterator[Basis]:
        decisions, searched = self._open(self._hints.decisions), self._open(self._hints.searched)
        ordered = self._ordered(decisions)
        sets = [
            searched,
            decisions,
            decisions[self._is_choice[decisions]],
            searched[self._is_choice[searched]],
        ]
        seen = []
        for members in sets:
            if len(members) >= FEWEST_MEMBERS and set(members.tolist()) not in seen:
                seen.append(set(members.tolist()))
                yield self._plain(members)
                if 2 * self._is_flag[members].sum() > len(members):
                    yield self._plain(members)._replace(keeps_zeros=False)
        if ordered:
            yield ordered
        circuits = [each for kind, each, _ in self._plan.explainers if kind is NoSubtour]
        for successors, arcs in sorted(circuits, key=lambda each: -len(each[0]))[:MOST_CIRCUITS]:
            members = self.graph.nodes([view for view, _ in successors])
            if len(np.unique(members)) >= FEWEST_MEMBERS:
                yield self._plain(members)._replace(arcs=arcs, ways=_along_route(len(members)))
        fleets = [each for kind, each, _ in self._plan.explainers if kind is NoLoop]
        for size, arcs in sorted(fleets, key=lambda each: -each[0])[:MOST_CIRCUITS]:
            if size > FEWEST_MEMBERS:
                yield self._routes(np.reshape(arcs, (size, size)))

    def _routes(self, arcs: Table) -> Basis:
        """A freed stop loses both its arcs. Those of the depot belong to their other ends."""
        sources, targets = np.nonzero(arcs > FALSE)
        ends = np.where(sources, sources, targets), np.where(targets, targets, sources)
        kept, ways = np.column_stack([arcs[sources, targets], *ends]), _along_route(len(arcs))
        if (nearest := nearest_first(self._plan, arcs)) is not None:
            ways += [Way(Shape.NEAR, Key.GIVEN, nearest.ravel())] * 2
        members = self.graph.nodes(~arcs[:, 0])
        return Basis(members, NO_ROWS[:, :2], kept, True, arcs.ravel().tolist(), ways)

    def _open(self, variables: Any) -> Table:
        """Their nodes, each once, in order."""
        nodes = self._nodes[np.asarray(variables, np.int64)]
        nodes = nodes[np.sort(np.unique(nodes, return_index=True)[1])]
        return nodes[self._is_open[nodes]]

    def _plain(self, members: Table) -> Basis:
        values = np.column_stack([members, np.arange(len(members))])
        return Basis(members, values, NO_ROWS, True, None, self._ways(members))

    def _ordered(self, decisions: Table) -> Basis | None:
        """Times are never kept, only their order, so that a whole schedule can close up round a change."""
        edges, graph = self._plan.edges[self._plan.edges[:, 3] != 0], self.graph
        is_time = np.zeros(graph.n_variables, bool)
        is_time[edges[:, :2] >> 1] = True
        is_time &= self._is_open & ~self._is_flag
        starts = graph.nodes([task[0][0] for task in graph.tasks])
        is_time[starts] = self._is_open[starts]
        is_member = np.zeros_like(is_time)
        is_member[starts] = is_member[decisions] = True
        members = np.flatnonzero(is_time & is_member)
        if len(members) < FEWEST_MEMBERS or not len(edges):
            return None
        owners = graph.nearest(members, MOST_HOPS, WIDEST_LINK)
        orders = np.column_stack([edges[:, 3], owners[edges[:, :2] >> 1]])
        orders = orders[(orders[:, 1] != orders[:, 2]) & (orders[:, 1:] >= 0).all(axis=1)]
        is_time[graph.nodes(~edges[:, 3])] = True
        choices = decisions[self._is_choice[decisions] & ~is_time[decisions] & (owners[decisions] >= 0)]
        values = np.column_stack([choices, owners[choices]])
        return Basis(members, values, orders, True, None, self._ways(members)) if len(orders) else None

    def _ways(self, members: Table) -> list[Way]:
        keys = [(Key.GIVEN, np.arange(len(members)))]
        if 2 * self._is_flag[members].sum() < len(members):
            keys.append((Key.VALUE, members[:0]))
        covers = [((axis[members] != NO_KEY).mean(), axis[members]) for axis in self._axes]
        for cover, given in sorted(covers, key=lambda pair: -pair[0])[:MOST_AXES]:
            if cover >= LEAST_COVER and 1 < len(np.unique(given)) < len(members):
                others = np.resize(given[given != NO_KEY], len(given))
                keys.append((Key.GIVEN, np.where((given == NO_KEY) & (cover < FULL_COVER), others, given)))
        ways = [Way(shape, *key) for key in keys for shape in (Shape.SCATTERED, Shape.WINDOWS)]
        return [*ways, Way(Shape.LINKED), *[Way(Shape.COSTLY)] * self._has_parts]

    def _read_axes(self) -> list[Table]:
        """For each, by node: its place along it. Axes of one length are taken to be one index set, such as the days."""
        sizes: dict[tuple[int, int], int] = defaultdict(int)
        parts = defaultdict(list)
        for first, shape in self._hints.arrays:
            for axis, length in enumerate(shape):
                name = length, shape[:axis].count(length)
                sizes[name] += int(np.prod(shape))
                parts[name].append((first, shape, axis))
        found = []
        for name in sorted(sizes, key=lambda each: -sizes[each])[: 3 * MOST_AXES]:
            found.append(np.full(self.graph.n_variables, NO_KEY))
            for first, shape, axis in parts[name]:
                places = np.unravel_index(np.arange(np.prod(shape)), shape)[axis]
                found[-1][self._nodes[first : first + len(places)]] = places
        return found
