"""Against a real scheduler and real worker processes."""

import json
import signal
import socket
import time

import anyio
import distributed
import pytest

from benchmarks.dask_processes import DaskProcesses
from hybrid_async import Solver, SolverError, load, solve
from tests.checkpoint.support import FULL, boards_in, check_queens, members_of, run, until, wait_for

full_only = pytest.mark.skipif(not FULL, reason="slow: FULL_TESTS=1 runs it")


def busy(solver):
    return [worker for worker in solver.stats.workers if worker.leased and worker.individuals]


@pytest.mark.timeout(900)
async def test_workers_leave_and_join_and_then_the_scheduler_is_lost(tmp_path):
    n, saved, output = 14 if FULL else 12, tmp_path / "run.ckpt", tmp_path / "all.csv"
    model = load("queens", n=n)
    with DaskProcesses() as dask:
        first, _ = dask.add_worker(), dask.add_worker()
        # Slow enough that the run outlasts what is done to it.
        options = {"strategy": "HP", "all_solutions": True, "checkpoint": saved, "output": output}
        async with Solver(model, cluster=dask.address, pace=2_000, **options) as solver:
            await until(lambda: len(busy(solver)) == 2)
            await solver.set_pace(None)
            await anyio.sleep(0.1)
            first.kill()
            await until(lambda: len(solver.stats.workers) == 1)
            await solver.set_pace(2_000)
            dask.add_worker()
            await until(lambda: len(solver.stats.workers) == 2 and solver.stats.workers[1].activity)
            assert solver.stats.state == "running"
            await solver.set_pace(None)
            await solver.switch("BTP")
            assert (await solver.result()).complete
        check_queens(boards_in(output), n)

        async with Solver(model, cluster=dask.address, **options) as solver:
            await until(lambda: solver.stats.solutions)
            dask.scheduler.kill()
            with (
                anyio.fail_after(15),
                pytest.raises(SolverError, match="lost the Dask scheduler at tcp://127"),
            ):
                await solver.result()
    assert members_of(saved)["run"]["search"]["count"] == solver.stats.solutions
    async with Solver(model, resume=saved, strategy="BTP") as solver:
        await solver.result()
    check_queens(boards_in(output), n)


@full_only
async def test_a_worker_that_freezes_and_wakes_adds_no_duplicate():
    with DaskProcesses() as dask:
        frozen, _ = dask.add_worker(), dask.add_worker()
        model = load("queens", n=13)
        async with Solver(model, cluster=dask.address, strategy="HP", all_solutions=True) as solver:
            await until(lambda: len(busy(solver)) == 2)
            frozen.send_signal(signal.SIGSTOP)
            await until(lambda: len(busy(solver)) == 1 and solver._driver._roster.pool.n_losses)
            frozen.send_signal(signal.SIGCONT)
            await until(lambda: len(busy(solver)) == 2)
            await solver.switch("BTP")
            check_queens([each["q"] async for each in solver.solutions()], 13)


@full_only
def test_a_worker_that_is_busy_with_another_task_does_not_stall_the_search():
    with DaskProcesses() as dask, distributed.Client(dask.address, set_as_default=False) as client:
        dask.add_worker(), dask.add_worker()
        client.wait_for_workers(2)
        first = min(client.nthreads())  # which a lone worker of the search is given
        other_task = client.submit(time.sleep, 600, workers=[first])
        wait_for(lambda: client.processing()[first])
        result = solve(load("queens"), cluster=dask.address, all_solutions=True, workers=1, time_limit=60)
        assert (result.solution_count, other_task.done()) == (92, False)


@full_only
def test_an_unreachable_scheduler_is_reported_after_the_checkpoint_is_saved(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address, started = f"tcp://127.0.0.1:{closed.getsockname()[1]}", time.monotonic()
        ended = run("solve", "queens", "--count", "--cluster", address, "--checkpoint", tmp_path / "run.ckpt")
    print(f"reported after {time.monotonic() - started:.1f} s")
    assert ended.returncode == 2
    assert ended.stderr == f"error: cannot reach a Dask scheduler at {address}: nothing answers there\n"
    assert json.loads(run("resume", tmp_path / "run.ckpt", "--json").stdout)["solution_count"] == 92


@full_only
def test_a_local_cluster_runs_the_predicates_of_a_model_file(tmp_path):
    (source := tmp_path / "mine.py").write_text(
        "from hybrid_async import Model, predicate\n"
        "def divides(x, y):\n"
        "    return y % x == 0\n"
        "model = Model()\n"
        "model.add(predicate(divides, model.int_vars('x', 2, range(1, 11))))\n"
    )
    ended = run("solve", source, "--count", "--json", "--cluster", "local", "--workers", 2)
    assert (ended.stderr, json.loads(ended.stdout)["solution_count"]) == ("", 27)
