"""What each half of `auto` is worth, and what each gives the other.

python -m benchmarks.ablation [--seeds 9] [--limit 2] [--only TEXT]

Each cell is the median seconds to a first solution, or to a proof where there is an objective or no
solution, on two workers. A random family has another instance for each seed.
"""

import argparse
import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

from benchmarks import families
from benchmarks.yardstick import median_over_seeds, shown
from hybrid_async import Model, load, solve
from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.strategies import arms, searches
from hybrid_async.strategies.arms import Walk
from hybrid_async.strategies.learning_arms import Learning
from hybrid_async.strategies.searches import SEARCHES

CASES: dict[str, Callable[[int], Model]] = {
    "quasigroup 30, 42% holes": partial(families.quasigroup, 30, 0.42),
    "quasigroup 33, 40% holes": partial(families.quasigroup, 33, 0.40),
    "planted colouring 300,6": partial(families.planted_coloring, 300, 6, 0.12),
    "graph-coloring 160,5": lambda seed: load("graph-coloring", n=160, density=5, seed=seed),
    "graph-coloring 200,4": lambda seed: load("graph-coloring", n=200, density=4, seed=seed),
    "queens 2000": lambda _: load("queens", n=2000),
    "magic-square 12": lambda _: load("magic-square", n=12),
    "chessboard 10,3": lambda _: load("chessboard", n=10, colors=3),
    "all-interval 60": lambda _: load("all-interval", n=60),
    "langford 2,10": lambda _: load("langford", k=2, n=10),
    "golomb 8": lambda _: load("golomb", n=8),
}
Patch = tuple[Any, str, Any]
VARIANTS: dict[str, list[Patch]] = {
    "`auto`": [],
    "complete alone": [
        (searches, "SEARCHES", [each for each in SEARCHES if not issubclass(each.kind, Walk)])
    ],
    "local alone": [(searches, "SEARCHES", [each for each in SEARCHES if each.kind is Walk])],
    "no points": [(arms, "POINTS_GUIDE", False)],
    "no learner": [
        (searches, "SEARCHES", [each for each in SEARCHES if not issubclass(each.kind, Learning)])
    ],
    "no learner's points": [(arms, "LEARNER_GUIDES", False)],
    "unconfined": [(searches, "Wandering", lambda space, walker, _: Wandering(space, walker, False))],
}


@contextmanager
def variant(patches: list[Patch]) -> Iterator[None]:
    with ExitStack() as stack:
        for each in patches:
            stack.enter_context(patch.object(*each))
        yield


def seconds(build: Callable[[int], Model], limit: float, seed: int) -> float:
    result = solve(build(seed), seed=seed, time_limit=limit, workers=2)
    return math.inf if result.stopped_by == "time-limit" else result.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=9)
    parser.add_argument("--limit", type=float, default=2)
    parser.add_argument("--only", default="", metavar="TEXT", help="the cases whose names hold a text")
    options = parser.parse_args()
    print(f"| Case | {' | '.join(VARIANTS)} |\n|---|{'---|' * len(VARIANTS)}")
    table = []
    for name in (name for name in CASES if options.only in name):
        build, row = cache(CASES[name]), []
        for seed in range(options.seeds):
            build(seed)  # before any variant, since making a quasigroup takes a solve
        for patches in VARIANTS.values():
            with variant(patches):
                row.append(median_over_seeds(partial(seconds, build, options.limit), options.seeds))
        print(f"| {name} | {' | '.join(shown([cell]) for cell in row)} |", flush=True)
        table.append([min(cell, options.limit) for cell in row])
    means = [shown([geometric_mean(column)]) for column in zip(*table, strict=True)]
    print(f"| Geometric mean, a time-out as the limit | {' | '.join(means)} |")


if __name__ == "__main__":
    main()
