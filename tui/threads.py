"""The dashboard's threads: its own, and those of the search."""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from anyio import CapacityLimiter, to_thread  # noqa: TID251

WORKER_NICENESS = 10
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
# Scales the screen's shares of a core: a lone core is all that the search has.
THRIFT = 0.5 if _CORES == 1 else 1.0

T = TypeVar("T")


async def in_thread(function: Callable[[], T], *, abandon_on_cancel: bool = False) -> T:
    """With a limiter of its own, since a host application may have used up the shared one."""
    return await to_thread.run_sync(function, abandon_on_cancel=abandon_on_cancel, limiter=CapacityLimiter(1))


def put_the_screen_first() -> None:
    """With a worker on every core, the answer to a key would get only half of one.

    So lower the priority of anyio's threads, in which slices run. Only Linux sets one for each thread.
    """
    if sys.platform == "linux":
        for thread in threading.enumerate():
            if thread.name.startswith("AnyIO worker") and thread.native_id:
                with suppress(OSError):  # it has just ended, or is lower already
                    own = os.getpriority(os.PRIO_PROCESS, threading.get_native_id())
                    os.setpriority(os.PRIO_PROCESS, thread.native_id, own + WORKER_NICENESS)
