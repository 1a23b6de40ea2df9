import numpy as np
import pytest

from hybrid_async.lowering.network.hull import equations
from tests.kernel.draw import seeds


@pytest.mark.parametrize("seed", seeds(30))
def test_the_equations_hold_on_every_row_and_none_is_missing(seed):
    chance = np.random.default_rng(seed)
    free = chance.integers(-4, 5, (chance.integers(1, 12), chance.integers(1, 4)))
    matrix = free @ chance.integers(-3, 4, (free.shape[1], 5)) + chance.integers(-9, 9, 5)
    points = np.column_stack([matrix, np.ones(len(matrix), int)])
    found = np.array(equations(matrix))
    assert not (points @ found.T).any()
    assert len(found) == np.linalg.matrix_rank(found) == 6 - np.linalg.matrix_rank(points)


def test_values_that_could_overflow_give_no_equation():
    assert equations(np.array([[2**61, 2**61], [-(2**61), 5]])) == []
