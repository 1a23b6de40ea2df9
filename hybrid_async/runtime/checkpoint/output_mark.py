"""Where the output file stood at a save. Cutting it back there is what puts each solution in it once."""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.formats.output_file import OutputFile
from hybrid_async.formats.writers import CELLS_AT_ONCE, Position, SolutionFile
from hybrid_async.runtime.checkpoint.archive import BLOCK_BYTES, Archive
from hybrid_async.runtime.checkpoint.checks import integer, typed
from hybrid_async.runtime.manager import Manager


class Mark(NamedTuple):
    path: Path
    position: Position | None  # None if the run had not opened it yet


def written(file: OutputFile, position: Position | None, checkpoint: Path) -> dict[str, object]:
    """It first makes the file outlive a crash, which a checkpoint that counts on it must not do alone."""
    if position:
        file.sync()
    whole = file.absolute_path
    same_drive = whole.anchor == checkpoint.anchor
    relative = Path(os.path.relpath(whole, checkpoint.parent)) if same_drive else whole
    return {
        "path": str(whole),
        "relative_path": relative.as_posix(),
        "position": position and position._asdict(),
    }


def read(mark: Any, checkpoint: Archive) -> Mark:
    """The two files may have moved together."""
    relative = typed(mark["relative_path"], str, "output")
    # Earlier releases measured from the name that they were given, and not from where its links lead.
    places = [
        Path(os.path.normpath(each.parent / relative)) for each in (checkpoint.real_path, checkpoint.path)
    ]
    path = next(filter(Path.exists, places), Path(typed(mark["path"], str, "output")))
    fields = mark["position"]
    return Mark(path, fields and Position(**{name: integer(fields[name], "output") for name in fields}))


def holds(path: Path, mark: Mark) -> bool:
    """Whether the file begins with exactly what had been written."""
    if mark.position is None or not path.is_file() or path.suffix.lower() != mark.path.suffix.lower():
        return False
    left, checksum = mark.position.offset, 0
    with path.open("rb") as file:
        while block := file.read(min(left, BLOCK_BYTES)):
            left, checksum = left - len(block), zlib.crc32(block, checksum)
    return not left and checksum == mark.position.checksum


def rewrite(file: OutputFile, manager: Manager, poll: Callable[[], None]) -> Position:
    """A new file with the solutions so far."""
    store, lowered = manager.ledger.store, manager.lowered
    scored = lowered.cost is not None
    if len(store) < manager.ledger.count:
        raise InputError(
            f"its solutions were counted and not kept, so they cannot be written to {file.path} again"
        )
    poll()
    writer = SolutionFile(file, lowered.model, scored)
    step = 1 + CELLS_AT_ONCE // (1 + lowered.n_vars)
    for start in range(0, len(store), step):
        poll()
        records = store.records(start, start + step)
        costs = lowered.scoring.first.sign * records["scores"][:, 0] if scored else None
        writer.write(records["point"], 0 if costs is None else lowered.scoring.column(costs))
    return writer.position
