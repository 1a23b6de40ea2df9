"""Random instances that are known to have a solution."""

import random
from itertools import combinations, product

from hybrid_async import Model, all_different, solve


def quasigroup(order: int, holes: float, seed: int) -> Model:
    """Complete a Latin square from which that share of the cells has been erased."""
    chance, model = random.Random(seed), Model()
    cell = model.int_vars("cell", (order, order), range(order))
    model.add([all_different(line) for line in [*cell, *cell.T]])
    square = solve(model, workers=1, seed=seed, strategy="auto").solution
    assert square is not None
    values = square["cell"]
    for row, column in product(range(order), repeat=2):
        if chance.random() >= holes:
            model.add(cell[row, column] == values[row][column])
    return model


def planted_coloring(n: int, colors: int, density: float, seed: int) -> Model:
    """Minimise the colours of a graph built around a hidden colouring, with a clique that needs them all."""
    chance, model = random.Random(seed), Model()
    color = model.int_vars("color", n, range(1, n + 1))
    vertices = chance.sample(range(n), n)
    for a, b in combinations(range(n), 2):
        if (a - b) % colors and (b < colors or chance.random() < density):
            model.add(color[vertices[a]] != color[vertices[b]])
    model.minimize(color.max())
    return model
