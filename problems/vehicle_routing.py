"""Serve every customer from one depot, with a few vehicles of limited capacity, over the least distance."""

import math
from random import Random

import numpy as np

from hybrid_async import Model, routes
from hybrid_async.problems import between, require_at_least

SIDE = 100  # of the square that the customers live in


def places(customers: int, seed: int) -> tuple[list[tuple[int, int]], list[int]]:
    """Where each lies, and its demand. The depot comes first."""
    chance = Random(seed)
    sites = [(between(chance, 0, SIDE - 1), between(chance, 0, SIDE - 1)) for _ in range(customers)]
    return [(SIDE // 2, SIDE // 2), *sites], [0, *(between(chance, 5, 25) for _ in sites)]


def build(customers: int = 20, vehicles: int = 4, seed: int = 1) -> Model:
    require_at_least(1, customers=customers, vehicles=vehicles)
    sites, demands = places(customers, seed)
    distance = np.array([[round(math.dist(a, b)) for b in sites] for a in sites])
    capacity = sum(demands) // vehicles + max(demands)

    model = Model()
    arc = model.bool_vars("arc", distance.shape)
    # What a vehicle has delivered when it leaves each customer, or more. With output=False, a plan counts once.
    load = model.int_vars(
        "load", customers, [range(least, capacity + 1) for least in demands[1:]], output=False
    )
    model.add(routes(arc), name="routes")
    model.add(arc[0].sum() <= vehicles, name="fleet")
    # This follows from the capacity, but it gives a far better bound.
    model.add(arc[0].sum() >= math.ceil(sum(demands) / capacity), name="enough vehicles")
    model.add(arc[1:, 1:].implies(load[:, np.newaxis] + demands[1:] <= load), name="capacity")
    model.minimize((distance * arc).sum())
    return model
