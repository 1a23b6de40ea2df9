"""What each part of `auto` is worth on MiniZinc models.

python -m benchmarks.challenge.ablation FOLDER [--seconds 5] [--workers 1] [--seed 1]

FOLDER holds the flattened models: it is the `ours` folder of `benchmarks.challenge --cache`. Each row turns off one
part. With one worker, two runs go at a time.
"""

import argparse
import csv
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import hybrid_async as ha
from benchmarks.challenge.runs import HERE, Row
from benchmarks.challenge.verdicts import report
from hybrid_async.strategies import searches
from hybrid_async.strategies.arms import Search, Walk
from hybrid_async.strategies.learning_arms import Learning

LEFT_OUT: dict[str, Callable[[Search], bool]] = {
    "`auto`": lambda search: False,
    "no learner, nor what needs one": lambda search: issubclass(search.kind, Learning),
    "no local search": lambda search: issubclass(search.kind, Walk),
    "no neighbourhoods or repairs": lambda search: search.name in ("neighbourhoods", "repairs"),
    "no relaxation": lambda search: search.name == "relaxation",
    "no cores": lambda search: search.name == "cores",
    "no probing": lambda search: search.name == "probing",
}


def run(options: argparse.Namespace, variant: str, case: Row) -> Row:
    """In a process of its own."""
    searches.SEARCHES = [search for search in searches.SEARCHES if not LEFT_OUT[variant](search)]
    model = ha.load(options.folder / f"{case['case']}.fzn")
    result = ha.solve(model, time_limit=options.seconds, workers=options.workers, seed=options.seed)
    objective = "" if result.objective is None else str(result.objective)
    row = {"case": case["case"], "solver": variant, "status": result.status, "objective": objective}
    print(*row.values(), f"{result.seconds:.1f}", sep="\t", file=sys.stderr)
    return row


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cases = list(csv.DictReader((HERE / "cases.tsv").read_text().splitlines(), delimiter="\t"))
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(max(1, 2 // options.workers), max_tasks_per_child=1) as pool:
        results = [row for variant in LEFT_OUT for row in pool.map(partial(run, options, variant), cases)]
    return int(not report(cases, results, list(LEFT_OUT), with_best=False))


if __name__ == "__main__":
    sys.exit(main())
