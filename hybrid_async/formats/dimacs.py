"""DIMACS files: graphs to colour (`p edge`) and formulas in conjunctive normal form (`p cnf`)."""

import logging
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.formats.coloring import add_coloring
from hybrid_async.formats.python import whole_parameter
from hybrid_async.formats.text import (
    check_parameters,
    error_at,
    numbered_lines,
    parse_integer,
    plain_name,
    quoted,
    read_text,
)
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Expr
from hybrid_async.model.logic import Or
from hybrid_async.model.model import MAX_CONSTRAINTS, MAX_VARIABLES, Model

_GRAPHS = ("edge", "edges", "col")


class _Lines:
    """The words of each line that is neither blank nor a comment."""

    def __init__(self, text: str) -> None:
        self.number = 1  # of the last line given out
        self.shown: list[tuple[int, list[str]]] = []  # the comments that name variables to count, by line
        self.weighted = False
        self._lines = numbered_lines(text)

    def __iter__(self) -> Iterator[list[str]]:
        for number, line in self._lines:
            if not (words := line.split()):
                continue
            if words[0][0] not in "cC":
                self.number = number
                yield words
            elif words[1:3] == ["p", "show"]:
                self.shown.append((number, words[3:]))
            elif words[1:2] == ["ind"] and words[-1] == "0" and all(map(str.isdigit, words[2:])):
                self.shown.append((number, words[2:]))  # the older spelling, unless it is plain prose
            elif words[1:3] == ["p", "weight"]:
                self.weighted = True


@collector_paused()
def read(path: Path, parameters: Mapping[str, object]) -> Model:
    text, suffix = read_text(path), plain_name(path).suffix.lower()
    lines, model = _Lines(text), Model(plain_name(path).stem)
    first = [word.lower() for word in next(iter(_Lines(text)), [])]
    is_formula = suffix == ".cnf" or (suffix != ".col" and not set(first[1:2]) & set(_GRAPHS))
    check_parameters(parameters, () if is_formula else ("colors",))
    colors = whole_parameter("colors", parameters["colors"]) if "colors" in parameters else None
    if colors is not None and not 0 < colors < LIMIT:
        raise InputError(f"colors must be positive and below 2^62, not {colors}")
    try:
        if is_formula:
            _add_clauses(model, lines, *_problem_line(lines, ("cnf",), "variables", "clauses"))
            _project(model, lines)
        else:
            vertices, edges = _problem_line(lines, _GRAPHS, "vertices", "edges")
            add_coloring(model, vertices, _edges(lines, vertices, edges), colors)
    except InputError as error:
        raise error_at(path, lines.number, error) from None
    if lines.weighted:
        logging.getLogger("hybrid_async").warning("warning: weights are ignored, so a count is unweighted")
    return model


def _problem_line(lines: _Lines, formats: tuple[str, ...], first: str, second: str) -> tuple[int, int]:
    words = next(iter(lines), [])
    if len(words) > 1 and words[0].lower() == "p" and words[1].lower() not in formats:
        raise InputError(f"the format {quoted(words[1])} is not supported here: expected {formats[0]!r}")
    if len(words) != 4 or words[0].lower() != "p":
        found = quoted(" ".join(words)) if words else "the end of the file"
        raise InputError(f"expected the line 'p {formats[0]} {first.upper()} {second.upper()}', not {found}")
    sizes = parse_integer(words[2]), parse_integer(words[3])
    for size, limit, what in zip(sizes, (MAX_VARIABLES, MAX_CONSTRAINTS), (first, second), strict=True):
        if not 0 <= size <= limit:
            raise InputError(
                f"the number of {what} must lie between 0 and the limit of {limit:,}, not {size}"
            )
    return sizes


def _add_clauses(model: Model, lines: _Lines, variables: int, clauses: int) -> None:
    x = model.bool_vars("x", variables).tolist()
    literals: dict[str, Expr] = {}
    clause: list[Expr] = []
    for words in lines:
        if words[0] == "%":  # SATLIB's end mark
            break
        for word in words:
            if (literal := literals.get(word)) is not None:
                clause.append(literal)
            elif word == "0" or not (number := parse_integer(word)):
                _add_clause(model, clause, clauses)
                clause = []
            elif abs(number) <= variables:
                literals[word] = x[number - 1] if number > 0 else ~x[-number - 1]
                clause.append(literals[word])
            else:
                raise InputError(f"there is no variable {abs(number)}: the p line declares {variables}")
    if clause:  # the last 0 may be left out
        _add_clause(model, clause, clauses)
    if len(model._constraints) < clauses:
        raise InputError(f"the file ends after {len(model._constraints)} of its {clauses} clauses")
    if any(words != ["0"] for words in lines):
        raise InputError("there is text after the end mark '%'")


def _project(model: Model, lines: _Lines) -> None:
    """Models that agree on the variables of the `c p show` lines count once."""
    shown = set()
    for line, words in lines.shown:
        lines.number = line
        for word in words[:-1] if words[-1:] == ["0"] else words:
            if not 1 <= (number := parse_integer(word)) <= len(model._variables):
                raise InputError(
                    f"there is no variable {number}: the p line declares {len(model._variables)}"
                )
            shown.add(number - 1)
    if lines.shown:
        model._projection = sorted(shown)


def _add_clause(model: Model, literals: list[Expr], declared: int) -> None:
    if len(model._constraints) == declared:
        raise InputError(f"there are more clauses than the {declared} that the p line declares")
    model.add(Or(tuple(literals)))


def _edges(lines: _Lines, vertices: int, declared: int) -> list[tuple[int, int]]:
    """Each edge once, between vertices counted from 0."""

    @cache
    def vertex(word: str) -> int:
        if not 1 <= (number := parse_integer(word)) <= vertices:
            raise InputError(f"there is no vertex {number}: they go from 1 to {vertices}")
        return number - 1

    edges: dict[tuple[int, int], None] = {}
    listed = 0
    for words in lines:
        if words[0] in ("n", "N") or (words[0] in ("e", "E") and len(words) == 4):
            raise InputError("weights on vertices and edges are not supported")
        if words[0] not in ("e", "E") or len(words) != 3:
            raise InputError(f"expected an edge such as 'e 1 2', not {quoted(' '.join(words))}")
        a, b = vertex(words[1]), vertex(words[2])
        edges[(a, b) if a < b else (b, a)] = None
        listed += 1
    # Published graphs differ in whether they list, and whether they count, both directions of an edge.
    if listed < declared and not (declared == 2 * listed and listed == len(edges)):
        raise InputError(f"the file ends after {listed} of its {declared} edges")
    return list(edges)
