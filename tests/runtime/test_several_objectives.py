"""Objectives in order of priority, and with decimal coefficients, against brute force."""

import json
import pickle
from fractions import Fraction

import pytest

from hybrid_async import InputError, Model, load, solve, total, write_solutions
from hybrid_async.lowering.terms.criteria import Criterion, Scoring
from hybrid_async.model.checker import Checker
from tests.kernel.draw import brute_force, seeds
from tests.runtime.helpers import COMPLETE, random_model


def with_objectives(seed):
    """A model, the sign that makes its objectives costs, and their exact values at each solution."""
    model, x, chance = random_model(seed, weights=seed % 3 == 0)

    def objective():
        a, b, c = chance.sample(x, 3)
        prices = [chance.choice([0.25, -19.99, 2, 0.1]) for _ in range(2)]
        return chance.choice([a, a - b, a * b, abs(c), a < b, 6 // a, total([a, b], prices), 7])

    sign = chance.choice([1, -1])
    (model.minimize if sign > 0 else model.maximize)(*(objective() for _ in range(chance.randint(1, 3))))
    scales = [each.scale for each in model._objectives()]
    values = {p: list(map(Fraction, Checker(model, p).objectives(), scales)) for p in brute_force(model)}
    return model, sign, values, chance


def test_the_optimum_and_every_optimal_solution(tmp_path):
    for seed in seeds(24):
        model, sign, values, chance = with_objectives(seed)
        listed, path = chance.random() < 0.5, tmp_path / "run.ckpt"
        options = {"strategy": chance.choice(COMPLETE), "workers": 1 + seed % 2, "verify": True}
        if seed % 4:
            result = solve(model, all_solutions=listed, **options)
        else:
            solve(model, all_solutions=listed, iterations=chance.randint(1, 9), checkpoint=path, **options)
            result = solve(load(path), resume=path)
        if not values:
            assert (result.status, result.objectives) == ("unsatisfiable", [])
            continue
        best = (min if sign > 0 else max)(values.values())
        assert (result.status, result.objectives) == ("optimal", list(map(float, best))), seed
        assert result.objective == result.bound == result.objectives[0]
        assert [type(each) for each in result.objectives] == [
            int if each.scale == 1 else float for each in model._objectives()
        ]
        found = pickle.loads(pickle.dumps(result)).solutions
        assert all(each.objectives == list(map(float, values[tuple(each._point)])) for each in found)
        assert all(sign * each.bound <= sign * float(best[0]) for each in found)
        if listed:
            assert sorted(tuple(each._point) for each in found) == [p for p in values if values[p] == best]


def test_a_gap_is_of_the_first_objective_that_is_not_proved():
    for seed in seeds(20):
        model, sign, values, chance = with_objectives(seed)
        gap = chance.choice([0, 0.5])
        result = solve(model, gap=gap, strategy="BTP", workers=1, on_solution=len)
        best = (min if sign > 0 else max)(values.values(), default=[])
        for found, optimum in zip(result.objectives, map(float, best), strict=True):
            assert sign * (found - optimum) >= 0
            if found != optimum:
                assert result.status == "satisfiable"
                assert gap
                break
    scoring = Scoring(Criterion(), (Criterion(least=0, span=1000),))
    assert scoring.is_within(0.01, scoring.cost([100, 999]), scoring.cost([99, 0]))
    assert not scoring.is_within(0.01, scoring.cost([100, 999]), scoring.cost([100, 0]))
    assert scoring.is_within(0.01, scoring.cost([100, 999]), scoring.cost([100, 990]))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bound_never_prints_as_more_than_was_proved(sign):
    for scale in (3, 100, 10**9):
        for cost in (*range(-50, 50), *range(2**60, 2**60 + 300, 7)):
            bound = Scoring(Criterion(sign, scale)).bound(cost)
            assert sign * Fraction(repr(bound)) <= Fraction(cost, scale)
            assert sign * bound == pytest.approx(cost / scale, rel=1e-15)


def priced():
    model = Model()
    x = model.int_vars("x", 2, range(4))
    model.add(x.sum() >= 4)
    model.minimize(19.99 * x[0] + 0.25 * x[1], x[0])
    return model


@pytest.mark.parametrize("name", ["out.jsonl", "out.csv"])
def test_files_have_the_users_units(name, tmp_path):
    path, again, saved = tmp_path / name, tmp_path / f"again-{name}", tmp_path / "run.ckpt"
    result = solve(priced(), output=path, checkpoint=saved, strategy="BTP", hint={"x": [3, 3]})
    lines = path.read_text().splitlines()
    assert lines[-1] == ('{"x":[1,3],"_objective":20.74}' if name == "out.jsonl" else "1,3,20.74")
    assert json.loads(json.dumps(result.to_dict()))["objectives"] == [20.74, 1]
    assert result.solution[0.25 * result.solution._model.variable("x[1]")] == 0.75
    write_solutions(result.solutions, again)
    assert again.read_text().splitlines() == lines
    again.unlink()
    solve(load(saved), resume=saved, output=again)
    assert again.read_text().splitlines() == lines


def test_a_checkpoint_tells_models_apart_by_every_objective_and_scale(tmp_path):
    model, path = priced(), tmp_path / "run.ckpt"
    solve(model, checkpoint=path)
    x = model._variables
    for objectives in [(19.99 * x[0] + 0.25 * x[1], x[1]), (1999 * x[0] + 25 * x[1], x[0])]:
        model.clear_objective()
        model.minimize(*objectives)
        with pytest.raises(InputError, match="another model"):
            solve(model, resume=path)


def test_objectives_that_are_too_wide_together_are_refused():
    model = Model()
    model.minimize(*model.int_vars("x", 3, range(10**7)))
    with pytest.raises(InputError, match="optimise the first alone"):
        solve(model)
