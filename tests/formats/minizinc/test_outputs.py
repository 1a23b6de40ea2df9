"""A solution holds what `minizinc --output-mode json` gives."""

import csv
import json
import pickle
import re
import subprocess
import sys

import pytest

from hybrid_async import InputError, load, solve
from hybrid_async.formats.minizinc.program import run
from tests.cli.conftest import cli  # noqa: F401
from tests.formats.minizinc.support import needs_minizinc

pytestmark = needs_minizinc
MIXED = r"""enum C = {Red, 'dark blue'};
var set of 1..3: s; array[1..2] of var set of C: sets; array[0..1] of var opt bool: maybe; var opt 0..2: o;
var C: 'my var'; var 1..2: 'list'; var 2..2: fixed; var bool: a; var bool: b; var int: twice :: output = 2 * card(s);
constraint s = {1, 3} /\ sets[1] = {} /\ card(sets[2]) = 2 /\ absent(maybe[0]) /\ 'my var' != Red;
constraint a /\ a = b /\ occurs(o) /\ deopt(o) = 0 /\ 'list' = 2;
"""
COMMON = {"s": [1, 3], "sets": [[], [1, 2]], "o": 0, "my var": 2, "list": 2, "fixed": 2, "a": 1, "b": 1}
EXPECTED = [COMMON | {"twice": 4, "maybe": [None, value]} for value in (None, 0, 1)]


def in_order(solutions):
    return sorted(json.dumps(dict(each), sort_keys=True) for each in solutions)


def release():
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", run(["--version"]).stdout).groups()))


@pytest.mark.parametrize("item", ["", r'output ["\(s) \(maybe[1])"];'])
def test_every_type_reaches_python_files_and_checkpoints(write, tmp_path, item):
    model, saved, lines = load(write("a.mzn", MIXED + item)), tmp_path / "a.ckpt", tmp_path / "a.jsonl"
    solve(model, solutions=1, checkpoint=saved, output=lines)
    restored = pickle.loads(pickle.dumps(load(saved)))
    result = solve(restored, resume=saved, solutions=9)
    assert in_order(result.solutions) == in_order(EXPECTED)
    assert in_order(map(json.loads, lines.read_text().splitlines())) == in_order(EXPECTED)
    texts = restored.printed(list(result.solutions))
    assert len(set(texts)) == 3
    assert all("{1,3}" in text for text in texts)


def test_a_table_has_a_column_for_each_set_and_optional_value(write, tmp_path):
    solve(load(write("a.mzn", MIXED)), all_solutions=True, output=tmp_path / "a.csv")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert {(row["s"], row["sets[0]"], row["maybe[0]"], row["o"]) for row in rows} == {
        ("{1, 3}", "{}", "", "0")
    }
    assert sorted(row["maybe[1]"] for row in rows) == ["", "0", "1"]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("array[1..2] of var opt bool: b;", 9),
        ("array[1..2] of var 1..3: x; var int: total :: add_to_output = sum(x);", 5),
        ("var 1..3: x; var 1..3: y :: no_output;", 3),
        ('var 1..3: x; var 1..2: y; output ["\\(x)"];', 6),
        ("var set of {1, 5}: s; array[1..0] of var set of 1..2: none; var set of {}: empty;", 4),
    ],
)
def test_solutions_are_distinct_over_the_output_variables(write, text, count):
    result = solve(load(write("a.mzn", text)), all_solutions=True)
    assert result.solution_count == len(set(in_order(result.solutions))) == count


@pytest.mark.parametrize("item", ["", 'output ["done"];'])
def test_minizinc_works_out_the_values_that_are_no_variables(write, item):
    text = """var 1..2: x; int: n :: add_to_output = 7; float: half :: add_to_output :: output_only = fix(x) / 2;
        string: word :: add_to_output = "é"; set of int: upto :: output_only :: add_to_output = 1..fix(x);"""
    model = load(write("a.mzn", text + item))
    found = list(solve(model, all_solutions=True).solutions)
    values = sorted((each["half"], each["upto"], each["n"], each["word"]) for each in found)
    assert values == [(0.5, [1], 7, "é"), (1.0, [1, 2], 7, "é")]
    assert not item or model.printed(found) == ["done"] * 2


def test_records_and_tuples(write):
    if release() < (2, 7):
        pytest.skip("this release of MiniZinc has no records")
    text = r"""type Job = record(var 1..2: at, var set of 1..2: tools, tuple(var opt bool, var 3..3): pair);
        array[1..1] of Job: jobs; tuple(array[1..2] of var 4..4, var bool): t;
        constraint jobs[1].at = 2 /\ jobs[1].tools = {2} /\ t.2;"""
    jobs = ([{"at": 2, "tools": [2], "pair": [value, 3]}] for value in (None, 0, 1))
    found = solve(load(write("a.mzn", text)), all_solutions=True).solutions
    assert in_order(found) == in_order({"jobs": each, "t": [[4, 4], 1]} for each in jobs)


def test_several_files_come_in_any_order_with_a_checker(cli, write):  # noqa: F811
    write("a.mzn", "int: n; var 1..n: x;"), write("b.mzn", "constraint x > 2;"), write("n.dzn", "n = 3;")
    write("a.mzc.mzn", 'int: n; int: x; output [if x = n then "CORRECT" else "WRONG" endif];')
    assert "% CORRECT\nx = 3;" in cli("solve n.dzn a.mzc.mzn a.mzn b.mzn").out
    outcome = cli("solve a.mzn b.mzn n.dzn a.mzc.mzn --json")
    assert (outcome.json["solution"], "% CORRECT" in outcome.err) == ({"x": 3}, True)


def test_an_enum_may_have_a_quoted_name(write):
    text = r"""enum 'Ward A' = {'bed 1', 'bed 2'}; var 'Ward A': bed; constraint bed != 'bed 1';
        output ["use \(bed)"];"""
    model = load(write("a.mzn", text))
    assert model.printed([solve(model).solution])[0].replace("'", "") == "use bed 2"


def test_the_output_item_prints_optional_values(write):
    text = """enum C = {Red}; array[1..1, 2..2] of var opt C: grid; var opt 1..2: o; var set of C: s;
        constraint occurs(grid[1, 2]) /\\ absent(o); output [show(grid), show(o)];"""
    model = load(write("a.mzn", text))
    assert re.fullmatch(r"\W*Red\W*<>", model.printed([solve(model).solution])[0])


def test_warnings_and_traces_reach_standard_error(write):
    text = "array[1..2] of int: a = [1, 2]; var 1..3: x;\nconstraint x = a[3] \\/ x = 2;"
    text += 'constraint trace("hi\x1b\\n");'
    command = [sys.executable, "-m", "hybrid_async", "solve", "--json", write("a.mzn", text)]
    finished = subprocess.run(command, capture_output=True, text=True)
    assert json.loads(finished.stdout)["solution"] == {"x": 2}
    assert finished.stderr.count("hi\\x1b\n") == 1
    assert re.search(r"warning: .*a\.mzn:2: undefined result", finished.stderr)


WORD, SETS = "array[1..3] of var 0..3: x;", "array[1..3] of var set of 1..3: x;"


@pytest.mark.parametrize(
    ("variables", "condition"),
    [
        ("array[1..3] of var bool: x;", "iffall(x)"),
        ("array[1..3] of var bool: x;", "xorall(x)"),
        (WORD, "regular_nfa(x, 2, 0..1, array2d(1..2, 0..1, [{1}, {1, 2}, {}, {}]), 1, {2})"),
        (WORD + "var 3..6: c;", "cost_regular(x, 2, 2, [|1, 2|2, 0|], 1, {2}, [|1, 2|3, 1|], c)"),
        (SETS, "value_precede_chain([3, 1, 2], x)"),
    ],
)
def test_a_reified_global_holds_exactly_where_the_plain_one_does(write, variables, condition):
    def found(constraint):
        path = write("a.mzn", f'include "globals.mzn"; {variables} var bool: r; constraint {constraint};')
        return list(solve(load(path), all_solutions=True, strategy="BTP").solutions)

    both = found(f"r <-> {condition}")
    assert in_order(each for each in both if each["r"]) == in_order(found(f"r /\\ {condition}"))
    assert len(both) == len(set(in_order({**each, "r": 0} for each in both))) in (8, 64, 256, 512)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('{"n": 3,\n"a": [1, 2]\n"s": [1]}', r"d\.json:3: .*not valid JSON"),
        ('{"n": 3,\n"a": [1, 2.5],\n"s": [1]}', r"d\.json:2: in the key 'a'"),
        ('{"a": [1, 2],\n"s": [1],\n"n": "three"}', r"d\.json:3: in the key 'n'"),
        ('{"n": 3,\n"a": [1, 2, 3],\n"s": [1]}', r"d\.json:2: in the key 'a'"),
        ('{"n": 3,\n"a": [1, 2],\n"s": {"sett": 1}}', r"d\.json:3: in the key 's'"),
        ('{"n": 0,\n"a": [1, 2],\n"s": [1]}', r"d\.json:1: in the key 'n'"),
        ('{"n": 3,\n"a": [1, 2]}', r"a\.mzn:1: .*`s'"),
    ],
)
def test_an_error_in_json_data_names_its_line_and_key(write, data, message):
    model = write("a.mzn", "1..9: n; array[1..2] of int: a; set of int: s; var s: x;")
    with pytest.raises(InputError, match=message):
        load(model, write("d.json", data))


def test_a_wide_json_integer_is_never_clipped(write):
    try:
        found = solve(load(write("a.mzn", "int: n; var n..n: x;"), write("d.json", '{\n"n": 3000000000}')))
        outcome = found.solution["x"]
    except InputError as error:
        outcome = str(error)
    assert outcome == 3_000_000_000 or "d.json:2: " in outcome
