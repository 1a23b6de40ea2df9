"""The oracle itself: each constraint's meaning, against known counts and against its decomposition."""

from itertools import product

import pytest

import hybrid_async as ha
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import KINDS, Const, Global, Variable, as_expr, bottom_up
from tests.kernel.draw import Draw, brute_force, drawing, points, seeds, value_at
from tests.kernel.entries import ENTRIES

NO_TWO_ONES = [("a", 0, "a"), ("a", 1, "b"), ("b", 0, "a")]
ONE_NEXT_TO_LAST = [(0, 0, 0), (0, 1, 0), (0, 1, 1), (1, 0, 2), (1, 1, 2)]
DIAGRAM = [("r", 0, "a"), ("r", 1, "a"), ("r", 2, "b"), ("a", 0, "t"), ("b", 1, "t"), ("b", 2, "t")]

# name: the variables' shape, their number of values, the constraint, its number of solutions
COUNTS = {
    "partial injections": (3, 3, lambda x: ha.all_different(x, except_values=[0]), 13),
    "distinct pairs": ((3, 2), 2, ha.all_different_lists, 24),
    "pairs, one repeatable": ((3, 2), 2, lambda x: ha.all_different_lists(x, [(0, 1)]), 34),
    "Latin rectangles": ((2, 3), 3, ha.all_different_matrix, 12),
    "constant words": (3, 4, ha.all_equal, 4),
    "Fibonacci": (6, 2, lambda x: ha.regular(x, NO_TWO_ONES, "a", ["a", "b"]), 21),
    "non-deterministic": (4, 2, lambda x: ha.regular(x, ONE_NEXT_TO_LAST, 0, [2]), 8),
    "paths": (2, 3, lambda x: ha.mdd(x, DIAGRAM), 4),
    "multisets": (3, 4, ha.ordered, 20),
    "spaced": (3, 5, lambda x: ha.ordered(x, "<", [1, 0]), 4),
    "sets of rows": ((3, 2), 2, lambda x: ha.lex(x, ">"), 4),
    "a prefix comes first": (3, 2, lambda x: ha.lex([x[:1], x[1:]], "<"), 6),
    "doubly sorted matrices": ((3, 3), 2, ha.lex_matrix, 45),
    "Bell": (4, 4, lambda x: ha.precedence(x, range(4)), 15),
    "Stirling": (4, 3, lambda x: ha.precedence(x, range(3), covered=True), 6),
    "two colours": (3, 3, lambda x: ha.n_values(x) == 2, 18),
    "no colour": (3, 3, lambda x: ha.n_values(x, [0, 1]) == 0, 8),
    "first least": (3, 3, lambda x: ha.arg_min(x) == 1, 8),
    "first greatest": (2, 3, lambda x: (ha.arg_max(x) == 0) & (x[0] == 2), 3),
    "permutations": ((2, 3), 3, lambda x: ha.inverse(*x), 6),
    "involutions": (4, 4, ha.inverse, 10),
    "injections": (5, 3, lambda x: ha.inverse(x[:2], x[2:]), 18),
    "one flag": (3, 3, lambda x: ha.channel(x[1:], x[0]), 4),
    "instant ignored": (2, 3, lambda x: ha.no_overlap(x, [2, 0]), 9),
    "instant kept": (2, 3, lambda x: ha.no_overlap(x, [2, 0], zero_ignored=False), 7),
    "two squares": ((2, 2), 3, lambda x: ha.no_overlap_boxes(x, [[2, 2], [2, 2]]), 32),
    "two at a time": (3, 3, lambda x: ha.cumulative(x, [1] * 3, [1] * 3, 2), 24),
    "packings": (3, 2, lambda x: ha.bin_packing(x, [1, 2, 3], capacities=[4, 3]), 3),
    "exact packings": (3, 2, lambda x: ha.bin_packing(x, [1, 2, 3], loads=[3, 3]), 2),
    "knapsack": (3, 2, lambda x: ha.knapsack(x, [2, 2, 3], [1, 2, 3], 3, 3), 1),
    "tours": (4, 5, ha.circuit, 6),
    "cycles": (4, 5, ha.subcircuit, 21),
    "sets of lists": ((3, 3), 2, ha.routes, 3),
    "optional stops": ((4, 3), 2, lambda x: ha.routes(x[:3], present=x[3]), 7),
}

BAD_INPUT = {
    "rows of one length": lambda x: ha.all_different_lists([x, x[:1]]),
    "excepted row of 1": lambda x: ha.all_different_lists([x, x], [[1]]),
    "takes rows": ha.all_different_matrix,
    "excepted value must be an integer": lambda x: ha.all_different(x, except_values=x),
    "inside ±2": lambda x: ha.n_values(x, [2**62]),
    r"is \(state, value, state\)": lambda x: ha.regular(x, [(0, 1)], 0, [0]),
    "list of final states": lambda x: ha.regular(x, NO_TWO_ONES, "a", "b"),
    "found 0 and 0": lambda x: ha.mdd(x, NO_TWO_ONES),
    "needs 1 lengths": lambda x: ha.ordered(x, "<", [1, 1]),
    "relation of lex": lambda x: ha.lex([x, x], "=="),
    "arg_min": lambda x: ha.arg_min([]),
    "arg_max": lambda x: ha.arg_max([]),
    "only 1 backward": lambda x: ha.inverse(x, x[:1]),
    "2 starts, 1 durations": lambda x: ha.no_overlap(x, [1]),
    "same dimensions": lambda x: ha.no_overlap_boxes([x], [[1]]),
    "1 origins but 0 sizes": lambda x: ha.no_overlap_boxes([x], []),
    "exactly one of": lambda x: ha.bin_packing(x, [1, 1]),
    "cannot be negative": lambda x: ha.bin_packing(x, [1, -1], loads=x),
    "2 items, 1 sizes": lambda x: ha.bin_packing(x, [1], loads=x),
    "square matrix of conditions": ha.routes,
    "Put 0 where there is no arc": lambda x: ha.routes([(0, 1, x[0] > 0), (1, 2, x[1] > 0), (2, 0, 1)]),
    "such as model.bool_vars": lambda x: ha.routes({(0, 1): x[0] > 0, (1, 0): x[1] > 0}),
    "Node 0 is the depot": lambda x: ha.routes([[None, 1], [1, None]]),
    "2 nodes but 1 conditions": lambda x: ha.routes([[0, 1], [1, 0]], present=[1]),
    "1 profits": lambda x: ha.knapsack(x, [1, 1], [1], 1, 1),
}


def nodes(root):
    found = {}
    for node in bottom_up(root, found.__contains__):
        found[node] = None
    return list(found)


def test_every_kind_of_expression_has_an_entry():
    drawn = {
        node.kind for build, seed in product(ENTRIES.values(), range(6)) for node in nodes(build(Draw(seed)))
    }
    assert drawn == {kind for kind, node in KINDS.items() if node.__module__.startswith("hybrid_async.model")}


@pytest.mark.parametrize("name", ENTRIES)
def test_an_entry_draws_instances_with_both_solutions_and_failures(name):
    def is_mixed(draw):
        condition = ENTRIES[name](draw)
        return {value_at(point, condition) for point in points(draw.model)} == {0, 1}

    assert any(is_mixed(Draw(seed)) for seed in range(12))


@pytest.mark.parametrize("name", COUNTS)
def test_a_constraint_has_the_known_number_of_solutions(name):
    shape, size, constraint, expected = COUNTS[name]
    model = ha.Model()
    model.add(constraint(model.int_vars("x", shape, range(size))))
    assert len(brute_force(model)) == expected


@pytest.mark.parametrize("name", ENTRIES)
def test_a_decomposition_equals_its_meaning_everywhere(name):
    for seed in seeds(6):
        with drawing(seed) as draw:
            for node in nodes(ENTRIES[name](draw)):
                if isinstance(node, Global):
                    check_decomposition(node, draw.model)


def check_decomposition(node, model):
    rows = {tuple(value_at(point, arg) for arg in node.args) for point in points(model)}
    rows = [row for row in rows if None not in row]
    stand_ins = {}
    for place, (arg, column) in enumerate(zip(node.args, zip(*rows, strict=True), strict=False)):
        is_constant = isinstance(arg, Const)
        stand_ins.setdefault(arg, arg if is_constant else Variable(place, f"a{place}", Domain.of(column)))
    if rows:
        decomposition = as_expr(node.decompose([stand_ins[arg] for arg in node.args]))
        for row in rows:
            assert value_at(row, decomposition) == node.evaluate(row), f"{node!r} {node.params} at {row}"


@pytest.mark.parametrize("message", BAD_INPUT)
def test_bad_arguments_are_refused_with_the_cause(message):
    with pytest.raises(ha.InputError, match=message):
        BAD_INPUT[message](ha.Model().int_vars("x", 2, range(2)))
