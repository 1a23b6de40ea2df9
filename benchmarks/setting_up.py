"""How soon a large model is searched, against Gecode, minisat and CP-SAT in the same run.

python -m benchmarks.setting_up [--only flatzinc growth cnf python pause] [--cases FOLDER]

It needs Debian's flatzinc and minisat, and `pip install '.[bench]'`. FOLDER holds flattened models, as the `ours`
folder of `benchmarks.challenge --cache` does.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from statistics import median

import anyio

import hybrid_async as ha
from benchmarks import large_files
from benchmarks.command_line import COMMAND, run, solve

MEGABYTES, CNF_MEGABYTES = 15, 50
REPEATS = 5
N_BOOLEANS, N_ROWS = 200_000, 100_000
PAUSE_INTERVAL = 0.02

# The command, which here ends before the plain-Python checker reports on the step.
_TO_FIRST_STEP = """
import os
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from hybrid_async.cli import main
from hybrid_async.runtime import summary
summary.result = lambda manager, *_: os._exit(manager.counters.iterations < 1)
main()
"""
_ROWS = f"""
import random, time
draw = random.Random(1)
rows = [(draw.sample(range({N_BOOLEANS}), 4), [draw.randint(1, 5) for _ in range(4)]) for _ in range({N_ROWS})]
"""
_OURS = """
import numpy as np, hybrid_async as ha
start = time.perf_counter()
model = ha.Model()
x = model.bool_vars("x", {n})
{constraints}
built = time.perf_counter() - start
print(built + ha.solve(model, iterations=1, workers=1).setup_seconds)
"""
_CP_SAT = f"""
from ortools.sat.python import cp_model
start = time.perf_counter()
model = cp_model.CpModel()
x = [model.new_bool_var(f"x{{i}}") for i in range({N_BOOLEANS})]
for places, weights in rows:
    model.add(sum(w * x[i] for i, w in zip(places, weights)) <= 7)
solver = cp_model.CpSolver()
solver.parameters.stop_after_presolve, solver.parameters.num_workers = True, 2
solver.solve(model)
print(time.perf_counter() - start)
"""
_STYLES = {
    "one at a time": "for places, weights in rows:\n    model.add(sum(w * x[i] for i, w in zip(places, weights)) <= 7)",
    "as arrays": "places, weights = map(np.array, zip(*rows))\nmodel.add((x[places] * weights).sum(axis=1) <= 7)",
}


def typical(*commands: list[str], repeats: int = REPEATS) -> list[tuple[float, float]]:
    """The median seconds and megabytes of each. They take turns, since the machine's speed drifts."""
    columns = zip(*[list(map(run, commands)) for _ in range(repeats)], strict=True)
    return [
        (median(each.seconds for each in runs), median(each.megabytes for each in runs)) for runs in columns
    ]


def first_step(path: Path, workers: int = 1, *, reports: bool = False) -> list[str]:
    start = COMMAND if reports else [sys.executable, "-c", _TO_FIRST_STEP]
    return [*start, "solve", str(path), "--iterations", "1", "--workers", str(workers)]


def written(folder: Path, shape: str, megabytes: float) -> Path:
    """By another process, since a child's peak memory is never less than its parent's."""
    path = folder / f"{megabytes}.{'cnf' if shape == 'cnf' else 'fzn'}"
    with ProcessPoolExecutor(1) as pool:
        pool.submit(_write, path, shape, megabytes).result()
    return path


def _write(path: Path, shape: str, megabytes: float) -> None:
    make = large_files.formula if shape == "cnf" else large_files.SHAPES[shape]
    path.write_text(make(Random(1), int(megabytes * 1e6)))


def flatzinc(folder: Path) -> None:
    print(f"| Shape | Ours | Gecode | Time | Memory | With the report | With two workers |\n|{'---|' * 7}")
    for shape in large_files.SHAPES:
        path = written(folder, shape, MEGABYTES)
        gecode = ["fzn-gecode", "-node", "1", str(path)]
        usages = typical(first_step(path), gecode, first_step(path, reports=True), first_step(path, 2))
        cells = ["{:.2f} s, {:.0f} MB".format(*each) for each in usages]
        cells[2:2] = [f"{ours / theirs:.2f}" for ours, theirs in zip(*usages[:2], strict=True)]
        print(f"| {shape} | {' | '.join(cells)} |", flush=True)


def growth(folder: Path) -> None:
    for shape in large_files.SHAPES:
        paths = [written(folder, shape, size) for size in (MEGABYTES, 10 * MEGABYTES)]
        small, large = typical(*map(first_step, paths), repeats=1)
        ratios = f"{large[0] / small[0]:.1f} times the time, {large[1] / small[1]:.1f} the memory"
        print(f"ten times the {shape}: {ratios}", flush=True)


def cnf(folder: Path) -> None:
    path = written(folder, "cnf", CNF_MEGABYTES)
    ours, theirs = [], []
    for _ in range(REPEATS):
        start = time.process_time()
        ha.load(path)
        ours.append(time.process_time() - start)
        text = subprocess.run(
            ["minisat", "-cpu-lim=3", "-no-pre", path], capture_output=True, text=True
        ).stdout
        theirs.append(float(re.findall(r"Parse time: +(\S+)", text)[0]))
    print(f"a CNF of {CNF_MEGABYTES} MB: read in {median(ours):.2f} s, by minisat in {median(theirs):.2f} s")


def python(_: Path) -> None:
    def seconds(program: str) -> float:
        return median(float(run([sys.executable, "-c", _ROWS + program]).out) for _ in range(3))

    print(f"CP-SAT, built and presolved: {seconds(_CP_SAT):.2f} s")
    for style, constraints in _STYLES.items():
        print(f"ours, {style}: {seconds(_OURS.format(n=N_BOOLEANS, constraints=constraints)):.2f} s")


def pause(folder: Path) -> None:
    """A pause every so often, for long enough that every back end is built; and Ctrl-C at many moments."""

    async def slowest(model: ha.Model, strategy: str) -> float:
        worst = 0.0
        async with ha.Solver(model, strategy=strategy, time_limit=3, all_solutions=False) as solver:
            while solver.stats.state != "finished":
                due = time.perf_counter() + PAUSE_INTERVAL
                await anyio.sleep(PAUSE_INTERVAL)
                await solver.pause()
                worst = max(worst, time.perf_counter() - due)
                await solver.resume()
        return worst

    for shape in large_files.SHAPES:
        path = written(folder, shape, MEGABYTES)
        worst = max(anyio.run(slowest, ha.load(path), each) for each in ("auto", "learning", "HP"))
        whole = run(first_step(path)).seconds
        delay = max(solve(f"{path} --count", whole * tenth / 10).seconds for tenth in range(2, 11))
        print(
            f"{shape}: the slowest pause takes {1000 * worst:.0f} ms, and Ctrl-C {1000 * delay:.0f} ms",
            flush=True,
        )


def cases(folder: Path) -> None:
    """Default options, for 10 s."""
    figures = {}
    for path in sorted(folder.glob("*.fzn")):
        usage = solve(f"{path} --time-limit 10 --json")
        figures[path.stem] = json.loads(usage.out)["setup_seconds"], usage.megabytes
    for column, unit in enumerate(("s of set-up", "MB")):
        worst = sorted(figures, key=lambda name: -figures[name][column])[:4]
        print(", ".join(f"{name} {figures[name][column]:.3g}" for name in worst), unit)


PARTS = {each.__name__: each for each in (flatzinc, growth, cnf, python, pause)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="*", choices=PARTS, default=list(PARTS))
    parser.add_argument("--cases", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    if options.cases:  # before this process has grown
        cases(options.cases)
    with tempfile.TemporaryDirectory() as folder:
        for name in sorted(options.only, key=list(PARTS).index):  # likewise
            PARTS[name](Path(folder))


if __name__ == "__main__":
    main()
