"""Random models with known answers, and random steering."""

import random

import anyio

import hybrid_async as ha
from hybrid_async import Model
from hybrid_async.model.checker import Checker
from tests.kernel.draw import points

COMPLETE = ["BTL", "BTP", "HL", "HP", "HDMA", "HAC", "HDC", "HTour", "auto", "learning"]


def random_model(seed, *, hidden=False, weights=False, tight=False):
    """A few hundred points: small enough for brute force, with enough variables for a real tree."""
    chance = random.Random(seed)
    model = Model()
    x = [
        model.int_var(
            f"x{i}", chance.sample(range(-2, 4), chance.randint(2, 4)), output=not hidden or i % 2 == 0
        )
        for i in range(5)
    ]

    def condition():
        a, b, c = chance.sample(x, 3)
        k = chance.randint(-2, 3)
        return chance.choice(
            [
                a != b + k,
                a + 2 * b <= c + k + 2,
                (a < b) | (c == k),
                abs(a - b) != k,
                a * b >= c - 2,
                a == ha.maximum(b, c) - 1,
                ha.all_different(a, b + 1, c),
                ha.all_different(a, 3 // b, c),
                ha.count(x, k) <= 1,
                ha.element(x[:3], a) != c,
                a % 2 == b % 2,
            ]
        )

    for _ in range(chance.randint(5, 8) if tight else chance.randint(1, 4)):
        model.add(condition(), weight=chance.randint(1, 5) if weights and chance.random() < 0.6 else None)
    return model, x, chance


def outputs(solution):
    return tuple(str(value) for value in solution.values())


def all_outputs(model):
    shown = [each.start for each in model._declarations.values() if each.output]
    solutions = (point for point in points(model) if Checker(model, point).fault() is None)
    return sorted({tuple(str(point[var]) for var in shown) for point in solutions})


def found_outputs(solutions):
    return sorted(map(outputs, solutions))


async def steer(solver, seed, actions=12):
    """Random pauses, steps, switches and changes of workers, on a solver that starts paused."""
    chance = random.Random(seed)
    for _ in range(actions):
        await solver.switch(chance.choice([*COMPLETE, "RL", "RL"]))
        if chance.random() < 0.3:
            await solver.set_workers(chance.randint(1, 4))
        for _ in range(chance.randint(0, 12)):
            await solver.step()
        if chance.random() < 0.4:
            await solver.resume()
            await anyio.sleep(chance.random() * 0.002)
            await solver.pause()
    await solver.switch(chance.choice(["BTL", "BTP", "auto"]))
    await solver.resume()
