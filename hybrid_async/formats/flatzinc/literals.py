"""Numbers and ranges in all their spellings. The compiled reader takes only short decimal ones itself."""

import re

from hybrid_async.errors import InputError
from hybrid_async.formats.text import MAX_DIGITS, parse_integer, quoted
from hybrid_async.model.domain import LIMIT

_INTEGER = r"[-+]?(?:0x[0-9A-Fa-f]++|0o[0-7]++|[0-9]++)"
_NUMBER = rf"{_INTEGER}(?:\.[0-9]++)?+(?:[eE][-+]?[0-9]++)?+"


def literal(token: str) -> int | tuple[int, int] | None:
    """An integer, or the ends of a range. None for a float, or a range of floats."""
    low, dots, high = token.partition("..")
    first = _number(low.strip())
    if not dots:
        return first
    last = _number(high.strip())
    return None if first is None or last is None else (first, last)


def _number(token: str) -> int | None:
    if not re.fullmatch(_INTEGER, token):
        if re.fullmatch(_NUMBER, token):
            return None
        raise InputError(f"expected a value, not {quoted(token) if token else 'a comma'}")
    based = token.lstrip("-+")[1:2] in ("x", "o")
    value = int(token, 0) if based and len(token) < 2 * MAX_DIGITS else parse_integer(token)
    if abs(value) >= LIMIT:
        raise InputError(f"the integer {quoted(token)} is not strictly inside the limit of ±2^62")
    return value
