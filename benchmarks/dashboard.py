"""What the dashboard costs, measured on the real command in a pseudo-terminal.

python -m benchmarks.dashboard                  throughput against `solve`
python -m benchmarks.dashboard --keys MODELS    the delay after a key, on each model of `benchmarks.challenge`
python -m benchmarks.dashboard --memory 600     resident memory over a long optimising run
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.terminal import COMMAND, watching
from hybrid_async.tui.threads import WORKER_NICENESS

SIZES = (80, 24), (160, 48)
SCHEDULE = "project-scheduling tasks=200 resources=12"
# The arguments of each case, and the counter that measures its throughput. Under `auto` only a lone worker's run is the
# same every time, so that one has to share a single core with the dashboard.
CASES = {
    "queens 15": ("queens n=15 --count --strategy BTP", "individuals"),
    "queens 2000": ("queens n=2000 --all --strategy RL --local-search repair --moves 1000000000", "moves"),
    "schedule": ("flexible-job-shop jobs=20 steps=10 --workers 1 --iterations 75000", "individuals"),
    "routes": ("vehicle-routing customers=30 --workers 1 --iterations 75000", "individuals"),
}
# A key, and a pattern that is drawn only once it has had its effect. The first come while the model is being set up.
EARLY_KEYS = [("?", "The search"), ("?", "Population"), ("6", "Prunings|none yet"), ("5", "turn off")]
LATER_KEYS = [
    (" ", "PAUSED|is over"),
    (" ", "RUNNING|STARTING|FINISHED|is over"),
    ("6", "Prunings|none yet"),
    ("3", "─ Solutions"),
    ("2", "search space|Space"),
    ("1", "Plots"),
    ("s", "Named"),
    ("s", "─"),
    ("f", "Forbid|what-if starts"),
]
PATIENCE = 600
MOST_COST, MOST_DELAY, MOST_GROWTH = 0.1, 0.1, 0.05


class Rate(NamedTuple):
    throughput: float
    # Of the processor time: a ratio within one run, which the machine's pace leaves alone.
    screen_share: float = 0


def rate(arguments: list[str], counter: str, size: tuple[int, int] | None) -> Rate:
    """Of `watch` at this size, or else of `solve`."""
    if not size:
        result = json.loads(
            subprocess.run([*COMMAND, "solve", *arguments, "--json"], capture_output=True).stdout
        )
        return Rate(result[counter] / result["seconds"])
    with watching(arguments, size) as terminal:
        before = processor_ticks(terminal.process.pid)
        terminal.read(PATIENCE, "FINISHED")
        after = processor_ticks(terminal.process.pid)
        result = terminal.quit()
    return Rate(result[counter] / result["seconds"], (after[0] - before[0]) / (after[1] - before[1]))


def search_time_ratio(arguments: list[str], size: tuple[int, int]) -> float:
    """The processor time of all threads but the main one, watched over unwatched, for the same work.

    The two share one core at one priority, so a change in the machine's pace meets both alike.
    """
    command = ["nice", f"-n{WORKER_NICENESS}", *COMMAND, "solve", *arguments]
    with watching(arguments, size) as terminal, subprocess.Popen(command, stdout=subprocess.DEVNULL) as alone:
        terminal.read(PATIENCE, "FINISHED")
        main, whole = processor_ticks(terminal.process.pid)
        os.waitid(os.P_PID, alone.pid, os.WEXITED | os.WNOWAIT)  # which leaves its times to be read
        main_alone, whole_alone = processor_ticks(alone.pid)
    return (whole - main) / (whole_alone - main_alone)


def processor_ticks(pid: int) -> list[int]:
    """Of the main thread, which draws, and of the whole process."""
    files = Path(f"/proc/{pid}/task/{pid}/stat"), Path(f"/proc/{pid}/stat")
    return [sum(map(int, file.read_text().rpartition(")")[2].split()[11:13])) for file in files]


def speed(workers: int, seconds: float, rounds: int, only: list[str]) -> bool:
    met, cores = True, os.sched_getaffinity(0)
    for name, (line, counter) in CASES.items():
        if not any(each in name for each in only):
            continue
        is_lone = "--workers 1" in line
        os.sched_setaffinity(0, {min(cores)} if is_lone else cores)
        arguments = line.split() + (
            [] if is_lone else ["--workers", str(workers), "--time-limit", str(seconds)]
        )
        runs = [[rate(arguments, counter, size) for size in (None, *SIZES)] for _ in range(rounds)]
        alone = [each.throughput for each, *_ in runs]
        for place, size in enumerate(SIZES, 1):
            own, shares = zip(*(run[place] for run in runs), strict=True)
            loss = 1 - sum(own) / sum(alone)
            print(
                f"{name} at {size[0]}x{size[1]}: costs {loss:.1%} of the {counter} a second, where `solve` alone"
                f" varies by {1 - min(alone) / max(alone):.0%}. The screen's thread takes {median(shares):.1%}"
                f" of the processor time, and at most {max(shares):.1%}",
                flush=True,
            )
            if is_lone:
                ratio = search_time_ratio(arguments, size)
                print(
                    f"  Its other threads take {ratio - 1:.1%} longer than those of `solve`,"
                    f" so by processor time it costs {1 - (1 - median(shares)) / ratio:.1%}",
                    flush=True,
                )
            met &= loss <= MOST_COST
    return met


def keys(models: Path, size: tuple[int, int], only: list[str]) -> bool:
    with (Path(__file__).parent / "challenge" / "cases.tsv").open() as file:
        cases = [
            case
            for case in csv.DictReader(file, delimiter="\t")
            if any(each in case["case"] for each in only)
        ]
    delays: list[float] = []
    for case in cases:
        own: dict[str, float] = {}
        with watching([str(models / case[key]) for key in ("model", "data") if case[key]], size) as terminal:
            for phase, presses, rest in ("early", EARLY_KEYS, 1.0), ("later", LATER_KEYS, 0.0):
                for place, (key, expected) in enumerate(presses):
                    own[f"{phase} key {place + 1}, {key!r}"] = terminal.press(key, expected)
                    terminal.read(0.15)
                terminal.read(rest)
            if terminal.process.poll() is not None:
                sys.exit(f"the dashboard ended on {case['case']}")
        delays += own.values()
        slowest = max(own, key=own.__getitem__)
        print(
            f"{case['case']}: median {1000 * median(own.values()):.0f} ms, worst {1000 * own[slowest]:.0f} ({slowest})",
            flush=True,
        )
    late = sum(each > MOST_DELAY for each in delays)
    print(
        f"{len(delays)} keys: median {1000 * median(delays):.0f} ms, worst {1000 * max(delays):.0f} ms, {late} late"
    )
    return not late


def memory(workers: int, seconds: float) -> bool:
    """Flat: the second half adds little to what the same run takes under `solve`, whose learnt clauses still grow."""

    def megabytes(process: subprocess.Popen[bytes]) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)])) / 1024

    arguments, sizes = [*SCHEDULE.split(), "--workers", str(workers)], []
    command = [*COMMAND, "solve", *arguments, "--time-limit", str(seconds + 5)]
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL) as alone,
        watching(arguments, SIZES[-1]) as terminal,
    ):
        for tenth in range(1, 11):
            terminal.read(seconds / 10)
            sizes.append((megabytes(terminal.process), megabytes(alone)))
            print(
                f"{seconds * tenth / 10:5.0f} s: {sizes[-1][0]:.1f} MB watched, {sizes[-1][1]:.1f} MB not",
                flush=True,
            )
        result = terminal.quit()
    print(f"{result['solution_count']:,} solutions in {result['seconds']:.0f} s of search")
    watched, unwatched = (last - middle for last, middle in zip(sizes[-1], sizes[4], strict=True))
    return watched - unwatched <= MOST_GROWTH * sizes[4][0] and result["stopped_by"] == "interrupt"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=6, help="of a throughput run on several workers")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--keys", type=Path, metavar="MODELS")
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="these cases")
    parser.add_argument("--large", action="store_true", help="with --keys: at 160x48, and not 80x24")
    parser.add_argument("--memory", type=float, metavar="SECONDS")
    given = parser.parse_args()
    if given.keys:
        met = keys(given.keys, SIZES[given.large], given.only)
    elif given.memory:
        met = memory(given.workers, given.memory)
    else:
        met = speed(given.workers, given.seconds, given.rounds, given.only)
    print("The target is met." if met else "The target is missed.")
    sys.exit(not met)


if __name__ == "__main__":
    main()
