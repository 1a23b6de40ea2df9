"""The dashboard's real command, in a pseudo-terminal."""

from __future__ import annotations

import fcntl
import json
import os
import pty
import re
import select
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

COMMAND = [sys.executable, "-m", "hybrid_async"]
STYLE = re.compile(rb"\x1b\[[0-9;]*[mH]")  # or a move: one can come in the middle of a word


class Terminal:
    def __init__(self, descriptor: int, process: subprocess.Popen[bytes]) -> None:
        self._descriptor, self.process = descriptor, process

    def read(self, seconds: float, until: str | None = None) -> bytes:
        """Take in the output for this long, as a terminal would, or until a pattern has come."""
        seen, end = b"", time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0 and select.select([self._descriptor], [], [], left)[0]:
            seen = seen[-100_000:] + os.read(self._descriptor, 1 << 16)
            if until and re.search(until.encode(), STYLE.sub(b"", seen)):
                return seen
        if until:
            raise TimeoutError(f"{until!r} did not appear within {seconds} s, after {seen[-3000:]!r}")
        return seen

    def type(self, keys: str) -> None:
        os.write(self._descriptor, keys.encode())

    def press(self, key: str, expected: str) -> float:
        """The seconds until the expected text is drawn."""
        start = time.monotonic()
        self.type(key)
        self.read(10, expected)
        return time.monotonic() - start

    def quit(self) -> dict[str, Any]:
        """The result that the command prints."""
        self.type("\x03")
        output = self.read(30, "}\r\n").decode(errors="replace")
        result: dict[str, Any] = json.loads(output[output.rindex('{"status"') :].splitlines()[0])
        return result


@contextmanager
def watching(arguments: list[str], size: tuple[int, int], until: str = "Quit") -> Iterator[Terminal]:
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
    environment = os.environ | {"TERM": "xterm-256color", "COLORTERM": "truecolor"}
    environment |= {"COLUMNS": str(size[0]), "LINES": str(size[1])}
    command = [*COMMAND, "watch", *arguments, "--json"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as process:
        try:
            terminal = Terminal(ours, process)
            terminal.read(120, until)
            yield terminal
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
