"""The learner's core against Debian's minisat, on generated formulas that take minisat 0.5 to 10 s.

python -m benchmarks.cnf [--each 6]

Each family is drawn with rising seeds until it has so many such formulas. Times are those of the whole process, so
ours include starting Python. A disagreement ends it.
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import count, islice
from pathlib import Path
from statistics import geometric_mean

from benchmarks import formulas
from benchmarks.yardstick import solve

SHORTEST, LONGEST = 0.5, 10.0
OUR_LIMIT = 60
FAMILIES: dict[str, Callable[[int], formulas.Formula]] = {
    "random 3-SAT": lambda seed: formulas.random_3_sat(230 + 10 * (seed % 4), seed),
    "pigeonholes": lambda seed: formulas.pigeonholes(9, seed),
    "colouring": lambda seed: formulas.colouring(
        *[(85, 5, 13.6), (130, 4, 8.7), (450, 3, 4.75)][seed % 3], seed
    ),
    "multipliers": lambda seed: formulas.multipliers(7, 6 + seed % 2, seed),
}


def minisat(path: Path) -> tuple[float, bool]:
    """Seconds, and whether there is a solution."""
    start = time.perf_counter()
    try:
        done = subprocess.run(["minisat", path], capture_output=True, timeout=LONGEST)
    except subprocess.TimeoutExpired:
        return math.inf, False
    return time.perf_counter() - start, done.returncode == 10


def pairs_of_times(family: str, path: Path) -> Iterator[tuple[float, float]]:
    for seed in count():
        path.write_text(formulas.dimacs(FAMILIES[family](seed)))
        theirs, satisfiable = minisat(path)
        if SHORTEST <= theirs <= LONGEST:
            start = time.perf_counter()
            status = solve(path, "--strategy", "learning", "--workers", 1, "--time-limit", OUR_LIMIT)[
                "status"
            ]
            if status == ("unsatisfiable" if satisfiable else "satisfiable"):
                sys.exit(f"{family} {seed}: minisat disagrees that it is {status}")
            yield time.perf_counter() - start, theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--each", type=int, default=6, help="formulas of each family")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "formula.cnf")
        times = {family: list(islice(pairs_of_times(family, path), options.each)) for family in FAMILIES}
    times["All"] = [pair for pairs in times.values() for pair in pairs]
    print("| Family | Formulas | hybrid-async | minisat | Ratio |\n|---|---|---|---|---|")
    for family, pairs in times.items():
        ours, theirs = map(geometric_mean, zip(*pairs, strict=True))
        print(f"| {family} | {len(pairs)} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main()
