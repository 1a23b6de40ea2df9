"""Numbers and names as the screen shows them, and as the user types them."""

import math
import textwrap

from rich.cells import cell_len, chop_cells, set_cell_size

from hybrid_async import InputError

CONFLICT_MARK, CHANGE_MARK, PIN_MARK = "!", "*", "◆"


def printable(text: object) -> str:
    """Text from a user, with anything that a terminal would act on spelt out."""
    text = str(text)
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def located(name: str) -> str:
    """A constraint's name, with its file and line."""
    return printable(getattr(name, "located", name))


def fitted(text: str, width: int) -> str:
    """Padded or cut to exactly this width."""
    if width <= 0:
        return ""
    return set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"


def brief(number: float) -> str:
    """In about four characters: 7, 0.4, 950, 1.2k, 48M."""
    if abs(number) >= 999.5e12:
        return f"{number:.0e}".replace("+", "")
    for unit in ("", "k", "M", "G", "T"):  # noqa: B007
        if abs(number) < 999.5:
            break
        number /= 1000
    return (f"{number:.1f}".removesuffix(".0") if abs(number) < 9.95 else f"{number:.0f}") + unit


def exact(number: float | None, width: int = 99) -> str:
    """In full if it fits; a dash for no number."""
    if number is None:
        return "–"
    return f"{number:,}" if len(f"{number:,}") <= width else brief(number)


def folded(text: str, width: int) -> list[str]:
    """In lines of at most this width, with nothing left out."""
    width = max(width, 4)
    return [part for line in textwrap.wrap(text, width) or [""] for part in chop_cells(line, width) or [""]]


def counted(number: float, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float) -> str:
    """Never rounded up to the whole."""
    return "100%" if share >= 1 else f"{min(share, 0.999):.1%}"


def gap_text(gap: float | None) -> str:
    """Never rounded down to nothing."""
    if gap is None or gap == math.inf:
        return "–"
    if 0 < gap < 0.001:
        return "<0.1%"
    return ">999%" if gap > 9.99 else f"{gap:.{1 if 0 < gap < 1 else 0}%}"


def clock(seconds: float) -> str:
    if 0 < seconds < 0.01:
        return f"{math.ceil(1000 * seconds)} ms"
    if seconds < 60:
        return f"{seconds:.{2 if seconds < 1 else 1}f} s"
    hours, minutes = divmod(int(seconds) // 60, 60)
    return f"{f'{hours}:{minutes:02}' if hours else minutes}:{int(seconds) % 60:02}"


def pace_text(pace: float | None) -> str:
    return "full speed" if pace is None else f"{brief(pace)} step{'s' * (pace != 1)}/s"


def whole_number(text: str, what: str) -> int:
    try:
        return int(text.replace(",", ""))
    except ValueError:
        raise InputError(f"{what} must be a whole number, not {text!r}") from None


def real_number(text: str, what: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{what} must be a number, not {text!r}") from None
