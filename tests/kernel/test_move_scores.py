"""Which roots have their move scores cached. The harness checks the scores themselves."""

from itertools import pairwise

import pytest

import hybrid_async as ha
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.strategies.toolkit import Toolkit


def n_cached(model):
    return Toolkit(Lowered(model), Signal(), True, None, 1).move_scores.n_small


@pytest.mark.parametrize(
    ("problem", "parameters"), [("chessboard", {"n": 5}), ("graph-coloring", {"n": 100, "density": 5})]
)
def test_constraints_on_a_few_variables_are_cached(problem, parameters):
    model = ha.load(problem, **parameters)
    assert n_cached(model) == len(model._constraints)


def test_variables_that_swap_are_not_cached():
    assert n_cached(ha.load("magic-square", n=3)) == 0


def test_a_predicate_is_not_called_to_fill_a_table():
    model, calls = ha.Model(), []
    model.add(ha.predicate(lambda *values: calls.append(values) or True, model.int_vars("x", 3, range(30))))
    assert (n_cached(model), calls) == (0, [])


def test_sparse_domains_are_cached_only_while_their_spans_fit():
    model = ha.Model()
    x = [model.int_var(f"x{i}", [i, i + 7, i + 60_000]) for i in range(300)]
    model.add([a != b + 3 for a, b in pairwise(x)])
    assert 0 < n_cached(model) < 100
