"""Files that have one writer at a time.

The lock is the system's, on the open file itself. So it holds under every name that the file has, between
runs in one process too, and it goes when its process does, however that ends.
"""

import os
import sys
import weakref
from contextlib import suppress
from io import FileIO
from pathlib import Path
from typing import IO

from hybrid_async.errors import InputError

MOST_TRIES = 10  # to lock a file that is being replaced all the while

_locked: weakref.WeakSet[FileIO] = weakref.WeakSet()


def open_locked(path: Path, flags: int, name: object, permissions: int = 0o666) -> FileIO:
    """Open a file with the flags of `os.open`. If another writer has it, refuse it under that name."""
    for _ in range(MOST_TRIES):
        descriptor = os.open(path, flags | getattr(os, "O_BINARY", 0), permissions)
        file = FileIO(descriptor, "w" if flags & (os.O_WRONLY | os.O_RDWR) else "r")
        if not _lock(file):
            file.close()
            break
        if is_at(file, path):  # or else its writer has replaced or removed it, and then let go of it
            return file
        release(file)
    raise InputError(f"{name} is in use by another run: wait for that to end, or name another file")


def is_at(file: IO[bytes], path: Path) -> bool:
    """Whether the path leads to this open file."""
    try:
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    except OSError:
        return False


def sync_folder(path: Path) -> None:
    """Make a file's name outlive a crash, as syncing the file does for its contents."""
    with suppress(OSError):  # some systems cannot sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


if sys.platform == "win32":

    def _lock(file: FileIO) -> bool:
        return True  # Windows' locks would keep readers out too

    def release(file: FileIO) -> None:
        file.close()

else:
    import fcntl

    def _lock(file: FileIO) -> bool:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)  # a file system without locks can still be used
        _locked.add(file)
        return True

    def release(file: FileIO) -> None:
        if not file.closed:
            with suppress(OSError):  # closing is not enough while a subprocess that is starting has a copy
                fcntl.flock(file, fcntl.LOCK_UN)
            file.close()

    def _close_copies() -> None:
        """A forked child would keep the locks of a parent that was killed."""
        for file in list(_locked):
            file.close()

    os.register_at_fork(after_in_child=_close_copies)
