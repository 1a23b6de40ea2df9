"""MiniZinc's errors, warnings and traces, in terms of the user's files."""

import json
import logging
import re
from collections.abc import Mapping
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any

from hybrid_async.errors import InputError, plain
from hybrid_async.formats.minizinc.sources import PARAMETER

_COPY = re.compile(r"(?:[^\s'\"`]*/)?(source-\d+(?:\.mzc)?\.\w+)")


def failure(finished: CompletedProcess[str], model: Path | str, names: Mapping[str, str]) -> InputError:
    return InputError(f"{_place(_first_error(finished), names) or model}: {cause_of(finished, names)}")


def cause_of(finished: CompletedProcess[str], names: Mapping[str, str]) -> str:
    cause = finished.stderr.strip() or f"MiniZinc ended with status {finished.returncode}"
    if error := _first_error(finished):
        what, cause = error.get("what", "error"), error.get("message", "").strip()
        cause = cause if cause.startswith(what) else f"{what}: {cause}"
    return _one_line(cause, names)


def pass_on(finished: CompletedProcess[str], names: Mapping[str, str]) -> None:
    """Logs the model's traces and MiniZinc's warnings, which by default puts them on standard error."""
    log = logging.getLogger("hybrid_async").warning
    traces = [each.get("message") for each in messages(finished.stdout, "trace")]
    text = "".join(each if isinstance(each, str) else json.dumps(each) + "\n" for each in traces)
    if not finished.returncode or _first_error(finished):  # otherwise it is the cause of the failure
        text = finished.stderr + text
    for line in text.splitlines():
        log("%s", plain(line.expandtabs()))
    for warning in messages(finished.stdout, "warning"):
        place = _place(warning, names)
        log(
            "warning: %s%s",
            f"{plain(place)}: " if place else "",
            _one_line(warning.get("message", ""), names),
        )


def _first_error(finished: CompletedProcess[str]) -> dict[str, Any]:
    error = next(iter(messages(finished.stdout, "error")), {})
    first: dict[str, Any] = (error.get("errors") or [error])[0]
    return first


def _place(message: Mapping[str, Any], names: Mapping[str, str]) -> str | None:
    """The innermost place in the user's own files; a failed assertion's is often in the library."""
    for frame in [message, *reversed(message.get("stack", []))]:
        location = frame.get("location") or {}
        if shown := names.get(Path(location.get("filename") or "").name):
            numbered = location.get("firstLine") and not shown.startswith(PARAMETER)
            return f"{shown}:{location['firstLine']}" if numbered else shown
    return None


def _one_line(text: str, names: Mapping[str, str]) -> str:
    return plain(" ".join(_COPY.sub(lambda match: names.get(match[1], match[0]), text).split()))


def messages(stream: str, kind: str) -> list[dict[str, Any]]:
    """The messages of one kind among the lines that `--json-stream` printed."""
    found = []
    for line in stream.split("\n"):
        try:
            message = json.loads(line, strict=False)
        except json.JSONDecodeError:
            continue  # a model's own trace
        if isinstance(message, dict) and message.get("type") == kind:
            found.append(message)
    return found
