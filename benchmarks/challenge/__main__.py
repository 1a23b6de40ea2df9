"""Runs solvers on MiniZinc models, one run at a time, and compares their answers.

python -m benchmarks.challenge MODELS RESULTS.tsv [--cases scheduling] [--solvers ours,cpsat,cpsat8]

MODELS holds the folders 2021, 2022 and 2023 of github.com/MiniZinc/mzn-challenge, and as `classics` those of
github.com/MiniZinc/minizinc-benchmarks. It needs MiniZinc, and `pip install '.[bench]'` for CP-SAT.
A run that RESULTS.tsv already has is not repeated. A contradiction between two solvers is a failure.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

from benchmarks.challenge.runs import FIELDS, HERE, Row, Runner
from benchmarks.challenge.verdicts import report


def rows(path: Path) -> list[Row]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("models", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--cases", default="cases", help="cases, scheduling, or a .tsv file like those")
    parser.add_argument("--solvers", default="ours,cpsat,cpsat8", help="of those and chuffed; ours first")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="TEXT", help="cases whose names hold a text"
    )
    parser.add_argument("--chuffed", type=Path, help="the prefix of a MiniZinc installation that has Chuffed")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the flattened files between runs")
    options = parser.parse_args()
    listed = Path(options.cases) if options.cases.endswith(".tsv") else HERE / f"{options.cases}.tsv"
    cases = [case for case in rows(listed) if any(text in case["case"] for text in options.only)]
    solvers = options.solvers.split(",")
    if not options.results.exists():
        options.results.write_text("\t".join(FIELDS) + "\n")
    done = {(row["case"], row["solver"]) for row in rows(options.results)}
    with tempfile.TemporaryDirectory() as scratch:
        cache = (options.cache or Path(scratch)).absolute()
        runner = Runner(options.models, cache, options.seconds, options.seed, options.chuffed)
        for solver in solvers:
            for case in (case for case in cases if (case["case"], solver) not in done):
                row = runner.run(solver, case)
                with options.results.open("a") as file:
                    csv.DictWriter(file, FIELDS, delimiter="\t", lineterminator="\n").writerow(row)
    return int(not report(cases, rows(options.results), solvers))


if __name__ == "__main__":
    sys.exit(main())
