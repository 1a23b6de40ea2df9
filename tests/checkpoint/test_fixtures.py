"""Files that a release wrote must open, whole, in every later one. Add files; never make these again."""

import json
import shutil
from pathlib import Path

import pytest

import hybrid_async as ha
from hybrid_async.model.expression import KINDS
from tests.checkpoint.models import deliveries, every_kind, in_order, optional_tasks, with_code
from tests.checkpoint.support import members_of, resume, texts

FIXTURES = Path(__file__).parent.parent / "fixtures"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(FIXTURES, tmp_path / "moved"))


def test_the_files_hold_every_kind_of_expression():
    structures = [members_of(path)["model/structure"] for path in FIXTURES.glob("*.ckpt")]
    kinds = {kind for structure in structures for kind, *_ in structure["operators"]}
    assert kinds | {"variable"} == KINDS.keys()


def test_an_enumeration_of_version_1_goes_on(folder):
    saved = members_of(folder / "version-1.ckpt")
    assert 0 < saved["run"]["search"]["count"] < 100
    assert len(saved["early"])
    assert len(saved["populations/0/individuals"]) > 1
    assert resume(folder / "version-1.ckpt", iterations=20).individuals == 60
    result = resume(folder / "version-1.ckpt", strategy="BTP")
    expected = texts(ha.solve(every_kind(), all_solutions=True, strategy="BTP").solutions)
    assert (result.complete, result.solution_count) == (True, 508)  # as the checker counts them
    assert texts(result.solutions) == expected
    assert texts(map(json.loads, (folder / "version-1.jsonl").read_text().splitlines())) == expected


def test_the_model_of_version_1_is_whole():
    saved, built = ha.load(FIXTURES / "version-1.ckpt"), every_kind()
    assert repr(vars(saved)) == repr(vars(built))


def test_an_optimisation_of_version_1_goes_on_with_its_source(folder):
    result = ha.solve(with_code(), resume=folder / "version-1-with-code.ckpt")
    assert (result.status, result.objective) == ("optimal", 5)
    objectives = [each.objective for each in result.solutions]
    assert objectives == sorted(set(objectives))
    assert len(objectives) > 1


def test_a_minizinc_model_of_version_1_prints_as_its_file_did(folder):
    path = folder / "version-1-minizinc.ckpt"
    model, solution = ha.load(path), resume(path).solution
    assert (solution["x"], solution["big"]) == ([[1, 2], [3, 4]], 1)
    assert any(line.endswith("[1, 2, 3, 4]);") for line in model.assignments(solution))
    if shutil.which("minizinc"):
        assert model.printed([solution]) == ["corner 4, big true\n"]


def test_a_source_that_reads_differently_is_refused_with_the_way_on(folder):
    path = folder / "version-1-minizinc.ckpt"
    with pytest.raises(ha.InputError, match=f"leave the source out: hybrid-async resume .*{path.name}"):
        ha.solve(ha.load("queens", n=4), resume=path)


def test_several_objectives_of_version_2_go_on(folder):
    path = folder / "version-2-in-order.ckpt"
    assert repr(vars(ha.load(path))) == repr(vars(in_order()))
    result = resume(path)
    assert (result.status, result.objectives) == ("optimal", [8.5, -1, 6])
    assert result.solutions[0].objectives == [-2.0, -1, 6]


def test_a_proof_of_version_2_goes_on(folder):
    path = folder / "version-2.ckpt"
    saved = members_of(path)
    assert len(saved["clauses/0"]) > 100
    assert repr(vars(ha.load(path))) == repr(vars(optional_tasks()))
    result = resume(path)
    assert (result.status, result.objective) == ("optimal", 22)
    assert result.conflicts > saved["run"]["search"]["counters"]["conflicts"] > 0


def test_an_enumeration_of_routes_goes_on(folder):
    path = folder / "version-2-routes.ckpt"
    assert repr(vars(ha.load(path))) == repr(vars(deliveries()))
    assert 0 < members_of(path)["run"]["search"]["count"] < 50
    assert resume(path).solution_count == 13 + 73  # the sets of lists of three stops, and of four
