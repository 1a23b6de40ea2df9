"""Finish a project as early as possible: its tasks wait for each other, and share limited resources."""

from random import Random
from typing import NamedTuple

from hybrid_async import Model, cumulative
from hybrid_async.problems import between, require_at_least


class Project(NamedTuple):
    durations: list[int]
    precedences: list[tuple[int, int]]  # the first task must end before the second starts
    demands: list[list[int]]  # by resource and task
    capacities: list[int]


def project(tasks: int, resources: int, seed: int) -> Project:
    chance = Random(seed)
    earlier = [(between(chance, max(0, task - 12), task - 1), task) for task in list(range(3, tasks)) * 2]
    return Project(
        durations=[between(chance, 1, 10) for _ in range(tasks)],
        precedences=sorted(set(earlier)),
        demands=[[max(0, between(chance, -4, 10)) for _ in range(tasks)] for _ in range(resources)],
        capacities=[between(chance, 14, 20) for _ in range(resources)],
    )


def build(tasks: int = 40, resources: int = 4, seed: int = 1) -> Model:
    require_at_least(1, tasks=tasks, resources=resources)
    durations, precedences, demands, capacities = project(tasks, resources, seed)

    model = Model()
    start = model.int_vars("start", tasks, range(sum(durations)))
    end = start + durations
    for first, second in precedences:
        model.add(end[first] <= start[second], name=f"task {first} before {second}")
    for resource, capacity in enumerate(capacities):
        model.add(cumulative(start, durations, demands[resource], capacity), name=f"resource {resource}")
    model.minimize(end.max())
    return model
