"""Keeps Python's garbage collections too short to delay a key.

A collection stops every thread, for a time in proportion to the objects that it walks. So a model's objects, which are
many and live as long as its run, are frozen, and the screen's, which are full of cycles, are collected often.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager

THRESHOLDS = 5_000, 2, 4
# So many new ones come only from a set-up, during which the collector is off.
BUILD_OBJECTS = 2 * THRESHOLDS[0]


@contextmanager
def short_collections(may_freeze: Callable[[], bool]) -> Iterator[None]:
    def freeze_a_build(phase: str, _: object) -> None:
        if phase == "start" and gc.get_count()[0] > BUILD_OBJECTS and may_freeze():
            gc.freeze()

    thresholds = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(*THRESHOLDS)
    gc.callbacks.append(freeze_a_build)
    try:
        yield
    finally:
        gc.callbacks.remove(freeze_a_build)
        gc.set_threshold(*thresholds)
        gc.unfreeze()


def collect_frozen() -> None:
    """Slow, so only for when a run has been left."""
    if gc.get_freeze_count():
        gc.unfreeze()
        gc.collect()
        gc.freeze()
