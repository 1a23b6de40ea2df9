import json
from pathlib import Path

import pytest

from hybrid_async import Model, Strategy, load, parse_arguments, solve
from hybrid_async.cli import drawing

KEYS = "status complete stopped_by solution_count solution objective best_eval individuals moves"
KEYS += " peak_population setup_seconds seconds"
GRID = "003020600900305001001806400008102900700000008006708200002609500800203009005010300"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("queens n=8 --count", {"solution_count": 92, "complete": True, "stopped_by": "exhausted"}),
        (
            "queens n=8 --solutions 5 --diverse",
            {"solution_count": 5, "complete": False, "stopped_by": "goal"},
        ),
        ("queens n=3", {"status": "unsatisfiable", "solution": None}),
        ("queens n=3 --max-csp", {"status": "optimal", "objective": 1}),
        ("queens n=3 --strategy rl --moves 50", {"status": "unknown", "moves": 50}),
        ("queens n=30 --strategy BTL --iterations 7", {"individuals": 7, "stopped_by": "iteration-limit"}),
        ("queens n=30 --count --time-limit 0.05", {"stopped_by": "time-limit", "complete": False}),
        ("queens --all --strategy HL:20,HP --verify --pairwise --workers 2", {"solution_count": 92}),
        ("queens --all --strategy learning --no-presolve", {"solution_count": 92}),
        ("queens --count --strategy BTL --max-population 20 --workers 1", {"solution_count": 92}),
        ("golomb n=6", {"status": "optimal", "objective": 17}),
    ],
)
def test_json(cli, line, expected):
    outcome = cli(f"solve {line} --json")
    assert (outcome.status, outcome.err) == (0, "")
    assert outcome.json.keys() >= set(KEYS.split())
    assert {key: outcome.json[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("flags", "strategy"),
    [
        ("--local-search tabu", Strategy.named("HP")),
        ("--local-search tabu --split arc-consistent", Strategy.named("HAC")),
        ("--strategy hp --select-domain size-over-degree", Strategy.named("HDC")),
        ("--reduce strong", Strategy(reduce="strong")),
        (
            "--local-search descent --walk-probability 0.5",
            Strategy(local_search="descent", walk_probability=0.5),
        ),
        (
            "--strategy HP --moves 7 --tabu-length 0 --roaming 0.5",
            Strategy(local_search="tabu", moves=7, tabu_length=0, roaming=0.5),
        ),
        (
            "--select-individual tournament --tournament-size 5 --tournament-points 1",
            Strategy(select_individual="tournament", tournament_size=5, tournament_points=1),
        ),
        (
            "--strategy HL:9,HP --moves 3",
            [(Strategy.named("HL").replace(moves=3), 9), (Strategy.named("HP").replace(moves=3), None)],
        ),
    ],
)
def test_operator_flags_give_the_same_run_as_the_library(cli, flags, strategy):
    printed = cli(f"solve magic-square n=4 --workers 1 --seed 3 --json {flags}").json
    expected = solve(load("magic-square", n=4), strategy=strategy, workers=1, seed=3).to_dict()
    for key in ("solution", "individuals", "moves"):
        assert printed[key] == expected[key]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("queens n=3", ["Unsatisfiable", "The best point found", "It violates"]),
        ("queens n=3 --strategy RL --moves 9", ["Unknown", "It violates 1 constraint:", "9 moves"]),
        ("queens n=3 --max-csp", ["Optimal: 1 violation, proved.", "It violates 1 constraint:"]),
        ("queens n=6 --count", ["exactly 4 solutions"]),
        ("queens n=6 --solutions 2", ["Solution 2", "found 2 solutions, and there may be more"]),
        ("golomb n=5", ["objective 11 (bound ", "Optimal: objective 11, proved.", "mark = 0 "]),
        ("golomb n=7 --strategy BTP --solutions 1", ["not proved optimal"]),
        ("knapsack n=4 --all", ["Solution 1", "Exactly 1 solution with that value"]),
        ("queens n=3 --explain", ["These 3 constraints conflict, and without any one", "- columns"]),
        ("queens n=4 --explain", ["no conflict to explain"]),
    ],
)
def test_text(cli, line, words):
    outcome = cli(f"solve {line}")
    assert (outcome.status, outcome.err) == (0, "")
    assert [word for word in words if word not in outcome.out] == []
    assert "\x1b" not in outcome.out


def test_all_prints_each_solution_once(cli):
    lines = [line for line in cli("solve queens n=9 --all").out.splitlines() if " q = " in line]
    assert len(lines) == len(set(lines)) == 352


def test_grids_are_aligned():
    class Values(dict):
        _model = Model()

    values = Values(n=-3, cell=[[1, 20], [300, 4]], cube=[[[1]], [[None]]], none=[])
    assert drawing.point(values) == [
        "  n       = -3",
        "",
        "  cell    =   1  20",
        "            300   4",
        "  cube[0] = 1",
        "  cube[1] = *",
        "  none    = []",
    ]
    assert [len(line.split()) for line in drawing.point(Values(x=list(range(100, 150))))] == [22, 20, 10]


def test_parameter_values():
    words = ["a=-12", "b=true", "c=[1, [2]]", "d=1.5", "e=x=y", "f=[oops", "g=", "long-name=1_0", "data.dzn"]
    files, parameters = parse_arguments(words)
    assert files == ["data.dzn"]
    values = [word.value for word in parameters.values()]
    assert json.dumps(values) == '[-12, true, [1, [2]], "1.5", "x=y", "[oops", "", "1_0"]'
    assert "long_name" in parameters


@pytest.mark.parametrize("text", ["true", "FALSE", "[1,2]", "+07"])
def test_a_text_parameter_gets_what_was_typed(cli, model_file, text):
    model_file("def build(label: str):\n    print(repr(label))\n    return model")
    assert repr(text) in cli(f"solve model.py label={text} --json").err


def test_leading_zeros_stay_in_text_and_not_in_numbers(cli):
    assert cli(f"solve sudoku grid={GRID} --json").json["solution"]["cell"][0] == [4, 8, 3, 9, 2, 1, 6, 5, 7]
    assert len(cli("solve queens n=05 --json").json["solution"]["q"]) == 5


def test_json_is_alone_on_stdout_whatever_the_model_prints(cli, model_file):
    model_file("""
        import os, time
        print("loading"); os.write(1, b"below Python"); time.sleep(0.05)
        model.add(predicate(lambda x: print("checking") or x == 2, [model.int_var("x", range(3))]))
    """)
    outcome = cli("solve model.py --json")
    assert outcome.json["solution"] == {"x": 2}
    assert outcome.json["setup_seconds"] >= 0.05
    assert all(word in outcome.err for word in ("loading", "below Python", "checking"))


def test_a_strategy_from_the_model_file(cli, model_file):
    model_file("""
        model.int_var("x", range(4))
        Strategy("Mine", select_individual="breadth").register()
    """)
    assert cli("solve model.py --strategy mine --count --workers 1 --json").json["peak_population"] == 4
    assert (
        cli("compare model.py --strategies mine --seeds 1 --json").json["strategies"][0]["strategy"] == "Mine"
    )


def test_names_never_reach_the_terminal_as_escapes(cli, model_file):
    model_file("""
        x = model.int_var("\\x1b[31mx\\x9b\\r", range(2))
        model.add(x > 5, name="\\x1b]0;title\\x07\\ud800")
    """)
    for flags in ("", "--explain", "--json", "--max-csp"):
        assert all(line.isprintable() for line in cli(f"solve model.py {flags}").out.split("\n"))
    model_file("raise ValueError('\\x1b[2J')")
    assert "ValueError: \\x1b[2J" in cli("solve model.py").err


def test_explanation_in_json(cli, model_file):
    model_file("""
        x = model.int_var("x", range(9))
        model.add(x > 5, name="high"); model.add(x != 7, name="idle"); model.add(x < 3, name="low")
    """)
    expected = {"status": "unsatisfiable", "constraints": ["high", "low"], "minimal": True}
    assert cli("solve model.py --explain --json").json["explanation"] == expected
    assert cli("solve queens --explain --json").json["explanation"] is None


def test_an_undefined_objective_is_not_blamed_on_the_constraints(cli, model_file):
    model_file("x = model.int_var('x', range(3)); model.add(x < 1); model.minimize(6 // x)")
    assert "No constraint is to blame" in cli("solve model.py --explain").out


def test_output_with_count(cli):
    assert "Wrote 92 solutions to all.jsonl" in cli("solve queens --count --output all.jsonl").out
    assert len(set(Path("all.jsonl").read_text().splitlines())) == 92
