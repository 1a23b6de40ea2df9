"""Optional tasks, however they are written, reach the learner whole."""

import shutil
import subprocess
from collections import Counter

import pytest

import hybrid_async as ha
from hybrid_async.lowering.lowered import Lowered

needs_minizinc = pytest.mark.skipif(
    not (shutil.which("minizinc") and shutil.which("fzn-gecode")), reason="needs MiniZinc and Gecode"
)
LENGTHS = [2, 3, 4, 5]


def explainers(model):
    return Counter(kind.__name__ for kind, _, _ in Lowered(model).learner_plan().explainers)


@pytest.mark.parametrize(
    "machine",
    [
        lambda s, on: ha.no_overlap(s, LENGTHS, present=on),
        lambda s, on: ha.no_overlap(s, on * LENGTHS),
        lambda s, on: ha.no_overlap(s, [ha.if_then_else(b, d, 0) for b, d in zip(on, LENGTHS, strict=True)]),
        lambda s, on: ha.cumulative(s, LENGTHS, on, 1),
        lambda s, on: ha.cumulative(s, on * LENGTHS, [2] * 4, 3),
        lambda s, on: ha.cumulative(s, LENGTHS, [2] * 4, 3, present=on),
    ],
)
def test_every_spelling_is_one_machine_of_optional_tasks(machine):
    model = ha.Model()
    model.add(machine(model.int_vars("s", 4, range(20)), model.bool_vars("on", 4)))
    plan = Lowered(model).learner_plan()
    assert (explainers(model), len(plan.edges), len(plan.bounds)) == ({"EdgeFinding": 1}, 4 * 3, 1 + 4)


def test_a_pair_has_one_order_literal_however_often_it_is_stated():
    model = ha.Model()
    s = model.int_vars("s", 4, range(20))
    model.add((s[a] + LENGTHS[a] <= s[b]) | (s[b] + LENGTHS[b] <= s[a]) for a in range(4) for b in range(a))
    assert (Lowered(model).learner_plan().n_booleans, explainers(model)) == (1 + 6, {"EdgeFinding": 1})
    model.add(ha.no_overlap(s, LENGTHS))
    assert (Lowered(model).learner_plan().n_booleans, explainers(model)) == (1 + 6, {"EdgeFinding": 1})


@pytest.mark.parametrize(
    ("present", "complaint"), [([True], "1 conditions in `present`"), ([True, 2], "not a condition")]
)
def test_bad_presences_are_refused(present, complaint):
    with pytest.raises(ha.InputError, match=complaint):
        ha.no_overlap(ha.Model().int_vars("s", 2, range(5)), [1, 2], present=present)


@needs_minizinc
@pytest.mark.parametrize("form", ["{}", "not {}"])
@pytest.mark.parametrize(
    "call",
    [
        "disjunctive(s, [1, d, 2])",
        "disjunctive_strict(s, [1, d, 2])",
        "cumulative(s, [2, d, 2], [1, 2, d], 2)",
    ],
)
def test_minizinc_keeps_its_optional_forms_whole(call, form, tmp_path):
    path = tmp_path / "tasks.mzn"
    path.write_text(
        'include "globals.mzn"; array[1..3] of var opt 0..2: s; var 0..2: d; output [show(s), show(d), "\\n"];\n'
        f"constraint {form.format(call)};"
    )
    model = ha.load(path)
    assert sum("optional_" in repr(each.condition) for each in model._constraints) == 1
    theirs = subprocess.run(
        ["minizinc", "--solver", "gecode", "-G", "std", "-a", path], capture_output=True, text=True
    )
    ours = model.printed(list(ha.solve(model, strategy="learning", all_solutions=True).solutions))
    assert {text.strip() for text in ours} == {line for line in theirs.stdout.splitlines() if line[0] == "["}
