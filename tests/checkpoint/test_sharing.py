"""Two runs that want one file."""

import json
import os
import select
import signal
import sys
from contextlib import ExitStack

import pytest

from hybrid_async import InputError, Solver, load, solve, write_solutions
from tests.checkpoint.support import COMMAND, FULL, boards_in, check_queens, resume, run, started, wait_for

pytest.importorskip("fcntl")

# The winner searches and saves, but stays until its standard input ends, so that the loser always meets it.
RACER = """
import asyncio, sys
from hybrid_async import Solver
from hybrid_async.cli import main

result = Solver.result

async def late_result(solver):
    if not solver._run.failure:
        await asyncio.to_thread(sys.stdin.read)
    return await result(solver)

Solver.result = late_result
print(flush=True)
sys.stdin.readline()
main()
"""


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "run.ckpt"


@pytest.fixture
def output(tmp_path):
    return tmp_path / "all.jsonl"


def begin(saved, output, n=8):
    solve(
        load("queens", n=n),
        all_solutions=True,
        strategy="BTP",
        iterations=200,
        checkpoint=saved,
        output=output,
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


async def finished(**options):
    async with Solver(load("queens"), all_solutions=True, **options) as solver:
        return await solver.result()


@pytest.mark.timeout(900)
def test_of_two_racing_processes_one_is_refused(saved, output):
    for race in range(50 if FULL else 2):
        if race % 5 == 1:  # neither file exists yet
            saved.unlink()
            output.unlink()
            words = ["solve", "queens", "n=9", "--all", "--checkpoint", saved, "--output", output]
        else:
            begin(saved, output, 9)
            words = ["resume", saved]
        with ExitStack() as stack:
            command = sys.executable, "-c", RACER, *words, "--json", "--checkpoint-every", 0.001
            racers = [stack.enter_context(started(*command)) for _ in range(2)]
            for racer in racers:
                racer.stdout.readline()
            for racer in racers:
                print(file=racer.stdin, flush=True)
            assert select.select([racer.stderr for racer in racers], [], [], 60)[0], "neither was refused"
            endings = sorted((*racer.communicate(timeout=60), racer.returncode) for racer in racers)
        (_, complaint, refused), (result, quiet, succeeded) = endings
        assert (refused, succeeded, quiet) == (2, 0, "")
        assert complaint.startswith(f"error: {saved} is in use by another run")
        assert json.loads(result)["complete"]
        check_queens(boards_in(output), 9)
        assert sorted(saved.parent.iterdir()) == [output, saved]


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize("option", ["checkpoint", "resume", "output"])
async def test_a_file_in_use_is_refused_under_any_name(saved, output, tmp_path, option, link):
    begin(saved, output)
    async with Solver(load(saved), resume=saved, paused=True) as first:
        await first.view.individual(0)  # waits until it is restored
        name = output if option == "output" else saved
        if link:
            link(name, name := name.with_stem("alias"))
        before = contents(tmp_path)
        others = {"checkpoint": tmp_path / "other.ckpt", "output": tmp_path / "other.csv"}
        del others["output" if option == "output" else "checkpoint"]
        with pytest.raises(InputError, match=f"{name.name} is in use by another run"):
            await finished(**{option: name}, **others)
        assert contents(tmp_path) == before
        await first.resume()
        await first.result()
    check_queens(boards_in(output), 8)


async def test_every_other_writer_is_refused(saved, output, tmp_path):
    begin(saved, output)
    async with Solver(load(saved), resume=saved, paused=True) as first, Solver(load("queens")) as second:
        for _ in range(2):  # the lock passes from each version of the file to the next
            with pytest.raises(InputError, match=r"run\.ckpt is in use"):
                await second.save(saved)
            await first.step()
            await first.save(saved)
        with pytest.raises(InputError, match=r"all\.jsonl is in use"):
            write_solutions((await second.result()).solutions, output)
        with pytest.raises(InputError, match=r"all\.jsonl is in use"):
            await finished(resume=saved, checkpoint=tmp_path / "copy.ckpt")
    assert (await finished(resume=saved)).solution_count == 92


async def test_a_checkpoint_is_locked_before_it_exists_and_after_it_is_removed(saved):
    async with Solver(load("queens"), checkpoint=saved, paused=True) as first:
        with pytest.raises(InputError, match="is in use"):
            await finished(checkpoint=saved)
        await first.step()
        (await first.save()).unlink()
        async with Solver(load("queens", n=5), checkpoint=saved, paused=True) as second:
            await second.save()
            with pytest.raises(InputError, match="is in use"):
                await first.save()


async def test_a_checkpoint_that_was_saved_again_since_it_was_read_is_refused(saved, output):
    begin(saved, output)
    late = Solver(load(saved), resume=saved, iterations=1)
    resume(saved)
    with pytest.raises(InputError, match=r"run\.ckpt: another run has saved to it"):
        async with late:
            await late.result()
    check_queens(boards_in(output), 8)


def test_a_run_that_fails_in_its_set_up_leaves_no_file(saved, output, tmp_path):
    with pytest.raises(InputError, match="diverse"):
        solve(load("golomb"), diverse=True, solutions=2, checkpoint=saved, output=output)
    assert not contents(tmp_path)


def test_a_killed_run_leaves_no_lock(saved, output):
    words = [
        "solve",
        "queens",
        "n=30",
        "--all",
        "--strategy",
        "HP",
        "--checkpoint",
        saved,
        "--output",
        output,
    ]
    with started(*COMMAND, *words, "--workers", 1) as process:
        wait_for(saved.exists)
        assert run("resume", saved, "--iterations", 1).returncode == 2
        process.kill()
        process.wait()
    assert resume(saved, iterations=1).stopped_by == "iteration-limit"


def test_a_forked_child_does_not_keep_the_lock_of_a_killed_run(saved, output):
    script = f"""
import asyncio, os, sys
from hybrid_async import Solver, load

async def main():
    async with Solver(load("queens"), checkpoint={str(saved)!r}, output={str(output)!r}, paused=True) as solver:
        await solver.save()
        if not os.fork():
            print(flush=True)
        sys.stdin.read()
        os._exit(0)

asyncio.run(main())
"""
    with started(sys.executable, "-c", script) as process:
        process.stdout.readline()
        process.kill()
        assert process.wait() == -signal.SIGKILL
        assert resume(saved).solution_count == 1
