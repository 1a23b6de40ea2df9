"""Gaps, `on_solution`, the log, a time limit that changes, and how a result prints."""

import threading
import time
from importlib import metadata

import anyio
import pytest

import hybrid_async as ha
from hybrid_async import InputError, Model, Solver, load, solve
from hybrid_async.model.checker import Checker
from tests.kernel.draw import brute_force, seeds
from tests.runtime.helpers import COMPLETE, random_model


def test_a_gap_is_true_of_the_optimum():
    endings = set()
    for seed in seeds(24):
        model, x, chance = random_model(seed)
        sign, gap = chance.choice([1, -1]), chance.choice([0, 0.1, 0.5, 2])
        weights = [chance.randint(-9, 9) for _ in x]
        (model.minimize if sign > 0 else model.maximize)(ha.total(x, weights) + chance.choice([0, 60, -60]))
        if not (costs := [sign * Checker(model, point).objective() for point in brute_force(model)]):
            continue
        # With a listener, the first slices end at their first solution, and not with the proof.
        options = {"strategy": chance.choice(COMPLETE), "workers": 1 + seed % 2, "on_solution": len}
        result = solve(model, gap=gap, **options)
        assert sign * result.bound <= min(costs) <= sign * result.objective
        assert abs(result.objective - result.bound) <= gap * abs(result.objective)
        endings.add((result.stopped_by, result.status, result.objective == result.bound))
    assert endings == {("gap", "satisfiable", False), ("exhausted", "optimal", True)}


async def test_a_run_goes_on_from_its_gap(tmp_path):
    model, path = load("golomb", n=7), tmp_path / "run.ckpt"
    async with Solver(model, gap=0.9, strategy="BTP", workers=1, checkpoint=path) as solver:
        assert (await solver.result()).stopped_by == "gap"
        await solver.save(tmp_path / "copy.ckpt")
        await solver.go_on()
        assert (await solver.result()).status == "optimal"
    assert solve(model, resume=tmp_path / "copy.ckpt").status == "optimal"
    solve(model, gap=0.9, iterations=1, strategy="BTP", workers=1, checkpoint=path)
    assert solve(model, resume=path).stopped_by == "gap"


@pytest.mark.parametrize("options", [{"gap": -1}, {"gap": "1%"}, {"gap": 0.1, "all_solutions": True}])
def test_bad_gaps(options):
    with pytest.raises(InputError, match="gap"):
        solve(load("golomb", n=4), **options)


def test_on_solution_sees_each_once_in_the_callers_thread():
    seen, threads = [], set()

    def note(solution):
        seen.append(tuple(solution["q"]))
        threads.add(threading.current_thread())
        return len(seen)  # which is not True

    result = solve(load("queens"), all_solutions=True, keep_solutions=False, on_solution=note, workers=2)
    assert (len(seen), len(set(seen)), result.complete) == (92, 92, True)
    assert threads == {threading.current_thread()}
    seen.clear()
    result = solve(load("golomb", n=6), on_solution=lambda each: seen.append(each.objective))
    assert seen == [each.objective for each in result.solutions]


def test_on_solution_stops_the_run_or_fails_it():
    result = solve(load("golomb", n=12), on_solution=lambda each: True, workers=1)
    assert (result.status, result.stopped_by, result.solution_count) == ("satisfiable", "interrupt", 1)
    with pytest.raises(ZeroDivisionError):
        solve(load("golomb", n=12), on_solution=lambda each: 1 / 0)
    with pytest.raises(InputError, match="must be a function"):
        solve(Model(), on_solution=3)
    with pytest.raises(InputError, match=r"solver\.solutions\(\)"):
        Solver(Model(), on_solution=print)


def test_the_search_does_not_run_ahead_of_a_slow_on_solution():
    model = Model()
    model.bool_vars("b", 32)
    result = solve(model, all_solutions=True, time_limit=0.1, on_solution=lambda each: time.sleep(0.002))
    assert result.stopped_by == "time-limit"
    assert result.solution_count < 200


def test_the_log(capsys):
    solve(load("golomb", n=6), log=True)
    out, err = capsys.readouterr()
    assert not out
    assert "objective 17 (bound 17)" in err.splitlines()[-1]
    assert err.count("stopped by exhausted") == 1
    solve(load("golomb", n=6))
    assert capsys.readouterr() == ("", "")


async def test_the_time_limit_can_change():
    async with Solver(load("golomb", n=7), time_limit=0) as solver:
        assert (await solver.result()).stopped_by == "time-limit"
        await solver.set_time_limit(None)
        assert (await solver.result()).status == "optimal"
    async with Solver(load("golomb", n=14)) as solver:
        with pytest.raises(InputError, match="time_limit"):
            await solver.set_time_limit(-1)
        await anyio.sleep(0.02)
        await solver.set_time_limit(0.05)
        assert (await solver.result()).stopped_by == "time-limit"
        assert solver.options["time_limit"] == 0.05


def test_a_result_prints_as_a_short_summary():
    model = Model()
    x = model.int_vars("<b>$x$\x1b", 500, range(3))
    model.add(x[0] > 5, name="<script>", weight=2)
    result = solve(model)
    lines = repr(result).splitlines()
    assert [line.split()[:2] for line in lines[:2]] == [["status", "optimal"], ["objective", "2"]]
    assert len(lines) < 8
    assert max(map(len, lines)) < 120
    assert "\x1b" not in repr(result) + result._repr_html_()
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<script>" not in result._repr_html_()
    b = model.bool_var("b")
    assert "core     b, ~b" in str(solve(model, assume=[b, ~b]))


def test_the_version():
    assert ha.__version__ == metadata.version("hybrid-async")
