"""Objectives with decimals, and several in order, as the model holds them."""

import copy
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import hybrid_async as ha
from hybrid_async import InputError, Model, solve, total
from hybrid_async.lowering.flat.gather import gather
from hybrid_async.model import batching
from hybrid_async.model.batch import Batch
from hybrid_async.model.checker import Checker

PRICES = [["19.99", "0.25", "-3"], ["0.1", "7.5", "0.007"]]
FLOATS = np.array(PRICES, float)
EXACT = np.frompyfunc(Fraction, 1, 1)(np.array(PRICES, object))


def in_users_units(model, point):
    return Fraction(Checker(model, point).objective(), model._objective.scale)


# Each is given variables and prices, and then their values and exact prices. `d` reads a decimal.
SUMS = {
    "scalars": lambda z, p, d: d("19.99") * z[0, 0] - z[0, 1] * d("0.25") + d("0.5") - z[1, 1],
    "constant first": lambda z, p, d: d("0.1") - (z[0, 0] + d("0.2")) + (d("1.5") + z[1, 0]),
    "python sum": lambda z, p, d: sum(a * b for a, b in zip(p[1], z[1], strict=True)),
    "cell by cell": lambda z, p, d: (p * z).sum() - np.sum(z * p[::-1]),
    "vectors": lambda z, p, d: p[0] @ z[0] + np.dot(z[1], p[1]),
    "matrices": lambda z, p, d: (z @ p.T).sum() + (p @ z[0])[1],
    "by rows": lambda z, p, d: (z * p).sum(axis=1) @ [2, 3],
    "twice": lambda z, p, d: (d("1.2") * (p * z - z + p)).sum() * d("0.9"),
    "negated": lambda z, p, d: (-(p * z)).sum() - (-(d("0.3") * z[0, 0])),
    "spread": lambda z, p, d: (d("0.5") * z[0, 0] + z).sum() + (p * (z[1, 1] * d("0.2"))).sum(),
    "lists": lambda z, p, d: (z * p.tolist()).sum(),
    "product": lambda z, p, d: (p[0, 0] * z[0, 0]) * z[0, 1] + ((p * z) * (z * p)).sum(),
    "functions": lambda z, p, d: d("0.75") * z.max() + d("0.01") * abs(z[0, 0] - 2),
    "cancelled": lambda z, p, d: 1000 * (p * z).sum(),
}
KINDS = {
    "float": (FLOATS, float),
    "float32": (FLOATS.astype(np.float32), np.float32),
    "Decimal": (np.frompyfunc(Decimal, 1, 1)(np.array(PRICES, object)), Decimal),
    "Fraction": (EXACT, Fraction),
}


@pytest.mark.parametrize("least_cells", [0, batching.LEAST_CELLS], ids=["deferred", "small"])
@pytest.mark.parametrize("kind", KINDS)
def test_decimals_are_scaled_exactly(kind, least_cells, monkeypatch):
    monkeypatch.setattr(batching, "LEAST_CELLS", least_cells)
    for name, compute in SUMS.items():
        if (kind, name) == ("float32", "lists"):  # `tolist` itself spoils them
            continue
        model = Model()
        model.minimize(compute(model.int_vars("z", (2, 3), range(-3, 9)), *KINDS[kind]))
        for values in np.random.default_rng(0).integers(-3, 9, size=(3, 2, 3)):
            wanted = compute(values.astype(object), EXACT, Fraction)
            assert in_users_units(model, values.ravel().tolist()) == wanted, name


@pytest.mark.parametrize("weights", [FLOATS, FLOATS.tolist(), pd.DataFrame(FLOATS.astype(np.float32)), EXACT])
def test_total_takes_decimal_weights_and_items(weights):
    model = Model()
    z = model.int_vars("z", (2, 3), range(9))
    model.maximize(total([total(z, weights), 0.5, total([0.2 * z[0, 0], 3], [0.5, 2]), (z * weights).sum()]))
    assert in_users_units(model, [1, 2, 3, 4, 5, 6]) == 2 * (EXACT.ravel() @ range(1, 7)) + Fraction("6.6")
    assert model._objective.scale == 1000


def test_a_large_array_of_prices_builds_no_cells(monkeypatch):
    monkeypatch.setattr(Batch, "_build", lambda _: pytest.fail("cells were built"))
    model, cents = Model(), np.random.default_rng(0).integers(10_000, size=(40, 30))
    x = model.bool_vars("x", cents.shape)
    model.minimize((cents / 100 * x - 0.5 * x).sum())
    gather(model, lambda: None)
    assert in_users_units(model, [1] * x.size) == Fraction(int(cents.sum()), 100) - 600


@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_the_optimum_weighs_soft_constraints_in_the_users_units(sense):
    for seed in range(5):
        chance, model = random.Random(seed), Model()
        x = model.int_var("x", range(6))
        price, sign = Fraction(chance.randint(-150, 150), 100), 1 if sense == "minimize" else -1
        model.add(x >= 3, x != 5, weight=2)
        getattr(model, sense)(float(price) * x)
        costs = [sign * price * value + 2 * (value < 3) + 2 * (value == 5) for value in range(6)]
        result = solve(model, workers=1)
        assert costs[result.solution["x"]] == min(costs)
        assert result.objective == result.bound == float(sign * min(costs))


def test_a_sum_that_is_scaled_as_advised_is_an_ordinary_expression():
    model = Model()
    x = model.int_vars("x", 2, range(9))
    cost = 19.99 * x[0] + 0.25 * x[1]
    with pytest.raises(InputError, match=r"only a sum in an objective.*by 100$"):
        model.add(cost <= 20.5)
    model.add(100 * cost <= 2050, x[0] == 1)
    assert solve(model, all_solutions=True).solution_count == 3


@pytest.mark.parametrize("size", [3, 300])
@pytest.mark.parametrize(
    "misuse",
    [
        lambda m, x: 0.5 * x <= 1,
        lambda m, x: x == x * np.full(len(x), 0.5),
        lambda m, x: x[0] >= (0.5 * x).sum(),
        lambda m, x: m.add(0.5 * x),
        lambda m, x: abs(0.5 * x),
        lambda m, x: (0.5 * x).max(),
        lambda m, x: (0.5 * x) // 2,
        lambda m, x: x // 0.5,
        lambda m, x: x[0] ** 0.5,
        lambda m, x: x <= Decimal("0.5"),
        lambda m, x: ha.all_different(x + 0.5),
        lambda m, x: ha.element([0.5, 1], x[0]),
        lambda m, x: ha.no_overlap(x[:2], [Fraction(1, 2), 1]),
        lambda m, x: ha.if_then_else(x[0], 0.5 * x[1], 0),
        lambda m, x: m.add(x[0], weight=0.5),
        lambda m, x: m.int_var("y", [0.5]),
    ],
)
def test_elsewhere_a_fraction_is_refused_with_how_to_scale_it(misuse, size):
    model = Model()
    with pytest.raises(InputError, match="scale the numbers until they are whole"):
        misuse(model, model.bool_vars("x", size))


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        (lambda x: 1 / 3 * x[0], "0.3333333333333333 is no short decimal.*Round it"),
        (lambda x: x[0] + (0.1 + 0.2), "0.30000000000000004 is no short decimal"),
        (lambda x: (np.full(300, 1 / 3) * x).sum(), "no short decimal"),
        (lambda x: np.full(300, 1 / 3, np.float32) @ x, "no short decimal"),
        (lambda x: (np.full(300, np.nan) * x).sum(), "not nan"),
        (lambda x: x[0] * float("inf"), "not inf"),
        (lambda x: 1e-30 * x[0], r"about 10\^30.*±2\^62: round"),
        (lambda x: (1e-30 * x + x).sum(), r"about 10\^30"),
        (lambda x: Decimal("1e-999999999") * x[0], "too many decimal places"),
        (lambda x: total(x, [Fraction(1, k + 1) for k in range(300)]), "round them"),
        (lambda x: 1e-12 * x[0] + 10**9 * x[1], r"±2\^62 once it is multiplied by 1000000000000: round"),
        (lambda x: (1e-12 * x + 10**9 * x).sum(), r"±2\^62 once it is multiplied"),
        (lambda x: x + 1, r"one expression.*total\(items\)"),
    ],
)
def test_an_objective_that_cannot_be_scaled_is_refused(objective, message):
    def attempt(model):
        model.minimize(objective(model.bool_vars("x", 300)))
        solve(model)

    with pytest.raises(InputError, match=message):
        attempt(Model())


@pytest.mark.parametrize("again", [Model.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_copies_keep_every_objective_and_its_scale(again):
    model = Model()
    x, y = model.int_vars("v", 2, range(9))
    model.add(x > 5, weight=3)
    model.maximize(0.25 * x, 12 // y, -0.1 * y)
    other = again(model)
    model.clear_objective()
    assert [each[1:] for each in other._objectives()] == [(True, 4), (True, 1), (True, 10)]
    assert Checker(other, [5, 2]).objectives() == [5 - 3 * 4, 6, -2]
    assert Checker(other, [5, 0]).fault() == "its objective is undefined"
    assert (Checker(model, [5, 0]).fault(), Checker(model, [5, 0]).objectives()) == (None, [3])


def test_a_refused_objective_sets_none():
    model = Model()
    x = model.int_var("x", range(3))
    with pytest.raises(InputError):
        model.minimize(x, "y")
    model.maximize(x)
    assert solve(model).objective == 2
