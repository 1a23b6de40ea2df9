"""What a save keeps of the file that it replaces, and what it syncs."""

import os
import stat

import pytest

from hybrid_async import Solver, load, solve, write_solutions
from tests.checkpoint.support import boards_in, check_queens, resume

pytest.importorskip("fcntl")


def begin(**files):
    solve(load("queens"), all_solutions=True, strategy="BTP", iterations=200, **files)


@pytest.fixture
def synced(monkeypatch):
    """The status of each file or folder when it was synced, in order."""
    seen, fsync = [], os.fsync
    monkeypatch.setattr(
        os, "fsync", lambda descriptor: seen.append(os.fstat(descriptor)) or fsync(descriptor)
    )
    return seen


def places(synced, path):
    return [place for place, each in enumerate(synced) if os.path.samestat(each, path.stat())]


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o400])
def test_a_save_keeps_the_mode_and_the_owner(tmp_path, mode, synced):
    saved, output = tmp_path / "run.ckpt", tmp_path / "all.csv"
    begin(checkpoint=saved, output=output)
    owner = (1234, 4321) if os.getuid() == 0 else (os.getuid(), saved.stat().st_gid)
    os.chown(saved, *owner)
    saved.chmod(mode)
    output.chmod(0o600)
    synced.clear()
    assert resume(saved).complete
    now = saved.stat()
    assert (stat.S_IMODE(now.st_mode), now.st_uid, now.st_gid) == (mode, *owner)
    assert stat.S_IMODE(output.stat().st_mode) == 0o600
    # Also while it was still FILE.partial.
    assert {stat.S_IMODE(each.st_mode) for each in synced if stat.S_ISREG(each.st_mode)} == {mode, 0o600}


def test_a_save_goes_through_a_link(tmp_path):
    (store := tmp_path / "store" / "deep").mkdir(parents=True)
    link, saved, output = tmp_path / "link.ckpt", store / "run.ckpt", tmp_path / "all.csv"
    link.symlink_to("store/deep/run.ckpt")  # which does not exist yet
    output.symlink_to("store/solutions")
    begin(checkpoint=link, output=output)
    resume(link, iterations=100)
    assert link.is_symlink()
    moved = tmp_path.rename(tmp_path.with_name(tmp_path.name + "-moved"))
    assert resume(moved / saved.relative_to(tmp_path)).complete
    assert (moved / output.name).is_symlink()
    check_queens(boards_in(moved / output.name), 8)


def test_the_output_and_its_folder_are_synced_before_a_checkpoint_counts_on_them(tmp_path, synced):
    (folder := tmp_path / "elsewhere").mkdir()
    saved, output = tmp_path / "run.ckpt", folder / "all.csv"
    begin(checkpoint=saved, output=output)
    first_save = places(synced, tmp_path)[0]
    assert places(synced, output)[0] < places(synced, folder)[0] < first_save


@pytest.mark.parametrize("streamed", [False, True])
def test_finished_output_is_synced(tmp_path, synced, streamed):
    output = tmp_path / "all.csv"
    result = solve(load("queens"), all_solutions=True, output=output if streamed else None)
    if not streamed:
        write_solutions(result.solutions, output)
    assert synced[places(synced, output)[-1]].st_size == output.stat().st_size
    assert places(synced, tmp_path)


async def test_a_change_of_working_folder_moves_no_file(tmp_path, monkeypatch):
    (other := tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path)
    async with Solver(load("queens"), solutions=5, checkpoint="run.ckpt", output="all.csv") as solver:
        monkeypatch.chdir(other)
        await solver.result()
    assert resume(tmp_path / "run.ckpt", all_solutions=True).complete
    check_queens(boards_in(tmp_path / "all.csv"), 8)
    assert not os.listdir(other)
