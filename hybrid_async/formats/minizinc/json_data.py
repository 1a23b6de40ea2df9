"""Finds the line or the key of a fault in a JSON data file. MiniZinc names no key, and miscounts lines."""

import json
import re
from bisect import bisect_left
from collections.abc import Callable, Collection
from pathlib import Path

from hybrid_async.errors import InputError
from hybrid_async.formats.text import line_of, quoted

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|-?[0-9][-+.eE0-9]*+|[\[\]{},]')
_LONG_NUMBER = re.compile(r"[0-9]{10}")
NARROW_LIMIT = 2**31  # older releases read a JSON integer into 32 bits, and clip it in silence


class JsonData:
    def __init__(self, shown: str, copy: Path) -> None:
        self._shown, self._copy = shown, copy
        self._text = copy.read_text(encoding="utf-8")

    def wide_integer(self) -> str | None:
        """The place of the first integer that needs more than 32 bits."""
        for token in _TOKEN.finditer(self._text) if _LONG_NUMBER.search(self._text) else ():
            digits = token[0].removeprefix("-")
            if digits.isdigit() and (len(digits) > 10 or not -NARROW_LIMIT <= int(token[0]) < NARROW_LIMIT):
                return f"{self._shown}:{line_of(self._text, token.start())}"
        return None

    def check_syntax(self) -> None:
        try:
            values = json.loads(self._text, strict=False, parse_int=str)
        except json.JSONDecodeError as error:
            raise InputError(f"{self._shown}:{error.lineno}: this is not valid JSON: {error.msg}") from None
        except RecursionError:
            raise InputError(f"{self._shown}: its brackets are nested too deeply") from None
        if not isinstance(values, dict):
            raise InputError(
                f"{self._shown}:1: a JSON data file holds one object, with a key for each parameter"
            )

    def place_of(self, names: Collection[str]) -> str | None:
        """The place of the first key among these."""
        return next((self._place(key, start) for key, start in self._keys() if key in names), None)

    def place_of_fault(self, still_fails: Callable[[], bool]) -> str | None:
        """The place of the key with which the file starts to fail, when it is cut short before each in turn."""
        keys = self._keys()

        def fails_before(count: int) -> bool:
            kept = self._text[: keys[count][1]].rstrip().removesuffix(",")
            self._copy.write_text(kept + "}", encoding="utf-8")
            return still_fails()

        first = bisect_left(range(len(keys)), True, key=fails_before)
        self._copy.write_text(self._text, encoding="utf-8")
        return self._place(*keys[first - 1]) if first else None

    def _place(self, key: str, start: int) -> str:
        return f"{self._shown}:{line_of(self._text, start)}: in the key {quoted(key)}"

    def _keys(self) -> list[tuple[str, int]]:
        """The outermost keys, each with its offset."""
        keys, depth, before = [], 0, ""
        for token in _TOKEN.finditer(self._text):
            if depth == 1 and before in ("{", ",") and token[0][0] == '"':
                keys.append((json.loads(token[0], strict=False), token.start()))
            depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
            before = token[0]
        return keys
