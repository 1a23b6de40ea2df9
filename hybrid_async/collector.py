"""Keeps the garbage collector out of the way while a model is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

MANY_OBJECTS = 10_000  # fewer new ones are scanned in a moment

_found_frozen = False  # remembered, because counting frozen objects stops every thread for as long as a scan


@contextmanager
def collector_paused() -> Iterator[None]:
    """Spares the repeated scans of millions of new objects that all stay alive."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if gc.get_count()[0] > MANY_OBJECTS and not _may_have_frozen_objects():
                gc.freeze()  # and straight back, which files them as old without a scan that would stall a pause
                gc.unfreeze()
            gc.enable()


def _may_have_frozen_objects() -> bool:
    global _found_frozen
    _found_frozen = _found_frozen or gc.get_freeze_count() > 0
    return _found_frozen
