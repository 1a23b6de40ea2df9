"""What only shows on inputs past a threshold."""

import random
from itertools import combinations

import numpy as np
import pytest

import hybrid_async as ha
from hybrid_async.lowering.cliques import cliques
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker


@pytest.mark.parametrize("forbidden", [False, True])
@pytest.mark.parametrize("strategy", ["BTP", "HP"])
def test_a_table_with_thousands_of_values_in_a_column(strategy, forbidden):
    draw = random.Random(1)
    rows = [(draw.randrange(6000), draw.randrange(4), draw.choice((0, 1, 2, None))) for _ in range(5000)]
    rows += [(None, 3, 2), (None, 0, 0)]
    model = ha.Model()
    x, y, z = model.int_var("x", range(6000)), model.int_var("y", range(4)), model.int_var("z", range(3))
    model.add(ha.table([x, y, z], rows, forbidden=forbidden), x % 97 == y + z)
    points = [(a, b, c) for b in range(4) for c in range(3) for a in range(b + c, 6000, 97)]
    expected = {point for point in points if not Checker(model, point).fault()}
    found = ha.solve(model, all_solutions=True, strategy=strategy, workers=1, verify=True).solutions
    assert {tuple(each._point) for each in found} == expected != set()


def test_a_sum_longer_than_the_insertion_sort_is_one_term_in_any_order():
    model = ha.Model()
    x, weights = model.bool_vars("x", 200), np.arange(1, 201)
    order = np.random.default_rng(1).permutation(200)
    model.add(ha.total(x, weights) <= 900, ha.total(x[order], weights[order]) <= 900)
    first, second, _ = Lowered(model).problem.conditions
    assert first == second


@pytest.mark.parametrize(
    ("constraint", "count"),
    [
        (lambda x, y: 2**61 * x <= 2**61 * y, 3),
        (lambda x, y: ha.total([x, x, y], [2**70, -(2**70), 1]) == 1, 2),
        (lambda x, y: 2**40 * (2**40 * (x - x)) + y == 0, 2),
        (lambda x, y: x + 2**61 + 2**61 + 2**61 - 2**61 - 2**61 - 2**61 == y, 2),
    ],
)
def test_numbers_past_64_bits_may_cancel(constraint, count):
    model = ha.Model()
    model.add(constraint(*model.bool_vars("b", 2)))
    assert ha.solve(model, all_solutions=True, workers=1).solution_count == count


def test_every_clique_is_one_and_a_planted_one_is_found():
    for seed in range(20):
        draw = random.Random(seed)
        planted = draw.sample(range(0, 600, 3), 12)
        edges = {*combinations(planted, 2), *(tuple(draw.choices(range(0, 600, 3), k=2)) for _ in range(500))}
        found = cliques(np.array(sorted(edges)), 4)
        assert all((a, b) in edges or (b, a) in edges for each in found for a, b in combinations(each, 2))
        assert any(set(planted) <= set(each) for each in found)
