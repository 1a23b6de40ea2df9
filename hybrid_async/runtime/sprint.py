"""A small model that is solved again is first tried in the caller's thread, by one worker, for a few milliseconds.

Starting an event loop and its threads takes longer than most such runs. A try that does not end the run is thrown away.
"""

from __future__ import annotations

import dataclasses
import time
from contextvars import copy_context

from hybrid_async.runtime import summary
from hybrid_async.runtime.assumptions import Assumptions
from hybrid_async.runtime.crew import thread_worker
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.result import Core, Result
from hybrid_async.runtime.run import Closed, Run
from hybrid_async.strategies.schedule import Hint
from hybrid_async.strategies.strategy import AUTO, Stage

WORK = 1_500_000
LARGEST_MODEL = 10_000  # in short clauses
LEAST_SECONDS = 0.1  # of a time limit, since nothing here watches the clock


def sprint(run: Run, assumptions: Assumptions, hint: Hint | None) -> Result | None:
    """For a run that has not started. None if it is not suited, or needs longer."""
    options, began = run.options, time.monotonic()
    kept = assumptions.keeper.kept(options.lowering)
    if (
        not (kept and assumptions.box is not None and _is_plain(run))
        or kept.learner_size.total > LARGEST_MODEL
    ):
        return None
    manager = Manager(assumptions.lowered(options.lowering), options, run.stages, 1)
    if hint:
        manager.take_hint(hint)
    manager.advance()
    searching = time.monotonic()
    if not (stopped_by := _search(manager)):
        return None
    result = summary.result(manager, stopped_by, searching - began, time.monotonic() - searching)
    if result.status != "unsatisfiable" or not options.assume:
        return result

    from hybrid_async.runtime.core import find_core

    def poll() -> None:
        if time.monotonic() - began > run.seconds_left:
            raise Closed

    core = copy_context().run(find_core, assumptions, options.lowering, manager.credits.work, poll)
    return dataclasses.replace(result, core=Core(core))


def _is_plain(run: Run) -> bool:
    """Only `auto` is sure to come back from a reduction in which bounds creep."""
    options = run.options
    files = options.output, options.checkpoint, options.resume
    others = *files, options.cluster, options.log, options.verify, options.profile
    is_lone_auto = run.stages == [Stage(AUTO, None)] and options.workers in (None, 1) and not options.diverse
    return is_lone_auto and not any(others) and run.seconds_left >= LEAST_SECONDS


def _search(manager: Manager) -> str | None:
    worker = thread_worker(manager, None)
    manager.dealer.workers.append(worker)
    while not manager.verdict() and (work := WORK - manager.credits.work) > 0:
        if not worker.is_ready(manager.setting):
            worker.engine.prepare(manager.setting)
        if not (order := manager.deal(worker)):
            break
        manager.commit(worker, worker.engine.run(order._replace(work=work), worker.lease))
    return manager.verdict()
