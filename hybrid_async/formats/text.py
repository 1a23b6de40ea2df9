"""A model file as text, however it was compressed or saved, and the limits that every reader shares."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from hybrid_async.errors import InputError, unknown_name

MAX_BYTES = 500_000_000  # of a file, after decompression
MAX_DEPTH = 10_000  # of brackets in an expression, and of elements in XML
MAX_DIGITS = 19  # of an integer: enough for any value inside ±2^62

_LINE = re.compile(".+")
_CHUNK = 1 << 20
_UNMEASURED_BYTES = 32 << 20  # a text up to this size is read only once
_LZMA_MEMORY = 140_000_000  # enough for a dictionary of 128 MiB, which is twice that of `xz -9`
_LZMA_HEADER_BYTES = 2048
_DECOMPRESSORS: dict[str, Callable[[IO[bytes]], BufferedIOBase]] = {
    ".bz2": bz2.BZ2File,
    ".gz": lambda file: gzip.GzipFile(fileobj=file),
    ".lzma": lzma.LZMAFile,
    ".xz": lzma.LZMAFile,
}
COMPRESSED_SUFFIXES = tuple(_DECOMPRESSORS)
_BYTE_ORDER_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """The file's text, decompressed and decoded, with every line ended by a line feed alone."""
    text = _decode(path, _read_bytes(path))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (place := text.find("\0")) >= 0:
        raise error_at(path, line_of(text, place), "this is not a text file: it holds a zero byte")
    return text


def error_at(path: Path, line: int, cause: object) -> InputError:
    """The error `file:line: cause`. Lines count from 1."""
    return InputError(f"{path}:{line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not empty. Unlike `split`, this holds only one at a time."""
    number, counted = 1, 0
    for match in _LINE.finditer(text):
        number += text.count("\n", counted, match.start())
        counted = match.end()
        yield number, match[0]


def quoted(text: str) -> str:
    """A piece of a file, fit for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def parse_integer(token: str) -> int:
    """A decimal integer. Python's own `int` also takes `1_000`, and digits of other scripts."""
    digits = token[1:] if token[:1] in "+-" else token
    if not (digits.isascii() and digits.isdigit()):
        raise InputError(f"expected an integer, not {quoted(token)}")
    if len(digits) > MAX_DIGITS:
        raise InputError(f"the integer {quoted(token)} passes the limit of {MAX_DIGITS} digits")
    return int(token)


def check_parameters(parameters: Iterable[str], known: Collection[str]) -> None:
    for name in parameters:
        if name not in known:
            raise unknown_name("parameter", name, known)


def plain_name(path: Path) -> Path:
    """The file's name without its compression suffix: `a.xml` for `folder/a.xml.lzma`."""
    return Path(path.stem if path.suffix.lower() in _DECOMPRESSORS else path.name)


def _read_bytes(path: Path) -> bytearray:
    suffix = path.suffix.lower()
    try:
        with path.open("rb") as file, _rewindable(path, file) as source:
            most = _most_bytes(suffix, source)
            with _DECOMPRESSORS[suffix](source) if suffix in _DECOMPRESSORS else source as stream:
                return _read_within(path, stream, most)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except EOFError:
        raise InputError(f"{path}: the compressed data is cut short") from None
    except (gzip.BadGzipFile, lzma.LZMAError, zlib.error):
        raise InputError(f"{path}: the file is damaged, or is not in the {suffix} format") from None
    except OSError as error:
        # bz2 has no error of its own
        cause = error.strerror or f"it is damaged, or is not in the {suffix} format"
        raise InputError(f"{path}: cannot be read: {cause}") from None


def _read_within(path: Path, stream: IO[bytes] | BufferedIOBase, most: int) -> bytearray:
    """A long text is measured first and then read again, so that one past the limit is never in memory."""
    data, size = bytearray(), 0
    for chunk in _chunks(path, stream, most):
        size += len(chunk)
        if size <= _UNMEASURED_BYTES:
            data += chunk
    if size > len(data):
        stream.seek(len(data))
        for chunk in _chunks(path, stream, most):
            data += chunk
    return data


def _chunks(path: Path, stream: IO[bytes] | BufferedIOBase, most: int) -> Iterator[bytes]:
    left = most
    while chunk := stream.read(_CHUNK):
        if (left := left - len(chunk)) < 0:
            why = (
                ""
                if most >= MAX_BYTES
                else " for a file compressed with so large a dictionary: unpack it first"
            )
            raise InputError(f"{path}: its text passes the limit of {most:,} bytes{why}")
        yield chunk


def _rewindable(path: Path, file: IO[bytes]) -> IO[bytes]:
    """The file; or for a pipe, a copy on disk of what comes through it."""
    if file.seekable():
        return file
    with ExitStack() as stack:
        copy = stack.enter_context(TemporaryFile())
        copy.writelines(_chunks(path, file, MAX_BYTES))
        copy.seek(0)
        stack.pop_all()
    return copy


def _most_bytes(suffix: str, source: IO[bytes]) -> int:
    """LZMA keeps as much of the text as its dictionary holds, and the file chooses that size."""
    if _DECOMPRESSORS.get(suffix) is lzma.LZMAFile:
        header = source.read(_LZMA_HEADER_BYTES)
        source.seek(0)
        try:
            lzma.LZMADecompressor(memlimit=_LZMA_MEMORY).decompress(header, 1)
        except lzma.LZMAError:  # if it is damaged instead, reading it says so
            return min(MAX_BYTES, _LZMA_MEMORY)
    return MAX_BYTES


def _decode(path: Path, data: bytearray) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"{path}: its {encoding.upper()} text is damaged or cut short") from None
    while data.startswith(codecs.BOM_UTF8):
        del data[: len(codecs.BOM_UTF8)]
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # In these formats only comments and labels go beyond ASCII, so a wrong guess changes no meaning.
        return data.decode("latin-1")


def _wide_encoding(data: bytearray) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Every format starts with an ASCII character, which UTF-16 without a mark pairs with a zero byte.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None
