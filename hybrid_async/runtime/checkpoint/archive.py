"""The container: a first line with the version, a zip of JSON and .npy members, and a checksum."""

from __future__ import annotations

import json
import os
import re
import weakref
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.locking import is_at
from hybrid_async.runtime.checkpoint.paths import FIRST_WORDS
from hybrid_async.runtime.checkpoint.target import Target

VERSION = 2
CHECKSUM_DIGITS = 8
BLOCK_BYTES = 1 << 22

Member = bytes | NDArray[Any]  # JSON text, or an array


def require(condition: object, what: str) -> None:
    """For checks on what was read. `Archive.reading` words the error."""
    if not condition:
        raise ValueError(f"it has invalid {what}")


def as_json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def narrowed(values: Any) -> NDArray[Any]:
    """Integers in the smallest signed type that holds them."""
    array = values if isinstance(values, np.ndarray) else np.array(values, np.int64)
    largest = max(int(array.max(initial=0)), -1 - int(array.min(initial=0)))
    return array.astype(np.min_scalar_type(-1 - largest), copy=False)


class _Summing:
    """A stream that cannot seek, so that zipfile writes each byte once and the checksum can follow."""

    def __init__(self, file: BinaryIO) -> None:
        self.checksum = 0
        self._file, self.tell, self.flush = file, file.tell, file.flush

    def write(self, data: bytes) -> int:
        self.checksum = zlib.crc32(data, self.checksum)
        return self._file.write(data)


def write(target: Target, members: Iterable[tuple[str, Member]]) -> None:
    """Replace the file whole, or not at all."""
    with target.replacing() as file:
        stream: Any = _Summing(file)
        stream.write(FIRST_WORDS + b"%d\n" % VERSION)
        with zipfile.ZipFile(stream, "w") as archive:
            for name, member in members:
                if isinstance(member, bytes):
                    archive.writestr(zipfile.ZipInfo(f"{name}.json"), member)
                else:
                    with archive.open(f"{name}.npy", "w", force_zip64=member.nbytes > 1 << 30) as entry:
                        np.lib.format.write_array(entry, member, allow_pickle=False)
        file.write(b"%08x" % stream.checksum)


class Archive:
    """A checkpoint file whose version and checksum are right. It stays as it was when it was opened."""

    def __init__(self, path: Path) -> None:
        self.path, self.real_path = path, Path(os.path.realpath(path))
        with self.reading():
            self._file = path.open("rb")
            weakref.finalize(self, self._file.close)
            self._check_version()
            self._check_sum()
            self._zip = zipfile.ZipFile(self._file)
            require(all(each.compress_type == zipfile.ZIP_STORED for each in self._zip.filelist), "members")

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turns whatever is wrong with the contents into an error that names the file."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None
        except OSError as error:
            raise InputError(f"{self.path}: {error.strerror or error}") from None
        except Exception as error:
            cause = error if type(error) is ValueError else f"{type(error).__name__}: {error}"
            raise InputError(f"{self.path}: the checkpoint is damaged: {cause}") from error

    def __getitem__(self, name: str) -> Member:
        if f"{name}.json" in self._zip.NameToInfo:
            return self._zip.read(f"{name}.json")
        with self._zip.open(f"{name}.npy") as entry:
            array: NDArray[Any] = np.lib.format.read_array(entry, allow_pickle=False)
        return array

    def is_current(self) -> bool:
        """Whether its path still leads to the file that was opened."""
        return is_at(self._file, self.real_path)

    def copy_to(self, target: Target) -> None:
        with target.replacing() as file, self.real_path.open("rb") as source:
            file.writelines(iter(lambda: source.read(BLOCK_BYTES), b""))

    def _check_version(self) -> None:
        found = re.fullmatch(re.escape(FIRST_WORDS) + rb"([1-9]\d*)\n", self._file.readline(64))
        if not found:
            raise InputError("this is not a checkpoint, or its first line is damaged")
        if int(found[1]) > VERSION:
            raise InputError(
                f"the checkpoint has format version {int(found[1])}, and this release reads up to version "
                f"{VERSION}: resume it with a newer hybrid-async"
            )

    def _check_sum(self) -> None:
        left, checksum = self._file.seek(0, os.SEEK_END) - CHECKSUM_DIGITS, 0
        self._file.seek(0)
        while block := self._file.read(min(left, BLOCK_BYTES)):
            left, checksum = left - len(block), zlib.crc32(block, checksum)
        if self._file.read() != b"%08x" % checksum:
            raise ValueError("its checksum is wrong, so it was truncated or altered")
