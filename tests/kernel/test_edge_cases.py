"""Tiny models of the kinds that established solvers have got wrong."""

from random import Random

import pytest

import hybrid_async as ha
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.arithmetic import truncated_remainder
from tests.kernel.draw import brute_force
from tests.kernel.harness import check

SMALL, BOOLEAN = range(3), range(2)

# name: the domains, the constraint, and the solutions or their number
CASES = {
    "a variable twice in a table": (
        [{1, 3}, {2, 3}],
        lambda b, c: ha.table([3, c, c, b], [(3, 3, 2, 1), (3, 2, 2, 3), (4, 4, 3, 1)]),
        [(3, 2)],
    ),
    "a variable twice in arithmetic": ([range(-5, 6)] * 2, lambda a, b: truncated_remainder(a, b) == b, 0),
    "a variable twice in all-different": ([SMALL] * 2, lambda x, y: ha.all_different(x, y, x), 0),
    "the result among the arguments": (
        [{2, 3}, {3, 4}],
        lambda c, d: ha.n_values([1, d, c, 1]) == d,
        [(2, 3)],
    ),
    "a negative remainder": (
        [range(-3, 4)] * 2,
        lambda x, y: y == truncated_remainder(x, 3),
        [(-3, 0), (-2, -2), (-1, -1), (0, 0), (1, 1), (2, 2), (3, 0)],
    ),
    "negative terms in a sum": ([range(-1, 2)] * 2, lambda a, b: a + b == 0, 3),
    "an empty table": ([SMALL] * 2, lambda x, y: ha.table([x, y], []), 0),
    "a table far from a domain": (
        [{10**12, 10**12 + 1}, SMALL],
        lambda x, y: ha.table([x, y], [(0, 1), (1, 2), (2, 0)]),
        0,
    ),
    "auxiliary variables do not multiply solutions": (
        [BOOLEAN, SMALL, SMALL, SMALL],
        lambda p, x, y, z: p.implies(2 * x + 3 * y + 5 * z == 12),
        29,
    ),
    "constants past 32 bits": ([], lambda: ha.all_different(0, 2**35), 1),
    "variables past 32 bits": ([{0, 2**35}] * 2, ha.all_different, 2),
    "a task of no duration": ([range(6)], lambda start: ha.cumulative([start], [0], [2], 1), 6),
    "an undefined term under a condition": (
        [BOOLEAN, {10}, *[range(4)] * 4],
        lambda a, i, *cells: a.implies(ha.element(cells, i) >= 1),
        256,
    ),
    "an undefined term makes its condition false": (
        [{1}, {10}, *[BOOLEAN] * 4],
        lambda a, i, *cells: a.implies(ha.element(cells, i) >= 1),
        0,
    ),
    "a constant argument": ([range(11)] * 2, lambda a, y: y == ha.maximum(a, 5), 11),
}


@pytest.mark.parametrize("name", CASES)
def test_an_edge_case(name):
    domains, constraint, expected = CASES[name]
    model = ha.Model()
    model.add(constraint(*(model.int_var(f"x{place}", domain) for place, domain in enumerate(domains))))
    solutions = brute_force(model)
    assert expected in (solutions, len(solutions))
    check(model, solutions, Random(0))


def test_a_definition_that_could_overflow_is_refused_by_name():
    model = ha.Model()
    items = model.int_vars("x", 3, {1 - 2**62, 2})
    model.add(model.int_var("twos", range(4)) == ha.count(items, 2))
    with pytest.raises(ha.InputError, match=r"the constraint twos == count.* could compute"):
        Lowered(model).graph_plan()
