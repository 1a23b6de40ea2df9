import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from hybrid_async.cli.flatzinc import run

EXECUTABLE = Path(sys.executable).with_name("fzn-hybrid-async")
PAIRS = """var 1..3: x; var 1..3: y; var 1..9: hidden;
array [1..2] of var int: xs :: output_array([0..1]) = [x, y];
constraint int_lt(x, y);
solve :: int_search(xs, input_order, indomain_max, complete) satisfy;
"""
CLIMB = "var 1..4: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;"


def subset_sum(size):
    """With weights this large, no propagation helps, and half their total is almost never reached."""
    weights = random.Random(1).sample(range(2**50), size)
    return f"""array [1..{size}] of var 0..1: x :: output_array([1..{size}]);
        constraint int_lin_eq({weights}, x, {sum(weights) // 2}); solve satisfy;"""


@pytest.fixture
def fzn(write, capfd):
    def call(text, flags="", status=0):
        with pytest.raises(SystemExit) as end:
            run([*flags.split(), str(write("a model.fzn", text))])
        out, err = capfd.readouterr()
        assert end.value.code == status, err
        return (err if status else out).splitlines()

    return call


def printed(*solutions):
    return [line for solution in solutions for line in (solution, "----------")]


def pairs(*values):
    return printed(*(f"xs = array1d(0..1, {value});" for value in values))


def test_the_search_annotation_decides_the_order(fzn):
    assert fzn(PAIRS) == pairs([2, 3])
    assert fzn(PAIRS, "-n 2") == pairs([2, 3], [1, 3])
    assert fzn(PAIRS, "-a") == fzn(PAIRS, "-n 9") == [*pairs([2, 3], [1, 3], [1, 2]), "=========="]


def test_a_free_parallel_search_finds_the_same_solutions(fzn):
    assert sorted(fzn(PAIRS, "-a -f -p 2 -r -7 -t 60000")) == sorted(fzn(PAIRS, "-a"))


def test_better_solutions_are_printed_only_on_request(fzn):
    assert fzn(CLIMB) == [*printed("x = 4;"), "=========="]
    steps = printed("x = 1;", "x = 2;", "x = 3;", "x = 4;")
    assert fzn(CLIMB, "-i") == fzn(CLIMB, "-a") == [*steps, "=========="]


def test_the_last_line_says_how_the_search_ended(fzn):
    assert fzn(subset_sum(5)) == ["=====UNSATISFIABLE====="]
    assert fzn(subset_sum(50), "-t 50") == ["=====UNKNOWN====="]
    assert fzn("solve satisfy;", "-a") == ["----------", "=========="]


def test_statistics_follow_as_comments(fzn):
    lines = fzn(CLIMB, "-s")
    assert lines[2] == "=========="
    assert "%%%mzn-stat: objective=4" in lines
    assert lines[-1] == "%%%mzn-stat-end"


def test_a_fault_goes_to_standard_error(fzn):
    [message] = fzn("var float: f; solve satisfy;", status=2)
    assert "a model.fzn:1: 'f' is a float variable" in message


def test_an_interrupt_ends_on_a_whole_solution_and_claims_nothing(write):
    path = write("many.fzn", "array [1..40] of var 1..9: xs :: output_array([1..40]); solve satisfy;")
    with subprocess.Popen([EXECUTABLE, "-a", path], stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.stdout.read().splitlines()[-1] == "----------"
    assert process.returncode == 130


@pytest.mark.parametrize(
    ("domains", "constraints", "count"),
    [
        ({"b": "{1,3}", "c": "2..3"}, "hybrid_async_table([3,c,c,b], [3,3,2,1, 3,2,2,3, 4,4,3,1])", 1),
        ({"a": "-5..5", "b": "-5..5"}, "int_mod(a, b, b)", 0),
        ({"x": "0..2", "y": "0..2"}, "fzn_all_different_int([x, y, x])", 0),
        ({"c": "2..3", "d": "3..4"}, "fzn_nvalue(d, [1, d, c, 1])", 1),
        ({"x": "-3..3", "y": "-3..3"}, "int_mod(x, 3, y)", 7),
        ({"a": "-1..1", "b": "-1..1"}, "int_lin_eq([1, 1], [a, b], 0)", 3),
        ({"x": "0..2"}, "hybrid_async_table([x], [])", 0),
        ({"p": "bool"} | dict.fromkeys("xyz", "0..2"), "int_lin_eq_imp([2, 3, 5], [x, y, z], 12, p)", 29),
        ({}, f"fzn_all_different_int([0, {2**35}])", 1),
        ({"s": "0..5"}, "fzn_cumulative([s], [0], [2], 1)", 6),
        (
            {"a": "bool"} | dict.fromkeys("wxyz", "0..3"),
            "array_var_int_element_imp(10, [w,x,y,z], 1, a)",
            256,
        ),
        ({"a": "0..10", "y": "0..10"}, "int_max(a, 5, y)", 11),
    ],
)
def test_edge_cases_that_other_solvers_have_got_wrong(fzn, domains, constraints, count):
    declared = "".join(f"var {domain}: {name} :: output_var;" for name, domain in domains.items())
    lines = fzn(f"{declared} constraint {constraints}; solve satisfy;", "-a")
    assert lines.count("----------") == count
    assert lines[-1] == ("==========" if count else "=====UNSATISFIABLE=====")
