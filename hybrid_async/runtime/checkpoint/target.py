"""The file that a checkpoint is saved to: locked against other runs, and replaced whole or not at all."""

from __future__ import annotations

import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import BinaryIO

from hybrid_async.errors import InputError
from hybrid_async.locking import is_at, open_locked, release, sync_folder

OWNER_ONLY, BY_UMASK = 0o600, 0o666


class Target:
    """Each new version is locked before it takes the old one's place, so the name is never free.

    Until there is a first version, the lock is on an empty `FILE.reserved`: an empty `FILE` would not be whole.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._name, self.absolute_path = path, Path(path).absolute()
        self.real_path = Path(os.path.realpath(path))  # a link stays, and what it leads to is replaced
        self._partial = Path(f"{self.real_path}.partial")  # one name, so that kills leave no litter
        self._reserved = Path(f"{self.real_path}.reserved")
        self._held: FileIO | None = None
        try:
            with self._saving():
                self._lock()
        except InputError:
            self.close()
            raise

    @contextmanager
    def replacing(self) -> Iterator[BinaryIO]:
        with self._saving():
            self._lock()  # again, in case the file was removed or replaced behind its back
            self._partial.unlink(missing_ok=True)
            replaces = self.real_path.exists()
            flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
            new = open_locked(self._partial, flags, self._name, OWNER_ONLY if replaces else BY_UMASK)
            try:
                if replaces:
                    _copy_access(self.real_path, self._partial)
                with open(new.fileno(), "wb", closefd=False) as file:
                    yield file
                os.fsync(new.fileno())
                if sys.platform == "win32":  # which renames no open file
                    new.close()
                    self.close()
                self._partial.replace(self.real_path)
            except BaseException:
                release(new)
                with suppress(OSError):
                    self._partial.unlink()
                raise
            self._hold(new)
        sync_folder(self.real_path)

    def close(self) -> None:
        self._hold(None)

    def _lock(self) -> None:
        if not self.real_path.exists() and not self._holds(self._reserved):
            flags = os.O_WRONLY | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0)
            self._hold(open_locked(self._reserved, flags, self._name))
        # Also just after reserving: the last holder may have saved the first version meanwhile.
        if self.real_path.exists() and not self._holds(self.real_path):
            # NFS locks only what is open for writing.
            flags = os.O_RDWR if os.access(self.real_path, os.W_OK) else os.O_RDONLY
            self._hold(open_locked(self.real_path, flags, self._name))

    def _holds(self, path: Path) -> bool:
        return self._held is not None and not self._held.closed and is_at(self._held, path)

    def _hold(self, file: FileIO | None) -> None:
        if self._holds(self._reserved):
            with suppress(OSError):
                self._reserved.unlink()
        if self._held:
            release(self._held)
        self._held = file

    @contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot save the checkpoint {self._name}: {error.strerror or error}") from None


def _copy_access(old: Path, new: Path) -> None:
    """The owner, the group, the mode and any access list, as far as this user may set them."""
    before = old.stat()
    if sys.platform != "win32":
        for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    with suppress(OSError):
        shutil.copystat(old, new)
        if new.stat().st_gid != before.st_gid:  # another group must not inherit what this one was allowed
            new.chmod(stat.S_IMODE(before.st_mode) & ~stat.S_IRWXG)
