"""Pause, step, switch, cancel, limits and failures."""

import asyncio
import re
import signal
import threading

import anyio
import pytest

from hybrid_async import InputError, Model, Solver, SolverError, load, predicate, solve
from hybrid_async.lowering.network.encoder import GLOBALS
from hybrid_async.lowering.terms.kinds.permutations import Distinct
from hybrid_async.runtime.engine import Engine
from tests.runtime.helpers import COMPLETE, outputs


def endless():
    return load("queens", n=30)


async def until(condition):
    with anyio.fail_after(60):
        while not condition():  # noqa: ASYNC110
            await anyio.sleep(0.001)


def trace(result):
    return (
        result.individuals,
        result.moves,
        result.peak_population,
        [outputs(each) for each in result.solutions],
    )


@pytest.mark.parametrize("strategy", [*COMPLETE, "RL"])
@pytest.mark.parametrize(
    ("name", "parameters", "goal"),
    [("queens", {"n": 7}, 25), ("magic-square", {"n": 4}, 1), ("golomb", {"n": 6}, None)],
)
async def test_a_lone_worker_does_the_same_however_it_is_interrupted(strategy, name, parameters, goal):
    options = {"strategy": strategy, "solutions": goal, "workers": 1, "seed": 5, "iterations": 1500}
    model = load(name, **parameters)
    async with Solver(model, paused=True, **options) as solver:
        for _ in range(5):
            await solver.step()
        while solver.stats.state != "finished":
            await solver.resume()
            await anyio.sleep(0.0003)
            await solver.pause()
        interrupted = await solver.result()
    assert trace(interrupted) == trace(solve(model, **options))


def test_seeds_differ():
    found = {outputs(solve(endless(), strategy="HP", workers=1, seed=seed).solution) for seed in range(4)}
    assert len(found) == 4


@pytest.mark.parametrize("strategy", ["BTL", "HP", "RL", "auto"])
async def test_nothing_moves_while_paused(strategy):
    async with Solver(endless(), strategy=strategy, all_solutions=True, workers=2) as solver:
        await until(lambda: solver.stats.individuals)
        await solver.pause()
        before = solver.stats
        await anyio.sleep(0.05)
        assert solver.stats == before
        assert before.state == "paused"
        await solver.resume()
        await until(lambda: solver.stats.individuals + solver.stats.moves > before.individuals + before.moves)


@pytest.mark.parametrize("workers", [1, 3])
async def test_a_step_is_one_individual(workers):
    async with Solver(load("queens"), strategy="BTP", workers=workers, paused=True) as solver:
        assert await solver.step() == "split q[0] into 1..4 and 5..8"
        assert (solver.stats.individuals, solver.stats.population) == (1, 2)
        await solver.switch("HP")
        assert re.match(r"\d+ moves? to eval", await solver.step())
        assert solver.stats.individuals == 2


async def test_a_pace_holds_the_search_back():
    async with Solver(endless(), strategy="BTP", all_solutions=True, workers=2, pace=200) as solver:
        await until(lambda: solver.stats.individuals >= 10)
        assert solver.stats.individuals <= 200 * (solver.stats.seconds + solver._run.setup.seconds) + 1
        await solver.set_pace(None)
        await until(lambda: solver.stats.individuals > 20_000)


async def test_cancel_keeps_what_was_found():
    async with Solver(load("queens", n=16), all_solutions=True, workers=2) as solver:
        await until(lambda: solver.stats.solutions)
        await solver.cancel()
        result = await solver.result()
        assert len([each async for each in solver.solutions()]) == result.solution_count > 0
    assert (result.status, result.complete, result.stopped_by) == ("satisfiable", False, "interrupt")


async def test_a_propagation_of_a_billion_rounds_can_be_paused_and_cancelled():
    model = Model()
    x, y = model.int_vars("v", 2, range(10**15))
    model.add(x < y, y < x)
    with anyio.fail_after(60):
        async with Solver(model, strategy="BTP") as solver:
            await until(lambda: solver.stats.individuals)
            await solver.pause()
            await solver.resume()
            await solver.cancel()
            assert (await solver.result()).status == "unknown"


async def test_cancel_before_the_model_is_lowered():
    async with Solver(endless()) as solver:
        await solver.cancel()
        result = await solver.result()
    assert (result.status, result.complete, result.stopped_by) == ("unknown", False, "interrupt")


def test_ctrl_c_in_solve_returns_the_result_so_far(monkeypatch):
    run = Engine.run

    def interrupting(self, order, lease):
        if order.n_found and not sent:
            sent.append(True)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return run(self, order, lease)

    sent = []
    monkeypatch.setattr(Engine, "run", interrupting)
    before = signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # a background job starts with it ignored
    try:
        result = solve(load("queens", n=18), all_solutions=True, workers=1)
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.stopped_by, result.complete, result.status) == ("interrupt", False, "satisfiable")


async def test_cancelling_the_task_stops_the_workers():
    async def run():
        async with solver:
            await solver.result()

    solver = Solver(endless(), all_solutions=True, workers=2)
    task = asyncio.create_task(run())
    await until(lambda: solver.stats.individuals)
    task.cancel()
    with pytest.raises(asyncio.CancelledError):
        await task
    assert solver.stats.state == "finished"


async def test_the_bodys_exception_comes_out_as_it_is():
    with pytest.raises(KeyError):
        async with Solver(endless(), all_solutions=True):
            raise KeyError


@pytest.mark.parametrize("workers", [1, 4])
@pytest.mark.parametrize("strategy", ["BTP", "HL", "auto"])
def test_the_iteration_limit_is_exact(strategy, workers):
    result = solve(load("queens", n=20), strategy=strategy, workers=workers, iterations=50, solutions=1000)
    assert (result.individuals, result.stopped_by, result.complete) == (50, "iteration-limit", False)


def test_the_time_limit_ends_a_run():
    result = solve(endless(), all_solutions=True, time_limit=0.05)
    assert (result.stopped_by, result.complete) == ("time-limit", False)


async def test_two_solvers_share_a_model_and_a_process():
    model = load("queens", n=9)
    async with (
        Solver(model, all_solutions=True) as one,
        Solver(model, all_solutions=True, strategy="BTL") as two,
    ):
        assert [(await each.result()).solution_count for each in (one, two)] == [352, 352]


async def test_solve_works_inside_a_running_event_loop():
    assert solve(load("queens")).status == "satisfiable"


async def test_a_switch_revives_a_run_that_spent_its_moves():
    async with Solver(load("queens", n=3), strategy="RL:100") as solver:
        assert (await solver.result()).status == "unknown"
        await solver.switch("BTP")
        assert (await solver.result()).status == "unsatisfiable"


@pytest.mark.parametrize("workers", [1, 4])
def test_a_workers_failure_ends_the_run_with_that_error(monkeypatch, workers):
    run, calls = Engine.run, []

    def failing(self, order, lease):
        calls.append(None)
        if len(calls) == 3:
            raise OSError("the disk is on fire")
        return run(self, order, lease)

    monkeypatch.setattr(Engine, "run", failing)
    with pytest.raises(SolverError, match="the disk is on fire"):
        solve(endless(), all_solutions=True, workers=workers)


def test_the_checker_refuses_a_wrong_solution(monkeypatch):
    monkeypatch.setitem(GLOBALS, Distinct, lambda *_: None)
    with pytest.raises(SolverError, match="checker refused a solution: it violates columns"):
        solve(load("queens"), strategy="BTP")


@pytest.mark.parametrize("size", [5, 1000], ids=["tabulated", "called"])
def test_an_error_in_a_predicate_names_its_line(size):
    model = Model()
    model.add(predicate(lambda a, b: 1 / (a - b) > 2, model.int_vars("v", 2, range(size))))
    with pytest.raises(InputError, match=r"test_steering.py:\d+: ZeroDivisionError"):
        solve(model)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strategy": "HTuor"}, "did you mean 'HTour'"),
        ({"strategy": "HL,HP"}, "HL would never end"),
        ({"strategy": "HL:x,HP"}, "not a number"),
        ({"worker": 2}, "did you mean 'workers'"),
        ({"workers": 0}, "workers must be"),
        ({"solutions": -1}, "solutions must be"),
        ({"time_limit": float("nan")}, "time_limit must be"),
        ({"diverse": True}, "need a number"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve(load("queens"), **options)
