"""Objectives, soft constraints and Max-CSP against brute force."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from hybrid_async import InputError, Model, Solver, load, maximum, minimum, solve, table, total
from hybrid_async.model.checker import Checker
from tests.kernel.draw import brute_force, points, seeds
from tests.runtime.helpers import COMPLETE, random_model, steer


def optimisation(seed):
    """A random model with an objective, soft constraints or both; its optimum; the points that reach it."""
    model, x, chance = random_model(seed, weights=seed % 2)
    model.add(x[0] != x[1], weight=2 if seed % 2 else None)
    maximize = seed % 4 < 2 and seed % 6 != 5
    if seed % 6 != 5:
        objective = chance.choice([2 * x[0] - x[1] + x[4], x[2] * x[3], x[1], 6 // x[2] + x[0]])
        (model.maximize if maximize else model.minimize)(objective)
    values = {point: Checker(model, point).objective() for point in brute_force(model)}
    best = (max if maximize else min)(values.values(), default=None)
    return model, best, sorted(point for point, value in values.items() if value == best)


def assert_optimum(result, best):
    assert (result.status, result.objective) == ("unsatisfiable" if best is None else "optimal", best)
    assert (result.bound, result.complete) == (best, True)


@pytest.mark.parametrize("seed", seeds(90))
def test_optima_equal_brute_force(seed):
    model, best, _ = optimisation(seed)
    result = solve(model, strategy=COMPLETE[seed % 9], workers=1 + seed % 4, seed=seed, verify=True)
    assert_optimum(result, best)
    sign = -1 if model._objective and model._objective.maximize else 1
    assert all(sign * a.objective > sign * b.objective for a, b in pairwise(result.solutions))
    assert all(sign * each.bound <= sign * best <= sign * each.objective for each in result.solutions)


@pytest.mark.parametrize("seed", seeds(36))
async def test_every_optimal_solution_is_listed_under_random_steering(seed):
    model, best, optimal = optimisation(seed)
    async with Solver(model, all_solutions=True, workers=3, seed=seed, verify=True, paused=True) as solver:
        await steer(solver, seed, actions=4)
        result = await solver.result()
    assert_optimum(result, best)
    assert sorted(tuple(solution.values()) for solution in result.solutions) == optimal


@pytest.mark.parametrize("seed", seeds(54))
async def test_max_csp_equals_brute_force(seed):
    model, _, _ = random_model(seed, tight=True)
    evals = [Checker(model, point).eval() for point in points(model)]
    options = {"strategy": COMPLETE[seed % 9], "workers": 1 + seed % 4, "all_solutions": seed % 5 == 0}
    async with Solver(model, max_csp=True, seed=seed, verify=True, paused=seed % 2, **options) as solver:
        if seed % 2:
            await steer(solver, seed, actions=3)
        result = await solver.result()
    assert_optimum(result, min(evals))
    assert result.best_eval == min(evals)
    assert bool(result.violated) == (min(evals) > 0)
    assert not options["all_solutions"] or result.solution_count == evals.count(min(evals))


@pytest.mark.parametrize(
    ("name", "parameters", "best"),
    [
        ("golomb", {"n": 8}, 34),
        ("job-shop", {}, 55),
        ("knapsack", {"n": 12}, None),
        ("graph-coloring", {"n": 5, "density": 100}, 5),
    ],
)
def test_built_in_optima(name, parameters, best):
    model = load(name, **parameters)
    if best is None:
        best = max(Checker(model, point).objective() for point in brute_force(model))
    assert_optimum(solve(model), best)


@pytest.mark.parametrize("strategy", COMPLETE)
def test_three_queens_break_one_constraint_at_best(strategy):
    result = solve(load("queens", n=3), max_csp=True, strategy=strategy)
    assert_optimum(result, 1)
    assert len(result.violated) == 1


def test_local_search_alone_improves_but_never_proves():
    result = solve(load("knapsack", n=8), strategy="RL", iterations=2000, workers=1)
    assert (result.status, result.complete) == ("satisfiable", False)
    assert result.objective == solve(load("knapsack", n=8)).objective


def test_violated_soft_constraints_are_named():
    model = Model()
    x = model.int_var("x", range(5))
    model.add(x > 2, name="large", weight=3)
    model.add(x < 2, name="small", weight=1)
    result = solve(model)
    assert (result.objective, result.violated, result.solution.violated) == (1, ["small"], ["small"])


@pytest.mark.parametrize("strategy", ["BTP", "HP", "auto"])
def test_a_run_with_no_solution_reports_its_best_point(strategy):
    model = load("queens", n=3)
    result = solve(model, strategy=strategy)
    assert result.solution is None
    assert Checker(model, result.best_point["q"]).eval() == len(result.violated) == 1


def test_a_wide_objective_is_optimised():
    model = Model()
    x, y = model.int_vars("v", 2, range(10**9 + 1))
    model.add(3 * x + 5 * y <= 10**9 + 7, x % 10 == 3)
    model.maximize(x)
    assert_optimum(solve(model, time_limit=60), 333_333_333)


def test_max_csp_refuses_an_objective():
    with pytest.raises(InputError, match="no objective"):
        solve(load("golomb", n=3), max_csp=True)


@pytest.mark.parametrize("seed", seeds(40))
def test_the_linear_relaxation_cuts_off_no_optimum(seed):
    chance, model = random.Random(seed), Model()
    x = model.int_vars("x", 4, range(-1, 3))

    def form():
        return total(x, [chance.randint(-9, 9) for _ in x])

    model.add(
        form() <= chance.randint(-5, 9), form() > chance.randint(-9, 5), [form() == 2] * (seed % 3 == 0)
    )
    model.minimize(form())
    best = min((Checker(model, point).objective() for point in brute_force(model)), default=None)
    assert_optimum(solve(model, workers=1), best)


@pytest.mark.parametrize("seed", seeds(40))
def test_the_relaxation_of_tables_and_extremes_cuts_off_no_optimum(seed):
    chance, model = random.Random(seed), Model()
    x = model.int_vars("x", 5, range(-1, 3))
    model.add(table(x[:4], [[chance.randint(-1, 2) for _ in range(4)] for _ in range(chance.randint(1, 5))]))
    forms = [total(x, [chance.randint(-3, 3) for _ in x]) + chance.randint(-2, 2) for _ in range(3)]
    model.minimize(chance.choice([maximum(forms), -minimum(forms), maximum(forms) - minimum(forms) + 1]))
    best = min(Checker(model, point).objective() for point in brute_force(model))
    assert_optimum(solve(model, workers=1), best)


def test_the_linear_relaxation_proves_a_balance_that_tables_state():
    model, sizes = Model(), [1, 3, 4, 5] * 7
    placed = model.int_vars("placed", (len(sizes), 6), range(6))
    for size, row in zip(sizes, placed, strict=True):
        model.add(table(row, [[size * (bin == chosen) for bin in range(6)] for chosen in range(6)]))
    model.minimize(maximum([total(column) for column in placed.T]))
    result = solve(model, workers=1, iterations=50_000)
    assert (result.status, result.objective) == ("optimal", 16)


def test_the_linear_relaxation_proves_a_large_knapsack():
    assert solve(load("knapsack", n=200), workers=1, iterations=300_000).status == "optimal"


def test_a_proved_fraction_is_its_own_bound():
    model = Model()
    model.minimize(Fraction(1, 3) * model.int_var("x", range(5, 9)))
    result = solve(model)
    assert result.objective == result.bound == 5 / 3


async def test_a_large_model_that_is_interrupted_at_once_reports_no_point():
    model = Model()
    x = model.int_vars("x", 6000, range(3))
    model.add(x[1:] != x[:-1])
    async with Solver(model, paused=True) as solver:
        await solver.step()
        await solver.cancel()
        result = await solver.result()
    assert (result.stopped_by, result.best_point, result.violated) == ("interrupt", None, [])
