"""The keys of the run's screen that act on the search."""

from __future__ import annotations

import asyncio
import os
import shlex
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from textual.screen import Screen

from hybrid_async import InputError, Solution, SolverError
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.screens.dialog import Prompt
from hybrid_async.tui.screens.explanation import Explanation
from hybrid_async.tui.screens.inspector import Inspector
from hybrid_async.tui.screens.what_if import WhatIf
from hybrid_async.tui.widgets.strategy_menu import StrategyMenu
from hybrid_async.tui.words import clock, counted, printable, real_number, whole_number


class Steering(Screen[None]):
    def __init__(self, live: LiveRun) -> None:
        super().__init__()
        self.live, self.menu = live, StrategyMenu(live)
        self.stale = asyncio.Event()  # asks for a whole frame at once
        self._step_under_way = False

    async def action_pause_or_resume(self) -> None:
        await self.live.observe()
        resumes = self.live.state == "paused" and not self._step_under_way
        await (self.action_resume() if resumes else self.action_pause())

    async def action_pause(self) -> None:
        if self._unfinished():
            await self._steer(self.live.pause())

    async def action_resume(self) -> None:
        await self._steer(self.live.resume())

    def action_step(self) -> None:
        async def step() -> None:  # in the background, since one step of a large model can be long
            await self._steer(self.live.step())
            self._step_under_way = False

        if self._unfinished() and not self._step_under_way:
            self._step_under_way = True
            self.run_worker(step())

    async def action_slower(self) -> None:
        await self._steer(self.live.change_pace(faster=False))

    async def action_faster(self) -> None:
        await self._steer(self.live.change_pace(faster=True))

    def action_next(self) -> None:
        self._go_on(self.live.solver.stats.solutions + 1)

    def action_all(self) -> None:
        self._go_on(None)

    def action_strategy(self, page: str = "named") -> None:
        self.menu.open(page)

    def action_workers(self) -> None:
        note = "How many workers search at once. More than one for each core is no faster."
        self._ask_number("Workers", note, len(self.live.stats.workers) or None, self.live.set_workers)

    def action_cap(self) -> None:
        note = "At this many individuals the population stops growing, and the workers close some."
        self._ask_number(
            "Population cap", note, self.live.options.get("max_population"), self.live.set_max_population
        )

    def action_more_time(self) -> None:
        async def accept(text: str) -> None:
            await self.live.set_time_limit(real_number(text, "the time limit") if text else None)

        spent, limit = self.live.stats.seconds, self.live.options.get("time_limit")
        note = f"In seconds, set-up included. The search has had {clock(spent)}. Leave it empty for no limit."
        self.app.push_screen(Prompt("Time limit", note, f"{2 * limit:g}" if limit else "", accept))

    def ask_what_if(self, solution: Solution | None, form: object) -> None:
        """Of this solution, or else of the best."""
        if self.live.can_be_asked:
            base = self.live.solver.view.incumbents[0] if solution is None else solution
            self.app.push_screen(WhatIf(self.live, base, form))
        elif self.live.options.get("max_csp"):
            self.notify("Under max-CSP every condition may be broken, so nothing can be pinned.")
        elif self.live.stats.solutions and not self.live.tables:
            self.notify("The model has no output variable to pin.")
        else:
            self.notify("A what-if starts from a solution, and there is none to show yet.")

    async def action_inspect(self) -> None:
        await self._steer(self.live.pause())
        if self.live.solver.stats.population and not self.live.error:
            self.app.push_screen(Inspector(self.live))
        else:
            self.notify("No individual is left to inspect.")

    def action_export(self) -> None:
        async def export(path: Path) -> str:
            return f"Wrote {counted(await self.live.export(path), 'solution')} to {path}"

        if self.live.solver.found:
            note = "Write the solutions so far to a file that ends in .jsonl or .csv."
            self._ask_path("Export", note, "solutions.jsonl", export)
        else:
            self.notify("There is no solution to export.")

    def action_checkpoint(self) -> None:
        async def save(path: Path) -> str:
            await self.live.save(path)
            return f"Saved. To go on: hybrid-async resume {shlex.quote(str(path))} --watch"

        note = "Save the whole search, with its solutions, to go on with it later."
        self._ask_path("Checkpoint", note, str(self.live.options.get("checkpoint") or "search.ckpt"), save)

    def action_explain(self) -> None:
        if self.live.result and self.live.result.status == "unsatisfiable":
            self.app.push_screen(Explanation(self.live))
        else:
            self.notify("There is something to explain only once a run has proved that there is no solution.")

    def _go_on(self, solutions: int | None) -> None:
        result = self.live.result
        if result and result.stopped_by == "time-limit":
            self.notify("The time limit is spent. Press m for more time.")
        elif result and result.complete and result.status != "optimal":
            self.notify("The whole space is closed, so there is no other solution.")
        else:
            self.run_worker(self._steer(self.live.go_on(solutions)))

    def _unfinished(self) -> bool:
        if over := self.live.state in ("finished", "failed"):
            self.notify("This run is over. The footer shows what can follow.")
        return not over

    async def _steer(self, action: Awaitable[object]) -> None:
        with suppress(InputError, SolverError):  # the run has failed, and the next frame says why
            await action
        self.stale.set()

    def _ask_number(
        self, title: str, note: str, now: int | None, apply: Callable[[int], Awaitable[Any]]
    ) -> None:
        self.app.push_screen(
            Prompt(title, note, str(now or ""), lambda text: apply(whole_number(text, title.lower())))
        )

    def _ask_path(self, title: str, note: str, name: str, write: Callable[[Path], Awaitable[str]]) -> None:
        warned: set[Path] = set()

        def checked(text: str) -> Path:
            path = Path(os.path.expanduser(text))
            if os.path.isfile(path) and path not in warned:
                warned.add(path)
                raise InputError(f"{path} exists. Press Enter again to replace it.")
            return path

        async def accept(text: str) -> None:
            self.notify(printable(await write(checked(text))), markup=False)

        self.app.push_screen(Prompt(title, note, name, accept))
