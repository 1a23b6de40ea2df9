"""One run as the dashboard holds it: its solver, what was last seen of it, and how it is steered."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from anyio import from_thread

from hybrid_async import (
    Chart,
    Expr,
    InputError,
    Model,
    Profile,
    Result,
    Snapshot,
    Solution,
    Solver,
    SolverError,
    Strategy,
    write_solutions,
)
from hybrid_async.tui.history import History
from hybrid_async.tui.threads import in_thread
from hybrid_async.tui.words import printable

PACES = (1, 3, 10, 30, 100, 1000, 10_000)
READABLE_PACE = 30
FILE_OPTIONS = ("output", "checkpoint", "checkpoint_every", "resume")
SIDE_OPTIONS = ("assume", "seed", "pairwise", "presolve", "verify", "profile", "max_population")
PINNED, ASSUMED = "pin: ", "what the run assumes"  # how an explanation names them
OUR_STRATEGIES = ("auto", "annotated", "learning")  # any other is the paper's, or a mix of its operators


class Pin(NamedTuple):
    """A what-if's assumption."""

    piece: str
    text: str
    condition: Expr


@dataclass(frozen=True)
class Job:
    model: Model
    source: str = ""
    parameters: Mapping[str, object] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)  # the solver's
    pins: Sequence[Pin] = ()

    @property
    def title(self) -> str:
        given = [f"{name}={value}" for name, value in self.parameters.items() if len(str(value)) < 20]
        return printable(" ".join([Path(self.source).name or self.model.name, *given]))

    def with_assumptions(self) -> Model:
        """The model, with the pins and whatever else is assumed as named constraints."""
        model = self.model.copy()
        if (assumed := self.options.get("assume")) is not None:
            model.add(assumed, name=ASSUMED)
        for pin in self.pins:
            model.add(pin.condition, name=PINNED + pin.text)
        return model


class LiveRun:
    def __init__(self, job: Job) -> None:
        options = {"profile": True, **job.options}
        if job.pins:
            options["assume"] = [*options.get("assume", ()), *(pin.condition for pin in job.pins)]
        self.job, self.solver = job, Solver(job.model, **options)
        self._first_options = {**job.options, **self.solver.options}  # a resumed run's come from its file
        if assumed := self._first_options.pop("assume", None):
            self._first_options["assume"] = assumed[: len(assumed) - len(job.pins)]
        self.options = dict(self._first_options)  # as they stand after steering
        self.stats = self.solver.stats
        self.history = History()
        self.snapshot: Snapshot | None = None
        self.profile: Profile | None = None
        self.drawings: list[Chart] = []  # these three come once the model is set up
        self.grids: list[Chart] = []
        self.tables: Sequence[Any] = ()
        self._is_charted = False
        self.result: Result | None = None  # while the run is finished
        self.error: InputError | SolverError | None = None
        self._saved, self._stepped = 0, False
        self._turn = asyncio.Lock()  # a result is made in a thread, and nothing may change under it
        self._started, self._closing, self._closed = asyncio.Event(), asyncio.Event(), asyncio.Event()

    @property
    def pace(self) -> float | None:
        return self.options.get("pace")

    @property
    def is_the_papers(self) -> bool:
        return self.stats.strategy not in OUR_STRATEGIES

    @property
    def has_output_item(self) -> bool:
        return hasattr(self.job.model, "printed")

    @property
    def can_be_asked(self) -> bool:
        """What if."""
        return bool(
            self.stats.solutions and (self.drawings or self.grids) and not self.options.get("max_csp")
        )

    @property
    def last_step(self) -> str:
        """Empty unless the steps come one at a time."""
        slow = self.pace is not None and self.pace <= READABLE_PACE
        return printable(self.stats.last_step) if slow or self._stepped else ""

    @property
    def state(self) -> str:
        """The solver's, or `failed`. Local search that has spent its moves counts as paused."""
        return "failed" if self.error else "paused" if self.out_of_moves else self.stats.state

    @property
    def out_of_moves(self) -> bool:
        limit = self.options.get("iterations")
        return (
            self.result is not None
            and self.result.stopped_by == "iteration-limit"
            and self.solver.strategy.split == "none"
            and (limit is None or self.stats.moves < limit)
        )

    @property
    def unsaved(self) -> int:
        streamed = self.options.get("output") or self.options.get("checkpoint")
        return 0 if streamed else len(self.solver.found) - self._saved

    def again(self) -> Job:
        """The job once more, at the present pace. It leaves alone the files that this run wrote."""
        options = {name: value for name, value in self._first_options.items() if name not in FILE_OPTIONS}
        return replace(self.job, options=options | {"pace": self.pace})

    def what_if(self, pins: Sequence[Pin], start: Solution) -> Job:
        """The job of a side run, which has no limit and writes no file."""
        options = {name: self.options[name] for name in SIDE_OPTIONS if name in self.options}
        workers = {"workers": len(self.stats.workers)} if not self.options.get("cluster") else {}
        return replace(self.job, options=options | workers | {"hint": start}, pins=pins)

    async def host(self) -> None:
        """Keeps the solver alive until `close`."""
        try:
            async with self.solver:
                _ = self.solver.view  # from now on, the set-up gives way to the screen
                self._started.set()
                await self._closing.wait()
                await self.solver.cancel()
                await self.observe()
        finally:
            self._started.set()
            self._closed.set()

    async def close(self) -> None:
        self._closing.set()
        await self._closed.wait()

    async def observe(self) -> bool:
        """Take in the latest figures, and say whether they differ from the last."""
        await self._started.wait()
        async with self._turn:
            before = self.stats, self.result, self.error
            self.stats = self.solver.stats
            if self.stats.state == "finished" and not (self.result or self.error):
                try:
                    self.result = await self.solver.result()
                    self.profile = self.result.profile
                except (InputError, SolverError) as error:
                    self.error = error
        self.history.record(self.stats)
        return before != (self.stats, self.result, self.error)

    async def find_charts(self) -> None:
        """Once, and only after the set-up, which it would slow down."""
        if not self._is_charted:
            self.drawings, self.tables, self.grids = await self.solver.view.charts()
            self._is_charted = True

    async def pause(self) -> None:
        async with self._steering():
            await self.solver.pause()

    async def resume(self) -> None:
        renew, self._stepped = self.out_of_moves, False
        async with self._steering():
            if renew:
                await self.solver.switch(self.solver.strategy)
            await self.solver.resume()

    async def step(self) -> None:
        await self._started.wait()
        self._stepped = True
        await self.solver.step()  # it may be long, so frames and a pause must not wait their turn

    async def switch(self, strategy: str | Strategy) -> None:
        await self.observe()  # so that the plots' mark falls at this moment
        async with self._steering():
            await self.solver.switch(strategy)

    async def go_on(self, solutions: int | None) -> None:
        async with self._steering():
            self._stepped = False
            await self.solver.go_on(solutions)
            await self.solver.resume()
            self.options |= {"solutions": solutions, "all_solutions": solutions is None}

    async def change_pace(self, faster: bool) -> None:
        pace: float | None
        if faster:
            pace = next((rung for rung in PACES if self.pace and rung > self.pace), None)
        else:  # from full speed, to the first pace that is clearly slower than the search
            now = self.pace or self.history.rate("individuals") / 2 or self.history.rate("moves") / 2 or 100
            pace = max((rung for rung in PACES if rung < now), default=min(PACES[0], self.pace or PACES[0]))
        async with self._steering():
            await self.solver.set_pace(pace)
            self.options["pace"] = pace

    async def set_workers(self, workers: int) -> None:
        async with self._steering():
            await self.solver.set_workers(workers)

    async def set_max_population(self, cap: int) -> None:
        async with self._steering():
            await self.solver.set_max_population(cap)
            self.options["max_population"] = cap

    async def set_time_limit(self, seconds: float | None) -> None:
        async with self._steering():
            await self.solver.set_time_limit(seconds)
            self.options["time_limit"] = seconds

    async def prefer(self, search: str, preference: Any) -> None:
        await self.solver.prefer(search, preference)
        await self.observe()

    async def export(self, path: Path) -> int:
        """Write the solutions so far, while the search goes on."""
        found, count = self.solver.found, len(self.solver.found)

        def solutions() -> Iterator[Solution]:
            step = 1 + 20_000 // (10 + sum(array.size for array in self.solver.view.variables.values()))
            for start in range(0, count, step):  # read on the event loop, where the search adds to them
                yield from from_thread.run_sync(found.__getitem__, slice(start, min(start + step, count)))

        self._refuse_own_output(path)
        self._saved = await in_thread(lambda: write_solutions(solutions(), path))
        return self._saved

    async def save(self, path: Path) -> None:
        count = len(self.solver.found)
        await self.solver.save(path)
        self._saved = count

    def _refuse_own_output(self, path: Path) -> None:
        if (output := self.options.get("output")) and Path(output).resolve() == path.resolve():
            raise InputError(f"this run is already writing its solutions to {path}")

    @asynccontextmanager
    async def _steering(self) -> AsyncIterator[None]:
        await self._started.wait()
        async with self._turn:
            yield
            self.result = None
