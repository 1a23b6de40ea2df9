"""What `auto` learns as it runs. Trials and rests take milliseconds to begin, so these runs are longer than most."""

import anyio
import pytest

from hybrid_async import Model, Solver, load, solve
from hybrid_async.kernel.search.choice import Smallest
from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.search.splitting import Bisection
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.toolkit import Toolkit


def favourite_after(model, turns):
    toolkit, population = Toolkit(Lowered(model), Signal(), True, None, 1), Population()
    loop = toolkit.trial_loop(range(toolkit.lowered.n_vars), Bisection(), reports=False)
    population.add_root()
    toolkit.space.attach(population)
    for _ in range(turns):
        toolkit.space.begin_slice(LIMIT, LIMIT, LIMIT, LIMIT, 0)
        loop.begin_turn(500_000)
        loop.run()
    return loop.rivals.leader()


def test_the_smallest_domain_wins_where_conflicts_teach_nothing():
    assert isinstance(favourite_after(load("queens", n=14), 80), Smallest)


def test_a_rule_that_learns_wins_where_small_domains_mislead():
    model = Model()
    model.int_vars("idle", 30, range(2))
    x = model.int_vars("x", 7, range(6))
    model.add([(a - b) * (a - b) * (b + 1) != 0 for place, a in enumerate(x) for b in x[:place]])
    assert not isinstance(favourite_after(model, 80), Smallest)


@pytest.mark.parametrize("problem", [("magic-square", {"n": 4}), ("golomb", {"n": 8})])
async def test_pauses_change_nothing_in_a_run_with_trials(problem):
    model, options = load(problem[0], **problem[1]), {"all_solutions": True, "workers": 1, "seed": 3}
    plain = await anyio.to_thread.run_sync(lambda: solve(model, **options))
    async with Solver(model, **options) as solver:
        while solver.stats.state != "finished":
            await anyio.sleep(0.0002)
            await solver.pause()
            await solver.resume()
        paused = await solver.result()
    assert (paused.solution_count, paused.individuals) == (plain.solution_count, plain.individuals)
    assert paused.complete


async def test_steps_change_nothing_in_a_run_whose_propagators_rest():
    results = []
    for steps in (0, 1, 5):
        async with Solver(load("magic-square", n=7), workers=1, seed=3, paused=True) as solver:
            for _ in range(steps):
                await solver.step()
            await solver.resume()
            result = await solver.result()
        results.append((result.individuals, result.solution["cell"]))
    assert str(results[0]) == str(results[1]) == str(results[2])
