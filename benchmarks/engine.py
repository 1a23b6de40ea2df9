"""The engine's own targets: raw speed, use of two cores, growth, memory, and the delay of a pause.

python -m benchmarks.engine [--yardstick FOLDER] [--repeats 5]

With the yardstick it also times Gecode. The exit status is 1 if a target is missed.
"""

import argparse
import gc
import json
import random
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

import anyio

from benchmarks import command_line, yardstick
from hybrid_async import Model, Solver, load

QUEENS_12 = yardstick.Case("all", "queens", ("n=12",), 14200)
QUEENS_13 = yardstick.Case("all", "queens", ("n=13",), 73712)


def report(what: str, value: float, *, least: float = 0, most: float = float("inf")) -> bool:
    target = f"at least {least:g}" if least else f"at most {most:g}"
    met = least <= value <= most
    print(f"{what}: {value:.3g} ({target}{'' if met else ', MISSED'})", flush=True)
    return met


def used(line: str) -> tuple[dict[str, Any], float]:
    """A run's JSON and its peak megabytes."""
    usage = command_line.solve(f"{line} --json")
    return json.loads(usage.out), usage.megabytes


def speed(folder: Path | None, repeats: int) -> list[bool]:
    met = []
    if folder:
        pairs = [
            yardstick.peer(QUEENS_12, 60, "gecode", folder)
            / yardstick.ours(QUEENS_12, 60, "--strategy", "BTP", "--workers", 1)
            for _ in range(repeats)
        ]
        met.append(report("queens 12, Gecode's time over BTP's on one worker", median(pairs), least=1))
    for strategy, least in (("BTP", 1.6), ("auto", 1.8)):
        times = [
            [
                yardstick.ours(QUEENS_13, 60, "--strategy", strategy, "--workers", workers)
                for workers in (1, 2)
            ]
            for _ in range(5 * repeats)  # a ratio of two short runs is noisy
        ]
        met.append(
            report(
                f"queens 13, {strategy}, two workers over one", median(a / b for a, b in times), least=least
            )
        )
    runs = [used(f"queens n=200 --strategy HP --workers 1 --seed {seed}")[0] for seed in range(repeats)]
    return [
        *met,
        report("queens 200, HP, slowest seed's seconds", max(run["seconds"] for run in runs), most=1),
    ]


def growth(repeats: int) -> list[bool]:
    small, large = ([used(f"queens n={n} --seed {seed}") for seed in range(repeats)] for n in (1000, 10_000))
    per_move = [median(run["seconds"] / max(1, run["moves"]) for run, _ in runs) for runs in (small, large)]
    print(f"queens 10,000: {median(run['seconds'] for run, _ in large):.2f} s")
    return [
        report("time a move, queens 10,000 over 1,000", per_move[1] / per_move[0], most=10),
        report("queens 10,000, MB", max(megabytes for _, megabytes in large), most=500),
    ]


def memory() -> list[bool]:
    counted, megabytes = used("queens n=14 --count")
    met = [counted["solution_count"] == 365_596, report("counting queens 14, MB", megabytes, most=150)]
    for workers in (1, 2):
        wide, megabytes = used(f"queens n=30 --count --strategy BTL --iterations 2500000 --workers {workers}")
        met.append(wide["peak_population"] >= 1_000_000)
        met.append(
            report(f"{wide['peak_population']:,} individuals on {workers} worker(s), MB", megabytes, most=300)
        )
    return met


async def worst_delay(model: Model, wait: float, options: dict[str, Any]) -> float:
    """Of ten pauses at random moments and a cancel, counting the time that the event loop is held up."""
    gc.collect()  # the last phase's garbage is not this one's delay
    delays = []
    async with Solver(model, all_solutions=True, **options) as solver:
        for action in [solver.pause] * 10 + [solver.cancel]:
            await solver.resume()
            due = time.perf_counter() + (pause := random.uniform(0, wait))
            await anyio.sleep(pause)
            await action()
            delays.append(time.perf_counter() - due)
    return max(delays)


def delays() -> list[bool]:
    creeping = Model()
    x, y = creeping.int_vars("v", 2, range(10**15))
    creeping.add(x < y, y < x)
    phases: dict[str, tuple[Model, float, dict[str, Any]]] = {
        "lowering": (load("chessboard", n=22), 0.3, {}),
        "one long reduction": (creeping, 0.05, {"strategy": "BTP"}),
        "building a learner": (load("chessboard", n=16), 1.0, {"strategy": "learning"}),
        "clause learning": (load("golomb", n=13), 2.0, {"strategy": "learning"}),
        "tabu search, queens 2000": (load("queens", n=2000), 0.2, {"strategy": "HP"}),
        "arc-consistent splits": (load("queens", n=300), 0.1, {"strategy": "HAC"}),
        "a million individuals": (load("queens", n=30), 0.6, {"strategy": "BTL"}),
        "verified enumeration": (load("queens", n=15), 0.1, {"verify": True}),
    }
    worst = {phase: anyio.run(worst_delay, *case) for phase, case in phases.items()}
    return [
        report(f"worst pause during {phase}, ms", 1000 * delay, most=100) for phase, delay in worst.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--yardstick", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    sys.exit(
        not all([*speed(options.yardstick, options.repeats), *growth(options.repeats), *memory(), *delays()])
    )


if __name__ == "__main__":
    main()
