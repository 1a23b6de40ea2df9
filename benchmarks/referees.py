"""Checks a solution against its file, without the product's readers."""

import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hybrid_async.formats.text import plain_name, read_text
from hybrid_async.formats.xcsp3.output import result_lines

_CHECKER = "org.xcsp.parser.callbacks.SolutionChecker"


def official_checker() -> Path | None:
    """The jar that holds the XCSP3 solution checker. Importing pycsp3 would start its command line."""
    package = find_spec("pycsp3")
    if package is None or package.origin is None or shutil.which("java") is None:
        return None
    return max(Path(package.origin).parent.glob("solvers/ace/ACE*.jar"), default=None)


def fault_in(path: Path, result: Mapping[str, Any], jar: Path | None) -> tuple[bool, str | None]:
    """Whether a referee has accepted the result's solution, and the fault if one has found any."""
    kind = plain_name(path).suffix.lower()
    if kind == ".col":
        fault = _coloring_fault(read_text(path), result["solution"]["color"], result["objective"])
    elif kind == ".cnf":
        fault = _formula_fault(read_text(path), result["solution"]["x"])
    elif jar is None:
        return False, None
    else:
        answer = "\n".join(result_lines(result["status"], result["solution"], result["objectives"]))
        fault = xcsp3_fault(path, answer, result["objective"], jar)
    return fault is None, fault


def _coloring_fault(text: str, color: list[int], objective: int) -> str | None:
    for words in map(str.split, text.splitlines()):
        if words[:1] == ["e"] and color[int(words[1]) - 1] == color[int(words[2]) - 1]:
            return f"vertices {words[1]} and {words[2]} have one colour"
    return f"it uses {len(set(color))} colours, not {objective}" if len(set(color)) > objective else None


def _formula_fault(text: str, x: list[int]) -> str | None:
    lines = (line for line in text.partition("\n%")[0].splitlines() if not line.startswith(("c", "p")))
    satisfied = False
    for literal in map(int, " ".join(lines).split()):
        if literal == 0 and not satisfied:
            return "a clause is false"
        satisfied = literal != 0 and (satisfied or x[abs(literal) - 1] == (literal > 0))
    return None


def xcsp3_fault(path: Path, answer: str, objective: int | None, jar: Path) -> str | None:
    """`answer` is a solver's output in the competition's format."""
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "instance.xml")
        plain.write_text(read_text(path), encoding="utf-8")
        command = ["java", "-XX:TieredStopAtLevel=1", "-cp", str(jar), _CHECKER, str(plain), "-cm"]
        done = subprocess.run(command, input=answer, capture_output=True, text=True)
    accepted = ["OK"] if objective is None else ["OK", str(objective)]
    if accepted in [line.split() for line in done.stdout.splitlines()]:
        return None
    return "the official checker says: " + " ".join((done.stdout + done.stderr).split())[:200]
