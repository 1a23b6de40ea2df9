"""The learner against brute force, and against searches that share none of its code."""

from random import Random

import numpy as np
import pytest

import hybrid_async as ha
from hybrid_async.kernel.learner.witness import Witness
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker
from tests.kernel.draw import brute_force, drawing, seeds
from tests.kernel.harder import FAMILIES
from tests.kernel.learner_harness import FAILED, FOUND, check_learner, fixing, new_learner
from tests.kernel.test_random_models import Nested

PAUSED, DONE = 0, 1
IMPATIENT = ha.Strategy(reduce="learning", conflicts=1, split="value")


def listed(model, **options):
    result = ha.solve(model, all_solutions=True, workers=1, **options)
    assert result.complete
    return sorted(tuple(solution._point) for solution in result.solutions)


def test_random_models_agree_with_brute_force():
    for seed in seeds(60):
        with drawing(seed, Nested) as draw, draw.trying("learning"):
            optimising = draw.chance()
            model = draw.problem(optimising)
            expected, strategy = brute_force(model), draw.pick("learning", "learning", "learning", IMPATIENT)
            result = ha.solve(model, strategy=strategy, workers=draw.pick(1, 1, 2), seed=seed)
            assert (result.status == "unsatisfiable") == (not expected)
            if optimising and expected:
                values = {point: Checker(model, point).objective() for point in expected}
                best = (max if model._objective.maximize else min)(values.values())
                assert (result.status, result.objective) == ("optimal", best)
                expected = [point for point in expected if values[point] == best]
            assert listed(model, strategy=strategy) == expected


@pytest.mark.parametrize("name", FAMILIES)
def test_the_explanations_of_larger_constraints(name):
    for seed in seeds(4):
        random = Random(seed)
        model = FAMILIES[name](random, 0)
        check_learner(Lowered(model), listed(model, strategy="BTP"), random, dives=40)


def optimum(learner):
    best = None
    while (status := learner.solve([])) == FOUND:
        best = learner.cost_found()
        learner.limit_cost(best - 1)
    assert (status, learner.broken) == (FAILED, False)
    return best


def witness_of(lowered, point):
    solved = new_learner(lowered)
    assert solved.solve(fixing(point)) == FOUND
    return Witness(solved.trail, solved.cost_found())


@pytest.mark.parametrize("name", FAMILIES)
def test_no_clause_excludes_the_optimum(name):
    for seed in seeds(3):
        random = Random(seed)
        model = FAMILIES[name](random, 2)
        model.minimize(ha.total(model._variables, [random.randint(-3, 4) for _ in model._variables]))
        known, lowered = ha.solve(model, strategy="BTP", workers=1), Lowered(model)
        learner = new_learner(lowered, seed)
        learner.forgetting.most_words = random.choice((60, 10**6))
        if known.solution:
            learner.witness = witness_of(lowered, known.solution._point)
        assert optimum(learner) == known.objective, f"seed {seed}"


def test_the_witness_stops_the_search_at_a_false_clause():
    lowered = Lowered(ha.load("queens", n=6))
    point = ha.solve(lowered.model).solution._point
    learner = new_learner(lowered)
    learner.witness = witness_of(lowered, point)
    view, offset = lowered.learner_plan().variables[0]
    learner.exchange.receive(np.array([[1, 1], [view, point[0] - offset + 1]]))
    assert (learner.solve([]), learner.broken) == (PAUSED, True)
    assert f"view {view ^ 1}" in learner.witness.fault


def pigeons(count):
    model = ha.Model()
    places = model.int_vars("place", count, range(count - 1))
    model.add([places[a] != places[b] for a in range(count) for b in range(a)])
    return model


def three_sat(count):
    random, model = Random(0), ha.Model()
    flags = list(model.bool_vars("x", count))
    model.add(ha.any_of(random.choice((x, ~x)) for x in random.sample(flags, 3)) for _ in range(5 * count))
    return model


def test_learnt_clauses_keep_within_their_memory():
    learner = new_learner(Lowered(pigeons(12)))
    learner.forgetting.most_words = 2_000
    for _ in range(30):
        assert learner.solve([], 200) == DONE
        assert 0 < len(learner.exchange.best(10**9)) < 2_100


def test_lists_of_watches_give_back_the_room_of_forgotten_clauses():
    learner = new_learner(Lowered(pigeons(12)))
    assert learner.solve([], 6_000) == DONE
    roomy = learner.clauses.watch_room
    learner.forgetting.most_words = 400
    assert learner.solve([], 50) == DONE
    assert learner.clauses.watch_room < roomy / 2


def test_the_rungs_of_forgotten_clauses_are_used_again():
    model = ha.Model()
    starts = model.int_vars("start", 7, range(6_000))
    model.add(ha.cumulative(starts, [2_001 + 37 * task for task in range(7)], [1] * 7, 2))
    roomy, cramped = new_learner(Lowered(model)), new_learner(Lowered(model))
    cramped.forgetting.most_words = 400
    assert roomy.solve([]) == cramped.solve([]) == FAILED
    assert cramped.trail.n_booleans < roomy.trail.n_booleans


@pytest.mark.parametrize("row", [[[2, 1], [2, 0]], [[1, 1], [10**6, 0]], [[1, 1], [-(10**6), 0]], [[0, 0]]])
def test_clauses_from_elsewhere_are_checked(row):
    with pytest.raises(ValueError, match="clause"):
        new_learner(Lowered(pigeons(4))).exchange.receive(np.array(row))


@pytest.mark.parametrize(
    "cycle",
    [
        lambda p, q, d, b: (p < q) & (q < p),
        lambda p, q, d, b: (p + d <= q) & (q + d <= p),
        lambda p, q, d, b: (3 * p + 2 * d <= 3 * q) & (q <= p),
        lambda p, q, d, b: ha.maximum(p, d) < ha.minimum(p, q),
        lambda p, q, d, b: (ha.if_then_else(b, p + 1, p + d) <= q) & (q <= p),
        lambda p, q, d, b: b.implies(p + d == q) & (~b).implies(p < q) & (q <= p),
    ],
)
def test_a_cycle_of_differences_fails_at_once(cycle):
    model = ha.Model()
    p, q = model.int_vars("p", 2, range(10**15))
    model.add(cycle(p, q, model.int_var("d", range(1, 6)), model.bool_var("b")))
    for strategy in ("learning", "auto"):
        assert ha.solve(model, strategy=strategy, workers=1, time_limit=60).status == "unsatisfiable"


def test_a_creep_that_is_no_cycle_of_differences_ends_too():
    model = ha.Model()
    p, q = model.int_vars("p", 2, range(10**6))
    b = model.bool_var("b")
    model.add(b.implies(2 * p + q % 2 < 2 * q - q % 2), b.implies(3 * q < 3 * p + b))
    model.maximize(b)
    result = ha.solve(model, strategy="learning", workers=1, time_limit=60)
    assert (result.status, result.objective) == ("optimal", 0)


@pytest.mark.parametrize("model", [pigeons(9), ha.load("golomb", n=8), three_sat(120)])
def test_another_learner_takes_in_every_clause(model):
    lowered = Lowered(model)
    teacher, pupil = new_learner(lowered), new_learner(lowered, 1)
    if lowered.cost is not None:
        teacher.limit_cost(33), pupil.limit_cost(33)
    assert teacher.solve([], 150) == DONE  # before a unit satisfies most of them
    pupil.exchange.receive(teacher.exchange.best(10**6))
    assert pupil.solve([], 0) == DONE
    assert pupil.clauses.n_learnt > 0.8 * teacher.clauses.n_learnt > 100


def test_a_long_creep_is_cut_short_before_it_is_analysed():
    model = ha.Model()
    (x, y), b = model.int_vars("v", 2, range(500_000)), model.bool_var("b")
    model.add(x + b <= y, ha.maximum(x, y - 1) >= y)
    model.maximize(b)
    result = ha.solve(model, strategy="learning", workers=1, time_limit=60)
    assert (result.status, result.objective) == ("optimal", 0)


def test_a_precedence_of_far_values_is_not_refused():
    model = ha.Model()
    model.add(ha.precedence(model.int_vars("x", 2, [-(2**61), 0, 2**61]), [0, 2**61]))
    assert listed(model, strategy="learning") == brute_force(model)
