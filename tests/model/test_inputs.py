"""Python input does what its author meant, or is refused with what to write."""

import copy
import json
import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import hybrid_async as ha
from hybrid_async import InputError, Model, solve, total
from hybrid_async.model.checker import Checker
from tests.formats.brute_force import solutions


class Frame:
    """Like a DataFrame, it iterates over the labels of its columns."""

    def __init__(self, rows):
        self._rows = np.array(rows)

    def __iter__(self):
        return iter(range(self._rows.shape[1]))

    def __array__(self, dtype=None, copy=None):
        return self._rows.astype(dtype or self._rows.dtype)


@pytest.fixture
def model():
    return Model()


REFUSED = {
    "dict of weights": (lambda v, z, b: total(v[:2], {0: 10, 1: 20}), "dict.*values"),
    "dict of items": (lambda v, z, b: total({0: v[0], 1: v[1]}), "dict"),
    "dict in all_different": (lambda v, z, b: ha.all_different(dict(enumerate(v))), "dict"),
    "dict in element": (lambda v, z, b: ha.element({0: 5, 1: 7}, v[0]), "dict"),
    "dict of counts": (lambda v, z, b: ha.global_cardinality(v, [0, 1], {0: 2, 1: 2}), "dict"),
    "dict of transitions": (lambda v, z, b: ha.regular(v, {(0, 1, 2): 1}, 0, [2]), "dict"),
    "dict of arcs": (lambda v, z, b: ha.circuit({(0, 1): b[0], (1, 0): b[1]}), "dict"),
    "set of weights": (lambda v, z, b: total(v[:2], {20, 10}), "set where the order"),
    "set of weighted items": (lambda v, z, b: total(set(v), [1, 2, 3, 4]), "set where the order"),
    "set of durations": (lambda v, z, b: ha.no_overlap(v[:2], {3, 1}), "set where the order"),
    "set in ordered": (lambda v, z, b: ha.ordered(set(v)), "set where the order"),
    "set as a row": (lambda v, z, b: ha.table(v[:2], [{2, 1}]), "set where the order"),
    "set in lex": (lambda v, z, b: ha.lex([set(v[:2]), v[2:]]), "set where the order"),
    "set in precedence": (lambda v, z, b: ha.precedence(v, {2, 1}), "set where the order"),
    "set of counted": (lambda v, z, b: ha.global_cardinality(v, {2, 1}, [1, 3]), "set where the order"),
    "transposed": (lambda v, z, b: total(z, np.ones((3, 2), int)), r"\(2, 3\).*\(3, 2\)"),
    "transposed lists": (lambda v, z, b: ha.no_overlap(z.tolist(), [[1, 2]] * 3), r"\(2, 3\).*\(3, 2\)"),
    "transposed presences": (lambda v, z, b: ha.no_overlap(z, z, present=z.T > 0), r"\(2, 3\).*\(3, 2\)"),
    "ragged": (lambda v, z, b: total([v[:1], v[1:]], [[1, 2, 3], [4]]), r"\[1, 3\].*\[3, 1\]"),
    "operands": (lambda v, z, b: z * np.ones((3, 2), int), r"\(2, 3\) and \(3, 2\)"),
    "matrix product": (lambda v, z, b: z @ v, r"\(2, 3\) and \(4,\)"),
    "one duration": (lambda v, z, b: ha.cumulative(v, 2, [1] * 4, 1), r"\[number\] \* n"),
    "one load": (lambda v, z, b: ha.bin_packing(v, [1, 2, 3, 4], loads=5), "one entry a bin"),
    "one row": (lambda v, z, b: ha.table(v[:2], [1, 2]), "must be a list"),
    "pair as a count": (lambda v, z, b: ha.global_cardinality(v, [1], [(0, 2)]), "range"),
    "arcs": (lambda v, z, b: ha.circuit([(0, 1, b[0]), (1, 0, b[1])]), "successor, not arcs"),
    "pairs": (lambda v, z, b: ha.subcircuit([(0, 1), (1, 2), (2, 0)]), "successor, not arcs"),
    "adjacency": (lambda v, z, b: ha.circuit(b.reshape(2, 2)), "adjacency"),
    "two lists": (lambda v, z, b: ha.lex(v[:2], v[2:]), r"lex\(\[a, b\]"),
    "list as a flag": (lambda v, z, b: ha.no_overlap(v, [1] * 4, list(b)), "True or False"),
    "fraction": (lambda v, z, b: 2.5 * v[0] <= 5, "scale"),
    "rounded float": (lambda v, z, b: v[0] <= 1e18, "not exact"),
    "not a number": (lambda v, z, b: total(v, [1, 2, 3, np.nan]), "integer"),
}


@pytest.mark.parametrize(("build", "cause"), REFUSED.values(), ids=REFUSED)
def test_what_could_be_misread_is_refused(model, build, cause):
    v, z, b = model.int_vars("v", 4, range(4)), model.int_vars("z", (2, 3), range(4)), model.bool_vars("b", 4)
    with pytest.raises(InputError, match=cause):
        build(v, z, b)


def test_sets_and_flat_lists_serve_where_they_cannot_mislead(model):
    z = model.int_vars("z", (2, 2), range(4))
    model.add({ha.all_different(set(z.flat)), ha.circuit(z)}, total(z, [1, 0, 0, 0]) == 2)
    model.add(ha.table(z[0], {(2, 0), (2, 3)}), ha.global_cardinality(z, {0, 1}, [1, 1]))
    assert sorted(map(tuple, solutions(model))) == [(2, 0, 3, 1), (2, 3, 1, 0)]


def test_a_data_frame_gives_its_cells(model):
    z, frame = model.int_vars("z", (2, 2), range(10)), Frame([[5, 6], [7, 8]])
    value = Checker(model, [1, 0, 0, 2]).value
    assert value(total(z, frame)) == value((z * frame).sum()) == 21
    assert value(ha.element(frame, (z[0, 0], z[0, 1]))) == 7
    assert value(ha.table([z[0, 0] + 4, 6], frame)) == 1


def test_one_capacity_is_that_of_every_bin(model):
    sizes = [1, 2, 3, 4]
    model.add(ha.bin_packing(model.int_vars("v", 4, range(3)), sizes, capacities=5))
    fitting = [p for p in product(range(3), repeat=4) if max(np.bincount(p, sizes)) <= 5]
    assert sorted(map(tuple, solutions(model))) == fitting


COST = np.array([[1, -2, 3], [4, 5, 6]])
NUMPY = {
    "vector @": lambda z: COST[0] @ z[0],
    "list @": lambda z: [1, 2, 3] @ z[0],
    "matrix @": lambda z: z @ COST.T,
    "@ of variables": lambda z: z[0] @ z[1],
    "batched @": lambda z: np.stack([z, z]) @ COST[0],
    "dot": lambda z: np.dot(COST, z[0]) + z.dot(COST[1]),
    "stack": lambda z: np.stack([z[0], z[1] + 1]) == 2,
    "stack of scalars": lambda z: np.stack([z[0, 0], z[1, 1]]) > 1,
    "concatenate": lambda z: np.concatenate([z[0], [7], z[1]]) <= 2,
    "vstack": lambda z: np.vstack([z, COST]).max(axis=0),
    "hstack": lambda z: np.hstack([z, z]).min(),
    "column_stack": lambda z: np.column_stack([z[0], z[1]]) != 1,
    "split": lambda z: np.split(z, 3, axis=1)[1] >= 1,
    "append": lambda z: np.append(z, 3) < 3,
    "roll": lambda z: np.roll(z, 1, axis=1) < z,
    "diag": lambda z: np.diag(z) == np.diag(np.fliplr(z)),
    "outer": lambda z: np.outer(z[0], [1, 2]) > 2,
    "einsum": lambda z: np.einsum("ij,ij->i", z, COST),
    "cumsum": lambda z: np.cumsum(z[0]) + z[1].cumsum() <= 4,
    "diff": lambda z: np.diff(z) > 0,
    "trace": lambda z: np.trace(z) + z.trace(),
    "prod": lambda z: np.prod(z[0]) + z[1].prod(),
    "sum": lambda z: np.sum(z, axis=(0, 1)) + z.sum(axis=-1, keepdims=True),
    "where": lambda z: np.where(z > 1, z, COST),
    "minimum": lambda z: np.minimum(z, 2) + np.maximum(z[0, 0], COST),
    "clip": lambda z: np.clip(z, 1, 2) + z.clip(0, 1),
    "accumulate": lambda z: np.maximum.accumulate(z[0]) + np.minimum.reduce(z),
    "abs": lambda z: np.abs(z - 2) + np.abs(z[0, 0] - 3) + np.sign(z - 1),
    "logical": lambda z: np.logical_or(z > 2, np.logical_not(z > 0)) & np.any(z == 1, axis=0),
    "argmax": lambda z: np.argmax(z, axis=1) + z.argmin() + np.count_nonzero(z),
    "numbers first": lambda z: (z[0, 0] > COST) | (np.int64(2) <= z[0, 1]) | (z == COST),
    "whole floats": lambda z: 2.0 * z[0, 0] + z * np.ones(3) + Fraction(4, 2),
    "index by array": lambda z: z[0][z[1] % 3] + z[1, z[0, 0] % 3],
}


@pytest.mark.parametrize("compute", NUMPY.values(), ids=NUMPY)
def test_numpy_treats_variables_as_it_treats_their_values(model, compute):
    built = compute(model.int_vars("z", (2, 3), range(4)))
    for values in np.random.default_rng(0).integers(4, size=(10, 2, 3)):
        value = Checker(model, values.ravel().tolist()).value
        found = np.frompyfunc(lambda cell: value(total(cell)), 1, 1)(np.asarray(built, dtype=object))  # noqa: B023
        assert np.array_equal(found, compute(values))


def test_arrays_imply_and_change_in_place(model):
    flags, v = model.bool_vars("flags", 2), model.int_vars("v", 2, range(5))
    raised = v.copy()
    raised += 1
    model.add(flags.implies(raised > 4), flags[0].implies(v.is_in(iter([3, 4]))))
    model.maximize(np.array([9, 0]) @ flags - np.array([1, 2]) @ v)
    assert dict(solve(model).solution) == {"flags": [0, 0], "v": [0, 0]}
    model.add(flags[0])
    assert dict(solve(model).solution) == {"flags": [1, 0], "v": [4, 3]}


def test_options_may_be_numpy_scalars_or_whole_floats(tmp_path):
    strategy = ha.Strategy.named("HP").replace(moves=np.int32(5), walk_probability=np.float32(0.5))
    options = {"seed": np.int64(3), "workers": np.int8(1), "time_limit": np.float32(60), "solutions": 2.0}
    queens, saved = ha.load("queens", n=np.float64(6)), tmp_path / "a.ckpt"
    result = solve(queens, strategy=strategy, verify=np.True_, checkpoint=saved, **options)
    assert json.loads(json.dumps(result.to_dict()))["solution_count"] == 2
    assert solve(queens, resume=saved, solutions=np.int64(4), seed=np.int64(1)).solution_count == 4


@pytest.mark.parametrize("option", [{"solutions": True}, {"all_solutions": "no"}, {"time_limit": True}])
def test_an_option_of_the_wrong_kind_is_refused(model, option):
    with pytest.raises(InputError, match=next(iter(option))):
        solve(model, **option)


@pytest.mark.parametrize(
    "again",
    [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x)), lambda x: pickle.loads(pickle.dumps(x, 0))],
)
def test_models_solutions_and_results_are_copied_at_any_depth(model, again):
    z = model.bool_vars("z", 1200)
    count = sum(z)
    model.add(count == 1, name="one")
    model.add(z[5] == 1, weight=2)
    model.maximize(count + z[7])
    other, other_z, other_count = again((model, z, count))
    result = solve(other, workers=1)
    assert (result.objective, result.solution[other_count], result.solution[other_z[5]]) == (1, 1, 1)
    other.add(other_z[0] == 1)
    assert len(model._constraints) == 2
    twin = again(result)
    assert (twin, list(twin.solutions)) == (result, list(result.solutions))
    assert again(result.solution).objective == 1


def test_a_built_in_problem_pickles_and_its_copy_is_still_drawn():
    queens = ha.load("queens", n=5)
    assert solve(pickle.loads(pickle.dumps(queens)), all_solutions=True).solution_count == 10
    assert copy.deepcopy(queens).drawing(ha.Point(copy.deepcopy(queens), [1, 3, 5, 2, 4])).rows == 5
