"""Hints, assumptions and explanations on everyday models.

    python -m benchmarks.what_if first|repair|assume|explain [FOLDER] [--seconds 10] [--seeds 3]

FOLDER holds model files, among them `nurses.py`, each with `SIZES`, `data(random, *size)` and `ours(data)`.
`assume` needs no folder, and compares with CP-SAT from the `bench` extra.
"""

from __future__ import annotations

import argparse
import itertools
import random
import runpy
import time
from pathlib import Path
from typing import Any

import numpy as np

import hybrid_async as ha

WORKERS = 2
N_SOLVES, N_ITEMS, N_VALUES = 1000, 6, 6


def everyday(path: Path, **changes: Any) -> tuple[ha.Model, Any]:
    source = runpy.run_path(str(path))
    data = source["data"](random.Random(1), *source["SIZES"]["real"])
    vars(data).update(changes)
    return source["ours"](data), data


def first(folder: Path, seconds: float) -> None:
    """Whether a complete feasible hint, given by name to a model that is built anew, is the first solution."""
    for path in sorted(folder.glob("*.py")):
        if "def ours" in path.read_text(encoding="utf-8"):
            old = ha.solve(everyday(path)[0], time_limit=seconds, workers=WORKERS).solution
            assert old is not None
            new = ha.solve(everyday(path)[0], hint=dict(old), solutions=1, workers=WORKERS)
            took = new.setup_seconds + new.seconds
            print(
                f"{path.stem:10} objective {old.objective}: first is the hint {new.solution == old}, {took:.3f} s"
            )


def repair(folder: Path, seconds: float, seeds: int) -> None:
    """The roster with a day that one nurse works forbidden: from nothing, and from the old one in a tenth of the time."""
    path = folder / "nurses.py"
    old = ha.solve(everyday(path)[0], time_limit=seconds, workers=WORKERS).solution
    assert old is not None
    print(f"the old roster costs {old.objective}")
    for seed in range(seeds):
        nurse, day = random.Random(seed).choice(np.argwhere(old["works"]).tolist())
        found = []
        for hint, limit in ((None, seconds), (old, seconds / 10)):
            model = everyday(path)[0]
            model.add(~model.variable("works")[nurse, day])
            found.append(ha.solve(model, hint=hint, time_limit=limit, workers=WORKERS, seed=seed).objective)
        cold, warm = found
        ratio = f"{warm / cold:.3f}" if cold and warm is not None else "none"
        print(f"nurse {nurse}, day {day}: cold {cold}, hinted {warm}, ratio {ratio}")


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


def explain(folder: Path, seconds: float) -> None:
    """The roster made infeasible in several ways. The time includes the solve that proves it, as --explain's does."""
    path = folder / "nurses.py"

    def on_leave() -> ha.Model:
        model = everyday(path)[0]
        model.add(~model.variable("works")[3, :10], name="leave")
        return model

    def no_rest() -> ha.Model:
        model = everyday(path)[0]
        model.add(model.variable("x")[7, 11, 2], name="night")
        model.add(model.variable("x")[7, 12, 0], name="early")
        return model

    def many_ill() -> ha.Model:
        model = everyday(path)[0]
        model.add(~model.variable("works")[:11, 9], name="ill")
        return model

    def overworked() -> ha.Model:
        return everyday(path, least=10, most=15)[0]

    for build in (no_rest, on_leave, many_ill, overworked):
        model, began = build(), time.perf_counter()
        status = ha.solve(model, time_limit=seconds, workers=WORKERS).status
        proved = time.perf_counter() - began
        found = ha.explain(model, time_limit=seconds, workers=WORKERS)
        print(
            f"{build.__name__:11} {status} in {proved:.2f} s; {len(found.constraints)} constraints, "
            f"minimal {found.minimal}, in {time.perf_counter() - began:.2f} s in all"
        )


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
