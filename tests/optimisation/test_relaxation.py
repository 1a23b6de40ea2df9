"""Every row and cut of the linear relaxation holds in every solution, in exact integers."""

from collections import Counter

import numpy as np
import pytest

from hybrid_async.kernel.linear.pool import Pool
from hybrid_async.kernel.linear.program import Program
from hybrid_async.kernel.linear.simplex import Ending
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.strategies.relaxation import cuts, exclusions, separation
from hybrid_async.strategies.relaxation.rounds import Rounds
from tests.kernel.draw import seeds
from tests.kernel.learner_harness import Witnesses, new_learner
from tests.optimisation import models
from tests.optimisation.models import FAMILIES, drawn


def columns_of(linear, witnesses):
    """A row for each solution, of Python's integers."""
    views, literals = np.maximum(linear.codes, 0), np.maximum(~linear.codes, 0)
    values = np.where(linear.codes >= 0, witnesses.values[:, views], witnesses.truths[:, literals])
    return (values - linear.bases).astype(object)


def check_cuts(family, seed, monkeypatch):
    """Cuts are asked for at random costs too, which gives them many more points. Answers their kinds."""
    model, costs = drawn(family, seed)
    lowered, kinds = Lowered(model), Counter()
    if not costs or not (linear := lowered.linear_plan()):
        return kinds
    points = list(costs)[:: 1 + len(costs) // 400]
    solutions = columns_of(linear, Witnesses(lowered, points, seed, None))

    def checked(name, function):
        def wrapper(*arguments):
            found = function(*arguments)
            listed = [found] if found is None or isinstance(found, cuts.Cut) else list(found)
            for cut in filter(None, listed):
                kinds[name] += 1
                assert (solutions[:, cut.columns] @ cut.weights.astype(object) <= cut.limit).all(), (
                    name,
                    seed,
                )
            return found if listed and listed[0] is found else listed

        return wrapper

    with monkeypatch.context() as patch:
        for owner, name in (
            (cuts, "cover"),
            (cuts, "rounding"),
            (cuts, "subtours"),
            (exclusions.Exclusions, "cuts"),
            (separation.Separator, "_from_tableau"),
        ):
            patch.setattr(owner, name, checked(name, getattr(owner, name)))
        learner = new_learner(lowered, seed)
        rounds = Rounds(linear, learner)
        rounds.kernel.switch(True)
        learner.solve([], 20)
    if rounds.error:
        raise rounds.error
    sizes, columns, weights, limits, equations = rounds.program.pool.rows(np.arange(len(rounds.program.pool)))
    totals = np.add.reduceat(solutions[:, columns] * weights.astype(object), np.cumsum(sizes) - sizes, axis=1)
    assert np.where(equations, totals == limits, totals <= limits).all(), f"seed {seed}"
    return kinds


EXPECTED = {
    models.integer_program: {"rounding", "_from_tableau"},
    models.knapsacks: {"cover", "rounding", "_from_tableau"},
    models.conflicts: {"cuts"},
    models.tour: {"subtours"},
    models.fleet: {"subtours"},
}


@pytest.mark.parametrize("family", FAMILIES)
def test_no_row_or_cut_excludes_a_solution(family, monkeypatch):
    kinds = sum((check_cuts(family, seed, monkeypatch) for seed in seeds(8)), Counter())
    assert set(kinds) >= EXPECTED.get(family, set())


@pytest.mark.parametrize("family", FAMILIES)
def test_the_parts_never_add_up_to_more_than_the_cost(family):
    for seed in seeds(4):
        model, costs = drawn(family, seed)
        lowered, points = Lowered(model), list(costs)[:: 1 + len(costs) // 100]
        witnesses, (least, parts) = Witnesses(lowered, points, seed, None), lowered.cost_sum()
        lows = (lowered.learner_plan().bounds * [1, -1]).ravel().tolist()
        for point, values, truths in zip(points, witnesses.values.tolist(), witnesses.truths, strict=True):
            amounts = [values[code] - lows[code] if code >= 0 else int(truths[~code]) for code in parts]
            assert least + sum(map(int.__mul__, amounts, parts.values())) <= costs[point], f"seed {seed}"


def test_the_simplex_proves_what_it_answers():
    """An optimum has a point and duals of the same cost. An empty program has a sum of rows that nothing meets."""
    endings = Counter()
    for seed in seeds(60):
        random = np.random.default_rng(seed)
        n_rows, n_columns = random.integers(2, 40, 2)
        spans = np.append(10**5, random.integers(1, 9, n_columns))
        matrix = random.integers(-9, 10, (n_rows, n_columns + 1)) * (
            random.random((n_rows, n_columns + 1)) < 0.4
        )
        matrix[:, 0], matrix[:, 1] = 0, matrix[:, 1] | 1
        matrix[0] = np.append(-1, random.integers(1, 50, n_columns))
        equations = (random.random(n_rows) < 0.15) & (np.arange(n_rows) > 0)
        limits = matrix @ random.integers(0, spans + 1) + random.integers(0, 6, n_rows) * ~equations
        limits[0], pool = 0, Pool(spans)
        pool.extend((matrix != 0).sum(axis=1), matrix.nonzero()[1], matrix[matrix != 0], limits, equations)
        program = Program(pool, np.arange(n_rows // 2), np.ones(len(spans)), 1)
        for _ in range(6):  # each starts from the last one's basis
            fixed = np.append(False, random.random(n_columns) < 0.15)
            lows = fixed * random.integers(0, spans + 1)
            highs = np.where(fixed, lows, spans)
            ending = Ending(program.optimise(lows, highs))
            rows = program.rows()
            factors = np.where(
                equations[rows] | (program.all_factors[: len(rows)] > 0), program.all_factors[: len(rows)], 0
            )
            weights = factors @ matrix[rows]
            excess = np.minimum(weights * lows, weights * highs)[1:].sum() - factors @ limits[rows]
            if ending is Ending.OPTIMAL:
                slacks = limits - matrix @ program.point
                assert np.where(equations, -np.abs(slacks), slacks).min() > -1e-2
                assert (lows - 1e-6 <= program.point)[1:].all()
                assert (program.point <= highs + 1e-6).all()
                assert excess / -weights[0] == pytest.approx(program.value, abs=0.01)
            else:
                assert excess + min(0, weights[0] * highs[0]) > 0, f"seed {seed}"
            endings[ending] += 1
    assert endings[Ending.OPTIMAL]
    assert endings[Ending.INFEASIBLE]
