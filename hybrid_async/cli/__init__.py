"""The `hybrid-async` command. `app.py` lists the commands, which are a file each in `commands/`."""

import gc
import os
import sys
from contextlib import suppress

from hybrid_async.cli import interrupts

# Starting makes fewer objects than this, and no garbage. Python's defaults too allow a full scan each 70,000.
COLLECTOR_THRESHOLDS = 70_000, 0, 0
M_MMAP_THRESHOLD, LARGE_BLOCK = -3, 1 << 18  # an option of glibc's, and its value in bytes


def main() -> None:
    _prepare()
    from hybrid_async.cli.app import run

    run(sys.argv[1:], leave=interrupts.leave)


def flatzinc_main() -> None:
    _prepare()
    from hybrid_async.cli.flatzinc import run

    run(sys.argv[1:], leave=interrupts.leave)


def _prepare() -> None:
    interrupts.install()
    # The solver does no linear algebra, and starting numpy's threads for it takes longer than most searches.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(*COLLECTOR_THRESHOLDS)
    _return_large_blocks()


def _return_large_blocks() -> None:
    """Left alone, glibc keeps what growing arrays have outgrown: an eighth of a large model's memory."""
    if sys.platform == "linux":
        with suppress(ImportError, AttributeError):  # a Python without ctypes, or another C library
            import ctypes

            ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK)
