import csv
import json
import os
import time
from contextlib import closing

import numpy as np
import pytest

from hybrid_async import InputError, Model, Solver, load, solve, write_solutions
from hybrid_async.formats.writers import SolutionFile
from hybrid_async.model.inputs import leaves
from hybrid_async.runtime import crew


def lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def awkward_model():
    model = Model()
    model.int_var('=cmd|"x",\n\0é', [-(2**61), -1, 2**61])
    model.int_var("hidden", [4], output=False)
    model.int_vars("cube", (2, 1, 2), [9, 10])
    model.int_vars("empty", (2, 0), [1])
    model.int_var("colour", range(2))
    model._symbols["colour"] = ("@red", "a long, long green")
    model._undefined.add(model.int_vars("holed", 2, [0])[0].index)
    return model


def test_json_lines_equal_the_solutions(tmp_path):
    result = solve(awkward_model(), all_solutions=True, output=tmp_path / "a.jsonl")
    assert lines(tmp_path / "a.jsonl") == [dict(solution) for solution in result.solutions]
    assert write_solutions(result.solutions, tmp_path / "b.JSONL") == 96
    assert (tmp_path / "b.JSONL").read_bytes() == (tmp_path / "a.jsonl").read_bytes()


def test_csv_equals_the_solutions_and_holds_no_formula(tmp_path):
    result = solve(awkward_model(), all_solutions=True, output=tmp_path / "a.csv")
    header, *rows = csv.reader((tmp_path / "a.csv").read_text(encoding="utf-8").splitlines())
    assert header[:2] + header[-2:] == ['\'=cmd|"x",\\n\\x00é', "cube[0,0,0]", "colour", "holed[1]"]
    assert rows == [
        [str(value).replace("@", "'@") for value in leaves(solution.values()) if value is not None]
        for solution in result.solutions
    ]


def test_improving_solutions_carry_their_objective(tmp_path):
    result = solve(load("knapsack", n=10), output=tmp_path / "a.jsonl")
    assert [line["_objective"] for line in lines(tmp_path / "a.jsonl")] == [
        s.objective for s in result.solutions
    ]


def test_no_variables_and_no_solutions(tmp_path):
    solve(Model(), output=tmp_path / "a.jsonl")
    assert lines(tmp_path / "a.jsonl") == [{}]
    assert write_solutions([], tmp_path / "a.jsonl") == 0
    assert lines(tmp_path / "a.jsonl") == []
    solve(load("queens", n=2), output=tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "q[0],q[1]\n"


def test_solutions_of_two_models_are_refused(tmp_path):
    with pytest.raises(InputError, match="different variables"):
        write_solutions([solve(load("queens", n=n)).solution for n in (4, 5)], tmp_path / "a.csv")


async def test_a_slow_file_holds_the_search_back_and_is_whole_at_each_rest(tmp_path, monkeypatch):
    write, path = SolutionFile.write, tmp_path / "a.jsonl"
    monkeypatch.setattr(SolutionFile, "write", lambda *arguments: time.sleep(0.02) or write(*arguments))
    monkeypatch.setattr(crew, "MOST_BACKLOG", 0)
    async with Solver(
        load("queens", n=10), solutions=5, keep_solutions=False, workers=2, output=path
    ) as solver:
        await solver.result()
        assert len(lines(path)) == 5
        await solver.go_on()
        await solver.pause()
        assert len(lines(path)) == solver.stats.solutions
        await solver.resume()
        await solver.result()
        assert len({tuple(line["q"]) for line in lines(path)}) == len(lines(path)) == 724


def test_a_file_is_reopened_at_an_earlier_position(tmp_path):
    model, path = load("queens", n=2), tmp_path / "a.csv"
    with closing(SolutionFile(path, model, False)) as file:
        file.write(np.array([[1, 2]]))
        position = file.position
        file.write(np.array([[1, 1], [2, 2]]))
    with closing(SolutionFile(path, model, False, position)) as file:
        file.write(np.array([[2, 1]]))
    assert (path.read_text(), file.position[:2]) == ("q[0],q[1]\n1,2\n2,1\n", (18, 2))
    path.write_text("")
    with pytest.raises(InputError, match="no longer holds"):
        SolutionFile(path, model, False, position)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_ends_the_run(tmp_path):
    (tmp_path / "a.jsonl").symlink_to("/dev/full")
    with pytest.raises(InputError, match="No space left"):
        solve(load("queens", n=20), all_solutions=True, output=tmp_path / "a.jsonl")
