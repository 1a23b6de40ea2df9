"""The paper's experiments: Table 2, Figure 1 and the all-different one.

It rewrites their parts of docs/paper.md, and docs/paper-table2.csv.

python -m benchmarks.paper [--seeds 50] [--limit 2] [--budget 6] [--jobs 2] [--keep FILE]
"""

import argparse
import asyncio
import csv
import dataclasses
import functools
import gc
import json
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from benchmarks import paper_report
from benchmarks.paper_cells import DETERMINISTIC, INSTANCES, Cell, all_cells
from hybrid_async import Comparison, Model, Result, Solver, load, solve
from hybrid_async.runtime.compare import summarise

DOCUMENT = Path(__file__).parent.parent / "docs" / "paper.md"


@functools.cache
def model_of(instance: str) -> Model:
    problem, parameters = INSTANCES[instance]
    model = load(problem, **parameters)
    solve(model, strategy="HP", iterations=1, workers=1)  # so that no timed run pays for imports
    gc.freeze()
    return model


async def run(model: Model, limit: float, **options: Any) -> Result:
    """One run, limited and timed by CPU time, so that a busy machine changes little. Set-up is included."""
    started = time.process_time()

    async def enforce() -> None:
        while (left := started + limit - time.process_time()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(left)
        await solver.cancel()

    async with Solver(model, workers=1, **options) as solver:
        timer = asyncio.create_task(enforce())
        result = await solver.result()
        timer.cancel()
    return dataclasses.replace(result, seconds=time.process_time() - started)


async def runs(cell: Cell, seeds: int, limit: float, budget: float) -> list[Result]:
    """A cell that has spent its budget stops if a run has hit the limit."""
    goal = {"solutions": cell.solutions} if cell.solutions else {"all_solutions": True}
    model, results = model_of(cell.instance), []
    for seed in range(1 if cell.strategy in DETERMINISTIC else seeds):
        results.append(
            await run(model, limit, strategy=cell.strategy, pairwise=cell.pairwise, seed=seed, **goal)
        )
        hit_limit = any(result.stopped_by == "interrupt" for result in results)
        if hit_limit and sum(result.seconds for result in results) >= budget:
            break
    return results


def measure(cell: Cell, seeds: int, limit: float, budget: float) -> Comparison:
    return summarise(cell.strategy, asyncio.run(runs(cell, seeds, limit, budget)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--limit", type=float, default=2, help="CPU seconds for a run")
    parser.add_argument("--budget", type=float, default=6, help="CPU seconds after which a cell may stop")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    parser.add_argument("--keep", type=Path, help="a file of measured cells, to add to and to go on from")
    arguments = parser.parse_args()
    settings = [arguments.seeds, arguments.limit, arguments.budget]
    kept = arguments.keep.read_text().splitlines() if arguments.keep and arguments.keep.exists() else []
    measured = {
        Cell(*cell): Comparison(**row) for used, cell, row in map(json.loads, kept) if used == settings
    }
    cells = all_cells()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        pending = {pool.submit(measure, cell, *settings): cell for cell in cells if cell not in measured}
        for done in as_completed(pending):
            cell, row = pending[done], done.result()
            measured[cell] = row
            print(f"{len(measured)}/{len(cells)} {cell}: {row.successes} of {row.runs}", flush=True)
            if arguments.keep:
                with arguments.keep.open("a") as file:
                    print(json.dumps([settings, cell, row.to_dict()]), file=file)
    text = paper_report.rewritten(DOCUMENT.read_text(encoding="utf-8"), measured, *settings)
    DOCUMENT.write_text(text, encoding="utf-8")
    with DOCUMENT.with_name("paper-table2.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(paper_report.all_columns(measured))


if __name__ == "__main__":
    main()
