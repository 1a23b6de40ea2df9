import random
import re
from itertools import combinations, product

import pytest

from hybrid_async import InputError
from hybrid_async.formats import dimacs
from hybrid_async.model.checker import Checker
from hybrid_async.runtime.checkpoint.encoding import encode
from tests.formats.brute_force import solutions


def graph(vertices, edges):
    return f"c a graph\np edge {vertices} {len(edges)}\n" + "".join(f"e {a + 1} {b + 1}\n" for a, b in edges)


def colorings(vertices, edges, colors):
    every = product(range(1, colors + 1), repeat=vertices)
    return [color for color in every if all(color[a] != color[b] for a, b in edges)]


@pytest.mark.parametrize("seed", range(20))
def test_colorings_of_a_random_graph(write, seed):
    draw = random.Random(seed)
    vertices, density = draw.randint(0, 6), draw.random()
    edges = [edge for edge in combinations(range(vertices), 2) if draw.random() < density]
    path = write("g.col", graph(vertices, edges))
    assert solutions(dimacs.read(path, {"colors": 3})) == colorings(vertices, edges, 3)
    model = dimacs.read(path, {})
    fewest = next(colors for colors in range(7) if colorings(vertices, edges, colors))
    assert min(Checker(model, point).objective() for point in solutions(model)) == fewest


@pytest.mark.parametrize("text", ["p edge 2 2\ne 1 2\ne 2 1", "p col 2 1\ne 1 2\ne 2 1", "p edge 2 2\ne 2 1"])
def test_an_edge_may_be_listed_or_counted_twice(write, text):
    assert len(dimacs.read(write("g.col", text), {})._constraints) == 1


@pytest.mark.parametrize(
    "text",
    [
        "c two clauses\np cnf 3 2\n1 -2 0\n2 0\n",
        "p  cnf\t3 2\n 1\nc between\n-2\n0 2 0",
        "p cnf 3 2\n1 -2 0\n2",
        "p cnf 3 2\n1 -2 1 0\n2 0\n%\n0\n\n",
    ],
)
def test_a_formula_has_all_its_models(write, text):
    assert solutions(dimacs.read(write("f.cnf", text), {})) == [(1, 1, 0), (1, 1, 1)]


def test_a_formula_keeps_the_digest_that_its_checkpoints_hold(write):
    text = "c p show 1 2 0\np cnf 12 4\n-1\t+2 -012 0 -12 -01 0\nc ind 3 0\n\n 10 -11 00\n-1 -01 5"
    assert encode(dimacs.read(write("f.cnf", text), {})).digest.startswith("0c86c03656442b7d")


def test_empty_clauses_and_formulas(write):
    assert solutions(dimacs.read(write("f.cnf", "p cnf 1 1\n0\n"), {})) == []
    assert solutions(dimacs.read(write("f.cnf", "p cnf 0 0\n"), {})) == [()]


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("f.cnf", "c nothing\n", 1, "expected the line 'p cnf VARIABLES CLAUSES', not the end of the file"),
        ("f.cnf", "\n1 2 0\n", 2, "expected the line 'p cnf VARIABLES CLAUSES', not '1 2 0'"),
        ("f.cnf", "p wcnf 1 1 9\n", 1, "the format 'wcnf' is not supported"),
        ("f.cnf", "p cnf 2 1\n1 -3 0\n", 2, "there is no variable 3"),
        ("f.cnf", "p cnf 2 1\nx1 2 0\n", 2, "expected an integer, not 'x1'"),
        ("f.cnf", "p cnf 2 2\n1 0\n", 2, "the file ends after 1 of its 2 clauses"),
        ("f.cnf", "p cnf 2 1\n1 0\n0\n", 3, "more clauses than the 1"),
        ("f.cnf", "p cnf 2 1\n1 0\n%\n2 0\n", 4, "text after the end mark"),
        ("f.cnf", "p cnf 99999999999 1\n", 1, "limit of 5,000,000"),
        ("g.col", "p edge 2 99999999999\n", 1, "limit of 20,000,000"),
        ("g.col", "p edge 2 1\ne 0 1\n", 2, "there is no vertex 0"),
        ("g.col", "p edge 2 1\ne 1 2 5\n", 2, "weights on vertices and edges are not supported"),
        ("g.col", "p edge 2 1\n1 2\n", 2, "expected an edge such as 'e 1 2'"),
        ("g.col", "p edge 3 3\ne 1 2\n", 2, "the file ends after 1 of its 3 edges"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(write, name, text, line, cause):
    with pytest.raises(InputError, match=f"{name}:{line}: .*{re.escape(cause)}"):
        dimacs.read(write(name, text), {})


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [
        ("g.col", {"colours": 3}, "did you mean 'colors'"),
        ("g.col", {"colors": 0}, "colors must be positive"),
        ("g.col", {"colors": "red"}, "colors must be a whole number"),
        ("f.cnf", {"colors": 3}, "unknown parameter 'colors'"),
    ],
)
def test_bad_parameters(write, name, parameters, cause):
    with pytest.raises(InputError, match=cause):
        dimacs.read(write(name, graph(1, [])), parameters)
