"""Whatever is wrong with a file gets an error that names it, and costs the user nothing."""

import copy
import random
import shutil
from contextlib import suppress

import numpy as np
import pytest

from hybrid_async import InputError, Solver, load, solve
from hybrid_async.kernel.search.columns import NEGATED
from tests.checkpoint.support import boards_in, check_queens, members_of, resume, write_members
from tests.checkpoint.test_fixtures import FIXTURES
from tests.kernel.draw import seeds


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "run.ckpt"
    solve(
        load("queens"), all_solutions=True, solutions=20, checkpoint=path, output=path.with_suffix(".jsonl")
    )
    return path


def test_any_truncation_or_altered_byte_is_noticed(path):
    whole, model = path.read_bytes(), load("queens")
    for place in [*range(40), *range(40, len(whole), 97), *range(len(whole) - 40, len(whole))]:
        for damaged in whole[:place], whole[:place] + bytes([whole[place] ^ 0x40]) + whole[place + 1 :]:
            path.write_bytes(damaged)
            with pytest.raises(InputError, match=r"run.ckpt: .*(truncated or altered|not a checkpoint)"):
                Solver(model, resume=path)


def test_a_newer_version_is_named(path):
    path.write_bytes(path.read_bytes().replace(b"version 2\n", b"version 3\n", 1))
    with pytest.raises(InputError, match=r"format version 3.*a newer hybrid-async"):
        resume(path)


@pytest.mark.parametrize("harm", ["missing", "shorter", "altered"])
def test_a_harmed_output_file_is_refused_and_can_be_written_anew(path, harm):
    output, saved = path.with_suffix(".jsonl"), path.read_bytes()
    text = output.read_text()
    left = {"missing": None, "shorter": text[:-9], "altered": text.replace("1", "2", 1) + "more"}[harm]
    output.write_text(left) if left else output.unlink()
    with pytest.raises(InputError, match=r"run.jsonl (is missing|no longer begins with).*--output"):
        resume(path, all_solutions=True)
    assert (path.read_bytes(), output.read_text() if output.exists() else None) == (saved, left)
    resume(path, all_solutions=True, output=path.with_suffix(".csv"))
    check_queens(boards_in(path.with_suffix(".csv")), 8)


def test_a_torn_line_is_cut_off(path):
    with path.with_suffix(".jsonl").open("a") as output:
        output.write('{"q":[1,5,8,6,3,7,2,4]}\n{"q":[1,6,')
    resume(path, all_solutions=True)
    check_queens(boards_in(path.with_suffix(".jsonl")), 8)


def test_a_checkpoint_replaces_no_other_kind_of_file(tmp_path):
    (notes := tmp_path / "model.py").write_text("precious")
    for target, message in (notes, "is not a checkpoint"), (tmp_path, "is not a"), (notes / "x", "no folder"):
        with pytest.raises(InputError, match=message):
            solve(load("queens"), checkpoint=target)
    with pytest.raises(InputError, match="is the output file"):
        solve(load("queens"), checkpoint=tmp_path / "a.csv", output=tmp_path / "a.csv")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("every", [0, -1, float("nan"), "5"])
def test_the_interval_is_checked(tmp_path, every):
    with pytest.raises(InputError, match="positive number of seconds"):
        solve(load("queens"), checkpoint=tmp_path / "x", checkpoint_every=every)


@pytest.fixture
def fixture(tmp_path):
    members = members_of(FIXTURES / "version-1.ckpt")
    members["run"]["output"] = None
    return shutil.copy(FIXTURES / "version-1.ckpt", tmp_path / "run.ckpt"), members


FAR = 4  # the fixture's wide variable


@pytest.mark.parametrize(
    ("changes", "what"),
    [
        ({"variable": 99}, "populations/0/variable"),
        ({"parent": 10**6}, "paths"),
        ({"relation": 0, "lo": 3, "hi": 2}, "conditions"),
        ({"variable": FAR, "relation": NEGATED, "lo": 0, "hi": 0}, "conditions on wide domains"),
        ({"individuals": 0}, "individuals: some overlap"),
    ],
)
def test_a_bad_population_never_reaches_the_kernel(fixture, changes, what):
    path, members = fixture
    for name, value in changes.items():
        column = members[f"populations/0/{name}"] = members[f"populations/0/{name}"].astype(np.int64)
        column[-1] = value
    write_members(path, members)
    with pytest.raises(InputError, match=f"damaged: it has invalid {what}$"):
        resume(path)


def test_an_incumbent_that_is_no_solution_is_refused(path):
    members = members_of(path)
    members["best"][0, :2] = 1
    write_members(path, members)
    with pytest.raises(InputError, match="invalid solution"):
        resume(path)


def mutated(value, chance):
    if isinstance(value, np.ndarray):
        if not value.size or chance.random() < 0.3:
            return chance.choice([value[:-1], value.ravel(), value.astype(float), value.T.copy()])
        value = value.astype(np.int64)
        value.flat[chance.randrange(value.size)] = chance.choice([-1, 0, 1, 2, 5, 77, 2**62, -(2**63)])
        return value
    if isinstance(value, dict | list) and value and chance.random() < 0.93:
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value = copy.copy(value)
        value[key] = mutated(value[key], chance)
        return value
    return chance.choice([None, -1, 0, 3, 2**70, 1.5, "x", True, [], [0], {}])


def test_wrong_contents_under_a_right_checksum_are_refused_or_run(fixture):
    path, members = fixture
    names, refused = [*members, *["run", "model/structure"] * 8], 0
    for seed in seeds(30):
        chance = random.Random(seed)
        name = chance.choice(names)
        write_members(path, members | {name: mutated(members[name], chance)})
        refused += 1
        with suppress(InputError):
            resume(path, iterations=3, workers=1)
            refused -= 1
    assert refused > len(seeds(30)) // 2
