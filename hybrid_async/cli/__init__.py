"""The `hybrid-async` command. `app.py` lists the commands, which are a file each in `commands/`."""

import gc
import os
import sys

from hybrid_async.cli import interrupts

# Starting makes fewer objects than this, and no garbage. Python's defaults too allow a full scan each 70,000.
COLLECTOR_THRESHOLDS = 70_000, 0, 0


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
