import hybrid_async as ha
from tests.formats.minizinc.support import needs_minizinc


def test_the_profile_is_printed_and_in_json_only_if_asked_for(cli):
    line = "solve project-scheduling tasks=16 --workers 1"
    assert "profile" not in cli(f"{line} --json").json
    profile = cli(f"{line} --json --profile").json["profile"]
    resource = next(each for each in profile["constraints"] if each["name"] == "resource #")
    assert (resource["file"].endswith("project_scheduling.py"), resource["prunings"] > 0) == (True, True)
    text = cli(f"{line} --profile").out
    assert all(
        each in text
        for each in ("Optimal: found after", f"resource # (project_scheduling.py:{resource['line']})")
    )


def test_enums_have_their_names_in_text_and_their_numbers_in_json(cli, model_file):
    model_file("""
        from enum import IntEnum
        model.add(model.int_vars("shift", 2, IntEnum("Shift", "Day Night")) != 1)
    """)
    assert "shift = Night Night" in cli("solve model.py --checkpoint run.ckpt").out
    assert "shift = Night Night" in cli("resume run.ckpt").out
    assert cli("solve model.py --json").json["solution"] == {"shift": [2, 2]}


def test_flatzinc_arrays_keep_their_index_sets(cli, tmp_path):
    (tmp_path / "a.fzn").write_text(
        "var 1..1: a; var 2..2: b; array [1..2] of var int: x :: output_array([5..6]) = [a, b]; solve satisfy;"
    )
    assert "x[5..6] = 1 2" in cli("solve a.fzn").out


@needs_minizinc
def test_a_minizinc_profile_has_names_files_and_lines(cli, tmp_path):
    (tmp_path / "m.mzn").write_text("""include "globals.mzn"; array[1..7] of var 1..7: q;
        constraint :: "apart" forall(k in -1..1)(all_different([q[i] + k * i | i in 1..7]));
    """)
    assert "apart (m.mzn:2)" in cli("solve m.mzn --all --profile").out


def test_a_resumed_run_says_what_it_assumed(cli):
    model = ha.Model()
    x = model.int_var("x", range(5))
    model.maximize(x)
    ha.solve(model, assume=x == 1, checkpoint="run.ckpt")
    assert "That is assuming: x = 1." in cli("resume run.ckpt").out
    assert cli("resume run.ckpt --json").json["assumed"] == ["x = 1"]
    assert "Optimal within what was assumed" in cli("resume run.ckpt --profile").out
    assert not model._assumptions


def test_the_outlook_claims_no_more_than_the_verdict(cli, tmp_path):
    (tmp_path / "a.fzn").write_text(
        "var int: x :: output_var; var 0..5: y; constraint int_le(y, x); solve maximize x;"
    )
    assert "Optimal within the assumed bounds" in cli("solve a.fzn --profile").out


@needs_minizinc
def test_an_enum_with_a_quoted_name_keeps_its_words(tmp_path):
    (tmp_path / "m.mzn").write_text("enum 'my e' = {a, b}; array['my e'] of var 'my e': v;")
    assert ha.load(tmp_path / "m.mzn")._words["v"] == ((("a", "b"),), {1: "a", 2: "b"})


def test_a_formulas_variables_count_from_one(cli, tmp_path):
    (tmp_path / "a.cnf").write_text("p cnf 2 2\n1 0\n-2 0\n")
    assert "x[1..2] = 1 0" in cli("solve a.cnf").out
