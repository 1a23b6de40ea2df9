"""Random models with an objective, small enough to list every solution."""

from itertools import combinations
from random import Random

import hybrid_async as ha
from hybrid_async.model.checker import Checker
from tests.kernel import harder
from tests.kernel.draw import brute_force

SIZES = (4, 100, 2**20, 2**40)  # of coefficients


def integer_program(random, size):
    model = ha.Model()
    spans = [random.choice((1, 1, 1, 2, 4)) for _ in range(7)]
    lows = [random.choice((0, 0, -2, 3)) for _ in spans]
    x = [model.int_var(f"x{i}", range(lows[i], lows[i] + span + 1)) for i, span in enumerate(spans)]
    for _ in range(random.randint(1, 4)):
        weights = [random.randint(-size // 2, size) * (random.random() < 0.8) for _ in x]
        middle = sum(
            w * random.randint(lo, lo + span) for w, lo, span in zip(weights, lows, spans, strict=True)
        )
        row = ha.total(x, weights) == middle if random.random() < 0.15 else ha.total(x, weights) <= middle
        model.add((x[0] > lows[0]).implies(row) if random.random() < 0.2 else row)
    return model, ha.total(x, [random.randint(-size, size // 2) for _ in x])


def knapsacks(random, size):
    model = ha.Model()
    taken = model.bool_vars("taken", 9)
    for _ in range(2):
        weights = [random.randint(1, size) for _ in taken]
        model.add(ha.total(taken, weights) <= sum(weights) // 2)
    return model, -ha.total(taken, [random.randint(1, size) for _ in taken])


def conflicts(random, size):
    model = ha.Model()
    slot = model.int_vars("slot", 6, range(3))
    for a, b in combinations(slot, 2):
        if random.random() < 0.8:
            model.add(random.choice(((a == 0) | (a != b), (a == 0) | (b == 0), (a != 1) | (b != 2))))
    return model, ha.total(slot == 0, [random.randint(1, size) for _ in slot])


def soft_clauses(random, size):
    model = ha.Model()
    flags = list(model.bool_vars("x", 8))
    clauses = [ha.any_of(random.choice((x, ~x)) for x in random.sample(flags, 2)) for _ in range(30)]
    model.add(clauses[:3])
    return model, ha.total([~each for each in clauses], [random.choice((1, size, size + 1)) for _ in clauses])


def tour(random, size):
    model, count = ha.Model(), 6
    after = model.int_vars("after", count, range(count))
    model.add(random.choice((ha.circuit, ha.subcircuit))(after))
    costs = [
        [random.randint(0, size) + size * 3 * (a // 3 != b // 3 or a == b) for b in range(count)]
        for a in range(count)
    ]
    return model, ha.total([ha.element(costs[a], after[a]) for a in range(count)])


def fleet(random, size):
    """Arcs within two clusters are cheap, so the relaxation needs its cuts."""
    model, count = ha.Model(), 6
    arcs = model.bool_vars("arcs", (count, count))
    present = [model.bool_var(f"p{node}") if random.random() < 0.15 else 1 for node in range(count)]
    model.add(ha.routes(arcs, present=present), arcs[0].sum() <= random.randint(1, 2), arcs[1, 2:4] == 0)
    costs = [
        [random.randint(1, size) + size * 3 * (a // 3 != b // 3) for b in range(count)] for a in range(count)
    ]
    return model, ha.total(arcs, costs) - 4 * size * ha.total(present)


def schedule(random, size):
    model = ha.Model()
    start, on = model.int_vars("start", 3, range(5)), model.bool_vars("on", 3)
    lengths = [random.randint(1, 3) for _ in start]
    model.add(ha.no_overlap(start, on * lengths))
    demands = (1 - on) * [random.randint(1, 2) for _ in start]
    model.add(ha.cumulative(start, lengths, demands, 2))
    return model, size * ha.maximum(start + lengths) + ha.total(on, [random.randint(0, 2) for _ in on])


def varying_tasks(random, size):
    """Lengths and demands whose domains reach below zero, which no solution does."""
    model = ha.Model()
    start, length = model.int_vars("start", 3, range(3)), model.int_var("length", [-3, 1, 2])
    demand, capacity = model.int_var("demand", [-2, 1, 2]), model.int_var("capacity", range(1, 5))
    lengths = [length, 2, length]
    model.add(ha.cumulative(start, lengths, [demand, 1, demand], capacity))
    return model, size * ha.maximum(start + lengths) + capacity * random.randint(0, size) - demand


def functions(random, size):
    model = ha.Model()
    x = [model.int_var(f"x{i}", random.sample(range(-4, 6), 4)) for i in range(4)]
    index = model.int_var("index", range(3))
    model.add(x[0] + x[1] >= x[2], x[3] != x[index.domain.size - 2])
    parts = [x[0] * x[1], ha.element(x[1:], index), abs(x[2] - x[3]), ha.minimum(x), x[3] >= 1, index]
    return model, ha.total(parts, [random.randint(-size, size) for _ in parts])


def one_global(random, size):
    model = random.choice(list(harder.FAMILIES.values()))(random, 0)
    return model, ha.total(model._variables, [random.randint(-min(size, 2**20), 4) for _ in model._variables])


FAMILIES = [
    integer_program,
    knapsacks,
    conflicts,
    soft_clauses,
    tour,
    fleet,
    schedule,
    varying_tasks,
    functions,
    one_global,
]


def drawn(family, seed):
    """A model, and the cost of each of its solutions."""
    random = Random(seed)
    model, cost = family(random, SIZES[seed % len(SIZES)])
    if family in (
        tour,
        fleet,
        one_global,
    ):  # too many points to try: the paper's backtracking shares nothing with the learner
        points = [
            tuple(each._point) for each in ha.solve(model, strategy="BTP", all_solutions=True).solutions
        ]
    else:
        points = brute_force(model)
    if random.random() < 0.5:
        model.minimize(cost)
    else:
        model.maximize(-cost)
    return model, {point: Checker(model, point).value(cost) for point in points}
