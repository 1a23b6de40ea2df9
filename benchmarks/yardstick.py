"""The yardstick's cases, and one timed run of this solver or of a peer on one of them."""

import csv
import json
import math
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.conformance import COMMAND
from benchmarks.peer_run import Answer

PEERS = ("gecode", "cpsat", "choco")


class Case(NamedTuple):
    suite: str
    problem: str
    parameters: tuple[str, ...]
    solutions: int | None  # None: the first solution is wanted

    def __str__(self) -> str:
        return f"{self.problem} {','.join(word.split('=')[1] for word in self.parameters)}".strip()


def cases(folder: Path) -> list[Case]:
    rows = csv.DictReader((folder / "cases.tsv").read_text().splitlines(), delimiter="\t")
    return [
        Case(
            row["suite"],
            row["problem"],
            tuple(row["parameters"].split()),
            int(n) if (n := row["solutions"]) else None,
        )
        for row in rows
    ]


def solve(*words: object) -> dict[str, Any]:
    """The JSON of `hybrid-async solve`, whose solution the checker has confirmed."""
    done = subprocess.run([COMMAND, "solve", *map(str, words), "--json"], stdout=subprocess.PIPE, check=True)
    return dict(json.loads(done.stdout))


def ours(case: Case, limit: float, *options: object, source: Path | None = None) -> float:
    """Seconds of search; infinity past the limit."""
    goal = [] if case.solutions is None else ["--count"]
    result = solve(source or case.problem, *case.parameters, *goal, "--time-limit", limit, *options)
    finished = result["solution"] is not None if case.solutions is None else result["complete"]
    return _judged(case, "hybrid-async", finished, result["solution_count"], result["seconds"])


def peer(case: Case, limit: float, name: str, folder: Path, seed: int = 0, *, check: bool = False) -> float:
    """Seconds of search; infinity past the limit. With `check`, an enumeration's solutions are checked too."""
    mode = "first" if case.solutions is None else "check" if check else "all"
    words = [
        "-B",
        "-m",
        "benchmarks.peer_run",
        folder,
        name,
        mode,
        limit,
        seed,
        case.problem,
        *case.parameters,
    ]
    # In a process group of its own, so that a peer that is given up on takes no core from the next.
    with subprocess.Popen(
        [sys.executable, *map(str, words)], stdout=subprocess.PIPE, process_group=0
    ) as process:
        try:
            out = process.communicate(timeout=2 * limit + 10)[0]
        except subprocess.TimeoutExpired:  # building the model or loading it ignores the limit
            return math.inf
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode:
        sys.exit(f"{name} failed on {case}")
    answer = Answer(*json.loads(out.splitlines()[-1]))
    if answer.fault:
        sys.exit(f"{name} is wrong on {case}: {answer.fault}")
    return _judged(case, name, answer.finished and answer.seconds <= limit, answer.solutions, answer.seconds)


def _judged(case: Case, who: str, finished: bool, found: int, seconds: float) -> float:
    if finished and case.solutions not in (None, found):
        sys.exit(f"{who} is wrong on {case}: {found} solutions, not {case.solutions}")
    return seconds if finished else math.inf


def median_over_seeds(run: Callable[[int], float], seeds: int) -> float:
    """It stops once most of the seeds have timed out, since the median then has."""
    times: list[float] = []
    for seed in range(seeds):
        times.append(run(seed))
        if 2 * times.count(math.inf) > seeds:
            return math.inf
    return median(times)


def shown(seconds: Iterable[float]) -> str:
    middle = median(seconds)
    return "-" if middle == math.inf else f"{middle:.2g}" if middle < 10 else f"{middle:.0f}"
