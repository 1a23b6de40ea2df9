import gzip
import random
import re

import numpy as np
import pytest

from hybrid_async import InputError, load, solve
from hybrid_async.formats.flatzinc import read
from hybrid_async.runtime.checkpoint.encoding import encode
from tests.formats.flatzinc.samples import SAMPLE, SAMPLES
from tests.formats.flatzinc.support import brute_force, model_of, mutated, solutions_of, stated

SOLUTIONS = {(2, 1, 1, 2, 2, 1), (3, 0, 2, 2, 3, 2)}

SAVED = {
    "plain.fzn": SAMPLE.encode(),
    "with spaces.FZN": SAMPLE.replace(" ", "\t").replace("\n", "\r\n\r\n").rstrip().encode("utf-8-sig"),
    "wide.fzn": SAMPLE.encode("utf-16"),
    "latin.fzn": SAMPLE.encode("latin-1"),
    "packed.fzn.gz": gzip.compress(SAMPLE.encode()),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, name):
    (tmp_path / name).write_bytes(SAVED[name])
    assert {values for values, _ in brute_force(load(tmp_path / name))} == SOLUTIONS


@pytest.mark.parametrize(
    ("place", "digest"), list(enumerate(["e2cb601710ab8dee", "8d8299def7501193", "98792194cbece8fb"]))
)
def test_a_file_keeps_the_digest_that_its_checkpoints_hold(place, digest):
    assert encode(model_of(SAMPLES[place])).digest.startswith(digest)


def test_blanks_may_stand_between_any_two_tokens():
    assert solutions_of(re.sub(r"(\.\.|::|[(),\[\]{}])", r" \1 ", SAMPLE)) == SOLUTIONS


def test_outputs_keep_their_names_shapes_and_index_sets(tmp_path):
    (tmp_path / "a.fzn").write_text(SAMPLE, encoding="utf-8")
    model = load(tmp_path / "a.fzn")
    shapes = {name: each.shape for name, each in model._declarations.items()}
    assert shapes == {"c": (), "flag": (), "grid": (2, 2)}
    assert model.assignments({"c": 2, "flag": 1, "grid": [[1, 2], [2, 1]]}) == [
        "c = 2;",
        "flag = true;",
        "grid = array2d(0..1, 1..2, [1, 2, 2, 1]);",
        "----------",
    ]


def test_older_files_declare_whole_arrays_and_index_them():
    text = """array [1..2] of var 1..3: xs :: output_array([1..2]);
        constraint int_lt(xs[1], xs[2]); constraint int_lin_le([1], [xs[1]], 1); solve maximize xs[2];"""
    assert list(brute_force(model_of(text))) == [((1, 2), 2), ((1, 3), 3)]


@pytest.mark.parametrize(
    "declarations",
    [
        "var 1..0: x;",
        "var {}: x :: output_var;",
        "var 1..3: x = 4;",
        "var 1..3: x; var 4..5: y = x;",
        "var 1..3: x; array [1..2] of var 1..3: a = [x, 0];",
        "var 1..3: x; constraint array_int_element(x, [], 1);",
    ],
)
def test_a_contradiction_is_no_error(declarations):
    assert solutions_of(declarations + "solve satisfy;") == set()


def test_a_long_table_is_one_array_that_its_constraints_share():
    cells = list(range(-300, 300))
    model = model_of(f"""array [1..600] of int: rows = {cells}; var 1..9: x; var 1..9: y;
        constraint hybrid_async_table([x, y], rows); constraint hybrid_async_table([y, x], rows);
        solve satisfy;""")
    first, second = (constraint.condition.params[0] for constraint in model._constraints)
    assert first.ravel().tolist() == cells
    assert np.shares_memory(first, second)


def test_a_variable_without_bounds_gets_wide_ones_and_a_warning(caplog):
    model = model_of("var int: x :: output_var; constraint int_le(3000000000, x); solve satisfy;")
    assert 3_000_000_000 in model._variables[0].domain
    assert stated(model) == ["3000000000 <= x"]
    assert "'x' has no bounds" in caplog.text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("var float: f;", "'f' is a float variable"),
        ("var 0.0..1.0: f;", "'f' is a float variable"),
        ("constraint float_le(1.0, 2.0);", "'float_le' is on floats"),
        ("constraint int_le(x, 2.5);", "floats are not supported"),
        ("var set of 1..3: s;", "'s' is a set variable"),
        ("constraint gecode_regular(x);", "'gecode_regular' is not supported"),
        ("constraint int_le(x);", "int_le takes 2 arguments, not 1"),
        ("constraint int_le(x, y);", "'y' is not declared"),
        ("constraint int_le(x 2);", "expected a comma"),
        ("constraint int_le(x, 2;", "never closed"),
        ("constraint int_le(x, [2]);", "expected an integer or an integer variable, not an array"),
        ("constraint bool_not(x, true);", "expected a Boolean, not the variable 'x'"),
        ("constraint int_lin_eq([1, 2], [x], 2);", "one length, not 2 and 1"),
        ("constraint int_le(x, 2) constraint int_le(3, x);", "expected ';'"),
        ("predicate p(int: a) constraint int_le(3, x);", "expected"),
        ("var 1..3: x;", "'x' is declared twice"),
        ("array [1..3] of int: a = [1, 2];", "an array of length 3"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "output_array needs"),
        ('var 1..3: y :: name("open);', "quotation mark"),
        ("var 1..99999999999999999999999: y;", "limit of 19 digits"),
        ("var 1..0x7fffffffffffffff: y;", r"±2\^62"),
        ("array [1..1000000000000] of var bool: a;", "limit of 5,000,000 variables"),
        ("constraint fzn_mdd([x], 1, [1], 1, [1], [1..1000000000], [0]);", "10,000,000 transitions"),
        pytest.param("var bool: y :: a(" + "[" * 100_000 + ";", "limit of 10,000 levels", id="nesting"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, line, cause):
    (tmp_path / "bad.fzn").write_text(f"var 1..3: x;\n% a comment\n{line}\nsolve satisfy;\n")
    with pytest.raises(InputError, match=rf"bad\.fzn:3: .*{cause}"):
        read(tmp_path / "bad.fzn", {})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "solve item is missing"),
        ("var 1..3: x; solve satisfy", "lacks its final ';'"),
        ("var 1..3: x; solve minimize x; solve maximize x;", "a model has only one"),
    ],
)
def test_a_file_ends_with_one_solve_item(tmp_path, text, cause):
    (tmp_path / "bad.fzn").write_text(text)
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "bad.fzn", {})


def test_a_mutated_file_gives_a_result_or_a_clear_error(tmp_path):
    path, refused = tmp_path / "mutant.fzn", []
    for seed in range(600):
        path.write_text(mutated(SAMPLE, random.Random(seed)), encoding="utf-8")
        try:
            solve(read(path, {}), iterations=20, workers=1, verify=True)
        except InputError as error:
            refused.append(str(error))
    assert 300 < len(refused) < 570
    assert all(re.search(r"mutant\.fzn:\d+: |±2\^62", message) for message in refused)
