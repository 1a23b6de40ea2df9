"""A checkpoint that a run goes on from."""

from __future__ import annotations

import math
import os
import shlex
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hybrid_async.errors import InputError
from hybrid_async.formats.output_file import OutputFile
from hybrid_async.formats.writers import Position
from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint import output_mark
from hybrid_async.runtime.checkpoint.archive import Archive, require
from hybrid_async.runtime.checkpoint.checks import document, integer
from hybrid_async.runtime.checkpoint.decoding import decode
from hybrid_async.runtime.checkpoint.encoding import encode
from hybrid_async.runtime.checkpoint.identity import ModelIdentity
from hybrid_async.runtime.checkpoint.restoring import restore
from hybrid_async.runtime.checkpoint.settings import merged_options, read_stages, written_stages
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.threads import in_thread


def saved_model(path: Path, build: Callable[[str, Mapping[str, object]], Model | None]) -> Model:
    """`build` makes a built-in problem again. That gives back its drawing, which is code."""
    archive = Archive(path)
    with archive.reading():
        if origin := document(archive, "model/notes")["built_in"]:
            with suppress(InputError):
                model = build(*origin)
                if model and encode(model).digest == document(archive, "run")["model"]:
                    return model
        return decode(archive)


class Saved:
    """`options` are the saved ones, changed by those that were given."""

    def __init__(self, path: str | os.PathLike[str], given: Mapping[str, Any]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"resume must be a checkpoint's path, not {path!r}")
        self.archive = Archive(Path(path))
        self._given = {name: value for name, value in given.items() if value is not None}
        self._goal: int | None  # the one that the options ask for
        with self.archive.reading():
            run = self._run = document(self.archive, "run")
            self.setup_seconds, self.seconds = float(run["setup_seconds"]), float(run["seconds"])
            require(0 <= self.setup_seconds < math.inf and 0 <= self.seconds < math.inf, "clocks")
            self._mark = run["output"] and output_mark.read(run["output"], self.archive)
            iterations = integer(run["search"]["counters"]["iterations"], "counters") if run["search"] else 0
            changes: dict[str, Any] = {"checkpoint": path} | self._given
            if "strategy" not in changes:
                changes["strategy"] = read_stages(run["stages"])
            if self._mark and "output" not in changes:
                changes["output"] = self._mark.path
                if self._mark.position and not self._mark.path.is_file():
                    raise self._output_error("is missing")
            self.options = merged_options(
                run["options"], changes, self.setup_seconds + self.seconds, iterations
            )

    @property
    def unchanged(self) -> bool:
        """Whether the run is as its file has it, so that one that is only looked at need not be saved again."""
        return self._given.keys() <= {"resume", "cluster", "assume", "log", "profile"}

    async def restore(
        self,
        run: RunHandle,
        manager: Manager,
        model: ModelIdentity,
        output: OutputFile | None,
        poll: Callable[[], None],
    ) -> Position | None:
        """Fill a manager that nothing else has yet. Returns the place at which the output file goes on."""

        def work() -> Position | None:
            with self.archive.reading():
                self._check_model(model.digests())
                if not self._run["search"]:
                    return None
                restore(manager, self.archive, self._run["search"], poll)
                return self._output_start(output, manager, poll) if output else None

        self._goal, n_workers = manager.setting.goal, run.n_workers
        start = await in_thread(work, abandon_on_cancel=True)
        # The run may have been steered meanwhile.
        manager.switch(run.stages)
        manager.reset(workers=None if run.n_workers == n_workers else run.n_workers)
        manager.dealer.cap = run.options.max_population or manager.dealer.cap
        if (search := self._run["search"]) and written_stages(run.stages) == self._run["stages"]:
            with self.archive.reading():
                manager.switch(run.stages, integer(search["stage"], "stage"))
                manager.stage_start = integer(search["stage_start"], "stage", hi=manager.counters.iterations)
        return start

    def go_on(self, manager: Manager) -> None:
        """Take up a goal that was given. That may deliver solutions, so the output must be open."""
        if self._given.keys() & {"solutions", "all_solutions"} and (
            self._goal != manager.setting.goal
            or self.options.all_solutions != self._run["options"]["all_solutions"]
        ):
            manager.go_on(self._goal)
            manager.gap = self.options.gap

    def _check_model(self, identity: Mapping[str, object]) -> None:
        if identity["model"] != self._run["model"]:
            cause = "it was saved from another model: the variables, constraints or objective differ"
            if self._run["predicates"] is None:  # then it needs no source
                cause += (
                    ", or an earlier release read the source differently. To go on with the model that it holds, "
                    f"leave the source out: hybrid-async resume {shlex.quote(str(self.archive.path))}"
                )
            raise InputError(cause)
        if identity["predicates"] != self._run["predicates"]:
            raise InputError("it was saved from another model: a predicate's text or its answers differ")

    def _output_start(self, file: OutputFile, manager: Manager, poll: Callable[[], None]) -> Position | None:
        """A file that was given, and is not the saved one, is written anew."""
        mark = self._mark
        if mark and mark.position and output_mark.holds(file.absolute_path, mark):
            require(mark.position.solutions == manager.ledger.count, "output")
            return mark.position
        if "output" not in self._given:
            raise self._output_error("no longer begins with what was written to it")
        return output_mark.rewrite(file, manager, poll)

    def _output_error(self, what: str) -> InputError:
        remedy = (
            ", or name a file to write them all to with --output"
            if self._run["options"]["keep_solutions"]
            else ""
        )
        return InputError(f"its output file {self._mark.path} {what}. Put the solutions back there{remedy}")
