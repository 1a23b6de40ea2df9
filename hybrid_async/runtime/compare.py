"""Strategies side by side over many seeds: the columns of the paper's Table 2."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.model import Model
from hybrid_async.runtime.blocking import run_blocking
from hybrid_async.runtime.options import Keywords, check_count
from hybrid_async.runtime.result import Result
from hybrid_async.runtime.solver import Solver
from hybrid_async.strategies.strategy import StrategySpec, cascade

PAPER_STRATEGIES = ("BTL", "BTP", "RL", "HL", "HP", "HDMA", "HAC", "HDC", "HTour")


@dataclass(frozen=True)
class Comparison:
    """One strategy's runs. A run succeeds if it reaches its goal or covers the whole space, within its limits.

    The last four fields are over the successful runs only, and None if there was none.
    """

    strategy: str
    runs: int
    successes: int
    success_rate: float | None  # from 0 to 1
    individuals: float | None
    moves: float | None
    moves_sd: float | None  # the sample standard deviation; None for a single success
    seconds: float | None  # of search, without set-up

    def to_dict(self) -> dict[str, Any]:
        return dataclasses.asdict(self)


class Trials:
    """The runs of a comparison, one after another. It may be cancelled at any time."""

    def __init__(
        self, model: Model, strategies: Sequence[StrategySpec], seeds: int, options: dict[str, Any]
    ) -> None:
        seeds = check_count("seeds", seeds or 0)
        if isinstance(strategies, str) or not strategies:
            raise InputError(f"strategies must be a list, such as ['BTP', 'HP'], not {strategies!r}")
        for name in options.keys() & {"strategy", "seed", "output"}:
            raise InputError(f"a comparison makes many runs, so it takes no option {name!r}")
        self._model, self._strategies, self._seeds = model, strategies, seeds
        self._options = cast(Keywords, {"workers": 1, **options, "keep_solutions": False})
        self._results: list[list[Result]] = [[] for _ in strategies]
        self._names = [name_of(strategy) for strategy in strategies]
        self.done, self.total, self.current = 0, seeds * len(strategies), ""

    @property
    def table(self) -> list[Comparison]:
        return list(map(summarise, self._names, self._results))

    async def run(self, on_progress: Callable[[], object] = lambda: None) -> None:
        # Seed by seed, so that an interrupted comparison is still a fair one.
        for seed in range(self._seeds):
            for strategy, name, results in zip(self._strategies, self._names, self._results, strict=True):
                self.current = name
                on_progress()
                options: Keywords = {**self._options, "strategy": strategy, "seed": seed}
                async with Solver(self._model, **options) as solver:
                    result = await solver.result()
                results.append(dataclasses.replace(result, solution=None, best_point=None, solutions=()))
                self.done += 1


def name_of(strategy: StrategySpec) -> str:
    return ",".join(each.name + (f":{length}" if length else "") for each, length in cascade(strategy))


def summarise(strategy: str, results: Sequence[Result]) -> Comparison:
    good = [result for result in results if result.stopped_by in ("goal", "exhausted")]

    def mean(field: str) -> float | None:
        return float(np.mean([getattr(result, field) for result in good])) if good else None

    return Comparison(
        strategy=strategy,
        runs=len(results),
        successes=len(good),
        success_rate=len(good) / len(results) if results else None,
        individuals=mean("individuals"),
        moves=mean("moves"),
        moves_sd=float(np.std([result.moves for result in good], ddof=1)) if len(good) > 1 else None,
        seconds=mean("seconds"),
    )


def compare(
    model: Model, strategies: Sequence[StrategySpec] = PAPER_STRATEGIES, *, seeds: int = 10, **options: Any
) -> list[Comparison]:
    """Run each strategy with the seeds 0, 1, ... On Ctrl-C, the table of the runs that had ended.

    `options` are `solve`'s, for each run. There is one worker unless they say otherwise.
    """
    trials = Trials(model, strategies, seeds, options)
    run_blocking(trials.run)
    return trials.table
