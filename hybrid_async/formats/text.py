"""A model file as text, however it was compressed or saved, and the limits that every reader shares."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from hybrid_async.errors import InputError, unknown_name

MAX_BYTES = 500_000_000  # of a file, after decompression
MAX_DEPTH = 10_000  # of brackets in an expression, and of elements in XML
MAX_DIGITS = 19  # of an integer: enough for any value inside ±2^62

_LINE = re.compile(".+")
_UTF8_MARKS = re.compile(b"^(?:%b)*+" % codecs.BOM_UTF8)
_MOST_RETURNS = 3  # that end one line, with the line feed after them
_CHUNK = 1 << 18
_UNMEASURED_BYTES = 32 << 20  # a text up to this size is decompressed only once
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
    data = bytearray()
    with utf8_lines(path) as chunks:
        for chunk in chunks:
            data += chunk
    return data.decode()


@contextmanager
def utf8_lines(path: Path) -> Iterator[Iterator[bytearray]]:
    """The same text in chunks of whole lines, as valid UTF-8 with no zero byte.

    The file is read twice, so a fault in it is raised before the first chunk, and a text that passes the limit
    is never in memory.
    """
    with closing(_checked_chunks(path)) as chunks:
        next(chunks)
        yield _whole_lines(chunks)


def let_others_act() -> None:
    """For compiled code. On entering any plain function, Python handles signals and lets other threads run."""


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


def _checked_chunks(path: Path) -> Generator[bytes, None, None]:
    """The first is empty, and comes once the whole file has been checked."""
    suffix = path.suffix.lower()
    try:
        with path.open("rb") as file, _rewindable(path, file) as source:
            most = _most_bytes(suffix, source)
            with _DECOMPRESSORS[suffix](source) if suffix in _DECOMPRESSORS else source as stream:
                raw = _Replay(path, stream, most, _UNMEASURED_BYTES if suffix in _DECOMPRESSORS else 0)
                encoding, has_zero = _survey(path, raw)
                chunks = _with_line_feeds(_as_utf8(raw, encoding))
                if has_zero:
                    raise error_at(
                        path, _line_of_zero(chunks), "this is not a text file: it holds a zero byte"
                    )
                yield b""
                yield from chunks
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


class _Replay:
    """A stream's chunks, as often as they are asked for. The first `n_kept` bytes are read only once."""

    def __init__(self, path: Path, stream: IO[bytes] | BufferedIOBase, most: int, n_kept: int) -> None:
        self._path, self._stream, self._most, self._n_kept = path, stream, most, n_kept
        self._kept: list[bytes] = []

    def __iter__(self) -> Iterator[bytes]:
        yield from self._kept
        size = sum(map(len, self._kept))
        self._stream.seek(size)
        for chunk in _chunks(self._path, self._stream, self._most, size):
            size += len(chunk)
            if size <= self._n_kept:
                self._kept.append(chunk)
            yield chunk


def _chunks(path: Path, stream: IO[bytes] | BufferedIOBase, most: int, n_read: int = 0) -> Iterator[bytes]:
    left = most - n_read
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


def _survey(path: Path, raw: Iterable[bytes]) -> tuple[str, bool]:
    """The text's encoding, and whether it holds a zero."""
    wide = _wide_encoding(next(iter(raw), b""))
    decoder = codecs.getincrementaldecoder(wide or "utf-8")()
    valid, has_zero = True, False
    for chunk in chain(raw, [b""]):
        has_zero |= not wide and b"\0" in chunk
        try:
            if valid and (wide or not chunk.isascii() or decoder.getstate()[0]):
                has_zero |= "\0" in decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError:
            valid = False
    if wide and not valid:
        raise InputError(f"{path}: its {wide.upper()} text is damaged or cut short")
    # In these formats only comments and labels go beyond ASCII, so a wrong guess changes no meaning.
    return wide or ("utf-8" if valid else "latin-1"), has_zero


def _as_utf8(raw: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    for place, chunk in enumerate(raw):
        if not place and encoding in ("utf-8", "latin-1"):
            chunk = _UTF8_MARKS.sub(b"", chunk, count=1)
        yield chunk if encoding == "utf-8" else decoder.decode(chunk).encode()


def _with_line_feeds(chunks: Iterable[bytes]) -> Iterator[bytes]:
    held = b""  # carriage returns whose line feed may be in the next chunk
    for chunk in chunks:
        if held or b"\r" in chunk:
            chunk = held + chunk
            end = max(len(chunk.rstrip(b"\r")), len(chunk) - _MOST_RETURNS)
            chunk, held = chunk[:end], chunk[end:]
            chunk = chunk.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield chunk
    yield b"\n" * len(held)


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytearray]:
    lines = bytearray()
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1
        if end:
            lines += memoryview(chunk)[:end]
            yield lines
            lines = bytearray()
        lines += memoryview(chunk)[end:]
    yield lines


def _line_of_zero(chunks: Iterable[bytes]) -> int:
    line = 1
    for chunk in chunks:
        before, zero, _ = chunk.partition(b"\0")
        line += before.count(b"\n")
        if zero:
            break
    return line


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Every format starts with an ASCII character, which UTF-16 without a mark pairs with a zero byte.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None
