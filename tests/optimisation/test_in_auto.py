"""The searches for optimisation as `auto` runs them."""

import gc
import os
import subprocess
import sys
import time
from random import Random

import anyio
import pytest

import hybrid_async as ha
from hybrid_async.kernel.learner.search import Learner
from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.learner import size
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies import arms, auto, learning_arms, searches
from hybrid_async.strategies.auto import Portfolio
from hybrid_async.strategies.learning import Tutor
from hybrid_async.strategies.schedule import Setting
from hybrid_async.strategies.strategy import AUTO
from hybrid_async.strategies.toolkit import TABU, Toolkit
from tests.kernel.draw import seeds
from tests.kernel.learner_harness import FAILED, FOUND, new_learner
from tests.optimisation.models import FAMILIES, drawn


@pytest.fixture
def eager(monkeypatch):
    """Only the learner's searches and the tree run, and at once."""
    for name in ("EARLIEST_LEARNER", "LEARNER_WORK_PER_CLAUSE", "SEEKING_ALONE"):
        monkeypatch.setattr(learning_arms, name, 0)
    kept = [each for each in searches.SEARCHES if issubclass(each.kind, learning_arms.Learning | arms.Tree)]
    monkeypatch.setattr(searches, "SEARCHES", [*kept[-2::-1], kept[-1]])


def covering(count, seed=0):
    random, model = Random(seed), ha.Model()
    chosen = list(model.bool_vars("chosen", count))
    model.add(ha.any_of(random.sample(chosen, 4)) for _ in range(4 * count))
    model.minimize(ha.total(chosen, [random.randint(10, 40) for _ in chosen]))
    return model


@pytest.mark.parametrize("family", FAMILIES)
def test_every_optimum_is_listed(family, eager):
    for seed in seeds(2):
        model, costs = drawn(family, seed)
        result = ha.solve(model, all_solutions=True, workers=1 + 2 * (seed % 2), seed=seed)
        best = sorted(point for point in costs if costs[point] == min(costs.values()))
        assert sorted(tuple(solution._point) for solution in result.solutions) == best


def test_each_search_is_credited_with_what_it_did(eager):
    result = ha.solve(covering(48), workers=1)
    assert (result.status, result.bound) == ("optimal", result.objective)
    assert {"relaxation", "cores", "probing", "neighbourhoods"} <= {each.name for each in result.searches}
    assert sum(each.share for each in result.searches) == pytest.approx(1)
    assert sum(each.solutions for each in result.searches) == result.solution_count
    assert sum(each.conflicts for each in result.searches) == result.conflicts
    assert sum(each.bounds for each in result.searches) > 1
    assert result.to_dict()["searches"][0] == result.searches[0]._asdict()


async def test_pauses_do_not_change_a_lone_worker(eager):
    model = covering(48)
    unbroken = await anyio.to_thread.run_sync(lambda: ha.solve(model, workers=1))
    async with ha.Solver(model, workers=1) as solver:
        while solver.stats.state != "finished":
            await solver.pause()
            await solver.resume()
            await anyio.sleep(0.002)
        searches = (await solver.result()).searches
    # Rises of the bound within one slice count as one.
    assert [each._replace(bounds=0, seconds=0) for each in searches] == [
        each._replace(bounds=0, seconds=0) for each in unbroken.searches
    ]


def test_no_two_of_eight_workers_run_a_search_that_would_repeat_itself():
    lowered, setting = Lowered(covering(10)), Setting(AUTO, None, True, workers=8)
    names = [
        arm.search.name
        for rank in range(8)
        for arm in Portfolio(
            Toolkit(lowered, Signal(), True, None, rank), setting, rank, searches.SEARCHES
        )._arms
    ]
    assert (names.count("cores"), names.count("probing"), names.count("neighbourhoods")) == (1, 1, 8)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_long_free_sum_does_not_crawl(workers):
    model, count = ha.Model(), 100_000
    model.minimize(ha.total(model.bool_vars("z", count), [place % 7 for place in range(count)]))
    result = ha.solve(model, workers=workers)
    assert (result.status, result.objective) == ("optimal", 0)
    assert result.solution_count <= 10


def test_a_dive_leaps_to_the_relaxations_point(monkeypatch):
    names = ("neighbourhoods", "first fail", "tree")
    monkeypatch.setattr(searches, "SEARCHES", [each for each in searches.SEARCHES if each.name in names])
    random, model = Random(1), ha.Model()
    weights = [random.randint(10, 100) for _ in range(2000)]
    values, room = [weight + random.randint(0, 40) for weight in weights], sum(weights) // 2
    packed = model.bool_vars("packed", len(weights))
    model.add(packed @ weights <= room)
    model.maximize(packed @ values)
    fractional = 0
    for weight, value in sorted(zip(weights, values, strict=True), key=lambda item: item[0] / item[1]):
        fractional, room = fractional + value * min(1, room / weight), max(0, room - weight)
    result = ha.solve(model, workers=1, on_solution=lambda found: found.objective > 0.998 * fractional)
    credited = {each.name: each.solutions for each in result.searches}
    assert result.objective > 0.998 * fractional
    assert 1 <= credited["neighbourhoods"] <= 10


def test_the_total_size_bounds_the_last_bin_in_use():
    model = ha.Model()
    place = model.int_vars("place", 30, range(20))
    model.add(ha.bin_packing(place, [3] * 30, capacities=10))
    model.minimize(place.max())
    assert ha.solve(model, strategy="learning", iterations=1, workers=1).bound == 8


def test_one_move_does_not_outlast_its_turn_by_much():
    random, model = Random(1), ha.Model()
    start = model.int_vars("start", 200, range(100))
    model.add(ha.cumulative(start, [random.randint(1, 9) for _ in start], [1] * 200, 3))
    toolkit = Toolkit(Lowered(model), Signal(), False, None, 0)
    search = Wandering(toolkit.space, toolkit.repair(TABU), False)
    toolkit.space.begin_slice(1, LIMIT, LIMIT, 1, 0)
    search.begin_turn(100_000)
    search.run()
    assert toolkit.space.moves
    assert toolkit.space.store.work < 1_300_000


def test_local_search_jumps_on_wide_domains(monkeypatch):
    monkeypatch.setattr(searches, "SEARCHES", [each for each in searches.SEARCHES if each.kind is arms.Walk])
    random, model = Random(1), ha.Model()
    x, planted = model.int_vars("x", 100, range(10**6)), [random.randrange(10**6) for _ in range(100)]
    for _ in range(170):
        weights = {place: random.randint(-50, 50) for place in random.sample(range(100), 5)}
        limit = sum(weight * planted[place] for place, weight in weights.items()) + random.randrange(10**6)
        model.add(ha.total(x[list(weights)], list(weights.values())) <= limit)
    result = ha.solve(model, workers=1)
    assert result.status == "satisfiable"
    assert result.moves < 20_000


def test_an_analysis_that_is_cut_short_loses_no_solution():
    """Each of thousands of steps is explained by one long row, so the decisions stand in for them."""
    model, count = ha.Model(), 4000
    x, y = model.bool_vars("x", count), model.bool_vars("y", 3)
    model.add(x.sum() + count * (y[0] + y[1]) <= 2 * count, ha.any_of([*x, y[2]]), ha.any_of([*x, ~y[2]]))
    model.maximize(ha.total(y, [5, 4, 2]))
    learner, best = new_learner(Lowered(model, presolve=False)), None
    while (status := learner.solve([])) == FOUND:
        best = learner.cost_found()
        learner.limit_cost(best - 1)
    assert (status, best) == (FAILED, -7)
    assert 10_000_000 < learner.trail.work < 3 * count**2


def test_a_run_frees_its_learners_without_the_collector(eager):
    def count():
        return sum(type(each) in (Learner, Tutor, Toolkit) for each in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = count()
        assert len(ha.solve(covering(40), workers=1).searches) >= 5
        deadline = time.monotonic() + 10  # a worker's thread may still be returning
        while count() != before and time.monotonic() < deadline:
            time.sleep(0.01)
        assert count() == before
    finally:
        gc.enable()


STARVED = """
import resource, numpy as np, hybrid_async as ha
from hybrid_async.kernel.search.learning import Assuming
from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.model.domain import LIMIT
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.learner import size
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.strategies.toolkit import TABU, Toolkit

model = ha.Model()
x = model.bool_vars("x", 200_000)
model.add(x[-1] | x[-2])
toolkit = Toolkit(Lowered(model), Signal(), None, None, 0)
learner = toolkit.tutor.built()
asking = Assuming(toolkit.space, learner)
toolkit.space.begin_slice(9, 9, 9, 1, 0)
asking.begin_turn(10**9)
asking.ask(toolkit.lowered.learner_plan().variables ^ np.array([1, 0]), 9)
asking.run()
resource.setrlimit(resource.RLIMIT_AS, (1, -1))
try:
    print(learner.core())
except MemoryError:
    print("refused")
"""


@pytest.mark.skipif(
    sys.platform != "linux" or "LD_PRELOAD" in os.environ, reason="it limits the address space"
)
def test_a_core_is_not_cut_short_when_memory_is_out():
    assert (
        subprocess.run([sys.executable, "-c", STARVED], capture_output=True, text=True).stdout == "refused\n"
    )


def test_a_large_models_learner_is_sized_between_slices_and_then_built(monkeypatch):
    monkeypatch.setattr(auto, "MOST_QUICK_TERMS", 0)
    in_slice, estimate, run = [], size.estimate, Portfolio.run

    def watched(portfolio, n_found):
        in_slice.append(True)
        run(portfolio, n_found)
        in_slice.pop()

    def checked(table):
        assert not in_slice
        return estimate(table)

    monkeypatch.setattr(Portfolio, "run", watched)
    monkeypatch.setattr(size, "estimate", checked)
    result = ha.solve(covering(48), workers=1)
    assert result.status == "optimal"
    assert result.conflicts
