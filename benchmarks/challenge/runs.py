"""One solver on one case: flattened with its own library, untimed, and then given two cores and free search."""

import json
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.conformance import COMMAND

HERE = Path(__file__).resolve().parent
FIELDS = ["case", "solver", "status", "objective", "seconds", "setup_seconds"]
CPSAT_WORKERS = {"cpsat": 2, "cpsat8": 8}  # CP-SAT runs its full portfolio only from eight workers
GRACE_SECONDS = 120  # past the limit, and for flattening

Row = dict[str, str]


def _output(*words: object, timeout: float, home: Path | None = None) -> str:
    environment = os.environ | ({"HOME": str(home)} if home else {})
    command = list(map(str, words))
    return subprocess.run(
        command, env=environment, capture_output=True, text=True, timeout=timeout, check=True
    ).stdout


@dataclass
class Runner:
    models: Path
    cache: Path
    seconds: float
    seed: int
    chuffed: Path | None

    def run(self, solver: str, case: Row) -> Row:
        try:
            flat = self._flattened(solver, case)
            answer = (
                self._cpsat(solver, flat) if solver in CPSAT_WORKERS else self._executable(solver, flat, case)
            )
        except subprocess.SubprocessError as error:
            print(f"{solver} on {case['case']}: {error}", file=sys.stderr)
            answer = {"status": "error"}
        return {"case": case["case"], "solver": solver} | answer

    def _flattened(self, solver: str, case: Row) -> Path:
        flat = self.cache / solver.removesuffix("8") / f"{case['case']}.fzn"
        if flat.exists():
            return flat
        flat.parent.mkdir(parents=True, exist_ok=True)
        minizinc: Path | str = "minizinc"
        if solver in CPSAT_WORKERS:
            configuration = HERE / "cpsat.msc"
        elif solver == "ours":
            _output(COMMAND, "minizinc-install", timeout=GRACE_SECONDS, home=self.cache)
            configuration = self.cache / ".minizinc/solvers/hybrid-async.msc"
        elif solver == "chuffed" and self.chuffed:
            minizinc, configuration = (
                self.chuffed / "bin/minizinc",
                self.chuffed / "share/minizinc/solvers/chuffed.msc",
            )
        else:
            sys.exit(f"{solver} is none of ours, cpsat and cpsat8, nor chuffed with --chuffed")
        files = [self.models / case[key] for key in ("model", "data") if case[key]]
        options = ["--solver", configuration, "--compile", "--no-output-ozn", "--fzn", flat]
        _output(minizinc, *options, *files, timeout=GRACE_SECONDS)
        return flat

    def _cpsat(self, solver: str, flat: Path) -> Row:
        words = [HERE / "cpsat.py", flat, self.seconds, CPSAT_WORKERS[solver], self.seed]
        return dict(json.loads(_output(sys.executable, *words, timeout=self.seconds + GRACE_SECONDS)))

    def _executable(self, solver: str, flat: Path, case: Row) -> Row:
        ours = [Path(COMMAND).with_name("fzn-hybrid-async"), "-p", 2]
        program = [self.chuffed / "bin/fzn-chuffed"] if self.chuffed and solver == "chuffed" else ours
        options = ["-f", "-s", "-r", self.seed, "-t", round(1000 * self.seconds)]
        start = time.monotonic()
        text = _output(*program, *options, flat, timeout=self.seconds + GRACE_SECONDS)
        seconds, figures = time.monotonic() - start, dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", text))
        found, optimising = "----------" in text, case["goal"] != "satisfy"
        if found:
            status = "optimal" if optimising and "==========" in text else "satisfiable"
        else:
            status = "unsatisfiable" if "=====UNSATISFIABLE=====" in text else "unknown"
        return {
            "status": status,
            "objective": figures.get("objective", "") if found and optimising else "",
            "seconds": f"{seconds:.2f}",
            "setup_seconds": figures.get("initTime", ""),
        }
