"""Pack the most valuable of n random items, within half their total weight."""

import random

from hybrid_async import Cell, Grid, Model, Point, total
from hybrid_async.problems import between, require_at_least


def items(n: int, seed: int) -> list[tuple[int, int]]:
    """The weight and value of each."""
    chance = random.Random(seed)
    return [(between(chance, 1, 60), between(chance, 1, 100)) for _ in range(n)]


def build(n: int = 30, seed: int = 1) -> Model:
    require_at_least(1, n=n)
    weights, values = zip(*items(n, seed), strict=True)
    model = Model()
    take = model.bool_vars("take", n)
    model.add(total(take, weights) <= sum(weights) // 2, name="capacity")
    model.maximize(total(take, values))

    def draw(point: Point) -> Grid:
        cells = {}
        for item, variable in enumerate(take):
            text, taken = f"{values[item]}/{weights[item]}", point[variable]
            mark = "?" if taken is None else "✓" if taken else " "
            conflict = bool(taken) and point.in_conflict(variable)
            cells[divmod(item, 4)] = Cell(f"{mark}{text:>6}", 3 if taken else 0, conflict, faint=not taken)
        load = sum(weight for weight, variable in zip(weights, take, strict=True) if point[variable])
        return Grid(-(-n // 4), 4, cells, caption=f"value/weight; load {load} of {sum(weights) // 2}")

    model.drawing = draw
    return model
