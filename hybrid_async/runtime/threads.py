"""Blocking work, off the event loop."""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

import anyio
from anyio import to_thread  # noqa: TID251

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


async def in_thread(
    function: Callable[[*Arguments], T],
    *arguments: *Arguments,
    abandon_on_cancel: bool = False,
    limiter: anyio.CapacityLimiter | None = None,
) -> T:
    """Starts at once, or in turn with the other users of `limiter`.

    anyio's default limiter is shared with the host application, which may hold all 40 of its threads.
    """
    return await to_thread.run_sync(
        function, *arguments, abandon_on_cancel=abandon_on_cancel, limiter=limiter or anyio.CapacityLimiter(1)
    )
