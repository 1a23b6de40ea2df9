"""Hints, assumptions and explanations on everyday models.

    python -m benchmarks.what_if first|repair|assume|explain [FOLDER] [--seconds 10] [--seeds 3]

FOLDER holds model files, among them `nurses.py`, each with `SIZES`, `data(random, *size)` and `ours(data)`.
`assume` needs no folder, and compares with CP-SAT from the `bench` extra.
"""

from __future__ import annotations

import argparse
import itertools
import json
import math
import random
import runpy
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import hybrid_async as ha

WORKERS = 2
N_SOLVES, N_ITEMS, N_VALUES = 1000, 6, 6


def everyday(path: Path) -> ha.Model:
    source = runpy.run_path(str(path))
    data = source["data"](random.Random(1), *source["SIZES"]["real"])
    model: ha.Model = source["ours"](data)
    return model


def first(folder: Path, seconds: float) -> None:
    """Whether a complete feasible hint, given by name to a model that is built anew, is the first solution."""
    for path in sorted(folder.glob("*.py")):
        if "def ours" in path.read_text(encoding="utf-8"):
            old = ha.solve(everyday(path), time_limit=seconds, workers=WORKERS).solution
            assert old is not None
            new = ha.solve(everyday(path), hint=dict(old), solutions=1, workers=WORKERS)
            took = new.setup_seconds + new.seconds
            print(
                f"{path.stem:10} objective {old.objective}: first is the hint {new.solution == old}, {took:.3f} s"
            )


def repair(folder: Path, seconds: float, seeds: int) -> None:
    """The roster with one nurse's day forbidden: from nothing, and from the old one in a tenth of the time."""
    path = folder / "nurses.py"
    old = ha.solve(everyday(path), time_limit=seconds, workers=WORKERS).solution
    assert old is not None
    print(f"the old roster costs {old.objective}")
    ratios = []
    for seed in range(seeds):
        nurse, day = random.Random(seed).choice(np.argwhere(old["works"]).tolist())
        found = []
        for hint, limit in ((None, seconds), (old, seconds / 10)):
            model = everyday(path)
            model.add(~model.variable("works")[nurse, day])
            found.append(ha.solve(model, hint=hint, time_limit=limit, workers=WORKERS, seed=seed).objective)
        cold, warm = found
        ratios.append(math.inf if warm is None else warm / (cold or math.inf))
        print(f"nurse {nurse}, day {day}: cold {cold}, hinted {warm}, ratio {ratios[-1]:.3f}")
    print(f"mean ratio {np.mean(ratios):.3f}; within 2% in {sum(each <= 1.02 for each in ratios)} of {seeds}")


def assume() -> None:
    """Items take different values under a few side constraints, and a Boolean stands for each item's value."""
    from ortools.sat.python import cp_model

    def rules(x: Any) -> list[Any]:
        return [x[0] < x[1], x[2] + x[3] <= 6, x[1] - x[4] != 1, x[5] + 2 * x[0] >= 4]

    ours, theirs = ha.Model(), cp_model.CpModel()
    x, takes = ours.int_vars("x", N_ITEMS, range(N_VALUES)), ours.bool_vars("takes", (N_ITEMS, N_VALUES))
    ours.add(ha.all_different(x), rules(x), takes == (x[:, np.newaxis] == np.arange(N_VALUES)))
    y = [theirs.new_int_var(0, N_VALUES - 1, "") for _ in range(N_ITEMS)]
    flags = [[theirs.new_bool_var("") for _ in range(N_VALUES)] for _ in y]
    theirs.add_all_different(y)
    for rule in rules(y):
        theirs.add(rule)
    for item, row in zip(y, flags, strict=True):
        theirs.add_map_domain(item, row)

    chance, cells = random.Random(0), list(itertools.product(range(N_ITEMS), range(N_VALUES)))
    asked = [[(*cell, chance.random() < 0.5) for cell in chance.sample(cells, 5)] for _ in range(N_SOLVES)]
    points = [each for each in itertools.permutations(range(N_VALUES), N_ITEMS) if all(rules(each))]

    def can_hold(facts: list[tuple[int, int, bool]]) -> bool:
        return any(all((point[item] == value) == truth for item, value, truth in facts) for point in points)

    def our_core(facts: list[tuple[int, int, bool]], workers: int | None) -> list[int] | None:
        assumed = [takes[item, value] if truth else ~takes[item, value] for item, value, truth in facts]
        result = ha.solve(ours, assume=assumed, workers=workers)
        places = {id(each): place for place, each in enumerate(assumed)}
        return [places[id(each)] for each in result.core] if result.status == "unsatisfiable" else None

    def their_core(facts: list[tuple[int, int, bool]], workers: int | None) -> list[int] | None:
        assumed = [flags[item][value] if truth else ~flags[item][value] for item, value, truth in facts]
        theirs.clear_assumptions()
        theirs.add_assumptions(assumed)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = workers or 0
        if solver.solve(theirs) != cp_model.INFEASIBLE:
            return None
        core = solver.sufficient_assumptions_for_infeasibility()
        return [place for place, each in enumerate(assumed) if each.index in core or ~each.index in core]

    for workers in (None, 1):
        took = []
        for name, find in (("hybrid-async", our_core), ("CP-SAT", their_core)):
            began = time.perf_counter()
            cores = [find(facts, workers) for facts in asked]
            took.append(time.perf_counter() - began)
            n_right = sum(
                can_hold(facts) if core is None else not can_hold([facts[place] for place in core])
                for facts, core in zip(asked, cores, strict=True)
            )
            sizes = [len(core) for core in cores if core is not None]
            print(
                f"{name:12} {took[-1]:.2f} s, {len(sizes)} cores of {np.mean(sizes):.2f}, {n_right} answers confirmed"
            )
        print(f"workers {workers or 'by default'}: ratio {took[0] / took[1]:.2f}")


INFEASIBLE = {  # changes to the roster's data, and then to its model
    "no rest": ("", 'model.add(x[7, 11, 2], name="night"); model.add(x[7, 12, 0], name="early")'),
    "on leave": ("", 'model.add(~works[3, :10], name="leave")'),
    "many ill": ("", 'model.add(~works[:11, 9], name="ill")'),
    "overworked": ("data.least, data.most = 10, 15", ""),
}
INFEASIBLE_FILE = """
import random, runpy
source = runpy.run_path({!r})
data = source["data"](random.Random(1), *source["SIZES"]["real"])
{}
model = source["ours"](data)
x, works = model.variable("x"), model.variable("works")
{}
"""


def explain(folder: Path, seconds: float) -> None:
    """The whole of `solve --explain`, on the roster made infeasible in several ways."""
    for name, changes in INFEASIBLE.items():
        with TemporaryDirectory() as scratch:
            path = Path(scratch, "roster.py")
            path.write_text(INFEASIBLE_FILE.format(str(folder / "nurses.py"), *changes), encoding="utf-8")
            words = f"solve --explain --json --workers {WORKERS} --time-limit {seconds}".split()
            began = time.perf_counter()
            printed = subprocess.check_output([sys.executable, "-m", "hybrid_async", *words, path])
            took = time.perf_counter() - began
        found = json.loads(printed)["explanation"] or {"constraints": [], "minimal": False}
        print(f"{name:11} {len(found['constraints'])} constraints, minimal {found['minimal']}, {took:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=["first", "repair", "assume", "explain"])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    if given.part == "assume":
        assume()
    elif given.folder is None:
        parser.error(f"{given.part} needs a folder")
    elif given.part == "repair":
        repair(given.folder, given.seconds, given.seeds)
    else:
        {"first": first, "explain": explain}[given.part](given.folder, given.seconds)


if __name__ == "__main__":
    main()
