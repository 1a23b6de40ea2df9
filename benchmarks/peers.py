"""Runs this solver and its peers on the same models, one run at a time, and prints Markdown tables.

python -m benchmarks.peers [--yardstick FOLDER] [--xcsp3 FOLDER] [--seeds 5]

It needs `pip install '.[bench]'`, Java, and Debian's minizinc and flatzinc. A wrong answer ends it.
"""

import argparse
import math
import sys
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks import ace, conformance, yardstick
from benchmarks.conformance import Instance, Outcome
from benchmarks.referees import official_checker
from benchmarks.yardstick import PEERS, Case, median_over_seeds, shown

CHECKED_LIMIT = 600  # for the untimed runs in which every solution is checked
SAFE_SHARE = 0.4  # of the limit: a file that a solver closes sooner than this is not run again
Times = dict[str, float]


def measure(case: Case, folder: Path, limit: float, seeds: int) -> Times:
    def ours(source: Path | None, seed: int) -> float:
        return yardstick.ours(case, limit, "--seed", seed, source=source)

    sources = {"ours": None, "mzn": folder / "mzn" / f"{case.problem}.mzn"}
    times = {name: median_over_seeds(partial(ours, source), seeds) for name, source in sources.items()}
    for name in PEERS:
        times[name] = median_over_seeds(partial(yardstick.peer, case, limit, name, folder), seeds)
    if case.solutions is not None:  # the timed runs have only counted
        checked = [yardstick.ours(case, CHECKED_LIMIT, "--verify", source=each) for each in sources.values()]
        finishers = [name for name in PEERS if times[name] < math.inf]
        checked += [yardstick.peer(case, CHECKED_LIMIT, name, folder, check=True) for name in finishers]
        if math.inf in checked:
            sys.exit(f"the check of {case} did not finish")
    return times


def suites(folder: Path, limit: float, seeds: int) -> None:
    print(
        "| Suite | Case | hybrid-async | from `.mzn` | Gecode | CP-SAT | Choco |\n|---|---|---|---|---|---|---|"
    )
    table: dict[Case, Times] = {}
    for case in yardstick.cases(folder):
        table[case] = measure(case, folder, limit, seeds)
        print(
            f"| {case.suite} | {case} | {' | '.join(shown([t]) for t in table[case].values())} |", flush=True
        )

    def rows(suite: str) -> list[tuple[Case, float, float]]:
        """Our time and the fastest peer's, where a peer that timed out counts as the limit."""
        chosen = ((case, times) for case, times in table.items() if case.suite == suite)
        return [(case, times["ours"], min(limit, *(times[name] for name in PEERS))) for case, times in chosen]

    gains = [best / min(ours, limit) for _, ours, best in rows("all")]
    print(
        f"\n- all: {geometric_mean(gains):.1f} times as fast as the fastest peer; at least {min(gains):.1f} times"
    )
    behind = [str(case) for case, ours, best in rows("paper") if ours > max(best, 0.05)]
    print(f"- paper: slower than both 50 ms and the fastest peer on: {', '.join(behind) or 'none'}")
    solved = {
        name: sum(t[name] < math.inf for c, t in table.items() if c.suite == "large")
        for name in ("ours", *PEERS)
    }
    print(f"- large: solved {solved}")
    ratios = [min(times["mzn"], limit) / min(times["ours"], limit) for times in table.values()]
    print(f"- from .mzn: {geometric_mean(ratios):.2f} times the built-in models' search time\n")


def closing_seconds(run: Callable[[int], Outcome], limit: float, seeds: int, log: list[Outcome]) -> float:
    """The median seconds of the whole process; infinity if the file is left open."""

    @cache
    def seconds(seed: int) -> float:
        log.append(outcome := run(seed))
        return outcome.wall_seconds if outcome.verdict == "right" else math.inf

    return seconds(0) if seconds(0) < SAFE_SHARE * limit else median_over_seeds(seconds, seeds)


def files(folder: Path, limit: float, seeds: int) -> None:
    if (jar := official_checker()) is None:
        sys.exit("ACE needs Java and pip install '.[bench]'")

    def ours(instance: Instance, seed: int) -> Outcome:
        return conformance.run(instance, limit, 2, ["--seed", str(seed)], jar)

    print("| File that either leaves open | hybrid-async | ACE |\n|---|---|---|")
    logs: dict[str, list[Outcome]] = {"hybrid-async": [], "ACE": []}
    closed = Counter[str]()
    for instance in conformance.instances(folder):
        runs = partial(ours, instance), partial(ace.run, instance, limit, jar)
        times = [
            closing_seconds(run, limit, seeds, log) for run, log in zip(runs, logs.values(), strict=True)
        ]
        closed.update(name for name, seconds in zip(logs, times, strict=True) if seconds < math.inf)
        if math.inf in times:
            cells = " | ".join(shown([seconds]) for seconds in times)
            print(f"| {instance.path.name.split('.xml')[0]} | {cells} |", flush=True)
    print()
    for name, log in logs.items():
        verdicts = Counter(outcome.verdict for outcome in log).most_common()
        print(
            f"- {name} closes {closed[name]} files. Its runs: {', '.join(f'{n} {each}' for each, n in verdicts)};"
            f" the official checker accepts {sum(outcome.checked for outcome in log)} solutions"
        )
        for outcome in log:
            if outcome.verdict not in ("right", "timed out"):
                print(f"  - {outcome.file}: {outcome.verdict} {outcome.detail}")
    if any(outcome.verdict in ("wrong", "crashed") for outcome in logs["hybrid-async"]):
        sys.exit("hybrid-async was wrong or crashed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--yardstick", type=Path, help="the folder with cases.tsv, models.py, mzn/ and gecode/"
    )
    parser.add_argument("--xcsp3", type=Path, help="a folder of XCSP3 files with an expected.tsv")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--limit", type=float, default=20, help="seconds a yardstick case (20)")
    parser.add_argument("--file-limit", type=float, default=8, help="seconds an XCSP3 file (8)")
    options = parser.parse_args()
    if not options.yardstick and not options.xcsp3:
        parser.error("give --yardstick, --xcsp3 or both")
    if options.yardstick:
        suites(options.yardstick, options.limit, options.seeds)
    if options.xcsp3:
        files(options.xcsp3, options.file_limit, options.seeds)


if __name__ == "__main__":
    main()
