"""What the dashboard needs of its caller. Each lack is named before anything is drawn."""

import asyncio
import os
import sys
import threading

from hybrid_async import InputError

_INSTEAD = "Without one, use `hybrid-async solve`, or `solve` in Python"


def require_terminal() -> None:
    if os.environ.get("TEXTUAL_DRIVER"):  # another screen, such as a browser's
        return
    # Textual takes the process's own streams, whatever `sys.stdin` and the others have been set to.
    screen = ("output", sys.__stdout__) if sys.platform == "win32" else ("error", sys.__stderr__)
    for name, stream in (("input", sys.__stdin__), screen):
        if stream is None or stream.closed or not stream.isatty():
            raise InputError(f"the dashboard needs a terminal, and standard {name} is not one. {_INSTEAD}")
    if os.environ.get("TERM") == "dumb":
        raise InputError(f"the dashboard needs a terminal that can draw, and TERM is 'dumb'. {_INSTEAD}")
    if sys.platform != "win32" and threading.current_thread() is not threading.main_thread():
        raise InputError("the dashboard must run in the main thread, which alone gets the terminal's signals")


def require_no_event_loop() -> None:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return
    raise InputError("watch() cannot run inside an event loop: write `await watch_async(...)`")
