"""The conformance command must be able to say "wrong"."""

from pathlib import Path

import pytest

from benchmarks.conformance import Instance, judge
from benchmarks.referees import fault_in, official_checker
from tests.formats.xcsp3_text import instance, intension


@pytest.mark.parametrize(
    ("kind", "value", "status", "found", "complete", "verdict"),
    [
        ("sat", None, "satisfiable", 1, False, "right"),
        ("sat", None, "unknown", 0, False, "timed out"),
        ("sat", None, "unsatisfiable", 0, True, "wrong"),
        ("unsat", None, "unsatisfiable", 0, True, "right"),
        ("unsat", None, "satisfiable", 1, False, "wrong"),
        ("count", 0, "unsatisfiable", 0, True, "right"),
        ("count", 0, "unknown", 0, False, "timed out"),
        ("count", 4, "satisfiable", 4, True, "right"),
        ("count", 4, "satisfiable", 4, False, "timed out"),
        ("count", 4, "satisfiable", 3, True, "wrong"),
        ("count", 4, "satisfiable", 5, False, "wrong"),
        ("min", 4, "optimal", 4, True, "right"),
        ("min", 4, "optimal", 5, True, "wrong"),
        ("min", 4, "satisfiable", 5, False, "timed out"),
        ("chromatic", 4, "satisfiable", 3, False, "wrong"),
        ("max", 4, "satisfiable", 3, False, "timed out"),
        ("max", 4, "satisfiable", 5, False, "wrong"),
    ],
)
def test_verdicts(kind, value, status, found, complete, verdict):
    result = {"status": status, "solution_count": found, "objective": found, "complete": complete}
    assert judge(Instance(Path("a.xml"), kind, value), result)[0] == verdict


@pytest.mark.parametrize(
    ("name", "text", "right", "wrong"),
    [
        ("a.col", "p edge 2 1\ne 1 2\n", {"color": [1, 2]}, {"color": [2, 2]}),
        ("a.cnf", "p cnf 2 2\n1 0 -1\n-2 0\n%\n0\n", {"x": [1, 0]}, {"x": [1, 1]}),
        pytest.param(
            "a.xml",
            instance(intension("lt(z,y)"), objectives="<maximize> y </maximize>"),
            {"x": [0, 0, 0, 0], "y": 2, "z": 1},
            {"x": [0, 0, 0, 0], "y": 1, "z": 0},
            marks=pytest.mark.skipif(not official_checker(), reason="needs java and the bench extra"),
        ),
    ],
    ids=["graph", "formula", "xcsp3"],
)
def test_referees(write, name, text, right, wrong):
    def accepts(solution):
        result = {"status": "optimal", "solution": solution, "objective": 2, "objectives": [2]}
        return fault_in(write(name, text), result, official_checker())[0]

    assert accepts(right)
    assert not accepts(wrong)
