"""The built-in problems that have random data, against optima found without the solver or its checker."""

import math
from itertools import groupby, pairwise, permutations, product

import pytest

from hybrid_async import load, solve
from hybrid_async.problems import flexible_job_shop, nurse_roster, project_scheduling, vehicle_routing

SEEDS = range(3)


def optimum(name, **parameters):
    result = solve(load(name, **parameters), workers=1)
    assert result.status == "optimal"
    return result.objective


@pytest.mark.parametrize("seed", SEEDS)
def test_flexible_job_shop(seed):
    jobs, makespans = flexible_job_shop.options(3, 2, 3, seed), []
    for order in set(permutations([0, 0, 1, 1, 2, 2])):
        steps = [jobs[job][order[:place].count(job)] for place, job in enumerate(order)]
        for machines in product(*steps):
            job_ends, machine_ends = [0] * 3, [0] * 3
            for job, step, m in zip(order, steps, machines, strict=True):
                job_ends[job] = machine_ends[m] = max(job_ends[job], machine_ends[m]) + step[m]
            makespans.append(max(job_ends))
    assert optimum("flexible-job-shop", jobs=3, steps=2, machines=3, seed=seed) == min(makespans)


@pytest.mark.parametrize("seed", SEEDS)
def test_project_scheduling(seed):
    """Some order of the tasks, each put as early as it fits, gives an optimal schedule."""
    durations, precedences, demands, capacities = project_scheduling.project(6, 5, seed)

    def makespan(order):
        spans = {}

        def fits(task, time):
            running = [task, *(other for other, span in spans.items() if time in span)]
            return all(
                sum(row[t] for t in running) <= most for row, most in zip(demands, capacities, strict=True)
            )

        for task in order:
            at = max([0, *(spans[a].stop for a, b in precedences if b == task)])
            while not all(fits(task, time) for time in range(at, at + durations[task])):
                at += 1
            spans[task] = range(at, at + durations[task])
        return max(span.stop for span in spans.values())

    orders = [
        each for each in permutations(range(6)) if all(each.index(a) < each.index(b) for a, b in precedences)
    ]
    assert optimum("project-scheduling", tasks=6, resources=5, seed=seed) == min(map(makespan, orders))


def cost_of_row(row, wishes, weights):
    """None if one nurse's shifts break a rule."""
    days, text = len(row), "".join("-ELN"[kind] for kind in row)
    runs = [len(list(run)) for works, run in groupby(row, bool) if works]
    if max(runs, default=0) > 5 or not days // 2 <= sum(runs) <= days - days // 4:
        return None
    if text.count("N") > days // 4 + 1 or "LE" in text or "NE" in text or "NL" in text:
        return None
    refused = sum(weight for kind, wish, weight in zip(row, wishes, weights, strict=True) if kind != wish)
    split = sum(bool(row[day - 1]) != bool(row[day]) for day in range(6, days, 7))
    lone = sum(bool(row[day]) and not row[day - 1] and not row[day + 1] for day in range(1, days - 1))
    return refused + 4 * split + 2 * lone


@pytest.mark.parametrize("seed", SEEDS)
def test_two_nurses_must_cover_the_early_shift(seed):
    first, second = [
        sorted(
            (cost, {day for day in range(7) if row[day] != nurse_roster.EARLY})
            for row in product(range(4), repeat=7)
            if (cost := cost_of_row(row, *asked)) is not None and row.count(nurse_roster.EARLY)
        )
        for asked in zip(*nurse_roster.requests(2, 7, seed), strict=True)
    ]
    cheapest = [{frozenset(days): cost for cost, days in reversed(rows)} for rows in (first, second)]
    best = min(a + b for one, a in cheapest[0].items() for other, b in cheapest[1].items() if not one & other)
    assert optimum("nurse-roster", nurses=2, days=7, seed=seed) == best


def test_a_whole_roster_keeps_the_rules():
    result = solve(load("nurse-roster"), solutions=1, workers=1)
    rows = result.solution["shift"]
    assert sum(map(cost_of_row, rows, *nurse_roster.requests(14, 14, 1))) == result.objective
    assert all(
        day.count(1) >= 4 and day.count(2) >= 4 and day.count(3) >= 2 for day in zip(*rows, strict=True)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_vehicle_routing(seed):
    (sites, demands), lengths = vehicle_routing.places(5, seed), []
    for order in permutations([0, 0, 1, 2, 3, 4, 5]):  # a 0 ends one of three routes
        loads = [sum(demands[node] for node in route) for _, route in groupby(order, bool)]
        if max(loads) <= sum(demands) // 3 + max(demands):
            lengths.append(sum(round(math.dist(sites[a], sites[b])) for a, b in pairwise([0, *order, 0])))
    assert optimum("vehicle-routing", customers=5, vehicles=3, seed=seed) == min(lengths)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("flexible-job-shop", ("jobs", "steps", "machines")),
        ("project-scheduling", ("tasks", "resources")),
        ("nurse-roster", ("nurses", "days")),
        ("vehicle-routing", ("customers", "vehicles")),
    ],
)
def test_the_smallest_sizes_are_solved(name, sizes):
    for ones in (sizes, *([size] for size in sizes)):
        model = load(name, **dict.fromkeys(sizes, 2) | dict.fromkeys(ones, 1))
        assert solve(model, workers=1).status == "optimal"
