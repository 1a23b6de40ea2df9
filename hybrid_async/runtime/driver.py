"""Puts the parts of a run together, and starts and ends them in order."""

from __future__ import annotations

from contextlib import AsyncExitStack
from functools import partial
from typing import TYPE_CHECKING

import anyio

from hybrid_async.caching import cached_property
from hybrid_async.errors import InputError
from hybrid_async.runtime.assumptions import Assumptions
from hybrid_async.runtime.clock import Stopwatch
from hybrid_async.runtime.crew import Crew
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.output import Output
from hybrid_async.runtime.run import Run
from hybrid_async.runtime.threads import in_thread
from hybrid_async.runtime.timer import keep_time
from hybrid_async.strategies.schedule import Hint

if TYPE_CHECKING:  # most runs need neither checkpoints nor a cluster, and start sooner without them
    from hybrid_async.runtime.checkpoint.identity import ModelIdentity
    from hybrid_async.runtime.checkpoint.saved import Saved
    from hybrid_async.runtime.checkpoint.saver import Saver
    from hybrid_async.runtime.cluster.roster import Roster
    from hybrid_async.runtime.feed import Feed
    from hybrid_async.runtime.log import Log


class Driver:
    def __init__(self, assumptions: Assumptions, hint: Hint | None, run: Run, saved: Saved | None) -> None:
        self.assumptions, self.model, self.crew = assumptions, assumptions.model, Crew(run)
        self.feed: Feed | None = None  # set before `start`, if at all
        self.hint = hint
        self._log: Log | None = None
        self.started = False
        self._run, self._saved = run, saved
        self._output = None if run.options.output is None else Output(run, run.options.output)
        self._roster: Roster | None = None
        self._exit = AsyncExitStack()
        if saved:
            run.setup, run.search = Stopwatch(saved.setup_seconds), Stopwatch(saved.seconds)

    @cached_property
    def saver(self) -> Saver:
        from hybrid_async.runtime.checkpoint.saver import Saver

        return Saver(self._run, self._identity, self._output, self._saved.archive if self._saved else None)

    async def start(self) -> None:
        run, self.started = self._run, True
        # Before the task group, so that the files stay locked until every task has ended.
        try:
            self._lock_files()
        except InputError as error:
            run.fail(error)
        run.start(await self._exit.enter_async_context(anyio.create_task_group()))
        if run.failure:
            return
        if run.options.cluster is not None:
            from hybrid_async.runtime.cluster.roster import Roster

            self._roster = Roster(run, self._identity)
            self.crew.new_worker = self._roster.new_worker
            run.spawn(partial(self._roster.follow, run.options.cluster, self.crew.hire))
        run.spawn(self._set_up)
        run.spawn(partial(keep_time, run))
        if run.options.checkpoint is not None:
            run.spawn(self.saver.follow)
        if run.options.log:
            from hybrid_async.runtime.log import Log

            self._log = Log(run)
            run.spawn(self._log.follow)
        run.update()

    async def flush(self) -> None:
        """Bring the checkpoint up to date, if one was asked for."""
        if self._run.options.checkpoint is not None:
            await self.saver.flush()

    async def close(self) -> None:
        try:
            with anyio.CancelScope(shield=True):
                await self._run.close(self._finish_files)
        finally:
            await self._exit.aclose()  # without the caller's exception, which the task group would wrap

    @cached_property
    def _identity(self) -> ModelIdentity:
        from hybrid_async.runtime.checkpoint.identity import ModelIdentity

        return ModelIdentity(self.model)

    def _lock_files(self) -> None:
        """Always the checkpoint first, so that of two runs that want both files, one gets both."""
        if (checkpoint := self._run.options.checkpoint) is not None:
            self._exit.enter_context(self.saver.locked(checkpoint))
        if self._output:
            self._exit.enter_context(self._output.locked())

    async def _set_up(self) -> None:
        run, saved, output, start = self._run, self._saved, self._output, None
        options, poll = run.options, run.closed.poll
        try:
            lowered = await in_thread(self.assumptions.lowered, options.lowering, abandon_on_cancel=True)
            manager = Manager(lowered, run.options, run.stages, 1 if self._roster else run.n_workers)
            if saved:
                start = await saved.restore(
                    run, manager, self._identity, output.file if output else None, poll
                )
            poll()
        except Exception:
            if run.closed.is_set:
                return
            raise
        run.manager, manager.preferences = manager, run.preferences
        manager.begin(run.search)
        if output:
            output.begin(manager, start)  # only now, so that bad input spoils no file
        if self.feed:
            self.feed.begin(manager)
        if saved:
            saved.go_on(manager)
        if self.hint:
            manager.take_hint(self.hint)
        manager.advance()
        if saved and saved.unchanged:
            self.saver.note_up_to_date()
        manager.credit = 0 if run.pace else None
        self.crew.hire(manager)
        run.update()

    async def _finish_files(self) -> None:
        if self._log:
            self._log.catch_up()
        await self.flush()
        if self._output:
            await self._output.finish()
