"""What each propagator must remove without search. The harness alone would pass one that only checks."""

import pytest

import hybrid_async as ha
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import Domain
from tests.kernel.draw import brute_force, drawing, seeds
from tests.kernel.entries import ENTRIES
from tests.kernel.harness import Box

# name: the domains, the constraint, what is left of the first domain (None if it fails), whether `auto` only
CASES = {
    "time-table": ([range(9), (1, 2)], lambda *x: ha.cumulative(x, [3, 4], [2, 2], 3), range(5, 9), False),
    "demand": ([range(5)], lambda r: ha.cumulative([0, 1], [3, 3], [r, 2], 3), range(2), False),
    "large tasks": ([range(4)] * 3, lambda *x: ha.cumulative(x, [2] * 3, [2] * 3, 3), None, True),
    "energy": ([range(4)] * 6, lambda *x: ha.cumulative(x, [2] * 6, [1] * 6, 2), None, True),
    "detectable precedences": (
        [range(6, 20), range(8), range(8)],
        lambda *x: ha.no_overlap(x, [2, 4, 4]),
        range(8, 20),
        False,
    ),
    "edge finding": (
        [range(20), range(6), range(6)],
        lambda *x: ha.no_overlap(x, [3] * 3),
        range(6, 20),
        True,
    ),
    "one way apart": (
        [range(1, 9), (0, 1)],
        lambda x, y: ha.no_overlap_boxes([(x, y), (0, 0)], [(2, 2), (3, 3)]),
        range(3, 9),
        False,
    ),
    "stacked boxes": (
        [range(3)] * 3,
        lambda *y: ha.no_overlap_boxes([(0, each) for each in y], [(1, 2)] * 3),
        None,
        True,
    ),
    "early closing": ([range(5)] * 3, lambda a, b, c: ha.circuit([1, 2, a, b, c]), (3, 4), False),
    "two islands": ([range(3)] * 3 + [range(3, 6)] * 3, lambda *x: ha.circuit(x), None, True),
    "off the cycle": ([(2, 3)] * 2, lambda *x: ha.subcircuit([1, 0, *x]), (2,), False),
    "no new value": ([range(9)] * 2, lambda *x: ha.n_values([*x, 2, 5]) <= 2, (2, 5), False),
    "only new values": ([range(4)] * 2, lambda *x: ha.n_values([*x, 1]) >= 3, (0, 2, 3), False),
    "disjoint domains": ([(0, 1), (2, 3), (4, 5)], lambda *x: ha.n_values(x) <= 2, None, False),
    "exceptions": ([range(3)], lambda x: ha.all_different(x, 0, 1, except_values=[0]), (0, 2), False),
    "lost partner": ([range(3)] * 5, lambda *x: ha.inverse(x[:3], [x[3], x[4], 1]), (0, 1), False),
    "overfull bin": (
        [range(3)] * 2,
        lambda *x: ha.bin_packing(x, [4, 1], capacities=[5, 3, 4]),
        (0, 2),
        False,
    ),
    "only supporter": ([range(3), (2, 3)], lambda a, b: ha.precedence([a, b, 1], [0, 1]), (0,), False),
    "Hall set": ([range(4), (0, 2), (0, 2)], ha.all_different, (1, 3), True),
}


@pytest.mark.parametrize("name", CASES)
def test_a_propagator_prunes(name):
    domains, constraint, left, strong = CASES[name]
    model = ha.Model()
    model.add(constraint(*(model.int_var(f"x{place}", domain) for place, domain in enumerate(domains))))
    box = Box(Lowered(model), strong)
    assert (box.domains()[0] if box.network.reduce() else None) == (left and Domain.of(left))


def one_lex(draw):
    return ha.lex(draw.matrix(2, 3), draw.pick("<", ">="))


@pytest.mark.parametrize("build", [one_lex, *map(ENTRIES.get, ("all_different", "mdd", "regular", "table"))])
def test_domain_consistency(build):
    for seed in seeds(30):
        with drawing(seed) as draw:
            draw.flavour = "distinct"
            draw.model.add(build(draw))
            box, solutions = Box(Lowered(draw.model), strong=True), brute_force(draw.model)
            assert box.network.reduce() == bool(solutions)
            assert not solutions or box.domains() == list(map(Domain.of, zip(*solutions, strict=True)))
