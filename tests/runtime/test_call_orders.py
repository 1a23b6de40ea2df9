"""Calls in orders that a careful program would not choose."""

import asyncio
import gc
import weakref

import anyio
import pytest

from hybrid_async import Model, Solver, load, solve


@pytest.mark.parametrize("first_goal", [3, None])
async def test_a_goal_lowered_to_one_and_raised_again_repeats_nothing(first_goal):
    model = Model()
    shown, hidden = model.int_var("shown", range(9)), model.int_var("hidden", range(3), output=False)
    model.add(shown != hidden)
    async with Solver(model, strategy="BTP", workers=1, solutions=2) as solver:
        for goal in (first_goal, 1, None):
            await solver.go_on(goal)
            result = await solver.result()
    assert sorted(solution["shown"] for solution in result.solutions) == list(range(9))


@pytest.mark.parametrize("call", [lambda solver: solver.go_on(), lambda solver: solver.switch("BTP")])
async def test_a_solver_that_was_left_is_not_revived(call):
    async with Solver(load("queens", n=3), strategy="RL:5") as solver:
        before = await solver.result()
    with anyio.fail_after(10):
        with pytest.raises(RuntimeError, match="has stopped"):
            await call(solver)
        assert (await solver.result()).stopped_by == before.stopped_by


@pytest.mark.parametrize("call", [Solver.step, Solver.go_on])
async def test_calls_that_wait_for_the_search_need_it_started(call):
    with anyio.fail_after(10), pytest.raises(RuntimeError, match="has not started"):
        await call(Solver(load("queens")))


async def test_steps_from_several_tasks_each_do_one_iteration():
    async with Solver(load("queens", n=30), strategy="BTP", workers=1, paused=True) as solver:
        await solver.step()
        await asyncio.gather(solver.step(), solver.step(), solver.set_pace(None), solver.step())
        assert solver.stats.individuals == 4


async def test_a_goal_met_as_a_stage_ends_does_not_end_the_cascade():
    model = Model()
    model.int_var("x", range(2))
    async with Solver(model, strategy="BTP:2,BTL", workers=1) as solver:
        assert (await solver.result()).individuals == 2
        await solver.go_on()
        result = await solver.result()
    assert (result.stopped_by, result.solution_count) == ("exhausted", 2)


def test_a_cascade_of_single_steps_ends_at_the_cap():
    options = {"strategy": "RL:1,HP:1", "max_population": 1, "workers": 1, "iterations": 200}
    assert solve(load("queens", n=3), **options).status == "unsatisfiable"


async def test_auto_soon_proves_that_there_is_no_second_solution():
    model = Model()
    model.add(model.int_var("x", range(4)) == 1)
    async with Solver(model, solutions=2, workers=1) as solver:
        await solver._run.until(lambda: solver._run.finished or solver._run.n_commits > 200)
        assert solver.stats.state == "finished"
        assert (await solver.result()).complete


@pytest.mark.parametrize("strategy", ["BTL:1,HP:1", "RL:5,HP:2"])
def test_short_stages_still_give_diverse_solutions(strategy):
    result = solve(load("queens", n=6), strategy=strategy, solutions=5, diverse=True, iterations=2000)
    assert (result.complete, result.solution_count) == (True, 4)


async def test_a_run_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        async with Solver(load("queens"), workers=1) as solver:
            await solver.result()
        run = weakref.ref(solver._run)
        del solver
        await anyio.sleep(0.01)
        assert run() is None
    finally:
        gc.enable()
