from pathlib import Path

import pytest

from benchmarks import conformance
from tests.formats.xcsp3_text import instance, intension

VARIABLES = (
    '<array id="h" size="[2][1]"><domain for="h[1][0]"> 1 2 </domain></array>'
    '<var id="s" type="symbolic"> a&amp;b </var>'
)
LIST = "<list> h[][] s </list>"


@pytest.fixture
def printed(cli):
    def printed(constraint, options="", objective=""):
        Path("a.xml").write_text(instance(intension(constraint), VARIABLES, objective))
        outcome = cli(f"solve a.xml --format xcsp3 --workers 1 {options}")
        assert outcome.status == 0
        return outcome.out.splitlines()

    return printed


def test_a_solution(printed):
    line = f'v <instantiation type="solution"> {LIST} <values> * 2 a&amp;b </values> </instantiation>'
    assert printed("gt(h[1][0],1)") == ["s SATISFIABLE", line]


def test_no_solution(printed):
    assert printed("gt(h[1][0],2)") == ["s UNSATISFIABLE"]
    assert printed("gt(h[1][0],0)", "--time-limit 0") == ["s UNKNOWN"]


def test_an_optimum(printed):
    *progress, status, values = printed("gt(h[1][0],0)", objective="<maximize> h[1][0] </maximize>")
    assert progress in (["o 2"], ["o 1", "o 2"])
    assert status == "s OPTIMUM FOUND"
    assert values.startswith(f'v <instantiation type="optimum" cost="2"> {LIST} <values> * 2 ')


def test_all_solutions(printed):
    *values, status = printed("gt(h[1][0],0)", "--all")
    assert sorted(line.split("<values>")[1].split()[1] for line in values) == ["1", "2"]
    assert status == "s SATISFIABLE"


@pytest.mark.parametrize(
    ("options", "cause"), [("--format xcsp", "did you mean 'xcsp3'"), ("--format xcsp3 --json", "--json")]
)
def test_bad_options(cli, options, cause):
    outcome = cli(f"solve queens {options}")
    assert outcome.status == 2
    assert cause in outcome.err


def test_the_conformance_command_runs_the_real_one(tmp_path):
    (tmp_path / "edge.col").write_text("p edge 2 1\ne 1 2\n")
    (tmp_path / "loop.col").write_text("p edge 2 1\ne 1 1\n")
    (tmp_path / "expected.tsv").write_text("file\tkind\tvalue\nedge.col\tchromatic\t2\nloop.col\tunsat\t\n")
    outcomes = [conformance.run(each, limit=60, workers=1) for each in conformance.instances(tmp_path)]
    assert [(each.verdict, each.checked) for each in outcomes] == [("right", True), ("right", False)]
