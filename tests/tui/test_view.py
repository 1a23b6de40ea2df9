"""`Solver.view` and the drawings, against what the checker and brute force say."""

import asyncio
from itertools import combinations, product

import numpy as np
import pytest

from hybrid_async import Cell, InputError, Model, Solver, Strategy, built_in_problems, load, solve


def attacked(columns):
    pairs = combinations(enumerate(columns), 2)
    return {row for (a, x), (b, y) in pairs if abs(x - y) in (0, b - a) for row in (a, b)}


@pytest.mark.parametrize("strategy", ["RL", "HP", "HDMA"])
async def test_the_conflicts_are_the_attacked_queens(strategy):
    async with Solver(
        load("queens", n=12), strategy=strategy, all_solutions=True, workers=1, paused=True
    ) as solver:
        q, seen = solver.view.variables["q"], 0
        for _ in range(30):
            await solver.step()
            point, local_search, *_ = await solver.view.snapshot()
            if local_search:
                conflicts = {row for row, queen in enumerate(q) if point.in_conflict(queen)}
                assert conflicts == attacked([point[queen] for queen in q])
                assert bool(point.violated) == bool(conflicts)
                seen += bool(conflicts)
        assert seen


async def test_violations_are_named_past_soft_constraints():
    model = Model()
    x, y = model.int_var("x", range(9)), model.int_var("y", range(9))
    model.add(y == 3, name="soft", weight=1)
    model.add(y != 20, name="holds")
    model.add((x * x) % 4 == 2, name="never")
    async with Solver(model, strategy="RL", workers=1, paused=True) as solver:
        await solver.step()
        snapshot = await solver.view.snapshot()
    assert (snapshot.point.violated, snapshot.failures) == (["never"], [("never", 1)])
    assert (snapshot.point.in_conflict(x), snapshot.point.in_conflict(y)) == (True, False)


async def test_a_best_solution_shows_what_it_violates():
    async with Solver(load("queens", n=3), max_csp=True) as solver:
        best = (await solver.result()).solution
        point, q = await solver.view.point(best), solver.view.variables["q"]
    assert {row for row in range(3) if point.in_conflict(q[row])} == attacked(best["q"])
    assert point.violated == best.violated


@pytest.mark.parametrize("workers", [1, 3])
async def test_the_map_and_the_individuals_hold_what_is_not_closed(workers):
    model = load("queens", n=7)
    every = {tuple(solution["q"]) for solution in solve(model, all_solutions=True).solutions}
    async with Solver(model, strategy="BTL", all_solutions=True, workers=workers, paused=True) as solver:
        for _ in range(150):
            await solver.step()
        snapshot, q = await solver.view.snapshot(64), solver.view.variables["q"]
        live = np.sum([snapshot.waiting, *snapshot.leased], axis=0)
        assert live.max() <= 1 + 1e-9
        assert live.mean() == pytest.approx(1 - solver.stats.closed)
        assert {name for name, _ in snapshot.failures} <= {"columns", "rising diagonals", "falling diagonals"}
        assert snapshot.failures
        held = [tuple(solution["q"]) for solution in solver.found]
        for place in range(solver.stats.population):
            _, box = await solver.view.individual(place)
            held += every.intersection(product(*map(box.domain, q))) if box else []
        assert sorted(held) == sorted(every)
        with pytest.raises(InputError, match="no individual"):
            await solver.view.individual(solver.stats.population)


async def test_domains_of_every_width_are_exact():
    model = Model()
    values = [[-70, -3, 0, 200], range(10**12), [1, 3], range(-100, 100)]
    variables = [model.int_var(f"v{place}", each) for place, each in enumerate(values)]
    model.add(variables[0] > -70, variables[3] != 30, variables[3] > 10)
    async with Solver(model, strategy="BTP", paused=True) as solver:
        path, box = await solver.view.individual(0)
    assert path == []
    assert list(map(box.domain, variables)) == [
        (-3, 0, 200),
        values[1],
        (1, 3),
        (*range(11, 30), *range(31, 100)),
    ]
    assert (box[variables[2]], box.cell(variables[2])) == (None, Cell("₂", faint=True))
    with pytest.raises(InputError, match="not one of the model's"):
        box[Model().int_var("other", range(2))]


async def test_looking_changes_nothing():
    model, options = load("queens", n=9), {"strategy": "HP", "all_solutions": True, "workers": 1, "seed": 3}
    alone = solve(model, **options)
    async with Solver(model, **options) as solver:
        while solver.stats.state != "finished":
            seen = solver.stats.individuals
            await solver.view.snapshot()
            await solver._run.until(lambda: solver.stats.individuals > seen or solver._run.finished)  # noqa: B023
        watched = await solver.result()
    assert (watched.individuals, watched.moves) == (alone.individuals, alone.moves)
    assert list(map(dict, watched.solutions)) == list(map(dict, alone.solutions))


@pytest.mark.parametrize(
    "name", [*(each.name for each in built_in_problems() if load(each.name).drawing), "a sudoku file"]
)
async def test_every_drawing_keeps_inside_its_grid(name, tmp_path):
    (tmp_path / "a.sudoku").write_text("12" + "." * 79)
    model = load(tmp_path / "a.sudoku" if name == "a sudoku file" else name)
    grids = []
    async with Solver(model, strategy="BTP", workers=1, paused=True) as solver:
        for strategy in ("BTP", "BTP", "RL"):
            await solver.switch(strategy)
            await solver.step()
            grids.append(model.drawing((await solver.view.snapshot()).point))
    for grid in grids:
        assert all(0 <= row < grid.rows and 0 <= column < grid.columns for row, column in grid.cells)
    assert grids[0].cells != grids[-1].cells
    assert any(not cell.faint for cell in grids[-1].cells.values())


async def test_a_step_that_is_looked_into_is_told_whole():
    strategy = Strategy.named("HP").replace(moves=20_000)
    async with Solver(load("chessboard", n=6, colors=2), strategy=strategy, workers=1, paused=True) as solver:
        step = asyncio.create_task(solver.step())
        while not step.done():
            await solver.view.snapshot()
            await asyncio.sleep(0.002)
        assert step.result().startswith("20,000 moves to eval")
