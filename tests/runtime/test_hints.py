"""A hint is where a run starts, and never changes what it proves."""

import pickle

import numpy as np
import pytest

from hybrid_async import InputError, Model, Solver, all_different, load, solve
from hybrid_async.strategies import hinting
from tests.kernel.draw import brute_force, drawing, seeds
from tests.kernel.test_random_models import Nested
from tests.runtime.helpers import steer
from tests.runtime.test_assumptions import STRATEGIES, assumption, check, satisfying


def test_hints_against_brute_force():
    for seed in seeds(30):
        with drawing(seed, Nested) as draw, draw.trying("hinting"):
            optimising = draw.chance()
            model = draw.problem(optimising)
            points, variables = brute_force(model), list(model._variables)
            assumed = [assumption(draw)] if variables and draw.chance() else []
            strategy = draw.pick(*STRATEGIES)
            options = {"strategy": strategy, "workers": draw.pick(1, 2), "assume": assumed, "verify": True}
            wild = {x: draw.pick(*x.domain, x.hi + 1) for x in variables if draw.random.random() < 0.8}
            draw.notes.append(f"{options}: {wild}")
            listed = draw.chance()
            result = solve(model, hint=wild, all_solutions=listed, **options)
            check(model, points, assumed, result, listed=listed)
            if feasible := satisfying(points, assumed):
                point = draw.pick(*feasible)
                result = solve(model, hint=dict(zip(variables, point, strict=True)), **options)
                assert tuple(result.solutions[0]._point) == point
                check(model, points, assumed, result, listed=False)


def latin_square(n):
    model = Model()
    x = model.int_vars("x", (n, n), range(n))
    model.add([all_different(line) for line in (*x, *x.T)])
    return model, x, np.add.outer(np.arange(n), np.arange(n)) % n


@pytest.mark.parametrize("strategy", ["auto", "BTP", "RL", "learning"])
def test_a_hint_that_no_longer_holds_is_repaired_nearby(strategy):
    model = Model()
    x = model.int_vars("x", 60, range(100))
    model.add(x[:-1] != x[1:], x[30] + x[31] == 50)
    old = np.arange(60) + 20
    found = np.array(solve(model, hint={"x": old}, strategy=strategy, workers=2).solution["x"])
    assert set(np.flatnonzero(found != old)) <= {30, 31}


def test_local_search_repairs_it_where_a_learner_is_too_large(monkeypatch):
    monkeypatch.setattr(hinting, "LARGEST_LEARNER", -1)
    model, _, square = latin_square(12)
    damaged = square.copy()
    damaged[3, 3], damaged[3, 4] = square[3, 4], square[3, 3]
    result = solve(model, hint={"x": damaged})
    assert [each.name for each in result.searches] == ["hint"]
    assert (result.solution["x"] == square).mean() > 0.9


def test_every_way_to_give_one():
    model, x, square = latin_square(5)
    b = model.bool_var("b")
    rows = {tuple(row): values for row, values in zip(x, square, strict=True)}
    for hint in (
        {x: square},
        {x: square.ravel()},
        {"x": square.tolist()},
        rows,
        {f"x[{i}]": square[i] for i in range(5)},
    ):
        assert solve(model, hint=hint | {~b: False}).solution == {"x": square.tolist(), "b": 1}
    solution = solve(model, hint={x: square[::-1], b: True}).solution
    for same in (solution, pickle.loads(pickle.dumps(solution))):
        assert solve(model, hint=same).solution == solution
    assert solve(model, hint={"x": [[None, None, 4, 2, 99], *[None] * 4]}).solution["x"][0][2:4] == [4, 2]


def test_yesterdays_solution_gives_the_names_and_cells_that_both_models_have():
    yesterday, today = Model(), Model()
    old = yesterday.int_vars("x", (2, 3), range(9))
    yesterday.add(old == [[1, 2, 3], [4, 5, 6]], yesterday.bool_var("gone"))
    today.bool_var("new")
    today.int_vars("x", (3, 2), range(9))
    assert solve(today, hint=solve(yesterday).solution).solution["x"][:2] == [[1, 2], [4, 5]]


def test_bad_hints():
    model, x, square = latin_square(3)
    for hint, cause in [
        ({"y": 1}, "unknown variable 'y'"),
        ({"x": square[:2]}, "list of 2 where the array has 3"),
        ({"x": 1}, "must be a list"),
        ({tuple(x[0]): [1, 2]}, r"2 values for the 3 variables x\[0,0\]"),
        ({x[0, 0]: 0.5}, r"hint for x\[0,0\] must be an integer"),
        ({x[0, 0] + 1: 2}, "is not one"),
        ({Model().bool_var("b"): 1}, "not one of the model's"),
        (solve(load("queens")).solution, "none of the model's variables"),
        (solve(model), "hint=result.solution"),
        ([1, 2], "not list"),
    ]:
        with pytest.raises(InputError, match=cause):
            solve(model, hint=hint)


async def test_steering_in_the_middle_of_its_repair_loses_no_solution():
    options = {"hint": {"q": [1] * 6}, "all_solutions": True, "paused": True}
    async with Solver(load("queens", n=6), **options) as solver:
        await steer(solver, 3)
        assert (await solver.result()).solution_count == 4


def test_a_resumed_run_takes_a_hint_and_counts_it_once(tmp_path):
    model, path = load("queens"), tmp_path / "run.ckpt"
    everything = solve(model, all_solutions=True, strategy="BTP", workers=1).solutions
    for hint in (everything[0], everything[-1]):
        solve(model, all_solutions=True, strategy="BTP", workers=1, iterations=300, checkpoint=path)
        result = solve(model, resume=path, hint=hint)
        assert sorted(each["q"] for each in result.solutions) == sorted(each["q"] for each in everything)


@pytest.mark.parametrize("options", [{"strategy": "HL:5,BTP:5"}, {"strategy": "HP", "iterations": 5}])
def test_mending_a_hint_uses_no_iterations(options):
    model = Model()
    x = model.int_vars("x", 20, range(5))
    model.add(x[::2] != x[1::2])
    result = solve(model, hint={x: [0] * 20}, workers=1, time_limit=20, **options)
    assert (result.status, result.stopped_by) == ("satisfiable", "goal")
