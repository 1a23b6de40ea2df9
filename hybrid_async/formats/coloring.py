"""The model of a graph to colour: `color[v]`, from 1 up, differs across every edge."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count

from hybrid_async.model.arithmetic import maximum
from hybrid_async.model.domain import Domain
from hybrid_async.model.logic import Comparison
from hybrid_async.model.model import Model

_CLIQUE_WORK = 10  # vertices looked at for each edge, which keeps the search for a clique linear


def add_coloring(model: Model, vertices: int, edges: Sequence[tuple[int, int]], colors: int | None) -> None:
    """Every colouring with `colors` colours; or without it, the fewest colours."""
    proper = [(a, b) for a, b in edges if a != b]  # a loop is still posted, and leaves no colouring
    domains = _domains_for_fewest(vertices, proper) if colors is None else [Domain([(1, colors)])] * vertices
    color = model._declare("color", (vertices,), domains, output=True)
    model.add(Comparison((color[a], color[b]), "!=") for a, b in edges)
    if colors is None:
        model.minimize(maximum(color) if color else 0)


def _domains_for_fewest(vertices: int, edges: Sequence[tuple[int, int]]) -> list[Domain]:
    """Colours can be renamed, so those of one clique are fixed. A greedy colouring bounds the rest."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for a, b in edges:
        neighbours[a].add(b)
        neighbours[b].add(a)
    order = sorted(neighbours, key=lambda vertex: -len(neighbours[vertex]))
    domains = [Domain([(1, _greedy_colors(order, neighbours))])] * vertices
    for color, vertex in enumerate(_large_clique(order, neighbours, _CLIQUE_WORK * len(edges)), 1):
        domains[vertex] = Domain([(color, color)])
    return domains


def _greedy_colors(order: Sequence[int], neighbours: Mapping[int, set[int]]) -> int:
    colors: dict[int, int] = {}
    for vertex in order:
        taken = set(map(colors.get, neighbours[vertex]))
        colors[vertex] = next(color for color in count(1) if color not in taken)
    return max(colors.values(), default=1)


def _large_clique(order: Sequence[int], neighbours: Mapping[int, set[int]], work: int) -> list[int]:
    """The largest of the cliques grown greedily from each vertex in turn, until the work is spent."""
    best: list[int] = []
    for start in order:
        if work <= 0 or len(neighbours[start]) < len(best):
            break
        clique, candidates = [start], neighbours[start]
        while candidates:
            work -= len(candidates)
            clique.append(max(candidates, key=lambda vertex: len(neighbours[vertex])))
            candidates = candidates & neighbours[clique[-1]]
        best = max(best, clique, key=len)
    return best
