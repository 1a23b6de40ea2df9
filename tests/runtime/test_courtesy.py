"""A watched run's set-up lets the event loop go first, and never depends on it."""

import asyncio
import threading

import pytest

from hybrid_async import Solver, load
from hybrid_async.runtime import courtesy
from hybrid_async.runtime.courtesy import Courtesy


async def test_a_thread_goes_on_only_after_the_loop_has_done_its_work(monkeypatch):
    monkeypatch.setattr(courtesy, "LONGEST_WAIT", 60)
    monkeypatch.setattr(courtesy, "IDLE_SECONDS", 60)
    polite = Courtesy.to_this_loop()
    thread = threading.Thread(target=polite.give_way)
    thread.start()
    thread.join(0.05)  # the loop is busy
    assert thread.is_alive()
    await asyncio.to_thread(thread.join, 30)
    assert not thread.is_alive()


def test_a_blocked_loop_is_asked_once(monkeypatch):
    monkeypatch.setattr(courtesy, "WORK_SECONDS", 0)
    monkeypatch.setattr(courtesy, "LEAST_WORK", 0)
    asked = []

    class Blocked:
        call_soon_threadsafe = asked.append

    polite = Courtesy(Blocked())
    polite.give_way()
    assert not asked, "the loop's own thread must not wait for it"
    thread = threading.Thread(target=lambda: [polite.give_way() for _ in range(5)])
    thread.start()
    thread.join()
    assert len(asked) == 1


@pytest.mark.parametrize("watched", [True, False])
async def test_only_a_watched_run_gives_way(monkeypatch, watched):
    calls = []
    monkeypatch.setattr(Courtesy, "give_way", lambda _: calls.append(1))
    async with Solver(load("queens")) as solver:
        if watched:
            assert solver.view.variables
        assert (await solver.result()).solution_count == 1
    assert bool(calls) == watched
