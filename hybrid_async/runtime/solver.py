"""The public face of a run: the commands that steer it, and what it has found."""

from __future__ import annotations

import dataclasses
import math
import os
import time
from collections.abc import AsyncIterator, Callable, Sequence
from pathlib import Path
from typing import Any, Self, Unpack, get_args

import anyio
import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.errors import InputError, unknown_name
from hybrid_async.model.model import Model
from hybrid_async.runtime import summary
from hybrid_async.runtime.assumptions import Assumptions
from hybrid_async.runtime.courtesy import Courtesy
from hybrid_async.runtime.driver import Driver
from hybrid_async.runtime.observation import SearchView
from hybrid_async.runtime.options import MOST_WORKERS, Keywords, Options, check_count, unknown_option
from hybrid_async.runtime.result import Core, Result, Stats, unstarted
from hybrid_async.runtime.run import Closed, Run
from hybrid_async.runtime.solution import Solution
from hybrid_async.runtime.sprint import sprint
from hybrid_async.runtime.threads import in_thread
from hybrid_async.scalars import plain_number
from hybrid_async.strategies.schedule import Preference
from hybrid_async.strategies.searches import SEARCHES
from hybrid_async.strategies.strategy import Strategy, StrategySpec, cascade


class Solver:
    """A search that can be watched and steered. It runs inside `async with`, and stops on the way out."""

    def __init__(
        self, model: Model, *, paused: bool = False, pace: float | None = None, **options: Unpack[Keywords]
    ) -> None:
        if not isinstance(model, Model):
            raise InputError(f"a solver takes a Model, not {model!r}; load() gives one from a name or a file")
        for name in options.keys() - Options.__dataclass_fields__.keys():
            raise unknown_option(name)
        saved = None
        if (resume := options.get("resume")) is not None:
            from hybrid_async.runtime.checkpoint.saved import Saved

            saved = Saved(resume, options)
        checked = saved.options if saved else Options(**options)
        self._run = Run(checked, paused)
        self._run.pace = _checked_pace(pace)
        hint = None
        if checked.hint is not None or model._hint:
            from hybrid_async.runtime.hints import read_hint

            hint = read_hint(model, checked.hint)
        self._driver = Driver(Assumptions(model, checked.assume or ()), hint, self._run, saved)
        self._core: list[Any] | None = None
        self._cancelled = False
        self._failure_seen = False
        self._one_step = anyio.Lock()

    async def __aenter__(self) -> Self:
        if self._driver.started:
            raise RuntimeError("a Solver runs once: make another")
        await self._driver.start()
        return self

    async def __aexit__(self, kind: type[BaseException] | None, *_: object) -> None:
        await self._driver.close()
        if kind is None and not self._failure_seen:
            self._check()

    @property
    def stats(self) -> Stats:
        return summary.stats_of(self._run)

    @property
    def options(self) -> dict[str, Any]:
        """The options that have a value: those given, the defaults, and after `resume` the saved ones."""
        return {name: value for name, value in vars(self._run.options).items() if value is not None}

    @property
    def strategy(self) -> Strategy:
        """The strategy in use."""
        return self._run.manager.setting.strategy if self._run.manager else self._run.stages[0].strategy

    @property
    def found(self) -> Sequence[Solution]:
        """The solutions so far, in the order found. It grows, and is read from disk once it is large."""
        return self._run.manager.ledger.store if self._run.manager else ()

    @cached_property
    def view(self) -> SearchView:
        """Looks into the search: its point, its map, its failures and its individuals."""
        self._run.closed.courtesy = Courtesy.to_this_loop()
        return SearchView(self._run, self._driver.model)

    async def pause(self) -> None:
        """Returns once every worker is at rest."""
        self._run.paused, self._run.stepping = True, False
        async with self._run.held():
            self._check()

    async def resume(self) -> None:
        self._run.paused = self._run.stepping = False
        await self.set_pace(self._run.pace)

    async def step(self) -> str:
        """Pause, do one more iteration, and say what it did."""
        self._require_entered()
        async with self._one_step:
            return await self._step()

    async def _step(self) -> str:
        run = self._run
        await self.pause()
        await run.until(lambda: run.manager or run.finished)
        if (manager := run.manager) and not run.finished:
            manager.credit, manager.narration, run.stepping = 1, "", True
            try:
                run.update()
                await run.until(
                    lambda: run.finished or not run.stepping or (not manager.credit and manager.settled)
                )
            finally:
                run.stepping = False
                run.update()
        self._check()
        return manager.narration if manager else ""

    async def switch(self, strategy: StrategySpec) -> None:
        """Go on with another strategy or schedule. A run that RL ended by spending its moves goes on too."""
        stages = cascade(strategy)
        async with self._run.held() as manager:
            self._require_open()
            self._run.stages = stages
            if manager:
                manager.switch(stages)
                self._reopen()

    async def go_on(self, solutions: int | None = None) -> None:
        """Aim for this many solutions in all, or with None for every one; after an optimum, every optimal one."""
        solutions = check_count("solutions", solutions)
        self._require_entered()
        run = self._run
        await run.until(lambda: run.manager or run.finished)
        async with run.held() as manager:
            self._require_open()
            if manager:
                manager.go_on(solutions)
                self._driver.crew.hire(manager)
                self._reopen()

    async def set_pace(self, pace: float | None) -> None:
        """At most this many iterations a second; None for full speed."""
        pace = _checked_pace(pace)
        async with self._run.held() as manager:
            self._run.pace = pace
            if manager and not self._run.stepping:
                manager.credit = 0 if pace else None

    async def set_workers(self, workers: int) -> None:
        workers = check_count("workers", workers or 0, MOST_WORKERS)
        async with self._run.held() as manager:
            self._run.n_workers = workers
            if manager:
                manager.reset(workers=workers)
                self._driver.crew.hire(manager)

    async def set_max_population(self, max_population: int) -> None:
        max_population = check_count("max_population", max_population or 0)
        async with self._run.held() as manager:
            self._run.options = dataclasses.replace(self._run.options, max_population=max_population)
            if manager:
                manager.dealer.cap = max_population

    async def set_time_limit(self, seconds: float | None) -> None:
        """For the whole run, as the option is; None for no limit. A run that the old limit has ended goes on."""
        run = self._run
        self._require_open()
        run.options = dataclasses.replace(run.options, time_limit=seconds)
        if run.stopped_by == "time-limit" and run.seconds_left > 0 and not (run.failure or self._cancelled):
            run.stopped_by = None
        run.update()

    async def prefer(self, search: str, preference: Preference) -> None:
        """Make one of `auto`'s searches "favoured", "off" or "normal" again."""
        names = [each.name for each in SEARCHES]
        if search not in names:
            raise unknown_name("search", str(search), names)
        if preference not in get_args(Preference):
            raise unknown_name("preference", str(preference), get_args(Preference))
        async with self._run.held() as manager:
            wanted = {**self._run.preferences, search: preference}
            if all(wanted.get(name) == "off" for name in names):
                raise InputError(f"{search} is the last search that is on")
            self._run.preferences = {name: each for name, each in wanted.items() if each != "normal"}
            if manager:
                manager.preferences = self._run.preferences

    async def save(self, path: str | os.PathLike[str] | None = None) -> Path:
        """Save a checkpoint now, to `path` or else to the `checkpoint` option's file. Returns which."""
        self._require_entered()
        return await self._driver.saver.save(path)

    async def cancel(self) -> None:
        """End the run and keep what it has found. Returns once every worker is at rest."""
        self._cancelled = True
        self._run.stop("interrupt")
        await self._run.until(lambda: self._run.finished)

    async def solutions(self) -> AsyncIterator[Solution]:
        """Every solution since the start, each once, until the run ends."""
        self._require_entered()
        place = 0
        while True:
            await self._run.until(lambda: len(self.found) > place or self._run.finished)  # noqa: B023
            if len(self.found) <= place or not self._run.manager:
                self._check()
                return
            batch = self._run.manager.ledger.store.batch(place)
            place += len(batch)
            for solution in batch:
                yield solution
            await anyio.lowlevel.checkpoint()  # the manager shares this event loop

    async def result(self) -> Result:
        """Waits for the run to end."""
        self._require_entered()
        run = self._run
        await run.until(lambda: run.finished)
        await self._driver.flush()
        self._check()
        stopped_by = run.stopped_by or ""
        if run.manager is None:
            return unstarted(stopped_by, run.setup.seconds)
        async with run.held():
            result = await in_thread(
                summary.result, run.manager, stopped_by, run.setup.seconds, run.search.seconds
            )
        if result.status != "unsatisfiable" or not run.options.assume:
            return result
        if self._core is None:
            self._core = await self._find_core(run.manager.credits.work)
        return dataclasses.replace(result, core=Core(self._core))

    async def _find_core(self, run_work: int) -> list[Any]:
        from hybrid_async.runtime.core import find_core

        run, assumptions = self._run, self._driver.assumptions
        deadline = time.monotonic() + run.seconds_left

        def poll() -> None:
            if self._cancelled or time.monotonic() > deadline:
                raise Closed

        try:
            return await in_thread(
                find_core, assumptions, run.options.lowering, run_work, poll, abandon_on_cancel=True
            )
        finally:
            deadline = -math.inf  # for a thread that was abandoned

    async def _end_as_refuted(self) -> None:
        """For a caller that has its own proof that the hard constraints conflict."""
        async with self._run.held() as manager:
            if manager and manager.ledger.best is None:
                manager.proved = True
                manager.advance()
                self._run.n_commits += 1

    def _reopen(self) -> None:
        """A run that ended on its goal or on RL's moves goes on if that no longer holds."""
        if self._run.stopped_by in ("goal", "exhausted", "gap", "iteration-limit"):
            self._run.stopped_by = None

    def _require_entered(self) -> None:
        if not self._driver.started:
            raise RuntimeError("the solver has not started: use `async with Solver(...) as solver`")

    def _require_open(self) -> None:
        if self._run.closed.is_set:
            raise RuntimeError("the solver has stopped: make this call inside its `async with`")

    def _check(self) -> None:
        if self._run.failure:
            self._failure_seen = True
            raise self._run.failure


def _checked_pace(pace: float | None) -> float | None:
    pace = plain_number(pace)
    if pace is not None and not (isinstance(pace, int | float) and 0 < pace < math.inf):
        raise InputError(f"pace must be a positive number of iterations a second, not {pace!r}")
    return pace


def _is_true(answer: object) -> bool:
    """Not whatever is truthy: a lambda that ends in a call of `write` returns a count."""
    return answer is True or answer is np.True_


def solve(
    model: Model, *, on_solution: Callable[[Solution], object] | None = None, **options: Unpack[Keywords]
) -> Result:
    """Run a search to its end. Ctrl-C ends it early, and the result so far has `stopped_by == "interrupt"`.

    `on_solution` is called in this thread with each solution, and ends the run in the same way by returning True.
    """
    from anyio.from_thread import start_blocking_portal

    if on_solution is not None and not callable(on_solution):
        raise InputError(f"on_solution must be a function of a solution, not {on_solution!r}")
    solver = Solver(model, **options)
    run, driver = solver._run, solver._driver
    if on_solution is not None:
        from hybrid_async.runtime.feed import Feed

        driver.feed = Feed(run)
    feed = driver.feed
    try:
        if not feed and (result := sprint(run, driver.assumptions, driver.hint)):
            return result
    except KeyboardInterrupt:
        return unstarted("interrupt", 0.0)
    # In a thread of its own, since the caller's may already run an event loop, as Jupyter's does.
    with start_blocking_portal() as portal, portal.wrap_async_context_manager(solver):
        try:
            while on_solution is not None and feed and (batch := portal.call(feed.take)):
                if any(_is_true(on_solution(each)) for each in batch):
                    portal.call(solver.cancel)
                    break
            return portal.call(solver.result)
        except KeyboardInterrupt:
            portal.call(solver.cancel)
            return portal.call(solver.result)
