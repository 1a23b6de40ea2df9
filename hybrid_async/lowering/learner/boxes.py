"""Conditions on single variables, in a learner's plan that is already made."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from hybrid_async.lowering.learner.arrays import FALSE, TRUE, Arrays, Table
from hybrid_async.model.domain import Domain

END = -1  # of a clause that has no origin


def within(plan: Arrays, box: Mapping[int, Domain]) -> Arrays:
    """The plan with each of these variables kept to its domain."""
    extension = _Extension(plan)
    extension.require(box, FALSE)
    return extension.finish()


def switched(plan: Arrays, boxes: Sequence[Mapping[int, Domain]]) -> tuple[Arrays, Table]:
    """The plan with a new literal for each box, which implies it; and those, as `Learner.assume_all` takes them."""
    extension = _Extension(plan)
    switches = [extension.new_literal() for _ in boxes]
    for box, switch in zip(boxes, switches, strict=True):
        extension.require(box, switch ^ 1)
    return extension.finish(), np.array([(~each, 0) for each in switches], np.int64).reshape(-1, 2)


def fixing(plan: Arrays, variables: Any, values: Any) -> Table:
    """The rows for `Learner.assume_all` that give the variables these values, which are in their domains."""
    codes, offsets = plan.variables[variables].T
    is_view, values = codes >= 0, np.asarray(values, np.int64)
    views, heights = codes[is_view], (values - offsets)[is_view]
    literals = codes[~is_view] ^ (values[~is_view] == 0)
    columns = [literals, views, views ^ 1], [np.zeros_like(literals), heights, -heights]
    return np.column_stack(list(map(np.concatenate, columns)))


class _Extension:
    """More Booleans and clauses. The plan's own keep their numbers, so what was derived from it still holds."""

    def __init__(self, plan: Arrays) -> None:
        self._plan, self._n_booleans = plan, plan.n_booleans
        self._words: list[int] = []
        self._rungs: dict[tuple[int, int], int] = {}  # the new ones' Booleans, by view and bound
        self._views, self._bounds = plan.rungs[:, 1].copy(), plan.rungs[:, 2].copy()

    def new_literal(self) -> int:
        self._n_booleans += 1
        return 2 * (self._n_booleans - 1)

    def require(self, box: Mapping[int, Domain], unless: int) -> None:
        for var, domain in box.items():
            for clause in self._clauses(var, domain):
                if TRUE not in clause:
                    self._words += [unless, *clause, END]

    def finish(self) -> Arrays:
        plan = self._plan
        added = np.array([(boolean, *rung) for rung, boolean in self._rungs.items()], np.int64)
        rungs = np.concatenate([plan.rungs, added.reshape(-1, 3)])
        return replace(
            plan,
            n_booleans=self._n_booleans,
            rungs=rungs[np.lexsort((rungs[:, 2], rungs[:, 1]))],
            clauses=np.append(plan.clauses, np.array(self._words, np.int32)),
        )

    def _clauses(self, var: int, domain: Domain) -> Iterator[list[int]]:
        if not domain:
            yield []
            return
        yield [self._at_least(var, domain.lo)]
        yield [self._at_least(var, domain.hi + 1) ^ 1]
        for (_, below), (above, _) in pairwise(domain.intervals):
            yield [self._at_least(var, below + 1) ^ 1, self._at_least(var, above)]

    def _at_least(self, var: int, value: int) -> int:
        code, offset = self._plan.variables[var].tolist()
        if code < 0:
            return TRUE if value < 1 else ~code if value == 1 else FALSE
        return self._rung(code ^ 1, 1 + offset - value) ^ 1 if code & 1 else self._rung(code, value - offset)

    def _rung(self, view: int, bound: int) -> int:
        lo, hi = self._plan.bounds[view >> 1].tolist()
        if not lo < bound <= hi:
            return TRUE if bound <= lo else FALSE
        first, end = self._views.searchsorted([view, view + 1]).tolist()
        place = first + self._bounds[first:end].searchsorted(bound)
        if place < end and self._bounds[place] == bound:
            return 2 * int(self._plan.rungs[place, 0])
        if (view, bound) not in self._rungs:
            self._rungs[view, bound] = self.new_literal() >> 1
        return 2 * self._rungs[view, bound]
