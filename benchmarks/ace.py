"""One run of ACE, from the pycsp3 package, on an XCSP3 file."""

import re
import subprocess
import time
from pathlib import Path

from benchmarks.conformance import Instance, Outcome, judge
from benchmarks.referees import xcsp3_fault

STATUSES = {"SATISFIABLE": "satisfiable", "UNSATISFIABLE": "unsatisfiable", "OPTIMUM FOUND": "optimal"}


def run(instance: Instance, limit: float, jar: Path, seed: int) -> Outcome:
    """The limit is ACE's own, which leaves out Java's start."""
    command = [
        "java",
        "-jar",
        str(jar),
        str(instance.path),
        f"-t={int(limit * 1000)}",
        f"-seed={seed}",
        "-npc",
    ]
    command += ["-s=all", "-xe=false"] * (instance.kind == "count")
    outcome, start = Outcome(instance.path.name, instance.kind, "timed out"), time.perf_counter()
    try:
        out = subprocess.run(command, capture_output=True, text=True, timeout=limit + 2).stdout
    except subprocess.TimeoutExpired:
        return outcome
    outcome.wall_seconds = time.perf_counter() - start

    def field(pattern: str) -> str | None:
        found = re.search(pattern, out, re.MULTILINE)
        return found[1].replace(",", "") if found else None

    status, bound = field(r"^s (.*?)\s*$"), field(r"^d BOUND +(-?[\d,]+)")
    if status is None or status == "UNSUPPORTED":
        outcome.verdict = "unsupported"
        return outcome
    objective = None if bound is None else int(bound)
    result = {
        "status": STATUSES.get(status, "unknown"),
        "solution_count": int(field(r"^d FOUND SOLUTIONS +([\d,]+)") or 0),
        "complete": bool(field(r"^d (COMPLETE) EXPLORATION")),
        "objective": objective,
    }
    outcome.verdict, outcome.detail = judge(instance, result)
    if solutions := re.findall(r"^v +(<instantiation.*?</instantiation>)", out, re.MULTILINE | re.DOTALL):
        fault = xcsp3_fault(instance.path, f"s {status}\nv {solutions[-1]}", objective, jar)
        outcome.checked = fault is None
        if fault:
            outcome.verdict, outcome.detail = "wrong", fault
    return outcome
