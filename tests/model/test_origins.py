import copy
import json
import pickle
import sys

import pytest

from hybrid_async import Model, Solver, all_different, explain, load, predicate, solve, table
from hybrid_async.model.checker import Checker
from hybrid_async.model.flat import FlatForm
from hybrid_async.model.origins import Origin
from hybrid_async.runtime.checkpoint import origins
from hybrid_async.runtime.checkpoint.decoding import decode
from hybrid_async.runtime.checkpoint.encoding import encode
from tests.model.flattening import flattened

COPIES = {
    "itself": lambda model: model,
    "copy": copy.copy,
    "deep copy": copy.deepcopy,
    "pickle": lambda model: pickle.loads(pickle.dumps(model)),
    "checkpoint": lambda model: decode(encode(model).members),
}


def located(names):
    return [name.located for name in names]


def roster():
    """The first row of "cover" and the unnamed one conflict. So do the other two rows with "rest"."""
    model = Model()
    x = model.bool_vars("x", 3)
    model.add(x[0] == 1, x[1] + x[2] <= 1, x[1] == 1, x[0] + x[1] + x[2] <= 1, x[2] == 1, x[0] >= 0)
    cover, rest = Origin("cover", "/a/roster.mzn", 4), Origin("rest", "/a/roster.mzn", 7)
    rows = [cover, rest, cover, Origin(None, "/a/roster.mzn", 9), cover, rest]
    return flattened(model, rows.__getitem__)


@pytest.mark.parametrize("how", COPIES)
def test_python_constraints_keep_their_names_and_lines(how):
    model = Model()
    x = model.bool_vars("x", 300)
    line = sys._getframe().f_lineno
    for place in range(2):
        model.add(x[place] > 1)
    model.add(x[0] >= 0, x * 2 != 1, x[3] > 1, name="many")
    names = solve(COPIES[how](model), max_csp=True, workers=1).violated
    assert names == ["x[0] > 1", "x[1] > 1", "many[301]"]
    lines = zip(names, [line + 2, line + 2, line + 3], strict=True)
    assert located(pickle.loads(pickle.dumps(names))) == [f"{a} (test_origins.py:{b})" for a, b in lines]


@pytest.mark.parametrize("how", COPIES)
def test_rows_that_share_an_origin_are_one_constraint(how):
    model = COPIES[how](roster())
    assert located(model._constraints.names(range(6))) == [
        "cover (roster.mzn:4)",
        "rest (roster.mzn:7)",
        "roster.mzn:9",
    ]
    found = explain(model, workers=1)
    assert found.minimal
    assert found.constraints in (["cover", "rest"], ["cover", "roster.mzn:9"])


def test_a_flat_form_is_named_and_saved_without_its_objects(monkeypatch):
    model = roster()
    monkeypatch.setattr(FlatForm, "variable", lambda *_: pytest.fail("an object was built"))
    from_arrays = encode(model).digest
    assert Checker(model, [0, 0, 0]).violated_names() == ["cover"]
    monkeypatch.undo()
    assert from_arrays == encode(COPIES["pickle"](model)).digest


def test_a_flat_form_has_the_digest_of_its_objects():
    model = Model()
    x = model.int_vars("x", 3, range(4))
    shared = x[0] // x[1] + 2**70
    model.add(
        table(x, [[0, 1, 2]]), predicate(max, shared, 2), all_different(shared, x[2], 2), 2**70 * x[0] > 2
    )
    model.maximize(shared - x[2])
    assert encode(flattened(model)).digest == encode(model).digest


async def test_failures_are_added_up_by_origin():
    model = Model()
    x = model.int_vars("x", 6, range(6))
    model.add([(x[i] != x[j]) & (abs(x[i] - x[j]) != i - j) for i in range(6) for j in range(i)])
    failures = []
    for origin in (lambda place: Origin(None, "f", place + 1), lambda _: Origin("apart", "f", 1)):
        async with Solver(
            flattened(model, origin), strategy="HP", workers=1, paused=True, all_solutions=True
        ) as solver:
            for _ in range(20):
                await solver.step()
            failures.append((await solver.view.snapshot()).failures)
    assert len(failures[0]) > 1
    assert failures[1] == [("apart", sum(count for _, count in failures[0]))]


def test_xcsp3_names_come_from_the_nearest_id_or_note(tmp_path):
    (tmp_path / "a.xml").write_text("""<instance format="XCSP3" type="CSP">
        <variables> <var id="x"> 0..1 </var> </variables> <constraints>
        <intension> gt(x,1) </intension>
        <block note="outer">
          <intension id="own" note="ignored"> gt(x,2) </intension>
          <group> <intension> gt(x,%0) </intension>
            <args> 3 </args> </group>
        </block> </constraints> </instance>""")
    names = solve(load(tmp_path / "a.xml"), max_csp=True).violated
    assert names == ["<intension> at line 3", "own at line 5", "outer at line 7"]
    assert located(names) == ["<intension> (a.xml:3)", "own (a.xml:5)", "outer (a.xml:7)"]


def test_a_line_for_each_row_is_saved_in_one_run():
    rows = [(Origin(None, "f.cnf", line), True) for line in range(1, 1000)]
    saved = json.loads(json.dumps(origins.written(rows)))
    assert (saved["runs"], origins.read(saved, len(rows))) == ([0, 1, 999], rows)
    for count in (998, 1000):
        with pytest.raises(ValueError, match="origins"):
            origins.read(saved, count)
