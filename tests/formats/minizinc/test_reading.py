import random
import re

import numpy as np
import pytest

from hybrid_async import InputError, load, solve
from hybrid_async.formats.flatzinc.catalogue import builtin_named
from hybrid_async.formats.minizinc import read
from hybrid_async.formats.minizinc.output_item import renamed
from hybrid_async.formats.minizinc.program import LIBRARY
from tests.formats.flatzinc.support import brute_force, mutated, parsed, stated
from tests.formats.minizinc.support import needs_minizinc

QUEENS = """% Königinnen
include "alldifferent.mzn";
int: n;
array[1..n] of var 1..n: q;
constraint alldifferent(q) /\\ alldifferent([q[i] + i | i in 1..n]) /\\ alldifferent([q[i] - i | i in 1..n]);
solve satisfy;
"""
FOUR_QUEENS = {(2, 4, 1, 3), (3, 1, 4, 2)}


def saved(path, text, encoding="utf-8"):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def solutions(model):
    return {values for values, _ in brute_force(model)}


@needs_minizinc
def test_a_model_arrives_as_it_was_written(tmp_path):
    model = read(saved(tmp_path / "queens.mzn", QUEENS), {"n": 2})
    assert list(model._declarations) == ["q"]
    assert stated(model)[:2] == ["all_different(q[0], q[1])", "all_different(q[0] + 1, q[1] + 2)"]


@needs_minizinc
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_models_data_and_includes_read_the_same_however_they_were_saved(tmp_path, encoding):
    folder = tmp_path / "my models"
    saved(folder / "the queens.mzn", QUEENS.replace("\n", "\r\n"), encoding)
    model = saved(folder / "MAIN.MZN", 'include\t"the queens.mzn"; % include "MAIN.MZN";', encoding)
    data = saved(folder / "four by four.DZN", "% Größe\r\nn = 4;", encoding)
    assert solutions(read(model, {}, [data])) == FOUR_QUEENS


@needs_minizinc
def test_a_model_may_share_its_name_with_a_library_file(tmp_path):
    model, data = saved(tmp_path / "alldifferent.mzn", QUEENS), saved(tmp_path / "n.json", '{"n": 4}')
    assert solutions(read(model, {}, [data])) == FOUR_QUEENS


@needs_minizinc
def test_parameters_are_python_values_or_minizinc_text(tmp_path):
    text = """bool: on; set of int: some; set of int: span; array[1..2, 1..2] of int: grid; enum Colour;
        var some intersect span: x; constraint on /\\ x != grid[2, 1] /\\ x > card(Colour); solve satisfy;"""
    values = {"on": True, "some": {1, 3, 4, 9}, "span": range(5), "Colour": "{Red, Green}"}
    model = read(saved(tmp_path / "a.mzn", text), values | {"grid": np.array([[0, 4], [3, 0]])})
    assert solutions(model) == {(4,)}


@needs_minizinc
def test_solutions_keep_fixed_and_merged_variables_and_print_by_the_output_item(tmp_path):
    text = r"""int: n = 2; var 1..3: x; var bool: b; var 1..3: y; var 1..3: z; array[0..1, 1..n] of var 1..3: g;
        constraint x = n /\ b /\ y = z /\ y > 1 /\ forall(i in 0..1, j in 1..n)(g[i, j] = y + i - j + 1);
        output ["\(n) \(x) \(b) \(y) \(z)\n----------\n\(g[0, 2])\(g[1, 1]) é"]; solve satisfy;"""
    model = load(saved(tmp_path / "a.mzn", text))
    solution = solve(model).solution
    assert dict(solution) == {"x": 2, "b": 1, "y": 2, "z": 2, "g": [[2, 1], [3, 2]]}
    assert model.printed([solution] * 2) == ["2 2 true 2 2\n----------\n13 é"] * 2


@needs_minizinc
def test_set_variables_become_booleans(tmp_path):
    text = "var set of 1..4: s; constraint card(s) = 2 /\\ 1 in s; solve satisfy;"
    assert len(solutions(read(saved(tmp_path / "sets.mzn", text), {}))) == 3


@needs_minizinc
@pytest.mark.parametrize(
    ("text", "parameters", "message"),
    [
        (QUEENS, {}, r"bad\.mzn:3: .*`n' must be defined"),
        (QUEENS, {"n": 4, "m": 1}, r"the parameter m: .*undefined identifier `m'"),
        (QUEENS.replace("of var", "of of"), {"n": 4}, r"bad\.mzn:4: syntax error"),
        ('include "absent.mzn";', {}, r"bad\.mzn.*absent\.mzn"),
        ('\nconstraint assert(false, "too\x1b[31m small");', {}, r"bad\.mzn:2: assertion failed: too"),
        ("var 0.0..1.0: f; solve maximize f;", {}, r"bad\.mzn: 'f' is a float variable"),
    ],
    ids=["missing", "unknown", "syntax", "include", "assertion", "float"],
)
def test_an_error_is_one_line_about_the_users_file(tmp_path, text, parameters, message):
    with pytest.raises(InputError, match=message) as caught:
        read(saved(tmp_path / "bad.mzn", text), parameters)
    assert str(caught.value).isprintable()
    assert "source-" not in str(caught.value)


@needs_minizinc
def test_a_mutated_model_gives_a_result_or_a_clear_error(tmp_path):
    outcomes = set()
    for seed in range(12):
        path = saved(tmp_path / "mutant.mzn", mutated(QUEENS, random.Random(seed)))
        try:
            outcomes.add(solve(load(path, n=4), iterations=100, verify=True).status)
        except InputError as error:
            outcomes.add("refused" if re.match(r".*mutant\.mzn|the parameter n", str(error)) else str(error))
    assert outcomes == {"satisfiable", "refused"}


def test_without_minizinc_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"minizinc\.org/downloads"):
        read(saved(tmp_path / "queens.mzn", QUEENS), {"n": 4})


def test_arrays_that_recent_releases_rename_get_their_names_back():
    flat = "array [1..6] of var int: X_INTRODUCED_6_ :: output_array([1..6]) = [1, 2, 3, 4, 5, 6]; solve satisfy;"
    item = "array [N,C] of int: grid = array2d(-1..0,1..3,X_INTRODUCED_6_);\n"
    item += "array [N,N] of int: fixed = array2d(1..2,1..1,[7,8]);\nint: total = grid[0,1]+1;\n"
    [output] = renamed(parsed(flat).listed_outputs(), item)
    assert (output.name, output.label, output.shape) == ("X_INTRODUCED_6_", "grid", (2, 3))


def test_the_reader_knows_every_predicate_that_the_library_leaves_to_it():
    text = "".join(path.read_text() for path in LIBRARY.glob("*.mzn"))
    native = [each for each in re.findall(r"predicate (\w+)\(([^)]*)\);", text) if "float" not in each[0]]
    assert len(native) > 50
    for name, parameters in native:
        arrays = [kind == "array" for kind in re.findall(r"(array|var|set|int|bool)[^:]*: \w+", parameters)]
        assert [letter.isupper() for letter in builtin_named(name, len(arrays)).signature] == arrays, name
