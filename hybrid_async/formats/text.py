"""A model file as text, however it was compressed or saved, and the limits that every reader shares."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from io import BufferedIOBase, BufferedReader
from pathlib import Path

from hybrid_async.errors import InputError, unknown_name

MAX_BYTES = 500_000_000  # of a file, after decompression
MAX_DEPTH = 10_000  # of brackets in an expression, and of elements in XML
MAX_DIGITS = 19  # of an integer: enough for any value inside ±2^62

_LINE = re.compile(".+")
_CHUNK = 1 << 24
_DECOMPRESSORS: dict[str, Callable[[BufferedReader], BufferedIOBase]] = {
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
        file = path.open("rb")
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    data = bytearray()
    try:
        with file, _DECOMPRESSORS[suffix](file) if suffix in _DECOMPRESSORS else file as stream:
            while len(data) <= MAX_BYTES and (chunk := stream.read(_CHUNK)):
                data += chunk
    except EOFError:
        raise InputError(f"{path}: the compressed data is cut short") from None
    except (gzip.BadGzipFile, lzma.LZMAError, zlib.error):
        raise InputError(f"{path}: the file is damaged, or is not in the {suffix} format") from None
    except OSError as error:
        cause = (
            error.strerror or f"it is damaged, or is not in the {suffix} format"
        )  # bz2 has no error of its own
        raise InputError(f"{path}: cannot be read: {cause}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: its text passes the limit of {MAX_BYTES:,} bytes")
    return data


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
