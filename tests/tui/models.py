"""Small models with the structures that the dashboard draws."""

from enum import IntEnum
from random import Random

import hybrid_async as ha

Shift = IntEnum("Shift", ["Off", "Day", "Night"], start=0)


def schedule(seed=0, name="start", label="crew"):
    chance, model = Random(seed), ha.Model()
    durations = [chance.randint(1, 4) for _ in range(5)]
    start = model.int_vars(name, 5, range(14))
    model.add(ha.no_overlap(start[:3], durations[:3]), name="press")
    model.add(ha.cumulative(start, durations, [chance.randint(1, 2) for _ in range(5)], 3), name=label)
    model.minimize(ha.total(chance.randint(1, 5) * each for each in start))
    return model


def roster(seed=0, shifts=Shift):
    chance, model = Random(seed), ha.Model()
    shift = model.int_vars("shift", (3, 3), shifts)
    model.add((shift == 1).sum(axis=0) >= 1, name="day cover")
    model.add((shift == 2).sum(axis=0) >= 1, name="night cover")
    model.minimize(ha.total(chance.randint(1, 9) * each for each in shift.flat))
    return model


def tour(seed=0, n=6):
    chance, model = Random(seed), ha.Model()
    sites = [complex(chance.randint(0, 99), chance.randint(0, 99)) for _ in range(n)]
    after = model.int_vars("after", n, range(n))
    model.add(ha.circuit(after))
    legs = ([round(abs(site - other)) for other in sites] for site in sites)
    model.minimize(ha.total(ha.element(row, each) for row, each in zip(legs, after, strict=True)))
    return model


def cycle():
    model = ha.Model()
    model.add(ha.circuit(model.int_vars("after", 5, range(5))))
    return model


def boxes(seed=0):
    chance, model = Random(seed), ha.Model()
    corner = model.int_vars("corner", (4, 2), range(6))
    model.add(ha.no_overlap_boxes(corner, [[chance.randint(1, 3) for _ in "xy"] for _ in range(4)]))
    model.minimize(corner.sum())
    return model


def bins(seed=0):
    chance, model = Random(seed), ha.Model()
    place = model.int_vars("place", 6, range(5))
    model.add(ha.bin_packing(place, [chance.randint(2, 6) for _ in range(6)], capacities=9))
    model.minimize(place.sum())
    return model


def endless():
    """It has solutions at once, and no proof within any test."""
    return ha.load("project-scheduling", tasks=130, resources=12)
