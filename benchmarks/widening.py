"""Whether more workers widen `auto`, in units of work, so that it needs no more cores.

python -m benchmarks.widening MODEL... [--work 250] [--seeds 3]

Each run stops once its workers have done so many million units each, on average; a core does about 300 in a second.
A cell is the median objective, and in brackets the median bound.
"""

import argparse
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import anyio

import hybrid_async as ha
from hybrid_async.runtime.credits import Credits
from hybrid_async.strategies.schedule import Deed

WORKERS = (1, 2, 4, 8)


async def solved(model: ha.Model, workers: int, seed: int, work: float) -> ha.Result:
    left, add, spent = workers * work, Credits.add, anyio.Event()

    def counted(credits: Credits, deed: Deed, *contributions: Any) -> None:
        nonlocal left
        left -= deed.work
        add(credits, deed, *contributions)
        if left <= 0:
            spent.set()

    async def stop() -> None:
        await spent.wait()
        await solver.cancel()

    with patch.object(Credits, "add", counted):
        async with ha.Solver(model, workers=workers, seed=seed) as solver, anyio.create_task_group() as tasks:
            tasks.start_soon(stop)
            result = await solver.result()
            tasks.cancel_scope.cancel()
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--work", type=float, default=250)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    print(f"| Workers | {' | '.join(map(str, WORKERS))} |\n|---|{'---|' * len(WORKERS)}")
    for path in options.models:
        model, cells = ha.load(path), []
        for workers in WORKERS:
            runs = [
                anyio.run(solved, model, workers, seed, options.work * 1e6) for seed in range(options.seeds)
            ]
            found = [
                (run.objective, run.bound)
                for run in runs
                if run.objective is not None and run.bound is not None
            ]
            cells.append(
                "{:g} ({:g})".format(*map(median, zip(*found, strict=True)))
                if len(found) == len(runs)
                else "-"
            )
        print(f"| {path.stem} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
