"""One run of one peer on one of the yardstick's models, in a process of its own. It prints JSON.

python -m benchmarks.peer_run FOLDER PEER first|all|check LIMIT SEED PROBLEM [NAME=VALUE ...]

The peers are set up and timed as the yardstick prescribes. Checking is never timed: `first` checks its
solution afterwards, `all` only counts, and `check` is `all` with every solution checked.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from hybrid_async import load
from hybrid_async.model.checker import Checker


class Task(NamedTuple):
    folder: Path
    peer: str
    mode: str
    limit: float
    seed: int
    problem: str
    parameters: dict[str, int]


class Answer(NamedTuple):
    seconds: float
    finished: bool
    solutions: int
    fault: str | None = None


def gecode(task: Task) -> Answer:
    with tempfile.TemporaryDirectory() as scratch:
        flat, log = f"{scratch}/flat.fzn", Path(scratch, "log")
        data = [f"-D{name}={value}" for name, value in task.parameters.items()]
        configuration, model = task.folder / "gecode/gecode.msc", task.folder / f"mzn/{task.problem}.mzn"
        _call("minizinc", "-c", "-O-", "--solver", configuration, "--fzn", flat, *data, model)
        wanted = 1 if task.mode == "first" else 0
        options = ["-n", wanted, "-p", 2, "-r", task.seed, "-time", round(1000 * task.limit)]
        _call("fzn-gecode", *options, "-s", "-o", log, flat)
        *solutions, ending = log.read_text().split("----------\n")
    finished = bool(solutions) if wanted else bool(re.search("=====(=====|UNSATISFIABLE)", ending))
    timed = re.search(r"solveTime=(\S+)", ending)
    fault = None if task.mode == "all" else flatzinc_fault(task, solutions)
    return Answer(float(timed[1]) if timed else task.limit, finished, len(solutions), fault)


def flatzinc_fault(task: Task, solutions: Iterable[str]) -> str | None:
    """By our checker, on the built-in model, which has the same variables."""
    model, seen = None, set()
    for text in solutions:
        model = model or load(task.problem, **task.parameters)
        arrays = dict(re.findall(r"(\w+) = array\dd\(.*\[(.*)\]\);", text))
        point = tuple(int(word) for name in model._declarations for word in arrays[name].split(","))
        if fault := "a solution came twice" if point in seen else Checker(model, point).fault():
            return fault
        seen.add(point)
    return None


def cpmpy_peer(task: Task) -> Answer:
    """CPMpy evaluates the constraints itself, so its check owes nothing to the solver."""
    sys.path.append(str(task.folder))
    model = getattr(import_module("models"), task.problem.replace("-", "_"))(**task.parameters)
    name = {"cpsat": "ortools", "choco": "choco"}[task.peer]
    solver = import_module("cpmpy").SolverLookup.get(name, model)
    variables = import_module("cpmpy.transformations.get_variables").get_variables_model(model)
    constraints = import_module("cpmpy.expressions.utils").flatlist(model.constraints)
    seen, faults = set(), []

    def check() -> None:
        point = tuple(variable.value() for variable in variables)
        faults.extend(["a solution came twice"] * (point in seen))
        faults.extend(f"{each} is false" for each in constraints if not each.value())
        seen.add(point)

    options: dict[str, Any] = {"time_limit": task.limit}
    if task.peer == "cpsat":  # Choco's default search takes no seed
        options |= {"random_seed": task.seed} | ({"num_workers": 2} if task.mode == "first" else {})
    start = time.perf_counter()
    if task.mode == "first":
        found = int(solver.solve(**options))
    else:
        found = solver.solveAll(display=check if task.mode == "check" else None, **options)
    seconds = min(time.perf_counter() - start, solver.status().runtime)
    if task.mode == "first" and found:
        check()
    finished = bool(found) if task.mode == "first" else seconds < 0.98 * task.limit
    return Answer(seconds, finished, found, faults[0] if faults else None)


def _call(*words: object) -> None:
    subprocess.run(list(map(str, words)), check=True)


def main() -> None:
    folder, peer, mode, limit, seed, problem, *words = sys.argv[1:]
    parameters = {name: int(value) for name, _, value in (word.partition("=") for word in words)}
    task = Task(Path(folder), peer, mode, float(limit), int(seed), problem, parameters)
    print(json.dumps(gecode(task) if peer == "gecode" else cpmpy_peer(task)))


if __name__ == "__main__":
    main()
