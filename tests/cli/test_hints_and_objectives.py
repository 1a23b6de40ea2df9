"""--hint, --gap, and the objectives of files, from the command line."""

from pathlib import Path

import pytest

from tests.formats.minizinc.support import needs_minizinc
from tests.formats.xcsp3_text import instance


def first_solution(cli, *words):
    outcome = cli("solve", *words, "--solutions", 1, "--json")
    assert outcome.status == 0, outcome.err
    return outcome.json["solution"]


@pytest.mark.parametrize("name", ["old.json", "old.jsonl", "old.csv"])
def test_a_hint_is_what_json_or_output_wrote(cli, name):
    written = cli("solve golomb n=6 --json", *(["--output", name] if name != "old.json" else []))
    if name == "old.json":
        Path(name).write_text(written.out)
    assert first_solution(cli, "golomb", "n=6") != written.json["solution"]
    assert first_solution(cli, "golomb", "n=6", "--hint", name) == written.json["solution"]
    assert cli("solve golomb n=7 --json --hint", name).json["objective"] == 25
    assert name in cli("solve queens --hint", name).err


def test_a_hint_from_a_spreadsheet_and_into_the_same_file(cli):
    Path("q.csv").write_bytes("\ufeffq[0];q[1];q[2];q[3]\r\n3;;4;2\r\n".encode())
    assert first_solution(cli, "queens", "n=4", "--hint", "q.csv", "--output", "q.csv") == {"q": [3, 1, 4, 2]}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("missing.json", None, "missing.json"),
        ("a.json", "", "holds no solution"),
        ("a.json", "[1]", "not an object"),
        ("a.json", '{"q": [1, 2', "not what --json"),
        ("a.json", '{"q": ["one"]}', "must be an integer"),
        ("a.json", '{"status": "unknown", "solution": null}', "holds no solution"),
        ("a.csv", "q[0],q[1]\n1", "1 cells"),
    ],
)
def test_bad_hint_files(cli, name, text, cause):
    if text is not None:
        Path(name).write_text(text)
    outcome = cli("solve queens --hint", name)
    assert outcome.status == 2
    assert cause in outcome.err


def test_symbols_in_a_hint(cli):
    Path("a.xml").write_text(
        instance(
            "<intension> ne(s,pink) </intension>", '<var id="s" type="symbolic"> red green blue pink </var>'
        )
    )
    for color in ("green", "blue"):
        Path("a.csv").write_text(f"s\n{color}\n")
        assert first_solution(cli, "a.xml", "--hint", "a.csv") == {"s": color}


def test_a_gap(cli):
    result = cli("solve golomb n=12 --gap 0.9 --json").json
    assert (result["status"], result["stopped_by"]) == ("satisfiable", "gap")
    assert "not proved optimal. Stopped within the gap." in cli("solve golomb n=12 --gap 0.9").out
    assert cli("solve golomb n=12 --gap 0 --iterations 1").status == 0
    assert "gap" in cli("solve golomb --gap -1").err


@pytest.mark.parametrize(
    ("combination", "objectives", "cost"),
    [
        ("", '<minimize type="lex"> a b </minimize>', "1 3"),
        ("", '<maximize type="lex"><list> a b </list><coeffs> -1 2 </coeffs></maximize>', "-1 6"),
        (' combination="lexico"', "<maximize> b </maximize><minimize> add(a,1) </minimize>", "3 2"),
    ],
)
def test_xcsp3_objectives_in_order(cli, combination, objectives, cost):
    variables = '<var id="a"> 0..3 </var><var id="b"> 0..3 </var>'
    text = instance("<intension> ge(add(a,b),4) </intension>", variables, objectives)
    Path("a.xml").write_text(text.replace("<objectives", "<objectives" + combination))
    lines = cli("solve a.xml --format xcsp3").out.splitlines()
    assert lines[-3:-1] == [f"o {cost}", "s OPTIMUM FOUND"]
    assert f'cost="{cost}"' in lines[-1]
    assert f"Optimal: objectives {cost.replace(' ', ', ')}, proved." in cli("solve a.xml").out


def test_decimals_in_progress_lines(cli, model_file):
    path = model_file('model.maximize(19.99 * model.int_var("x", range(4)))')
    assert "objective 59.97 (bound 59.97)" in cli("solve", path).out


def test_warm_starts_in_flatzinc(cli):
    Path("a.fzn").write_text("""
        var 1..9: x :: output_var;
        var 1..9: y :: output_var;
        var bool: b :: output_var;
        var 1..9: z :: var_is_introduced :: is_defined_var;
        array [1..2] of int: values = [7, 3];
        constraint int_lin_eq([1, -1], [y, z], 1) :: defines_var(z);
        solve :: seq_search([
            warm_start_array([warm_start([x, 5], values), warm_start([z, x], [4, 2])]),
            warm_start([b], [true]), warm_start([x], []), warm_start([1.5], [1.5]),
            int_search([x, y], input_order, indomain_min, complete)
        ]) satisfy;
    """)
    assert first_solution(cli, "a.fzn") == {"x": 7, "y": 5, "b": 1}
    assert cli("solve a.fzn --count --json").json["solution_count"] == 9 * 8 * 2


@needs_minizinc
def test_warm_starts_and_hints_in_minizinc(cli):
    declarations = """
        enum Color = {red, green, blue};
        var Color: c; array [1..2] of var 1..9: x; var set of 1..4: s; var opt 1..5: o;
    """
    starts = "warm_start(x, [<>, 6]) :: warm_start([s], [{2, 4}]) :: warm_start([c], [blue])"
    Path("warm.mzn").write_text(f"{declarations} constraint o = 3 /\\ x[1] = 8; solve :: {starts} satisfy;")
    Path("cold.mzn").write_text(declarations)
    warm = first_solution(cli, "warm.mzn", "--output", "warm.csv")
    assert (warm["x"], warm["s"], warm["o"]) == ([8, 6], [2, 4], 3)
    assert first_solution(cli, "cold.mzn", "--hint", "warm.csv") == warm


def test_explain_finds_a_shortage_that_the_search_does_not(cli, model_file, monkeypatch):
    monkeypatch.setattr("hybrid_async.cli.search.SUSPICION_SECONDS", 0)
    path = model_file("""
        works = model.bool_vars("works", (9, 10))
        model.add(works.sum(axis=0) >= 5, name="cover")
        model.add(works.sum(axis=1) <= 5, name="load")
        model.add(works[0, 0], name="idle")
    """)
    result = cli("solve --explain --json --strategy BTP", path).json
    assert (result["status"], result["complete"], result["explanation"]["minimal"]) == (
        "unsatisfiable",
        True,
        True,
    )
    assert len(result["explanation"]["constraints"]) == 19
