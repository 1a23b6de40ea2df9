"""The real stations and remote workers, with a stand-in for Dask that loses and repeats requests on purpose."""

import pickle
from collections import Counter
from contextlib import asynccontextmanager
from itertools import combinations, cycle

import anyio
import pytest
from anyio import to_thread

import hybrid_async as ha
from hybrid_async import InputError, Solver, SolverError, Strategy, load
from hybrid_async.runtime.cluster import host, link, pool, remote_worker, roster, station
from tests.checkpoint.models import every_kind, with_code
from tests.checkpoint.support import check_queens, texts, until, wait_for

ADDRESS = "tcp://127.0.0.1:1"  # never contacted


class Wire:
    def __init__(self):
        self.workers = {"a": 3}
        self.faults = cycle([None])  # what becomes of each reply that reports solutions
        self.calls = Counter()
        self.busy = {}  # Dask workers that run somebody else's task, until their event is set

    async def threads(self):
        return dict(self.workers)

    async def call(self, worker, function, *arguments):
        self.calls[function.__name__] += 1
        if worker in self.busy:
            await self.busy[worker].wait()
        request = link._pickled((function, arguments))
        answer = await to_thread.run_sync(host.serve, host.release(), request, abandon_on_cancel=True)
        reply = link.unwrapped(answer)
        if function is host.run_slice and len(reply.report.rows) and (fault := next(self.faults)):
            self.calls["faults"] += 1
            if fault == "lost":
                raise link.Lost  # after the work was done
            answer = host.serve(host.release(), request)  # Dask runs a task again if its result is lost
        return link.unwrapped(answer)

    async def tell(self, workers, function, *arguments):
        host.serve(host.release(), pickle.dumps((function, arguments)))


@pytest.fixture
def wire(monkeypatch):
    wire = Wire()

    @asynccontextmanager
    async def connected(*_):
        yield wire

    monkeypatch.setattr(roster, "connected", connected)
    monkeypatch.setattr(roster, "POLL_SECONDS", 0.002)
    monkeypatch.setattr(remote_worker, "SHORTEST_SLICE", 0.002)
    monkeypatch.setattr(remote_worker, "LONGEST_SLICE", 0.002)
    monkeypatch.setattr(station, "MOST_VALUES", 100)
    return wire


def pigeons():
    """No solution, and no quick proof of that."""
    model = ha.Model()
    model.add(a != b for a, b in combinations(model.int_vars("x", 20, range(19)), 2))
    return model


async def solved(model, **options):
    with anyio.fail_after(120):
        async with Solver(model, cluster=ADDRESS, **options) as solver:
            return await solver.result()


@pytest.mark.parametrize("strategy", ["auto", "BTL", "HP", "HTour", "HAC", "HL:40,RL:500,BTP"])
async def test_lost_and_repeated_replies_leave_each_solution_once(wire, strategy):
    wire.faults = cycle(["lost", None, None, "repeated", None])
    result = await solved(
        load("queens"), strategy=strategy, all_solutions=True, max_population=30, verify=True
    )
    assert result.complete
    assert wire.calls["faults"]
    check_queens([each["q"] for each in result.solutions], 8)


@pytest.mark.parametrize("strategy", ["auto", "BTP"])
async def test_a_lost_incumbent_proves_nothing(wire, strategy):
    wire.faults = cycle(["lost", "repeated", None])
    result = await solved(load("golomb", n=6), strategy=strategy)
    assert (result.status, result.objective) == ("optimal", 17)
    assert wire.calls["faults"]


@pytest.mark.parametrize("strategy", ["auto", "BTP"])
async def test_a_reply_of_many_slices_brings_the_solutions_of_each(wire, monkeypatch, strategy):
    monkeypatch.setattr(station, "MOST_VALUES", 10**6)
    monkeypatch.setattr(remote_worker, "SHORTEST_SLICE", 5)
    monkeypatch.setattr(remote_worker, "LONGEST_SLICE", 5)
    run = station.Engine.run
    monkeypatch.setattr(
        station.Engine, "run", lambda self, order, lease: run(self, order._replace(solutions=1), lease)
    )
    result = await solved(load("queens"), strategy=strategy, all_solutions=True)
    check_queens([each["q"] for each in result.solutions], 8)


@pytest.mark.parametrize(
    ("build", "options"),
    [
        (with_code, {"all_solutions": True}),
        (lambda: load("queens", n=3), {}),
        (lambda: load("queens", n=3), {"max_csp": True, "all_solutions": True}),
        (ha.Model, {}),
    ],
)
async def test_a_cluster_agrees_with_threads(wire, build, options):
    remote, local = await solved(build(), **options), ha.solve(build(), **options)
    assert (remote.status, remote.objective) == (local.status, local.objective)
    assert texts(remote.solutions) == texts(local.solutions)


@pytest.mark.parametrize("diverse", [False, True])
async def test_a_goal_is_met_exactly(wire, diverse):
    result = await solved(every_kind() if diverse else load("queens"), solutions=7, diverse=diverse)
    assert len(set(texts(result.solutions))) == result.solution_count == 7


async def test_the_model_is_sent_once_and_dropped_at_the_end(wire):
    await solved(load("queens"), strategy="BTP:20,HP", all_solutions=True)
    assert wire.calls["open_run"] == 1 < wire.calls["prepare"]
    assert not host._open_runs


async def test_a_step_longer_than_a_slice_is_not_begun_again(wire):
    wire.workers = {"a": 1}
    options = {"strategy": Strategy.named("HP").replace(moves=2_000), "iterations": 3, "workers": 1}
    remote, local = await solved(pigeons(), **options), ha.solve(pigeons(), **options)
    assert (remote.individuals, remote.moves) == (local.individuals, local.moves) == (3, 6_000)
    assert wire.calls["run_slice"] > 3


async def test_steering_works_as_workers_come_and_go(wire, tmp_path):
    wire.workers = {}
    async with Solver(
        load("queens"), cluster=ADDRESS, strategy="BTP", all_solutions=True, paused=True
    ) as solver:
        wire.workers = {"a": 1}
        assert (await solver.step()).startswith("split q[0]")
        await solver.switch("HL")
        for threads in (3, 2, 4):
            wire.workers = {"a": threads}
            while len(solver.stats.workers) != threads:  # noqa: ASYNC110
                await anyio.sleep(0.002)
            await solver.step()
        assert solver.stats.individuals == 4
        assert (await solver.view.snapshot()).waiting
        saved = await solver.save(tmp_path / "run.ckpt")
        await solver.resume()
        check_queens([each["q"] async for each in solver.solutions()], 8)
    check_queens([each["q"] for each in (await solved(load(saved), resume=saved)).solutions], 8)


async def test_pause_does_not_wait_for_a_long_slice(wire, monkeypatch):
    monkeypatch.setattr(remote_worker, "SHORTEST_SLICE", 1_000.0)
    wire.workers = {"a": 1}
    async with Solver(pigeons(), cluster=ADDRESS, strategy="BTP") as solver:
        while not wire.calls["run_slice"]:  # noqa: ASYNC110
            await anyio.sleep(0.002)
        with anyio.fail_after(60):
            await solver.pause()
        assert (solver.stats.state, solver._driver._roster.pool.n_losses) == ("paused", 0)


@pytest.mark.parametrize(("workers", "n_busy"), [(1, 1), (2, 1), (1, 15)])
async def test_busy_dask_workers_are_passed_over(wire, monkeypatch, workers, n_busy):
    monkeypatch.setattr(pool, "FIRST_PATIENCE", 0.02)
    wire.busy = {f"busy {number}": anyio.Event() for number in range(n_busy)}
    wire.workers = dict.fromkeys([*wire.busy, "free"], 1)
    result = await solved(load("queens"), all_solutions=True, workers=workers)
    check_queens([each["q"] for each in result.solutions], 8)


async def test_a_dask_worker_is_left_out_only_while_it_is_busy(wire, monkeypatch):
    monkeypatch.setattr(pool, "FIRST_PATIENCE", 0.05)
    wire.workers = {"a": 2, "b": 1}
    async with Solver(
        load("queens"), cluster=ADDRESS, strategy="BTP", all_solutions=True, pace=100
    ) as solver:
        await until(lambda: len(solver.stats.workers) == 3 and solver.stats.individuals)
        wire.busy["a"] = anyio.Event()
        await until(lambda: len(solver.stats.workers) == 1)
        before = solver.stats.individuals
        await until(lambda: solver.stats.individuals > before)
        wire.busy["a"].set()
        await until(lambda: len(solver.stats.workers) == 3)
        await solver.set_pace(None)
        check_queens([each["q"] async for each in solver.solutions()], 8)


async def test_a_model_that_is_slow_to_lower_is_waited_for_and_lowered_once(wire, monkeypatch):
    def slow_decode(*arguments):
        wire.calls["decode"] += 1
        wait_for(lambda: wire.calls["open_run"] > 2)
        return decode(*arguments)

    decode = host.decode
    monkeypatch.setattr(host, "decode", slow_decode)
    monkeypatch.setattr(pool, "FIRST_PATIENCE", 0.02)
    assert (await solved(load("queens"), all_solutions=True)).solution_count == 92
    assert wire.calls["decode"] == 1


async def test_workers_that_lose_every_slice_end_the_run(wire, monkeypatch):
    def forget(*_):
        raise station.Forgotten

    monkeypatch.setattr(station.Station, "run", forget)
    with pytest.raises(SolverError, match="keep losing their slices"):
        await solved(load("queens"))


async def test_an_error_in_a_predicate_comes_back(wire):
    model = ha.Model()
    model.add(ha.predicate(lambda x, y: x // y, model.int_vars("x", 2, range(2))))
    with pytest.raises(InputError, match="ZeroDivisionError"):
        await solved(model, all_solutions=True)


def test_a_worker_with_another_release_is_refused():
    with pytest.raises(InputError, match=r"a Dask worker has hybrid-async .*, and this is 0\.0\.1"):
        link.unwrapped(host.serve("0.0.1", b""))


@pytest.mark.parametrize("address", ["", "localhost", "http://127.0.0.1:1", "tcp://127.0.0.1", 5])
def test_a_bad_address_is_refused(address):
    with pytest.raises(InputError, match="cluster must be 'local' or a scheduler's address"):
        Solver(ha.Model(), cluster=address)


@pytest.mark.parametrize("strategy", ["BTP", "HP", "RL"])
async def test_the_view_shows_what_it_does_with_a_thread(wire, strategy):
    async def seen(**options):
        async with Solver(
            load("queens"), strategy=strategy, all_solutions=True, workers=1, paused=True, **options
        ) as solver:
            await solver.view.individual(0)  # waits for the lowering
            await solver.view.snapshot()
            for _ in range(12):
                await solver.step()
            now = await solver.view.snapshot()
            queens = [(now.point[q], list(now.point.domain(q))) for q in solver.view.variables["q"]]
            return queens, now.point.violated, now.local_search, now.failures

    assert await seen(cluster=ADDRESS) == await seen()


async def test_assumptions_and_hints_reach_the_cluster(wire):
    wire.faults = cycle(["lost", None, None])
    model = load("queens")
    first, hint = model._variables[0], [4, 1, 5, 8, 2, 7, 3, 6]
    result = await solved(model, assume=[first == 4], hint={"q": hint}, all_solutions=True)
    assert (result.solution_count, result.solution["q"]) == (18, hint)
    assumed = [first == 1, model._variables[1] != 5, model._variables[7] == 8]
    assert list(map(id, (await solved(model, assume=assumed)).core)) == [id(assumed[0]), id(assumed[2])]
