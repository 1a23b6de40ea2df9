"""The host application has every thread that anyio and asyncio share out."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager

import anyio
from anyio import to_thread

from hybrid_async import Solver, explain_async, load
from tests.checkpoint.support import boards_in, check_queens
from tests.tui.driver import dashboard

PATIENCE = 60


@asynccontextmanager
async def busy_host():
    done, limiter, loop = (
        threading.Event(),
        to_thread.current_default_thread_limiter(),
        asyncio.get_running_loop(),
    )
    loop.set_default_executor(ThreadPoolExecutor(1))
    async with anyio.create_task_group() as tasks:
        for _ in range(limiter.total_tokens):
            tasks.start_soon(to_thread.run_sync, done.wait, PATIENCE)
        waited = loop.run_in_executor(None, done.wait, PATIENCE)
        while limiter.available_tokens:  # noqa: ASYNC110
            await anyio.sleep(0.001)
        try:
            yield
        finally:
            done.set()
    assert await waited, "it went on only once the host's threads had ended"


async def test_a_run_is_set_up_saved_and_resumed(tmp_path):
    saved, output = tmp_path / "run.ckpt", tmp_path / "all.csv"
    async with busy_host():
        async with Solver(
            load("queens"), checkpoint=saved, output=output, verify=True, paused=True
        ) as solver:
            await solver.view.individual(0)
            await solver.resume()
            await solver.save(tmp_path / "other.ckpt")
            await solver.result()
        async with Solver(load(saved), resume=saved, all_solutions=True) as solver:
            await solver.result()
        assert (await explain_async(load("queens", n=3))).minimal
    check_queens(boards_in(output), 8)


async def test_the_dashboard_exports(tmp_path):
    async with busy_host(), dashboard(paused=False, all_solutions=True) as d:
        await d.sees("exactly 92")
        assert await d.app.live.export(tmp_path / "all.csv") == 92
