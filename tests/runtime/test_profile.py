"""The profile, the record of improvements, and preferences among auto's searches."""

import anyio
import pytest

import hybrid_async as ha
from hybrid_async.strategies.searches import SEARCHES


def queens_with_a_dear_constraint(dear):
    """It costs far more than the rest."""
    model = ha.Model()
    q = model.int_vars("q", 9, range(9))
    for name, slope in ("rows", 0), ("rising", 1), ("falling", -1):
        model.add(ha.all_different([each + slope * n for n, each in enumerate(q)]), name=name)
    model.add(dear(q), name="dear")
    model.minimize(ha.total(abs(each - q[n - 1]) * (n + 1) for n, each in enumerate(q)))
    return model


DEAR = {
    "predicate": lambda q: ha.predicate(lambda *values: sum(range(20_000), hash(values)) % 2000 == 0, *q),
    "cumulative": lambda q: ha.cumulative(
        [q[n % 9] + n // 9 % 7 for n in range(3000)], [2] * 3000, [1] * 3000, 1100
    ),
}


@pytest.mark.parametrize("strategy", ["auto", "BTP", "learning", "RL"])
@pytest.mark.parametrize("kind", DEAR)
def test_a_dear_constraint_comes_first(kind, strategy):
    model = queens_with_a_dear_constraint(DEAR[kind])
    shares = ha.solve(model, strategy=strategy, workers=1, profile=True, time_limit=1).profile.constraints
    assert (shares[0].name, shares[0].time) == ("dear", max(each.time for each in shares))
    assert sum(each.time for each in shares) <= 1.000001


def test_a_profile_changes_nothing_and_groups_a_loops_constraints():
    model = ha.load("project-scheduling", tasks=16)
    plain, profiled = (ha.solve(model, workers=1, profile=each) for each in (False, True))
    assert (plain.profile, plain.solution, plain.individuals) == (
        None,
        profiled.solution,
        profiled.individuals,
    )
    names = {str(each.name): each for each in profiled.profile.constraints}
    assert names.keys() - {"the objective"} == {"task # before #", "resource #"}
    assert {each.name for each in names["resource #"].parts} <= {f"resource {n}" for n in range(4)}
    assert sum(each.prunings for each in names.values()) == pytest.approx(1)
    assert profiled.profile.outlook.startswith("Optimal")


@pytest.mark.parametrize("name", ["flexible-job-shop", "knapsack"])
async def test_every_improvement_is_recorded_with_its_search(name):
    async with ha.Solver(ha.load(name), workers=2) as solver:
        result, view = await solver.result(), solver.view
        assert [each.value for each in view.improvements] == [each.objective for each in solver.found]
        for steps in view.improvements, view.bounds:
            assert [each.seconds for each in steps] == sorted(each.seconds for each in steps)
            assert steps[-1].value == result.objective
        way = view.improvements[0].value - result.objective
        assert all((result.objective - each.value) * way >= 0 for each in view.bounds)
        for search in result.searches:
            assert sum(each.search == search.name for each in view.improvements) == search.solutions
            assert not (search.bounds and "tabu" in search.name)


async def test_a_search_that_is_off_gets_no_more_work_and_a_favoured_one_gets_more():
    async def work_after(work):
        target = solver._run.manager.credits.work + work
        await solver.resume()
        while solver._run.manager.credits.work < target:
            assert solver.stats.state != "finished"
            await anyio.sleep(0.01)
        await solver.pause()
        return {name: totals[0] for name, totals in solver._run.manager.credits.totals.items()}

    async with ha.Solver(
        ha.load("project-scheduling", tasks=130, resources=12), workers=1, paused=True
    ) as solver:
        await solver.step()
        await work_after(200_000_000)
        await solver.prefer("learning", "off")
        await solver.prefer("tabu", "favoured")
        before = await work_after(5_000_000)
        after = await work_after(100_000_000)
    gains = {name: after[name] - before.get(name, 0) for name in after}
    assert (gains["learning"], max(gains, key=gains.get)) == (0, "tabu")


@pytest.mark.parametrize("left", [each.name for each in SEARCHES])
async def test_no_choice_of_searches_gives_a_wrong_answer(left):
    model = ha.load("project-scheduling", tasks=9)
    async with ha.Solver(model, workers=2, paused=True, time_limit=0.3) as solver:
        for each in SEARCHES:
            if each.name != left:
                await solver.prefer(each.name, "off")
        with pytest.raises(ha.InputError, match="last search"):
            await solver.prefer(left, "off")
        await solver.resume()
        result = await solver.result()
    optimum = (await anyio.to_thread.run_sync(ha.solve, model)).objective
    assert result.bound <= optimum <= (optimum if result.objective is None else result.objective)
    assert result.status != "unsatisfiable"


async def test_unknown_searches_and_preferences_are_named():
    async with ha.Solver(ha.load("queens"), paused=True) as solver:
        with pytest.raises(ha.InputError, match="did you mean 'learning'"):
            await solver.prefer("lerning", "off")
        with pytest.raises(ha.InputError, match="favoured"):
            await solver.prefer("tabu", "favored")


def test_a_model_without_an_objective_has_none_in_its_profile():
    model = ha.Model()
    model.add(ha.all_different(model.int_vars("x", 8, [0, 1, 2, 3, 4, 5, 10**7])), name="apart")
    for strategy in "RL", "auto":
        profile = ha.solve(model, strategy=strategy, profile=True, time_limit=0.2).profile
        assert {each.name for each in profile.constraints} <= {"apart"}


def test_a_checkpoint_that_is_only_profiled_is_left_alone(tmp_path):
    path = tmp_path / "run.ckpt"
    ha.solve(ha.load("golomb", n=5), checkpoint=path)
    before = path.read_bytes()
    assert ha.solve(ha.load(path), resume=path, profile=True).profile.outlook == "Optimal."
    assert path.read_bytes() == before
