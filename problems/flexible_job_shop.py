"""Finish the jobs as early as possible, where each step can run on one of a few machines."""

from random import Random

import numpy as np

from hybrid_async import Model, no_overlap, total
from hybrid_async.problems import between, require_at_least


def options(jobs: int, steps: int, machines: int, seed: int) -> list[list[dict[int, int]]]:
    """For each step of each job: the machines that can do it, and how long each takes."""
    chance = Random(seed)

    def step() -> dict[int, int]:
        return {
            between(chance, 0, machines - 1): between(chance, 2, 12) for _ in range(between(chance, 1, 3))
        }

    return [[step() for _ in range(steps)] for _ in range(jobs)]


def build(jobs: int = 10, steps: int = 6, machines: int = 6, seed: int = 1) -> Model:
    require_at_least(1, jobs=jobs, steps=steps, machines=machines)
    data = options(jobs, steps, machines, seed)
    times = np.array([[[step.get(m, 0) for m in range(machines)] for step in job] for job in data])

    model = Model()
    start = model.int_vars("start", (jobs, steps), range(times.max(axis=2).sum()))
    machine = model.int_vars("machine", (jobs, steps), [[list(step) for step in job] for job in data])
    on = machine[:, :, np.newaxis] == np.arange(machines)
    end = start + (on * times).sum(axis=2)
    makespan = end[:, -1].max()
    model.add(end[:, :-1] <= start[:, 1:], name="job order")
    for m in range(machines):
        able = times[:, :, m] > 0
        model.add(no_overlap(start[able], times[able, m], present=on[able, m]), name=f"machine {m}")
        # This follows from the rest, but it gives a far better bound.
        model.add(total(on[able, m], times[able, m]) <= makespan, name=f"load of machine {m}")
    model.minimize(makespan)
    return model
