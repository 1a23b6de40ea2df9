"""Two Dask workers against two threads, and how many commits a second the manager takes.

python -m benchmarks.cluster [--seconds 30]
"""

import argparse
import sys
import time
from typing import NamedTuple
from unittest import mock

import anyio
import psutil

from benchmarks.dask_processes import DaskProcesses
from hybrid_async import Solver, load
from hybrid_async.runtime.cluster import remote_worker

TARGET = 0.75
WORKERS = 2


class Rates(NamedTuple):
    """Each for one second."""

    individuals: float
    commits: float
    own_processor: float
    scheduler_processor: float


async def measure(seconds: float, dask: DaskProcesses | None) -> Rates:
    """Of an enumeration that is too long to end, once every worker has individuals."""
    scheduler = psutil.Process(dask.scheduler.pid) if dask else None

    def counters() -> list[float]:
        spent = sum(scheduler.cpu_times()[:2]) if scheduler else 0.0
        return [solver.stats.individuals, solver._run.n_commits, time.process_time(), spent]

    model, address = load("queens", n=18), dask.address if dask else None
    async with Solver(model, strategy="BTP", all_solutions=True, workers=WORKERS, cluster=address) as solver:
        with anyio.fail_after(120):
            while sum(worker.individuals > 0 for worker in solver.stats.workers) < WORKERS:  # noqa: ASYNC110
                await anyio.sleep(0.05)
        await solver.pause()  # so that no slice is counted in part
        before, started = counters(), time.monotonic()
        await solver.resume()
        await anyio.sleep(seconds)
        await solver.pause()
        elapsed = time.monotonic() - started
        return Rates(*((end - start) / elapsed for start, end in zip(before, counters(), strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30.0)
    seconds = parser.parse_args().seconds
    threads = anyio.run(measure, seconds, None)
    with DaskProcesses() as dask:
        for _ in range(WORKERS):
            dask.add_worker()
        cluster = anyio.run(measure, seconds, dask)
        with mock.patch.object(remote_worker, "LONGEST_SLICE", 0.001):
            rushed = anyio.run(measure, seconds / 3, dask)
    ratio = cluster.individuals / threads.individuals
    print(f"{WORKERS} threads:      {threads.individuals:12,.0f} individuals/s")
    print(
        f"{WORKERS} Dask workers: {cluster.individuals:12,.0f} individuals/s, {cluster.commits:.1f} commits/s"
    )
    print(f"ratio {ratio:.0%} (target: at least {TARGET:.0%})")
    manager, scheduler = (
        spent / rushed.commits for spent in (rushed.own_processor, rushed.scheduler_processor)
    )
    print(f"with slices of 1 ms: {rushed.commits:.0f} commits/s")
    print(f"processor time a commit: manager {1000 * manager:.1f} ms, scheduler {1000 * scheduler:.1f} ms")
    most = 1 / max(manager, scheduler)
    print(
        f"estimate: {most:.0f} commits/s at most, which feeds {most * remote_worker.SHORTEST_SLICE:.0f} workers"
    )
    sys.exit(ratio < TARGET)


if __name__ == "__main__":
    main()
