"""A copy of a run's state: quick to take while the workers rest, and written out after they have gone on."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from anyio import from_thread

from hybrid_async.kernel.search.columns import columns
from hybrid_async.runtime.checkpoint import output_mark
from hybrid_async.runtime.checkpoint.archive import Member, as_json, narrowed
from hybrid_async.runtime.checkpoint.individuals import population_members
from hybrid_async.runtime.checkpoint.lemmas import best_lemmas
from hybrid_async.runtime.checkpoint.settings import written_options, written_stages
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.output import Output

VALUES_A_PART = 1 << 21


class StateCopy:
    """Take it while the run is held."""

    def __init__(self, run: RunHandle, output: Output | None) -> None:
        self._output = (output.file, output.position) if output else None
        self._state: dict[str, Any] = {
            "options": written_options(run.options, run.manager),
            "stages": written_stages(run.stages),
            "setup_seconds": run.setup.seconds,
            "seconds": run.search.seconds,
            "search": None,
        }
        self._populations: list[Any] = []
        self._rows: dict[str, Any] = {}
        self._store = run.manager.ledger.store if run.manager else None
        self._n_stored = len(self._store or ())
        self._part_size = 1 + VALUES_A_PART // (2 + (run.manager.lowered.n_vars if run.manager else 0))
        if run.manager:
            self._copy(run.manager)

    def members(self, path: Path, identity: dict[str, object]) -> Iterator[tuple[str, Member]]:
        """For a worker thread."""
        output = self._output and output_mark.written(*self._output, path)
        yield "run", as_json(self._state | identity | {"output": output})
        for name, rows in self._rows.items():
            yield name, narrowed(rows)
        for number, copy in enumerate(self._populations):
            yield from population_members(f"populations/{number}", copy)
        for number, start in enumerate(range(0, self._n_stored, self._part_size)):
            assert self._store is not None
            # The store only grows, so it needs no copy; but it belongs to the event loop.
            stop = min(start + self._part_size, self._n_stored)
            records = from_thread.run_sync(self._store.records, start, stop)
            yield f"solutions/{number}/points", np.ascontiguousarray(records["point"])
            yield f"solutions/{number}/scores", np.ascontiguousarray(records["scores"])

    def _copy(self, manager: Manager) -> None:
        ledger, setting, n_vars = manager.ledger, manager.setting, manager.lowered.n_vars
        self._populations = [columns(each) for each in manager.dealer.at_rest() if len(each)]
        early = np.frombuffer(b"".join(ledger.early), np.int64)
        self._rows = {
            "best": np.empty((0, n_vars + 1)) if ledger.best is None else ledger.best[np.newaxis, :-1].copy(),
            "surplus": ledger.surplus[:, :-1].copy(),
            "early": early.reshape(len(ledger.early), len(manager.lowered.outputs)),
            "best_point": np.empty((0, n_vars))
            if manager.best_point is None
            else manager.best_point[np.newaxis],
        }
        lemmas = best_lemmas(manager)
        self._rows |= {f"clauses/{number}": each.rows for number, each in enumerate(lemmas)}
        self._state["search"] = {
            "clauses": [[each.plan, each.optimum] for each in lemmas],
            "goal": setting.goal,
            "optimising": setting.optimising,
            "optimum": setting.optimum,
            "stage": manager.stage,
            "stage_start": manager.stage_start,
            "least_cost": manager.least_cost,
            "proved": bool(manager.proved),
            "count": ledger.count,
            "any_closed": bool(ledger.any_closed),
            "counters": dataclasses.asdict(manager.counters),
            "searches": {name: totals[:4] for name, totals in manager.credits.totals.items()},
            "search_seconds": {name: totals[4] for name, totals in manager.credits.totals.items()},
            "populations": len(self._populations),
            "solution_parts": -(-self._n_stored // self._part_size),
        }
        if later := manager.lowered.scoring.later:
            self._state["search"]["spans"] = [[each.least, each.span] for each in later]
