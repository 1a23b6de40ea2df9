"""The profile of a model: what the workers' meters read, added up by constraint as the user wrote them."""

from __future__ import annotations

import re
import threading
from collections import Counter
from collections.abc import Hashable
from itertools import islice
from typing import Any

import numpy as np

from hybrid_async.model.expression import KINDS, Global
from hybrid_async.model.model import Model
from hybrid_async.model.origins import Name, Origin
from hybrid_async.model.parts import Block
from hybrid_async.model.words import Words
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.result import Profile, Share

MOST_GROUPS, MOST_PARTS = 100, 10  # the first so many by each count
LARGEST_DESCRIBED = 2_000  # in nodes: building a larger constraint's objects would hold up the search
MOST_RANKED = 10_000
OBJECTIVE = "the objective"
_NUMBER = re.compile(r"\d+")
_CELL = re.compile(r"\[\d+\]$")


class Profiler:
    """A row of its counts is an origin plus one, so the objective comes first."""

    def __init__(self, model: Model, has_cost: bool) -> None:
        self._has_cost = has_cost
        self._constraints, self._words = model._constraints, Words(model)
        self._counts = np.zeros((len(self._constraints) + 1, 3), np.int64)
        self._nanoseconds = 0
        self._group_of = np.full(len(self._counts), -1, np.int32)  # looked up once a row has a count
        self._groups: dict[Hashable, int] = {}
        self._labels: list[set[str]] = []  # by group: one or two of its own, less the number of a cell
        self._ranks: dict[str, dict[int, int]] = {}  # by kind and place
        self._part_names: dict[int, str] = {}
        self._lock = threading.Lock()

    def add(self, nanoseconds: int, rows: Rows) -> None:
        self._nanoseconds += nanoseconds
        self._counts[rows[:, 0] + 1] += rows[:, 1:]

    def profile(self, outlook: str) -> Profile:
        """For a thread. The search may go on adding meanwhile."""
        with self._lock:
            rows = np.flatnonzero(self._counts[:, 0] | self._counts[:, 1] | self._counts[:, 2])
            rows = (
                rows if self._has_cost else rows[rows > 0]
            )  # what serves no one constraint has that origin too
            counts = self._counts[rows]
            for row in rows[self._group_of[rows] < 0].tolist():
                self._group_of[row] = self._group(row - 1)
            totals = counts.sum(axis=0)
            shares = counts / np.maximum([max(self._nanoseconds, totals[0]), *totals[1:]], 1)
            groups = self._group_of[rows]
            sums = np.column_stack([np.bincount(groups, each, len(self._groups)) for each in shares.T])
            listed = []
            for group in _leaders(sums, MOST_GROUPS):
                members = np.flatnonzero(groups == group)
                leaders = [members[each] for each in _leaders(shares[members], MOST_PARTS)]
                parts = [Share(self._part_name(rows[each] - 1), *shares[each].tolist()) for each in leaders]
                name = self._name(group, int(rows[leaders[0]]) - 1)
                listed.append(Share(name, *sums[group].tolist(), len(members), tuple(parts)))  # type: ignore[call-arg]
        return Profile(outlook, tuple(listed))

    def _group(self, place: int) -> int:
        """One line of a model is one group, though a loop may run it often, and number its names."""
        label, origin, _ = self._constraints.notes(place) if place >= 0 else (OBJECTIVE, None, False)
        label = _CELL.sub("", label or "")
        key = origin, _NUMBER.sub("*", label), None if origin or label else self._kind(place)
        if (group := self._groups.setdefault(key, len(self._groups))) == len(self._labels):
            self._labels.append(set())
        if len(self._labels[group]) < 2:
            self._labels[group].add(label)
        return group

    def _name(self, group: int, leader: int) -> Name:
        if leader < 0:
            return Name(OBJECTIVE)
        origin = self._constraints.notes(leader)[1] or Origin(None, None, None)
        label, *others = self._labels[group]
        if origin.name or label in ("", origin.where):
            label = origin.name or self._kind(leader)
        elif others:
            label = _NUMBER.sub("#", label)
        label = "constraints without a line" if label == "constraint" and origin.line is None else label
        label = label.replace(f" at line {origin.line}", "")
        return Name(label, origin._replace(name=label))

    def _kind(self, place: int) -> str:
        kind = self._constraints.kind(place)
        return kind.removeprefix("optional_") if issubclass(KINDS[kind], Global) else "constraint"

    def _part_name(self, place: int) -> str:
        if place not in self._part_names:
            self._part_names[place] = OBJECTIVE if place < 0 else self._described(int(place))
        return self._part_names[place]

    def _described(self, place: int) -> str:
        constraints = self._constraints
        label, _, is_row = constraints.notes(place)
        if label and not is_row:
            return label
        if constraints.flat and place < constraints.n_flat:
            is_small = constraints.flat.nodes.is_smaller(
                int(constraints.flat.conditions[place]), LARGEST_DESCRIBED
            )
        else:
            entry, _ = constraints.entry(place)
            is_small = not isinstance(entry, Block) or entry.conditions.size < LARGEST_DESCRIBED
        text = self._words.expression(constraints[place].condition) if is_small else "…"
        if not text.endswith("…"):
            return text
        if rank := self._rank(place):  # the start of a long one would not tell it from its fellows
            return f"{self._kind(place)} #{rank}"
        return text if is_small else f"constraint {place + 1:,} of the flat model"

    def _rank(self, place: int) -> int | None:
        """Of a global constraint, among those of its kind from its line. The charts number them so too."""
        kind = self._constraints.kind(place)
        if kind not in self._ranks and issubclass(KINDS[kind], Global):
            seen, ranks = Counter[Hashable](), self._ranks.setdefault(kind, {})
            for each in islice(self._constraints.places_of(KINDS[kind]), MOST_RANKED):
                seen[origin := self._constraints.notes(each)[1]] += 1
                ranks[each] = seen[origin]
        return self._ranks.get(kind, {}).get(place)


def _leaders(shares: Any, most: int) -> list[int]:
    """The rows that are among the first by any column, with the most time first."""
    rows = np.unique(np.argsort(-shares, axis=0)[:most])
    rows = rows[shares[rows].any(axis=1)]
    return rows[np.lexsort(-shares[rows].T[::-1])].tolist()  # type: ignore[no-any-return]
