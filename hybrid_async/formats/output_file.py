"""The file that solutions go to: opening, locking and syncing it."""

import os
from contextlib import suppress
from io import FileIO
from pathlib import Path

from hybrid_async.errors import InputError
from hybrid_async.locking import is_at, open_locked, release, sync_folder


class OutputFile:
    """Locked until it is closed, and left as it was until `cut_back`. A pipe or a device is not locked."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        # The working folder may change during a run. The name stays, since its ending gives the format.
        self.absolute_path = Path(os.path.realpath(self.path.parent), self.path.name)
        self._real_path = Path(os.path.realpath(path))
        self._only_reserved = not os.path.exists(path)
        self._regular = self._only_reserved or os.path.isfile(path)
        self._folder_synced = False
        self._file: FileIO | None = None
        if self._regular:
            try:
                self._file = open_locked(self.path, os.O_WRONLY | os.O_CREAT, self.path)
            except OSError as error:
                raise self._error(error) from None

    def __fspath__(self) -> str:
        return str(self.path)

    @property
    def size(self) -> int:
        return os.fstat(self._file.fileno()).st_size if self._file else 0

    def cut_back(self, offset: int) -> FileIO:
        """Drop everything after the offset, and give the stream that writes there."""
        try:
            self._file = self._file or FileIO(self.absolute_path, "w")
            if self._regular:
                self._file.truncate(self._file.seek(offset))
        except OSError as error:
            raise self._error(error) from None
        self._only_reserved = False
        return self._file

    def sync(self) -> None:
        if self._file and self._regular:
            try:
                os.fsync(self._file.fileno())
            except OSError as error:
                raise self._error(error) from None
            if not self._folder_synced:
                sync_folder(self._real_path)
                self._folder_synced = True

    def close(self) -> None:
        if self._file and not self._file.closed:
            if self._only_reserved and not self.size and is_at(self._file, self._real_path):
                with suppress(OSError):
                    self._real_path.unlink()
            release(self._file)

    def _error(self, error: OSError) -> InputError:
        return InputError(f"{self.path}: cannot write there: {error.strerror}")
