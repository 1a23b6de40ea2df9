import copy
import pickle
import random

import numpy as np
import pandas as pd
import pytest

from hybrid_async import InputError, Model, all_different, solve, total
from hybrid_async.lowering.flat.gather import gather
from hybrid_async.model import batching
from hybrid_async.model.array import ExprArray
from hybrid_async.model.batch import Batch
from hybrid_async.model.checker import Checker
from hybrid_async.runtime.checkpoint.encoding import encode
from tests.model.array_programs import Program
from tests.model.flattening import flattened

NEVER = 10**9


def both_ways(monkeypatch, make):
    """What `make` gives with nothing deferred, and with everything."""
    made = []
    for least in (NEVER, 0):
        monkeypatch.setattr(batching, "LEAST_CELLS", least)
        made.append(make())
    return made


def verdicts(model, points):
    checkers = [Checker(model, point) for point in points]
    return [(each.broken, each.objective(), each.eval()) for each in checkers]


@pytest.mark.parametrize("seed", range(300))
def test_a_deferred_program_makes_the_same_model(seed, monkeypatch):
    eager, deferred = both_ways(monkeypatch, lambda: Program(seed))
    assert deferred.errors == eager.errors
    chance = random.Random(seed)
    points = [[chance.choice(list(each.domain)) for each in eager.model._variables] for _ in range(5)]
    flat = flattened(deferred.model)  # before anything builds the cells
    assert verdicts(deferred.model, points) == verdicts(eager.model, points)
    for point in points:
        nodes, objects = Checker(flat, point), Checker(eager.model, point)
        assert nodes.broken == objects.broken
        assert not flat._objective or nodes.objective() == objects.value(eager.model._objective_expr())
    places = range(len(eager.model._constraints))
    assert deferred.model._constraints.names(places) == eager.model._constraints.names(places)
    assert encode(deferred.model).digest == encode(eager.model).digest
    assert encode(flat).digest == encode(pickle.loads(pickle.dumps(flat))).digest


@pytest.mark.parametrize("seed", range(20))
def test_a_deferred_program_has_the_same_solutions(seed, monkeypatch):
    results = both_ways(monkeypatch, lambda: solve(Program(seed).model, all_solutions=True, workers=1))
    eager, deferred = ((each.objective, sorted(map(str, each.solutions))) for each in results)
    assert deferred == eager


def test_array_constraints_reach_the_nodes_and_the_checker_without_their_cells(monkeypatch):
    monkeypatch.setattr(Batch, "_build", lambda _: pytest.fail("cells were built"))
    model, n = Model(), 300
    x, y, grid = model.bool_vars("x", n + 1), model.bool_vars("y", n), model.bool_vars("grid", (n, 2))
    w = np.arange(n)
    model.add(x[:-1] + np.int64(2) * y <= x[1:], ~y | x[1:], y.implies(x[1:]), y[0] + w >= y * w)
    model.add(grid.sum(axis=1) == 1, name="one")
    model.add(np.ones((3, n), int) @ y <= np.arange(3), np.sum(w * y) <= 5, total(y == 1) + 1 <= 7)
    model.maximize((w * y).sum() - (2 * y).sum())
    assert len(gather(model, lambda: None).conditions) == 5 * n + 5
    checker = Checker(model, [0] * len(model._variables))
    assert (checker.violated_names(), checker.objective()) == ([f"one[{i}]" for i in range(n)], 0)


def assigned(array):
    array[0] = 7
    return array


def added_in_place(array):
    view = array
    array += 1
    return view


def as_column(array):
    frame = pd.DataFrame({"k": range(len(array))})
    frame["cells"] = array
    return frame["cells"].tolist()


USES = {
    "isinstance": lambda a: (isinstance(a, np.ndarray), isinstance(a, ExprArray)),
    "shape": lambda a: (a.shape, a.ndim, a.size, a.dtype, len(a), np.shape(a)),
    "index": lambda a: (a[1], a[::2], a[[0, 2]]),
    "iterate": list,
    "reversed": lambda a: list(reversed(a)),
    "assign": assigned,
    "in place": added_in_place,
    "asarray": np.asarray,
    "asanyarray": np.asanyarray,
    "array of arrays": lambda a: np.array([a, a]),
    "stack": lambda a: np.stack([a, a]),
    "where": lambda a: np.where([True, False, True, False], a, 0),
    "cumsum": np.cumsum,
    "out": lambda a: np.add(a, 1, out=a),
    "method": lambda a: a.reshape(2, 2).T,
    "layout": lambda a: (a.reshape(2, 2).T + 1).ravel("K"),
    "power": lambda a: (a**2, 2**a),
    "divide": lambda a: a / 2,
    "truth": bool,
    "key": lambda a: {a: 1, a[0]: 2}[a],
    "format": lambda a: f"{a} {a!r}",
    "pickle": lambda a: pickle.loads(pickle.dumps(a)),
    "copy": copy.copy,
    "deep copy": copy.deepcopy,
    "constraint": all_different,
    "weights": lambda a: total(a, [1, 2, 3, 4]),
    "series": lambda a: pd.Series(a).tolist(),
    "series without a copy": lambda a: pd.Series(a, copy=False).tolist(),
    "frame": lambda a: pd.DataFrame(a).values,
    "frame of columns": lambda a: pd.DataFrame({"a": a}).values,
    "column": as_column,
    "series on the left": lambda a: pd.Series([1, 2, 3, 4]) * a,
    "series on the right": lambda a: a <= pd.Series([1, 2, 3, 4]),
    "floats on the left": lambda a: np.ones(4) * a,
    "sum": lambda a: (a.sum(), type(a.sum().args), pickle.loads(pickle.dumps(a.sum())), a[0] <= a.sum()),
}


@pytest.mark.parametrize("use", USES)
def test_a_deferred_array_serves_as_any_other(use, monkeypatch):
    def outcome():
        array = Model().int_vars("x", 4, range(3)) + 1
        assert (batching.batch_of(array) is None) == bool(batching.LEAST_CELLS)
        try:
            return repr(USES[use](array))
        except (TypeError, ValueError) as error:
            assert use in ("divide", "truth")
            return repr(error)

    eager, deferred = both_ways(monkeypatch, outcome)
    assert deferred == eager


@pytest.mark.parametrize("generator", [np.random.default_rng, np.random.RandomState])
def test_shuffling_a_deferred_array_loses_no_row(generator, monkeypatch):
    def outcome():
        array = Model().int_vars("x", (6, 2), range(3)) >= 1
        generator(0).shuffle(array)
        return list(map(repr, array.ravel()))

    eager, deferred = both_ways(monkeypatch, outcome)
    assert deferred == eager
    assert len(set(deferred)) == 12


def test_a_numpy_scalar_may_stand_on_the_left():
    x = Model().bool_vars("x", 2)
    made = [np.int64(2) * x[0], (np.int8(2) - x)[1], np.True_ & x[0]]
    assert list(map(repr, made)) == ["2 * x[0]", "2 - x[1]", "x[0] & 1"]


def test_long_chains_take_no_recursion(monkeypatch):
    monkeypatch.setattr(batching, "LEAST_CELLS", 0)
    model = Model()
    chain = x = model.bool_vars("x", 2)
    nested = x[0]
    for _ in range(1500):
        chain, nested = chain + x, (x * nested).sum()
    model.add(chain >= 1501, nested == 1)
    assert len(gather(model, lambda: None).conditions) == 3
    assert Checker(model, [1, 0]).broken == [1]


def test_a_variable_of_another_model_is_refused():
    model = Model()
    model.add(model.bool_vars("x", 300) <= Model().bool_vars("y", 300))
    with pytest.raises(InputError, match=r"'y\[0\]' belongs to another model"):
        gather(model, lambda: None)
