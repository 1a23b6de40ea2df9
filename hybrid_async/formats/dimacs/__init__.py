"""DIMACS files: graphs to colour (`p edge`) and formulas in conjunctive normal form (`p cnf`)."""

import logging
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.formats.coloring import add_coloring
from hybrid_async.formats.dimacs.formula import no_such_variable, read_formula
from hybrid_async.formats.dimacs.lines import Lines
from hybrid_async.formats.python import whole_parameter
from hybrid_async.formats.text import (
    check_parameters,
    error_at,
    parse_integer,
    plain_name,
    quoted,
    utf8_lines,
)
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.model import MAX_CONSTRAINTS, MAX_VARIABLES, Model
from hybrid_async.model.words import Vocabulary

_GRAPHS = ("edge", "edges", "col")


@collector_paused()
def read(path: Path, parameters: Mapping[str, object]) -> Model:
    with utf8_lines(path) as chunks:
        return _read(path, Lines(chunks), parameters)


def _read(path: Path, lines: Lines, parameters: Mapping[str, object]) -> Model:
    model, suffix = Model(plain_name(path).stem), plain_name(path).suffix.lower()
    words: list[str] = next(lines, [])
    first = [word.lower() for word in words]
    is_formula = suffix == ".cnf" or (suffix != ".col" and not set(first[1:2]) & set(_GRAPHS))
    check_parameters(parameters, () if is_formula else ("colors",))
    colors = whole_parameter("colors", parameters["colors"]) if "colors" in parameters else None
    if colors is not None and not 0 < colors < LIMIT:
        raise InputError(f"colors must be positive and below 2^62, not {colors}")
    try:
        if is_formula:
            model._fill(read_formula(path, lines, *_problem_line(words, ("cnf",), "variables", "clauses")))
            model._words["x"] = Vocabulary((1,))
            _project(model, lines)
        else:
            vertices, edges = _problem_line(words, _GRAPHS, "vertices", "edges")
            add_coloring(model, vertices, _edges(lines, vertices, edges), colors)
    except InputError as error:
        raise error_at(path, lines.number, error) from None
    if lines.weighted:
        logging.getLogger("hybrid_async").warning("warning: weights are ignored, so a count is unweighted")
    return model


def _problem_line(words: list[str], formats: tuple[str, ...], first: str, second: str) -> tuple[int, int]:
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


def _project(model: Model, lines: Lines) -> None:
    """Models that agree on the variables of the `c p show` lines count once."""
    shown = set()
    for line, words in lines.shown:
        lines.number = line
        for word in words[:-1] if words[-1:] == ["0"] else words:
            if not 1 <= (number := parse_integer(word)) <= len(model._variables):
                raise no_such_variable(number, len(model._variables))
            shown.add(number - 1)
    if lines.shown:
        model._projection = sorted(shown)


def _edges(lines: Lines, vertices: int, declared: int) -> list[tuple[int, int]]:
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
