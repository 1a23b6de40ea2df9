"""Models that are large enough for the global reasoning, and for conflicts, yet can be enumerated."""

from itertools import combinations, product

import hybrid_async as ha

FAMILIES = {}  # each takes a `Random` and a size from 0, and builds a model with no objective


def family(build):
    FAMILIES[build.__name__] = build
    return build


def starts(model, random, count, horizon, width):
    lows = [random.randint(0, horizon) for _ in range(count)]
    return [model.int_var(f"s{i}", range(low, low + random.randint(2, width))) for i, low in enumerate(lows)]


def amounts(model, random, name, count, most):
    """Mostly constants; else variable, or optional in one of the ways that users write it."""
    found = []
    for i in range(count):
        value, kind = random.randint(1, most), random.randrange(14)
        if kind == 0:
            value = model.int_var(f"{name}{i}", range(value - 1, value + 1))
        elif kind == 1:
            value = value * model.bool_var(f"{name}{i}")
        elif kind == 2:
            value = ha.if_then_else(
                model.bool_var(f"{name}{i}"), 0, model.int_var(f"{name}{i}'", (value, value + 1))
            )
        found.append(value)
    return found


def presences(model, random, count):
    return [model.bool_var(f"p{i}") if random.random() < 0.25 else True for i in range(count)]


@family
def machine(random, size):
    model, count = ha.Model(), 4 + size
    tasks = starts(model, random, count, count, 7 + 3 * size), amounts(model, random, "d", count, 4)
    model.add(ha.no_overlap(*tasks, random.random() < 0.7, present=presences(model, random, count)))
    return model


@family
def disjunctions(random, size):
    model, count = ha.Model(), 4 + size
    for a, b in combinations(starts(model, random, count, count, 9 + 3 * size), 2):
        model.add((a + random.randint(2, 3) <= b) | (b + random.randint(2, 3) <= a))
    return model


@family
def resource(random, size):
    model, count = ha.Model(), 4 + size
    capacity = model.int_var("c", range(3, 5)) if random.random() < 0.3 else random.randint(3, 4)
    begins = starts(model, random, count, 3, 6 + 2 * size)
    durations, demands = amounts(model, random, "d", count, 4), amounts(model, random, "r", count, 3)
    model.add(ha.cumulative(begins, durations, demands, capacity, present=presences(model, random, count)))
    return model


@family
def long_segments(random, size):
    model = ha.Model()
    wide = model.int_vars("s", 2, range(12 + 5 * size))
    short = model.int_var("d", range(random.randint(0, 1), 3))
    blocker = model.int_var("b", range(1, 4))
    model.add(ha.cumulative([*wide, blocker], [1, short, 11], [2, 1, 2], random.randint(2, 3)))
    return model


@family
def boxes(random, size):
    model, count = ha.Model(), 3 + size
    origins = model.int_vars("o", (count, 2), range(3 + size // 2))
    sizes = [amounts(model, random, f"w{i}", 2, 2) for i in range(count)]
    model.add(
        ha.no_overlap_boxes(origins, sizes, random.random() < 0.7, present=presences(model, random, count))
    )
    return model


@family
def distinct(random, size):
    model, count = ha.Model(), 6 + size
    values = range(count + random.randint(0, 1))
    model.add(ha.all_different(model.int_var(f"x{i}", random.sample(values, 4)) for i in range(count)))
    return model


@family
def distinct_and_wide(random, size):
    model = ha.Model()
    far = model.int_var("far", range(10**9))
    model.add(abs(far - 2) <= 2, ha.all_different(far, *starts(model, random, 4 + size, 3 + size, 4)))
    return model


@family
def tour(random, size):
    model, count = ha.Model(), 6 + size
    successors = [
        model.int_var(f"x{i}", {(i + 1) % count, *random.sample(range(count), 3)}) for i in range(count)
    ]
    model.add(random.choice((ha.circuit, ha.subcircuit))(successors))
    return model


@family
def fleet(random, size):
    model, count = ha.Model(), 5 + size
    arcs = [[0] * count for _ in range(count)]
    for i in range(count):
        for j in {(i + 1) % count, *random.sample(range(count), 3)} - {i}:
            arcs[i][j] = model.bool_var(f"x{i},{j}")
    model.add(ha.routes(arcs, present=presences(model, random, count)))
    return model


@family
def choices(random, size):
    """Sums over groups of which exactly one holds, and cycles of differences under conditions."""
    model = ha.Model()
    groups, times = model.bool_vars("on", (2 + size, 3)), model.int_vars("t", 3, range(6 + 2 * size))
    for group in groups:
        a, b = random.sample(list(times), 2)
        model.add(group.sum() == 1, a + ha.total(group, [random.randint(-4, 3) for _ in group]) <= b)
        model.add(group[0].implies(b + random.randint(-2, 1) <= a), b <= a + 9 * group[1] + 3)
    return model


@family
def dense_tables(random, size):
    model = ha.Model()
    items = model.int_vars("x", 4 + size, range(3))
    for _ in range(3 + 3 * size):
        rows = random.sample(list(product(range(3), repeat=3)), random.randint(18, 25))
        model.add(ha.table(random.choices(list(items), k=3), rows) | (items[0] > random.randint(1, 3)))
    return model


@family
def creeping(random, size):
    """Bounds that go round cycles many times in one level."""
    model = ha.Model()
    (x, y), (a, b) = model.int_vars("t", 2, range(90 + 400 * size)), model.bool_vars("on", 2)
    other = model.int_var("other", [random.randrange(50), 400])
    model.add(abs(x - y) <= 1, a.implies(x < y), b.implies(2 * x + a < 2 * y + x % 2))
    model.add(random.choice((ha.maximum(x, y - 1) >= y, ha.minimum(y, other) <= x, 3 * y <= 3 * x + 2 * a)))
    return model
