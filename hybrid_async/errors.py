"""The errors that a user of the library is meant to see."""

import os
from collections.abc import Iterable


class InputError(ValueError):
    """A model, file or option cannot be used. The message names the cause."""


class SolverError(RuntimeError):
    """A search failed, and so has no result."""


def is_unsupported(error: InputError) -> bool:
    """Whether the input may be valid, and only beyond this solver. Every such refusal is worded in these ways."""
    return any(words in str(error) for words in ("not supported", "the limit of", "±2^62"))


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest valid one."""
    from difflib import get_close_matches

    spellings = {valid.lower(): valid for valid in known}
    if not spellings:
        return InputError(f"unknown {what} {name!r}: there is none to choose from")
    nearest = get_close_matches(name.lower(), spellings, n=1, cutoff=0.5)
    guess = f"; did you mean {spellings[nearest[0]]!r}?" if nearest else "."
    choices = f" Choose from: {', '.join(spellings.values())}" if len(spellings) <= 30 else ""
    return InputError(f"unknown {what} {name!r}{guess}{choices}")


def user_code_error(error: BaseException, what: str) -> InputError:
    """For an exception from the user's own Python: what failed, and the innermost line outside our package."""
    import sysconfig
    import traceback

    frames = traceback.extract_tb(error.__traceback__)
    installed = (
        os.path.dirname(__file__) + os.sep,
        sysconfig.get_path("purelib"),
        sysconfig.get_path("stdlib"),
    )
    theirs = [frame for frame in frames if not frame.filename.startswith((*installed, "<frozen"))]
    place = f" at {theirs[-1].filename}:{theirs[-1].lineno}" if theirs else ""
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return InputError(f"{what} failed{place}: {cause}")


def range_in_words(lo: int | None, hi: int | None) -> str:
    if lo is None or hi is None:
        return f"at most {hi:,}" if lo is None else f"at least {lo:,}"
    return f"between {lo:,} and {hi:,}"


def plain(text: str) -> str:
    """Text from a user's file, with anything that a terminal would act on spelt out."""
    if text.isprintable():
        return text
    return "".join(mark if mark.isprintable() else ascii(mark)[1:-1] for mark in text)
