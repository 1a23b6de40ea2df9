"""The words after SOURCE: parameters as NAME=VALUE, and data files."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress

from hybrid_async.errors import InputError
from hybrid_async.formats.python import Word


def parse_arguments(words: Iterable[str]) -> tuple[list[str], dict[str, object]]:
    """The data files and the parameters among the command line's words, as `load` takes them."""
    files: list[str] = []
    parameters: dict[str, object] = {}
    for word in words:
        if not (match := re.fullmatch(r"([^\W\d][\w-]*)=(.*)", word, re.DOTALL)):
            files.append(word)
        elif (name := match[1].replace("-", "_")) in parameters:
            raise InputError(f"the parameter {name} is given twice")
        else:
            parameters[name] = Word(match[2], _value(match[2]))
    return files, parameters


def _value(text: str) -> object:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    with suppress(ValueError, RecursionError):
        if text.startswith("["):
            return json.loads(text)
        if re.fullmatch(r"[-+]?[0-9]+", text):
            return int(text)
    return text
