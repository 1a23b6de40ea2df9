"""Shared by the tests of checkpoints and of the cluster."""

import json
import os
import subprocess
import sys
import time
import zipfile
from contextlib import closing, contextmanager

import anyio
import numpy as np

from hybrid_async import load, solve
from hybrid_async.runtime.checkpoint import archive
from hybrid_async.runtime.checkpoint.target import Target

FULL = bool(os.environ.get("FULL_TESTS"))  # .ci/run sets it
QUEENS = {6: 4, 7: 40, 8: 92, 9: 352, 10: 724, 11: 2_680, 12: 14_200, 13: 73_712, 14: 365_596}
COMMAND = [sys.executable, "-m", "hybrid_async"]


def resume(path, **options):
    return solve(load(path), resume=path, **options)


def texts(solutions):
    return sorted(json.dumps(dict(each), separators=(",", ":")) for each in solutions)


def check_queens(boards, n):
    """As many distinct placements as there are, each of them right: so exactly the set of solutions."""
    rows = np.array(boards)
    assert len(rows) == len(np.unique(rows, axis=0)) == QUEENS[n]
    assert (rows.min(), rows.max()) == (1, n)
    for slope in (0, 1, -1):
        assert np.diff(np.sort(rows + slope * np.arange(n))).all()


def boards_in(path):
    text = path.read_text()
    assert text.endswith("\n")
    if path.suffix == ".csv":
        return [list(map(int, line.split(","))) for line in text.splitlines()[1:]]
    return [json.loads(line)["q"] for line in text.splitlines()]


def members_of(path):
    opened = archive.Archive(path)
    with zipfile.ZipFile(path) as listing:
        members = {name: opened[name] for name in (each.rpartition(".")[0] for each in listing.namelist())}
    return {name: json.loads(each) if isinstance(each, bytes) else each for name, each in members.items()}


def write_members(path, members):
    """With a right checksum, as a faulty writer would leave it."""
    items = members.items()
    with closing(Target(path)) as target:
        archive.write(
            target, [(name, x if isinstance(x, np.ndarray) else archive.as_json(x)) for name, x in items]
        )


def run(*arguments, **more):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **more)


@contextmanager
def started(*command):
    arguments, pipe = list(map(str, command)), subprocess.PIPE
    with subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


async def until(condition):
    with anyio.fail_after(120):
        while not condition():  # noqa: ASYNC110
            await anyio.sleep(0.01)
