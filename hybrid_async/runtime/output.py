"""Solutions go to a file: as a run delivers them, or all at once."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, islice

import anyio
import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.formats.output_file import OutputFile
from hybrid_async.formats.writers import CELLS_AT_ONCE, Position, SolutionFile
from hybrid_async.model.model import Model
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.solution import Solution
from hybrid_async.runtime.threads import in_thread


class Output:
    """The `output` option. A run is not at rest until its file holds every delivered solution.

    So while the run is held, `position` agrees with the ledger; `begin` can go on from such a position.
    """

    def __init__(self, run: RunHandle, path: str | os.PathLike[str]) -> None:
        self.file: OutputFile  # inside `locked`
        self._run, self._path = run, path
        self._writer: SolutionFile | None = None
        self._pending: list[Rows] = []

    @property
    def position(self) -> Position | None:
        """None until `begin`."""
        return self._writer.position if self._writer else None

    @contextmanager
    def locked(self) -> Iterator[None]:
        self.file = OutputFile(self._path)
        with closing(self.file):
            yield

    def begin(self, manager: Manager, start: Position | None) -> None:
        lowered = manager.lowered
        self._writer = SolutionFile(self.file, lowered.model, lowered.cost is not None, start)
        manager.ledger.on_deliver.append(self._add)
        self._run.spawn(partial(self._follow, self._writer, manager))

    async def finish(self) -> None:
        """A run that reports an ending has its solutions on the disk. Ctrl-C does not wait for that."""
        if self._writer and self._run.stopped_by != "interrupt":
            try:
                await in_thread(self.file.sync)
            except InputError as error:
                self._run.fail(error)

    def _add(self, rows: Rows) -> None:
        self._pending.append(rows.copy())
        self._run.backlog += rows.size

    async def _follow(self, writer: SolutionFile, manager: Manager) -> None:
        run, scoring, thread = self._run, manager.lowered.scoring, anyio.CapacityLimiter(1)
        try:
            while True:
                await run.until(lambda: self._pending)
                rows, self._pending = np.concatenate(self._pending), []
                await in_thread(writer.write, rows[:, :-2], scoring.column(rows[:, -2]), limiter=thread)
                run.backlog -= rows.size
                run.update()
        finally:  # nothing more will be written, so the run must not wait for it
            manager.ledger.on_deliver.remove(self._add)
            run.backlog = 0


def write_solutions(solutions: Iterable[Solution], path: str | os.PathLike[str]) -> int:
    """Write one model's solutions to a .jsonl or .csv file, replacing it. Returns how many there were."""
    rest = iter(solutions)
    first = next(rest, None)
    if first is None:
        with closing(SolutionFile(path, Model(), False)) as file:
            file.sync()
        return 0
    if not isinstance(first, Solution):
        raise InputError(f"expected solutions, such as `result.solutions`, but one is {first!r}")
    model, rest = first._model, chain([first], rest)
    with closing(SolutionFile(path, model, first.objective is not None)) as file:
        while batch := list(islice(rest, 1 + CELLS_AT_ONCE // (8 + len(model._variables)))):
            for other in {each._model for each in batch} - {model}:
                if list(other._declarations.items()) != list(model._declarations.items()):
                    raise InputError(f"{path}: the solutions are of models with different variables")
            points = np.array([each._point for each in batch], np.int64)
            file.write(points, [each.objective or 0 for each in batch])
        file.sync()
        return file.position.solutions
