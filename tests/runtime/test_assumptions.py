"""Assumptions and their cores against brute force, and the lowering that a model keeps."""

import copy
import dataclasses
import gc
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import hybrid_async as ha
from hybrid_async import InputError, Model, Solver, load, solve
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker
from hybrid_async.runtime import core, lowerings
from hybrid_async.runtime.driver import Driver
from hybrid_async.strategies import learning_arms
from tests.kernel.draw import brute_force, drawing, seeds, value_at
from tests.kernel.test_random_models import Nested
from tests.optimisation.test_in_auto import covering, eager  # noqa: F401
from tests.runtime.helpers import COMPLETE, random_model, steer

WALKS = [ha.Strategy(local_search="repair"), ha.Strategy(local_search="tabu", roaming=0.5), "RL:30,HP"]
STRATEGIES = [*COMPLETE, *["learning", "auto", *WALKS] * 2]


def assumption(draw):
    x, y = (draw.pick(*draw.model._variables) for _ in range(2))
    values = list(x.domain)
    a, b = draw.pick(*values), draw.pick(*values) + draw.pick(-1, 0, 0, 1)
    if draw.random.random() < 0.05:
        return draw.pick(x <= y, (x == a) | (y != b), True)
    return draw.pick(x <= a, x >= a, x != a, x != b, x == a, ~(x < a), x.is_in([a, b]), (x < a) | (x > b))


def satisfying(points, conditions):
    return [p for p in points if all(each is True or value_at(p, each) for each in conditions)]


def check(model, points, assumed, result, *, listed):
    expected = satisfying(points, assumed)
    assert (result.status == "unsatisfiable") == (not expected)
    assert all(any(member is each for each in assumed) for member in result.core)
    if not expected:
        assert not satisfying(points, result.core)
        return
    assert not result.core
    assert tuple(result.solution._point) in expected
    if result.objective is not None:
        values = {point: Checker(model, point).objective() for point in expected}
        best = (max if model._objective and model._objective.maximize else min)(values.values())
        assert (result.status, result.objective, result.bound) == ("optimal", best, best)
        expected = [point for point in expected if values[point] == best]
    if listed:
        assert sorted(tuple(each._point) for each in result.solutions) == expected


def test_one_model_under_many_assumptions_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(learning_arms, "EARLIEST_LEARNER", 0)
    for seed in seeds(24):
        with drawing(seed, Nested) as draw, draw.trying("assuming"):
            optimising = draw.chance()
            model = draw.problem(optimising)
            points = brute_force(model)
            for n_assumed in (3, 1, 2, 0) if model._variables else ():
                assumed, listed = [assumption(draw) for _ in range(n_assumed)], draw.chance()
                strategy = draw.pick(*STRATEGIES)
                draw.notes.append(f"{strategy}: {assumed}")
                options = {"strategy": strategy, "all_solutions": listed, "workers": draw.pick(1, 2)}
                check(
                    model,
                    points,
                    assumed,
                    solve(model, assume=assumed, verify=True, **options),
                    listed=listed,
                )


@pytest.mark.parametrize("seed", seeds(2))
def test_every_search_of_auto_keeps_to_them(seed):
    model = load("golomb", n=8)
    marks = list(model._variables)[:8]
    assumed = [marks[1] != 1, marks[2] >= 5 + seed % 3, marks[4].is_in(range(0, 64, 2))]
    constrained = model.copy()
    constrained.add(assumed)
    result = solve(model, assume=assumed, workers=2, seed=seed, verify=True)
    assert (result.status, result.objective) == ("optimal", solve(constrained).objective)


def test_the_learners_searches_take_a_plan_with_more_literals(eager):  # noqa: F811
    model = covering(32)
    n_chosen = model.int_var("n chosen", range(33))
    model.add(model.variable("chosen").sum() == n_chosen)
    usual = solve(model, workers=1).solution[n_chosen]
    assumed, constrained = [n_chosen != usual, n_chosen != usual + 1], model.copy()
    constrained.add(assumed)
    result = solve(model, assume=assumed, workers=1, verify=True)
    assert {"relaxation", "cores", "probing", "neighbourhoods"} <= {each.name for each in result.searches}
    assert (result.status, result.objective) == ("optimal", solve(constrained).objective)


async def test_they_hold_through_any_steering():
    model = load("queens", n=7)
    q = model._variables
    everything = [each["q"] for each in solve(model, all_solutions=True).solutions]
    async with Solver(model, assume=[q[0] != 3, q[1] > 2], all_solutions=True, paused=True) as solver:
        await steer(solver, 1)
        result = await solver.result()
    expected = [each for each in everything if each[0] != 3 and each[1] > 2]
    assert sorted(each["q"] for each in result.solutions) == sorted(expected)


def test_a_core_leaves_out_what_plays_no_part():
    model = Model()
    x, b = model.int_vars("x", 3, range(10)), model.bool_var("b")
    model.add(b.implies(x[0] > 6))
    for idle in (x[1] != 4, x[1] + x[2] == 5):
        assumed = [idle, b, x[2] >= 1, x[0] <= 4]
        found = solve(model, assume=assumed).core
        assert [each in found for each in assumed] == [False, True, False, True]
    low, high = x[1] < 3, x[1] > 5
    assert list(map(id, solve(model, assume=[b, low, high]).core)) == [id(low), id(high)]
    model.add(x[0] < 0)
    assert solve(model, assume=[b]).core == []


def test_without_time_to_find_a_core_it_is_all_of_them(monkeypatch):
    monkeypatch.setattr(core, "LEAST_WORK", 0)
    monkeypatch.setattr(core, "EFFORT", 0)
    model = load("queens", n=6)
    assert len(solve(model, assume=[model._variables[0] == 1, model._variables[1] > 0]).core) == 2


def test_a_checkpoint_has_them_as_constraints(tmp_path):
    model, path = load("queens", n=8), tmp_path / "run.ckpt"
    assumed = [model._variables[0] == 1]
    for again in ({"model": model, "assume": assumed}, None):
        solve(model, assume=assumed, all_solutions=True, iterations=5, strategy="BTP", checkpoint=path)
        with pytest.raises(InputError, match="another model"):
            solve(model, resume=path)
        assert solve(**(again or {"model": load(path)}), resume=path).solution_count == 4


def test_bad_assumptions():
    model, other = load("queens", n=4), load("queens", n=4)
    x = model._variables[0]
    for assumed, cause in [
        ([x], "not a condition"),
        ([other._variables[0] == 1], "not one of the model's"),
        ([other._variables[0] == x], "another model"),
        ({x: 1}, "not a dict"),
        (["q"], "not names"),
    ]:
        with pytest.raises(InputError, match=cause):
            solve(model, assume=assumed)
    with pytest.raises(InputError, match="max_csp"):
        solve(model, assume=[x == 1], max_csp=True)
    with pytest.raises(InputError, match="did you mean 'assume'"):
        solve(model, assumptions=[x == 1])


@pytest.fixture
def lowerings_made(monkeypatch):
    made = []

    def counting(*arguments, **options):
        lowered = Lowered(*arguments, **options)
        made.append(weakref.ref(lowered))
        return lowered

    monkeypatch.setattr(lowerings, "Lowered", counting)
    return made


def test_a_model_is_lowered_again_only_when_it_has_changed(lowerings_made):
    model = Model()
    x = model.int_var("x", range(10))
    model.maximize(x)
    assert [solve(model, assume=[x <= most]).objective for most in (3, 7, 5)] == [3, 7, 5]
    twin = model.copy()
    assert (solve(model).objective, solve(twin).objective, len(lowerings_made)) == (9, 9, 1)
    model.add(x != 9)
    assert (solve(model).objective, solve(twin).objective, len(lowerings_made)) == (8, 9, 2)
    model.clear_objective()
    model.minimize(x)
    assert solve(model).objective == 0
    model.bool_var("b")
    assert solve(model, all_solutions=True).solution_count == 2
    for other in (copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        assert solve(other, all_solutions=True).solution_count == 2


def test_a_predicate_is_asked_again():
    model, wanted = Model(), [1]
    model.add(ha.predicate(lambda value: value == wanted[0], model.int_var("x", range(4))))
    assert solve(model).solution["x"] == 1
    wanted[0] = 3
    assert solve(model).solution["x"] == 3


def test_the_lowering_dies_with_its_model_while_a_result_lives(lowerings_made):
    model = load("queens", n=6)
    result, dead = solve(model), weakref.ref(model)
    del model
    gc.collect()
    assert (dead(), lowerings_made[0](), result.status) == (None, None, "satisfiable")


def test_solves_at_once_share_a_model():
    model = load("queens", n=8)
    first = model._variables[0]

    def count(value):
        solve(model, strategy="learning", time_limit=0.0005 * value)  # closed in the middle of some pass
        return solve(model, assume=[first == value], all_solutions=True, strategy="learning").solution_count

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(count, range(1, 9))) == [4, 8, 16, 18, 18, 16, 8, 4]


def test_a_small_model_that_is_solved_again_needs_no_thread_and_gives_the_same(monkeypatch):
    def figures(result):
        return (
            dataclasses.replace(result, setup_seconds=0, seconds=0),
            list(result.solutions),
            list(map(id, result.core)),
        )

    threaded, start = [], Driver.start
    monkeypatch.setattr(Driver, "start", lambda driver: threaded.append(1) or start(driver))
    n_solves = 0
    for seed in seeds(20):
        model, x, chance = random_model(seed, hidden=seed % 3 == 0, weights=seed % 2)
        options = {
            "assume": [x[0] != 0, x[1] >= 1, x[2] < 2],
            "workers": 1,
            "all_solutions": chance.random() < 0.5,
        }
        options["hint"] = chance.choice([None, {x[3]: 1, x[4]: 2}])
        assert figures(solve(model, **options)) == figures(solve(model, **options))
        n_solves += 1
    assert len(threaded) == n_solves
    model = load("queens", n=11)
    assert [solve(model, all_solutions=True).solution_count for _ in range(2)] == [2680, 2680]
    assert len(threaded) == n_solves + 2
