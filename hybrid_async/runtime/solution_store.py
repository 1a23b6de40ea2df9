"""The solutions of a run, packed, and on disk once they are many."""

from __future__ import annotations

import weakref
from collections.abc import Iterator, Sequence
from tempfile import SpooledTemporaryFile
from typing import Any, overload

import numpy as np

from hybrid_async.lowering.terms.criteria import Scoring
from hybrid_async.model.model import Model
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.solution import Solution, scored

IN_MEMORY_BYTES = 8 << 20
BATCH_VALUES = 1 << 14


class SolutionStore(Sequence[Solution]):
    def __init__(self, model: Model, scoring: Scoring | None) -> None:
        """Without an objective there is no `scoring`."""
        self._model, self._scoring = model, scoring
        largest = max((max(each.hi, -each.lo) for each in model._variables.distinct_domains()), default=0)
        cell = np.min_scalar_type(-largest - 1)
        scores = 2 if scoring else 0 if model._variables else 1  # a record cannot be empty
        self._record = np.dtype([("point", cell, (len(model._variables),)), ("scores", np.int64, (scores,))])
        self._file = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._count = 0

    def extend(self, points: Rows, objectives: Any = 0, bound: int = 0) -> None:
        records = np.zeros(len(points), self._record)
        records["point"] = points
        if self._scoring:
            records["scores"][:, 0], records["scores"][:, 1] = objectives, bound
        self._file.seek(self._count * self._record.itemsize)
        self._file.write(records.tobytes())
        self._count += len(points)

    def records(self, start: int, stop: int) -> Any:
        """A structured array, with the fields `point` and `scores` (cost and bound, negated if maximising)."""
        self._file.seek(start * self._record.itemsize)
        return np.frombuffer(
            self._file.read((min(stop, self._count) - start) * self._record.itemsize), self._record
        )

    def batch(self, start: int) -> list[Solution]:
        """The solutions from `start` on, as many as are quick to read."""
        return self[start : start + 1 + BATCH_VALUES // (8 + len(self._model._variables))]

    def __getstate__(self) -> tuple[Model, Scoring | None, bytes]:
        return self._model, self._scoring, self.records(0, self._count).tobytes()

    def __setstate__(self, state: tuple[Model, Scoring | None, bytes]) -> None:
        model, scoring, records = state
        SolutionStore.__init__(self, model, scoring)
        self._count = self._file.write(records) // self._record.itemsize

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        found = range(self._count)[index]
        if isinstance(found, int):
            return self[found : found + 1][0]
        if found.step != 1 or not found:
            return [self[place] for place in found]
        records = self.records(found.start, found.stop)
        points = records["point"].tolist()
        if not self._scoring:
            return [Solution(self._model, point) for point in points]
        costs = self._scoring.first.sign * records["scores"]
        return scored(self._model, self._scoring, points, costs.tolist())

    def __iter__(self) -> Iterator[Solution]:
        place = 0
        while batch := self.batch(place):
            place += len(batch)
            yield from batch

    def __repr__(self) -> str:
        return f"<{self._count:,} solutions>"
