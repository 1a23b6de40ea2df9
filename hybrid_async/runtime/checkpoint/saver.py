"""Saves a run: on demand, now and then, and when it ends."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path

import anyio

from hybrid_async.errors import InputError, SolverError
from hybrid_async.runtime.checkpoint import archive
from hybrid_async.runtime.checkpoint.identity import ModelIdentity
from hybrid_async.runtime.checkpoint.paths import check_target
from hybrid_async.runtime.checkpoint.snapshot import StateCopy
from hybrid_async.runtime.checkpoint.target import Target
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.output import Output
from hybrid_async.runtime.threads import in_thread

DEFAULT_SECONDS = 30.0
# Each save writes everything. Once that is slow, saves come less often, so that they take a bounded share.
SLOW_SAVE_SECONDS = 0.125
LARGEST_SHARE = 0.025


class Saver:
    def __init__(
        self, run: RunHandle, model: ModelIdentity, output: Output | None, resumed: archive.Archive | None
    ) -> None:
        self._run, self._model, self._output, self._resumed = run, model, output, resumed
        self._own: Target | None = None  # the `checkpoint` option's file, inside `locked`
        self._turn = anyio.Lock()
        self._written: object = None  # the `_progress` that `_own` holds
        self._cost = 0.0  # processor seconds that the last save took from each worker

    @contextmanager
    def locked(self, path: str | os.PathLike[str]) -> Iterator[None]:
        """Inside, this is the run's own checkpoint, and no other run can save to it."""
        with closing(Target(path)) as target:
            # To go on from what was read would undo the other run's work, in the output file too.
            if (
                self._resumed
                and self._resumed.real_path == target.real_path
                and not self._resumed.is_current()
            ):
                raise InputError(f"{path}: another run has saved to it since it was read: resume it again")
            self._own = target
            try:
                yield
            finally:
                self._own = None

    async def save(self, path: str | os.PathLike[str] | None) -> Path:
        options, own = self._run.options, self._own
        if path is None and options.checkpoint is None:
            raise InputError("save() needs a path, since the solver was given no `checkpoint`")
        self._require_intact()
        file = check_target(own.absolute_path if own and path is None else path, options.output)
        async with self._turn:
            if own and (path is None or Path(os.path.realpath(file)) == own.real_path):  # noqa: ASYNC240
                await self._write(own)
            else:
                with closing(Target(file)) as target:
                    await self._write(target)
        return file

    async def flush(self) -> None:
        """Bring the run's own checkpoint up to date. If that fails, so does the run."""
        async with self._turn:
            run = self._run
            if self._own and run.intact and self._written != self._progress():
                try:
                    await self._write(self._own)
                except Exception as error:
                    run.fail(error)

    async def follow(self) -> None:
        run = self._run
        await run.until(lambda: run.manager)
        while run.intact:
            await self.flush()
            wait = run.options.checkpoint_every or DEFAULT_SECONDS
            if self._cost > SLOW_SAVE_SECONDS:
                wait = max(wait, self._cost / LARGEST_SHARE)
            with anyio.move_on_after(wait):
                await run.until(lambda: run.finished and self._written != self._progress())

    def note_up_to_date(self) -> None:
        self._written = self._progress()

    def _progress(self) -> object:
        run = self._run
        setting = run.manager and run.manager.setting
        return run.n_commits, run.options, run.stages, setting, run.stopped_by == "time-limit"

    def _require_intact(self) -> None:
        if not self._run.intact:
            raise SolverError("the search has failed or is closed, so there is no state to save")

    async def _write(self, target: Target) -> None:
        run, resumed = self._run, self._resumed
        await in_thread(self._model.digests)
        async with run.held():
            self._require_intact()
            before, progress = time.thread_time(), self._progress()
            # A run that is still being restored has nothing but its file.
            state = None if resumed and not run.manager else StateCopy(run, self._output)
            self._cost = time.thread_time() - before
        if state:
            await in_thread(self._write_members, target, state)
        elif resumed and resumed.real_path != target.real_path:
            await in_thread(resumed.copy_to, target)
        if target is self._own:
            self._written = progress

    def _write_members(self, target: Target, state: StateCopy) -> None:
        before, model = time.thread_time(), self._model
        members = state.members(target.real_path, model.digests())
        archive.write(target, chain(members, model.encoded().members.items()))
        workers = self._run.manager.setting.workers if self._run.manager else 1
        self._cost += (time.thread_time() - before) / workers
