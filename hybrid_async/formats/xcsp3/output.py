"""Results as the XCSP3 competition wants them printed."""

from collections.abc import Mapping, Sequence
from html import escape

from hybrid_async.model.inputs import leaves

_STATUS_LINES = {
    "satisfiable": "s SATISFIABLE",
    "unsatisfiable": "s UNSATISFIABLE",
    "optimal": "s OPTIMUM FOUND",
    "unknown": "s UNKNOWN",
}


def result_lines(
    status: str, solution: Mapping[str, object] | None, objectives: Sequence[float]
) -> list[str]:
    """The `s` line, and the solution's `v` line."""
    kind = "optimum" if status == "optimal" else "solution"
    return [_STATUS_LINES[status], *([] if solution is None else [values_line(solution, objectives, kind)])]


def values_line(solution: Mapping[str, object], objectives: Sequence[float], kind: str = "solution") -> str:
    """`solution` has values by name, with arrays as nested lists."""
    named = dict(solution)
    names = " ".join(_plain(name) + "[]" * _dimensions(value) for name, value in named.items())
    values = " ".join(map(_cell, leaves(named.values())))
    costs = " ".join(map(str, objectives))
    cost = f' cost="{costs}"' if costs else ""
    content = f"<list> {names} </list> <values> {values} </values>"
    return f'v <instantiation type="{kind}"{cost}> {content} </instantiation>'


def _cell(value: object) -> str:
    return "*" if value is None else _plain(value) if isinstance(value, str) else str(value)


def _dimensions(value: object) -> int:
    return 1 + _dimensions(value[0] if value else None) if isinstance(value, list) else 0


def _plain(word: str) -> str:
    """One word of XML text, whatever a Python model calls its variables."""
    return "".join(mark if mark.isprintable() and mark != " " else "_" for mark in escape(word))
