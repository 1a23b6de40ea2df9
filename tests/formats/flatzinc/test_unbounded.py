"""`var int`: bounds are inferred, then assumed; and a verdict says when it rests on an assumption."""

import random

import pytest

from hybrid_async import load, solve
from hybrid_async.cli import flatzinc
from tests.cli.conftest import cli  # noqa: F401
from tests.formats.flatzinc.support import model_of

XYZ = "".join(f"var int: {name} :: output_var;" for name in "xyz")


def flat(constraints, goal="satisfy", variables=XYZ):
    return f"{variables} {''.join(f'constraint {each};' for each in constraints.split(';'))} solve {goal};"


def solved(*parts, **options):
    return solve(model_of(flat(*parts)), workers=1, verify=True, iterations=20_000, **options)


def test_inferred_bounds_need_no_caveat():
    sides = "int_le(1, x); int_le(1, y); int_lin_eq([1, 1], [x, y], 7); int_times(x, y, z); int_eq(z, 12)"
    result = solved(sides, all_solutions=True)
    assert (sorted(each["x"] for each in result.solutions), result.assumed_bounds) == ([3, 4], {})
    result = solved("int_times(x, x, y); int_abs(y, z); int_le(z, -1)")
    assert (result.status, result.assumed_bounds) == ("unsatisfiable", {})


@pytest.mark.parametrize(
    "constraints",
    [
        "int_le(100000, y); int_lin_le([100000, -1], [y, x], 0)",
        "int_le(3000000000000000000, x)",
        "int_times(x, y, z); int_le(5, x); int_le(5, y)",
        "int_times(x, y, z); int_le(1000000000000, x); int_le(2, y); int_le(y, 9)",
        "int_pow(x, 3, y); int_le(1000, x); int_le(1000000000000, z)",
    ],
)
def test_an_assumed_bound_is_as_wide_as_the_arithmetic_allows(constraints):
    assert solved(constraints).status == "satisfiable"


@pytest.mark.parametrize(
    ("constraints", "goal"),
    [
        ("int_lt(5, x)", "maximize x"),
        ("int_lt(x, 5)", "minimize x"),
        ("int_lin_le([1000, -1], [y, x], 0)", "maximize y"),
        ("int_lin_eq([2, -7], [y, x], 0)", "maximize y"),
        ("int_times(x, x, y); int_le(0, x)", "maximize y"),
    ],
)
def test_an_optimum_on_an_assumed_bound_is_not_optimal(constraints, goal):
    result = solved(constraints, goal)
    assert (result.status, result.complete, result.bound) == ("satisfiable", False, None)
    assert (result.stopped_by, bool(result.assumed_bounds)) == ("exhausted", True)


def test_an_optimum_away_from_the_assumed_bounds_stands():
    proved = solved("int_lt(5, x)", "minimize x")
    assert (proved.status, proved.objective, proved.assumed_bounds) == ("optimal", 6, {})
    likely = solved("int_lt(5, x); int_ne(x, 6)", "minimize x")
    assert (likely.status, likely.objective, likely.assumed_bounds["x"][0]) == ("optimal", 7, None)


def test_a_verdict_names_its_assumption_also_after_a_checkpoint(cli, write, capfd):  # noqa: F811
    path = write("a.fzn", flat("int_lin_eq([2, 2], [x, y], 1)"))
    assert "Unsatisfiable within assumed bounds" in cli("solve a.fzn --checkpoint a.ckpt").out
    assert cli("resume a.ckpt --json").json["assumed_bounds"] == solve(load(path)).assumed_bounds != {}
    flatzinc.run([str(write("b.fzn", flat("int_lt(5, x)", "maximize x")))], lambda _: None)
    printed = capfd.readouterr().out
    assert ("assumed" in printed, "----------" in printed, "==========" in printed) == (True, True, False)


RELATIONS = [
    "int_le({a}, {b})",
    "int_lt({k}, {a})",
    "int_le({a}, {k})",
    "int_lin_le([{k}, {j}], [{a}, {b}], {k})",
    "int_lin_eq([{j}, {k}, 1], [{a}, {b}, {c}], {j})",
    "int_abs({a}, {b})",
    "set_in({a}, -3..4)",
    "array_var_int_element({a}, [{b}, {k}, {j}], {c})",
    *(f"int_{name}({{a}}, {{b}}, {{c}})" for name in ("times", "div", "mod", "min", "max", "plus")),
    *(f"int_{name}({{a}}, {{b}}, {{k}})" for name in ("times", "div", "mod", "min", "max")),
    "int_pow({a}, 2, {b})",
    "int_pow({a}, 3, {k})",
]


@pytest.mark.parametrize("seed", range(70))
def test_inference_loses_no_solution_and_lowering_accepts_its_bounds(seed):
    rng = random.Random(seed)
    constraints = ";".join(
        each.format(
            **dict(zip("abc", rng.choices("xyz", k=3), strict=True)),
            j=rng.randint(-3, 3),
            k=rng.randint(-6, 6),
        )
        for each in rng.choices(RELATIONS, k=rng.randint(1, 4))
    )
    small = model_of(flat(constraints, variables=XYZ.replace("var int", "var -7..7")))
    model = model_of(flat(constraints))
    solve(model, workers=1, iterations=1, time_limit=0.05)
    for solution in solve(small, all_solutions=True, workers=1, strategy="BTP").solutions:
        assert all(solution[each.name] in each.domain for each in model._variables[:3]), constraints
