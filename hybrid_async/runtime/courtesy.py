"""Lets a busy event loop go first, while threads that set a model up compete with it for the GIL.

Python shares the GIL evenly, so beside two such threads a screen would answer at a third of its speed.
"""

from __future__ import annotations

import asyncio
import threading
import time
from contextlib import suppress

WORK_SECONDS = 0.003  # between two looks at the loop
IDLE_SECONDS = 0.0005  # a loop that answers so soon has nothing else to do
LONGEST_WAIT = 0.08
LEAST_WORK = 0.25  # for each second of waiting, so that a loop that is always busy starves no set-up


class Courtesy:
    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop, self._loop_thread = loop, threading.get_ident()
        self._due = 0.0
        self._unanswered: threading.Event | None = None

    @staticmethod
    def to_this_loop() -> Courtesy | None:
        try:
            return Courtesy(asyncio.get_running_loop())
        except RuntimeError:
            return None

    def give_way(self) -> None:
        start = time.monotonic()
        if start < self._due or threading.get_ident() == self._loop_thread:
            return
        if (unanswered := self._unanswered) and not unanswered.is_set():
            return  # the loop is blocked, and waiting would not help it
        with suppress(RuntimeError):  # the loop has closed
            self._wait_until_idle(start + LONGEST_WAIT)
        now = time.monotonic()
        self._due = now + max(WORK_SECONDS, LEAST_WORK * (now - start))

    def _wait_until_idle(self, deadline: float) -> None:
        while (asked := time.monotonic()) < deadline:
            answer = threading.Event()
            self._loop.call_soon_threadsafe(answer.set)
            if not answer.wait(deadline - asked):
                self._unanswered = answer
            if time.monotonic() - asked < IDLE_SECONDS:
                return
