"""`watch` from Python, in places where it can run and where it cannot."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

pty = pytest.importorskip("pty")

from benchmarks.terminal import Terminal  # noqa: E402
from tests.checkpoint.support import members_of  # noqa: E402

PRELUDE = """
import asyncio, os, threading
from hybrid_async import InputError, load, tui

def refused():
    try:
        tui.watch(load("queens"))
    except InputError as error:
        print("refused:", error, flush=True)
"""
ESCAPE, LEAVES_THE_SCREEN = b"\x1b", b"\x1b[?1049l"


@contextmanager
def script(code, **streams):
    ours, theirs = pty.openpty()
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs} | streams
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen([sys.executable, "-c", PRELUDE + code], env=environment, **streams) as process:
        try:
            yield Terminal(ours, process)
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


@pytest.mark.parametrize(("stream", "name"), [("stdin", "input"), ("stderr", "error")])
def test_without_a_terminal_nothing_is_drawn(stream, name):
    with script("refused()", **{stream: subprocess.DEVNULL}) as terminal:
        assert ESCAPE not in terminal.read(
            30, f"refused: the dashboard needs a terminal, and standard {name}"
        )


def test_a_place_where_it_cannot_run_is_named():
    code = """
async def main():
    refused()

asyncio.run(main())
thread = threading.Thread(target=refused)
thread.start()
thread.join()
os.environ["TERM"] = "dumb"
refused()
"""
    with script(code) as terminal:
        said = terminal.read(30, "TERM is 'dumb'")
    assert b"await watch_async" in said
    assert b"must run in the main thread" in said
    assert ESCAPE not in said


def test_watch_async_shares_the_event_loop_and_can_be_cancelled(tmp_path):
    code = f"""
import signal

async def main():
    result = await tui.watch_async(load("queens", n=3))
    print("it is", result.status, flush=True)
    shown = tui.watch_async(load("queens"), strategy="BTP", paused=True, checkpoint={str(tmp_path / "a")!r})
    task = asyncio.create_task(shown)
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, task.cancel)
    await asyncio.wait([task])
    print("cancelled:", task.cancelled(), flush=True)

asyncio.run(main())
"""
    with script(code) as terminal:
        terminal.read(30, "FINISHED")
        terminal.press("q", "it is unsatisfiable")
        terminal.read(30, "PAUSED")
        terminal.press(".", "split q")
        terminal.process.send_signal(signal.SIGUSR1)
        assert LEAVES_THE_SCREEN in terminal.read(30, "cancelled: True")
        assert terminal.process.wait(30) == 0
    assert members_of(tmp_path / "a")["run"]["search"]["counters"]["iterations"] == 1
