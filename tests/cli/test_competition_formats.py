"""DIMACS files and lines, XCSP3's refusals, and the flags that MiniZinc passes."""

import bz2
from itertools import product
from pathlib import Path

import pytest

from hybrid_async import load, solve
from hybrid_async.cli import flatzinc
from hybrid_async.runtime.options import cores

FORMULA = "p cnf 3 2\n1 -2 0\n2 3 0\n"


def test_the_sat_competitions_lines_and_statuses(cli):
    Path("a.cnf").write_text("p cnf 12 12\n" + "".join(f"{(-1) ** i * i} 0\n" for i in range(1, 13)))
    assert cli("solve a.cnf --format dimacs")[:2] == (
        10,
        "s SATISFIABLE\nv -1 2 -3 4 -5 6 -7 8 -9 10\nv -11 12 0\n",
    )
    Path("b.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    assert cli("solve b.cnf --format DIMACS")[:2] == (20, "s UNSATISFIABLE\n")
    assert cli("solve a.cnf --format dimacs --time-limit 0")[:2] == (0, "s UNKNOWN\n")
    Path("c.cnf").write_text(FORMULA)
    assert cli("solve c.cnf --format dimacs --count").out.endswith("c s exact arb int 4\n")
    assert cli("solve queens --format dimacs")[:2] == (2, "")


@pytest.mark.parametrize(
    ("comments", "count"),
    [
        ("c p show 1 0", 2),
        ("c p show 1 0\nc p show 3 0", 4),
        ("c ind 1 2 0", 3),
        ("c p show 0", 1),
        ("c ind x", 6),
    ],
)
def test_a_projection_names_the_variables_to_count(cli, comments, count):
    Path("a.cnf").write_text(f"p cnf 3 1\n{comments}\n1 2 0\n")
    cli("solve a.cnf --count --iterations 1 --checkpoint a.ckpt")
    result = cli("resume a.ckpt --json --iterations 999").json
    assert (result["solution_count"], result["complete"], len(result["solution"]["x"])) == (count, True, 3)


def test_dimacs_files_go_by_their_problem_line_and_may_hold_a_loop(cli):
    Path("a.cnf.bz2").write_bytes(bz2.compress(FORMULA.encode()))
    Path("a.dimacs").write_text(FORMULA)
    Path("b.dimacs").write_text("p edge 2 1\ne 1 2\n")
    Path("c.col").write_text("p edge 2 2\ne 1 2\ne 2 2\n")
    assert [
        cli(f"solve {name} --count --json").json["solution_count"] for name in ("a.cnf.bz2", "a.dimacs")
    ] == [4, 4]
    assert cli("solve b.dimacs --json").json["objective"] == 2
    assert [cli(f"solve c.col --json {more}").json["status"] for more in ("", "colors=3")] == [
        "unsatisfiable"
    ] * 2
    Path("b.cnf.bz2").write_text(FORMULA)
    assert "damaged" in cli("solve b.cnf.bz2").err


def instance(constraint):
    variables = '<array id="x" size="[3]"> 0..2 </array> <var id="h"> -2..1 </var>'
    text = f'<instance format="XCSP3" type="CSP"><variables>{variables}</variables><constraints>{constraint}'
    Path("a.xml").write_text(text + "</constraints></instance>")
    return Path("a.xml")


def test_only_an_unsupported_file_is_called_so(cli):
    assert cli("solve --format xcsp3", instance("<sumCosts> x[] </sumCosts>"))[:2] == (2, "s UNSUPPORTED\n")
    assert cli("solve --format xcsp3", instance("<allDifferent> y[] </allDifferent>"))[:2] == (2, "")


@pytest.mark.parametrize(("height", "values"), [("-1", [-1]), ("h", range(-2, 2)), ("neg(h)", range(-1, 3))])
@pytest.mark.usefixtures("cli")
def test_a_negative_height_gives_the_resource_back(height, values):
    parts = f"<origins> x[] </origins> <lengths> 1 2 2 </lengths> <heights> 1 {height} 2 </heights>"
    model = load(instance(f"<cumulative> {parts} <condition> (le,2) </condition> </cumulative>"))
    expected = sum(
        all((a == t) + h * (b <= t < b + 2) + 2 * (c <= t < c + 2) <= 2 for t in range(5))
        for a, b, c, h in product(range(3), range(3), range(3), values)
    )
    assert solve(model, all_solutions=True).solution_count == expected


@pytest.mark.parametrize("word", ["n=true", "n=2.5", "n=[4]"])
def test_a_parameter_of_the_wrong_kind_is_refused(cli, word):
    assert "n must be a whole number" in cli("solve queens", word).err


def test_parameters_arrive_as_the_types_that_build_declares(cli):
    Path("m.py").write_text(
        "from hybrid_async import Model\ndef build(rate: float = 1.0, on: bool = False, n: int | None = None):\n"
        "    model = Model()\n    model.int_var('x', [rate * 2 + on])\n    return model"
    )
    assert cli("solve m.py rate=1.5 on=true --json").json["solution"] == {"x": 4}
    assert [cli("solve m.py", word).status for word in ("on=no", "rate=fast", "n=false")] == [2, 2, 2]


@pytest.mark.usefixtures("cli")
def test_the_flatzinc_executable_takes_minizincs_usual_flags(capfd):
    Path("a.fzn").write_text("var 2..2: x :: output_var; solve satisfy;")
    statuses = []
    flatzinc.run(["-p", "0", "-v", "a.fzn"], statuses.append)
    out, err = capfd.readouterr()
    assert (out.startswith("x = 2;\n----------\n"), f"{cores()} worker" in err) == (True, True)
    flatzinc.run(["--version"], statuses.append)
    assert (statuses, capfd.readouterr().out.startswith("hybrid-async 0.")) == ([0, 0], True)
