"""Copies, look-ups by name, and a domain or a weight for each cell."""

import shutil
from itertools import product

import numpy as np
import pandas as pd
import pytest

from hybrid_async import Expr, InputError, Model, load, solve
from hybrid_async.model.checker import Checker
from tests.model import typed_program

XCSP3 = """<instance format="XCSP3" type="COP">
<variables> <array id="x" size="[2][2]"> 0..3 </array> <var id="y"> 0..3 </var> </variables>
<constraints>
<allDifferent id="apart"> x[][] </allDifferent>
<group note="low"> <intension> le(%0,y) </intension> <args> x[0][0] </args> <args> x[0][1] </args> </group>
</constraints>
<objectives> <minimize> y </minimize> </objectives>
</instance>"""
FLATZINC = """var 0..3: a; var 0..3: b; var 0..3: c; var 0..3: d; var 0..3: y :: output_var;
array [1..4] of var int: x :: output_array([1..2, 1..2]) = [a, b, c, d];
constraint fzn_all_different_int(x) :: mzn_constraint_name("apart");
constraint int_le(a, y) :: mzn_constraint_name("low");
constraint int_le(b, y) :: mzn_constraint_name("low");
solve minimize y;"""
MINIZINC = """include "alldifferent.mzn";
array [1..2, 1..2] of var 0..3: x; var 0..3: y; var set of 1..2: s;
constraint :: "apart" alldifferent(x);
constraint :: "low" forall (j in 1..2) (x[1, j] <= y);
solve minimize y;"""
PYTHON = """from hybrid_async import Model, all_different
model = Model()
x, y = model.int_vars("x", (2, 2), range(4)), model.int_var("y", range(4))
model.add(all_different(x), name="apart")
model.add(x[0] <= y, name="low")
model.minimize(y)"""
FILES = {"xml": XCSP3, "fzn": FLATZINC, "mzn": MINIZINC, "py": PYTHON}


@pytest.mark.parametrize("suffix", FILES)
def test_a_files_model_is_changed_through_its_names(tmp_path, suffix):
    if suffix == "mzn" and not shutil.which("minizinc"):
        pytest.skip("MiniZinc is not installed")
    (path := tmp_path / f"plan.{suffix}").write_text(FILES[suffix])
    model = load(path)
    x, y, other = model.variable("x"), model.variable("y"), model.copy()
    assert (x.shape, model.variable("x[1, 0]") is x[1, 0], model.variable("x[1]")[1] is x[1, 1]) == (
        (2, 2),
        1,
        1,
    )
    other.add(x[1, 0] == 0)
    assert solve(other, workers=1).objective == 2
    other.clear_objective()
    other.maximize(x[1, 1] - y)
    assert solve(other, workers=1).solution[x[1]] == [0, 3]
    assert solve(model, workers=1).objective == 1

    free = model._only([])
    free.add(model.constraint("apart"), ~model.constraint("low"), y == 2)
    found = {repr(each["x"]) for each in solve(free, all_solutions=True, workers=1).solutions}
    assert len(found) == 12  # the permutations with 3 in the first row
    for name in Checker(model, [3] * (len(model._variables))).violated_names():
        assert isinstance(model.constraint(name), Expr)
    if suffix == "mzn":
        with pytest.raises(InputError, match="'s' is not an integer variable"):
            model.variable("s")


def test_a_copy_and_its_original_grow_apart():
    model = Model()
    x = model.int_var("x", range(5))
    model.add(x > 0, name="rule")
    assert repr(model.constraint("rule")) == "x > 0"
    other = model.copy()
    mine, theirs = model.int_var("y", range(2)), other.int_var("y", range(3))
    model.add(x < mine + 2, name="more")
    other.add(x > theirs, name="more")
    assert [repr(each.constraint("more")) for each in (model, other)] == ["x < y + 2", "x > y"]
    assert [solve(each, all_solutions=True).solution_count for each in (model, other)] == [3, 9]
    other.add(mine == 1)
    with pytest.raises(InputError, match="belongs to another model"):
        solve(other)


def test_every_name_in_a_result_finds_its_constraint():
    model = Model()
    x = model.bool_vars("x", 300)
    model.add(x == 1, name="on", weight=1)
    model.add(x[0] + x[1] >= 1, weight=1)
    model.add(x.sum() == 0)
    solution = solve(model, workers=1).solution
    assert solution.violated[-2:] == ["on[299]", "x[0] + x[1] >= 1"]
    assert {solution[model.constraint(name)] for name in [*solution.violated, "on"]} == {0}
    assert repr(model.constraint("on[7]")) == "x[7] == 1"


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: m.variable("gird"), "did you mean 'grid'"),
        (lambda m, x: m.variable("grid[2,0]"), r"shape \(2, 3\), and so no cell \[2, 0\]"),
        (lambda m, x: m.variable("grid[0,0,0]"), "no cell"),
        (lambda m, x: m.variable(x), "which is a string"),
        (lambda m, x: m.constraint("rulle"), "did you mean 'rule'"),
        (lambda m, x: m.int_vars("y", 3, [range(2), range(3)]), r"shape \(3,\), but its domains.*\(2,\)"),
        (lambda m, x: m.int_vars("y", 2, [range(2), []]), r"domain of 'y\[1\]' is empty"),
        (lambda m, x: m.int_vars("y", 2, [range(2), 3]), "a range or a collection"),
        (lambda m, x: m.int_vars("y", 2, {range(2), range(3)}), "set of domains"),
        (lambda m, x: m.int_vars("y", (2, 2), [[[1], [2]], [[3]]]), "of one length"),
        (lambda m, x: m.add(x == 1, weight=[1, 2]), "6 conditions, 2 weights"),
        (lambda m, x: m.add(x == 1, weight=np.ones((3, 2))), "transpose"),
        (lambda m, x: m.add(x[0] == 1, x[1] == 1, weight=[1, 2, 3]), "6 conditions, 3 weights"),
        (lambda m, x: m.add(x[0] == 1, weight=[1, -2, 3]), "cannot be negative"),
        (lambda m, x: m.add(x[0] == 1, weight=[1, 2, 0.5]), "scale the numbers"),
        (lambda m, x: m.add(x[0] == 1, weight={1, 2, 3}), "set where the order"),
        (lambda m, x: m.add(x[0, 0] == 1, x[0, 1], weight=[1, 2]), "not a condition"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, message):
    model = Model()
    grid = model.int_vars("grid", (2, 3), range(3))
    model.add(grid[0, 0] == 1, name="rule")
    with pytest.raises(InputError, match=message):
        mistake(model, grid)
    assert repr(model) == "<Model 'model': 6 variables, 1 constraints>"


@pytest.mark.parametrize(
    ("domain", "wanted"),
    [
        (iter([4, 7]), [[4, 7]] * 4),
        (np.array([4, 7]), [[4, 7]] * 4),
        ({4: "a", 7: "b"}, [[4, 7]] * 4),
        ([[range(1), {5, 3}], [(2,), range(9, 7, -1)]], [[0], [3, 5], [2], [8, 9]]),
        ((range(n) for n in range(1, 5)), [[0], [0, 1], [0, 1, 2], [0, 1, 2, 3]]),
        ([[1], [2, 3]], [[1], [2, 3], [1], [2, 3]]),
        ([[[1]], [[2, 3]]], [[1], [1], [2, 3], [2, 3]]),
        (np.arange(4).reshape(2, 2, 1), [[0], [1], [2], [3]]),
    ],
)
def test_an_array_takes_a_domain_for_each_cell(domain, wanted):
    assert [list(cell.domain) for cell in Model().int_vars("x", (2, 2), domain).flat] == wanted


@pytest.mark.parametrize(
    "weights", [[[1, 0, 3], [4, 5, 6]], [1, 2, 3], [[2], [7]], pd.DataFrame([[1.0, 2, 3], [0, 0, 1]])]
)
def test_an_array_takes_a_weight_for_each_cell(weights):
    model, full = Model(), np.broadcast_to(np.array(weights), (2, 3)).ravel()
    model.add(model.bool_vars("x", (2, 3)) == 0, name="off", weight=weights)
    for point in product(range(2), repeat=6):
        checker = Checker(model, point)
        assert checker.objective() == full @ point
        assert checker.violated_names() == [f"off[{place}]" for place in np.flatnonzero(full * point)]


def test_what_mypy_takes_for_an_expression_is_one():
    model, found = typed_program.build()
    assert all(isinstance(each, Expr) for each in found)
    assert len(model._objectives()) == 3
