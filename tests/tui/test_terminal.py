"""The real command, in a pseudo-terminal."""

import pytest

pytest.importorskip("termios")

from benchmarks.terminal import watching

LEAVES_THE_SCREEN = b"\x1b[?1049l"


def test_ctrl_c_prints_the_result():
    with watching(["queens", "--all", "--paused"], (80, 24)) as terminal:
        terminal.press(" ", "exactly 92")
        assert terminal.quit()["solution_count"] == 92
        assert terminal.process.wait(30) == 130


def test_a_failed_run_restores_the_terminal_and_gives_its_cause():
    with watching(["golomb", "--max-csp"], (80, 24), until="FAILED") as terminal:
        terminal.type("\x03")
        assert LEAVES_THE_SCREEN in terminal.read(30, "error: max-csp counts")
        assert terminal.process.wait(30) == 2
