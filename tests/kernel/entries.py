"""One entry a constraint: it draws a random instance. The harness does the rest."""

import operator
from itertools import combinations, product

import hybrid_async as ha
from hybrid_async.model.arithmetic import truncated_quotient, truncated_remainder
from hybrid_async.model.expression import RELATIONS
from hybrid_async.model.logic import odd_number_of

ENTRIES = {}  # each builds a condition
FUNCTIONS = {}  # each builds an integer expression
ORDERS = ("<", "<=", ">", ">=")


def entry(build):
    ENTRIES[build.__name__] = build
    return build


def function_entry(lo, hi):
    """For an integer expression, which is compared with a result that may be among its own arguments."""

    def register(build):
        def compared(draw):
            result = draw.item(lo, hi, 4)
            return draw.pick(*RELATIONS.values(), *[operator.eq] * 4)(build(draw), result)

        ENTRIES[build.__name__], FUNCTIONS[build.__name__] = compared, build
        return build

    return register


@entry
def comparison(draw):
    return draw.pick(*RELATIONS.values())(*draw.items(2))


@entry
def member(draw):
    return draw.item().is_in(draw.pick(draw.numbers(draw.length()), range(draw.number(), draw.number())))


@entry
def connectives(draw):
    a, b, c = draw.flags(3)
    return draw.pick(~a, a & b, a | ~b, a ^ b, a.implies(b), a == b, a != (b & c), ha.if_then_else(a, b, c))


@entry
def all_of(draw):
    return ha.all_of(draw.flags(draw.length()))


@entry
def any_of(draw):
    return ha.any_of(draw.flags(draw.length(most=6)))


@entry
def parity(draw):
    return odd_number_of(draw.flags(draw.length(most=5)))


@function_entry(-3, 5)
def difference(draw):
    x, y = draw.items(2)
    return draw.pick(operator.pos, abs, abs)(x - y + draw.pick(0, 0, 1, -2, 62))


@function_entry(-4, 6)
def linear(draw):
    length = draw.length()
    return ha.total(draw.items(length), draw.pick(None, draw.numbers(length, -3, 3)))


@function_entry(0, 4)
def boolean_sum(draw):
    length = draw.length(most=5)
    return ha.total(draw.flags(length), draw.pick(None, draw.numbers(length)))


@function_entry(-6, 9)
def multiplication(draw):
    return operator.mul(*draw.items(2, -4, 4))


@function_entry(-3, 3)
def quotient(draw):
    return draw.pick(operator.floordiv, truncated_quotient)(draw.item(-9, 9, 8), draw.item(-3, 3))


@function_entry(-3, 3)
def remainder(draw):
    return draw.pick(operator.mod, truncated_remainder)(draw.item(-9, 9, 8), draw.item(-4, 4))


@function_entry(-8, 9)
def power(draw):
    return draw.item(-3, 3) ** ha.minimum(draw.item(-1, 3), draw.pick(3, 70) if draw.is_far else 3)


@function_entry(-1, 4)
def absolute(draw):
    return abs(draw.item(-4, 4))


@function_entry(-2, 3)
def minimum(draw):
    return ha.minimum(draw.items(draw.length(1)))


@function_entry(-2, 3)
def maximum(draw):
    return ha.maximum(draw.items(draw.length(1)))


@function_entry(-2, 3)
def if_then_else(draw):
    return ha.if_then_else(draw.flag(), *draw.items(2))


@function_entry(-2, 3)
def element_of_constants(draw):
    return ha.element(draw.numbers(draw.length(most=6)), draw.item(-1, 6))


@function_entry(-1, 2)
def element_of_variables(draw):
    index = draw.item(-1, 3, 4)
    return ha.element(draw.items(draw.length(most=3), -1, 2), index)


@function_entry(0, 2)
def element_of_matrix(draw):
    indices = tuple(draw.items(2, -1, 2, spare=4))
    width = draw.length(1, 3)
    return ha.element([draw.amounts(width, 0, 2) for _ in range(draw.length(1, 3))], indices)


@entry
def element_of_flags(draw):
    index = draw.item(-1, 3)
    return ha.all_of(ha.element(draw.flags(draw.length(most=3)), index))


@function_entry(0, 3)
def count(draw):
    (value,) = draw.amounts(1, 0, 2)
    return ha.count(draw.items(draw.length(), 0, 2), value)


@function_entry(0, 4)
def n_values(draw):
    return ha.n_values(draw.items(draw.length(), 0, draw.pick(2, 5)), draw.numbers(draw.pick(0, 0, 1, 2), 0))


@function_entry(0, 3)
def extreme_index(draw):
    return draw.pick(ha.arg_min, ha.arg_max)(draw.items(draw.length(1)))


def _table(draw, stars, forbidden):
    width = draw.length(most=3)
    rows = [
        [None if draw.chance(stars) else cell for cell in draw.numbers(width)]
        for _ in range(draw.pick(0, 1, 4, 12, 12, 90))
    ]
    return ha.table(draw.items(width), rows, forbidden=forbidden)


@entry
def table(draw):
    return _table(draw, draw.pick(0, 0.3), forbidden=False)


@entry
def forbidden_table(draw):
    return _table(draw, draw.pick(0, 0.3), forbidden=True)


@entry
def predicate(draw):
    salt = draw.number()
    return ha.predicate(lambda *values: hash((salt, *values)) % 3, draw.items(draw.length(most=3)))


@entry
def global_cardinality(draw):
    values = draw.numbers(draw.length(most=3), 0, 2)
    counts = [
        draw.pick(each, range(draw.pick(-1, 0, 1), draw.pick(2, 3)))
        for each in draw.amounts(len(values), 0, 2)
    ]
    return ha.global_cardinality(draw.items(draw.length(), 0, 2), values, counts, closed=draw.chance(0.3))


@entry
def all_different(draw):
    length = draw.length(most=5)
    return ha.all_different(draw.items(length, -1, length - draw.pick(2, 1, 0) if length > 1 else 2))


@entry
def disequalities(draw):
    """The lowering looks for cliques among them, and for tables that say no more than `!=`."""
    rows = [(a, b) for a, b in product(range(-1, 4), repeat=2) if (a != b) != draw.chance(0.02)]
    pairs = [pair for pair in combinations(draw.items(draw.length(most=5), -1, 3), 2) if draw.chance(0.95)]
    return ha.all_of(draw.pick(a != b, a != b, ha.table([a, b], rows)) for a, b in pairs)


@entry
def all_different_except(draw):
    return ha.all_different(
        draw.items(draw.length(most=5), -1, 2), except_values=draw.numbers(draw.pick(1, 2))
    )


@entry
def all_different_lists(draw):
    width = draw.length(most=2)
    excepted = [draw.numbers(width, 0, 1) for _ in range(draw.pick(0, 1, 2))]
    return ha.all_different_lists(draw.matrix(draw.length(most=3), width, 0, 1), excepted)


@entry
def all_different_matrix(draw):
    return ha.all_different_matrix(draw.matrix(draw.length(most=2), 3), draw.numbers(draw.pick(0, 1), 0, 2))


@entry
def all_equal(draw):
    return ha.all_equal(draw.items(draw.length(), -1, 1))


@entry
def regular(draw):
    states, density = "abcd"[: draw.length(1)], draw.pick(0.2, 0.4)
    arcs = [arc for arc in product(states, draw.numbers(4, -1, 2), states) if draw.chance(density)]
    return ha.regular(draw.items(draw.length(), -1, 2), arcs, "a", [s for s in states if draw.chance(0.6)])


@entry
def mdd(draw):
    length = draw.length(1)
    widths = [1, *(draw.pick(1, 2, 3) for _ in range(length - 1)), 1]
    arcs = [
        ((depth, source), draw.number(0, 2), (depth + 1, target))
        for depth in range(length)
        for source, target in product(range(widths[depth]), range(widths[depth + 1]))
    ]
    return ha.mdd(draw.items(length, 0, 2), arcs)


@entry
def ordered(draw):
    length = draw.length()
    lengths = draw.pick(None, draw.amounts(max(0, length - 1), -1, 1))
    return ha.ordered(draw.items(length), draw.pick(*ORDERS), lengths)


@entry
def lex(draw):
    rows = draw.matrix(*draw.pick((2, 3), (2, 3), (2, 4), (3, 2), (2, 1), (1, 2), (0, 0)), 0, draw.pick(1, 2))
    return ha.lex(
        [row[: draw.length(most=3)] if draw.chance(0.2) else row for row in rows], draw.pick(*ORDERS)
    )


@entry
def lex_matrix(draw):
    return ha.lex_matrix(draw.matrix(draw.length(most=2), draw.length(most=3)), draw.pick(*ORDERS))


@entry
def precedence(draw):
    values = draw.pick(
        draw.random.sample(range(3), draw.length(most=3)), draw.numbers(draw.length(most=3), 0)
    )
    return ha.precedence(draw.items(draw.length(most=5), 0, 3), values, covered=draw.chance(0.3))


@entry
def inverse(draw):
    length = draw.length(most=3)
    if draw.chance(0.3):
        return ha.inverse(draw.items(length + 1, 0, length))
    longer = length + draw.pick(0, 0, 1)
    items = draw.items(length + longer, 0, max(0, longer - 1))
    return ha.inverse(items[:length], items[length:])


@entry
def channel(draw):
    index = draw.item(-1, 3)
    return ha.channel(draw.items(draw.length(), 0, draw.pick(1, 1, 2)), index)


@entry
def no_overlap(draw):
    length = draw.length(most=5)
    durations = draw.amounts(length, draw.pick(0, 1), 3)
    return ha.no_overlap(draw.items(length, -2, 2 * length), durations, zero_ignored=draw.chance())


@entry
def no_overlap_boxes(draw):
    boxes, dimensions = draw.length(most=3), draw.pick(1, 2, 2, 2, 3)
    sizes = [draw.amounts(dimensions, draw.pick(0, 1), 2) for _ in range(boxes)]
    return ha.no_overlap_boxes(draw.matrix(boxes, dimensions, -1, 2), sizes, zero_ignored=draw.chance())


@entry
def cumulative(draw):
    length = draw.length()
    durations, demands, (capacity,) = draw.amounts(length), draw.amounts(length), draw.amounts(1, 1, 4)
    return ha.cumulative(draw.items(length, -1, 4), durations, demands, capacity)


@entry
def optional_no_overlap(draw):
    length = draw.length()
    present, durations = draw.presences(length), draw.amounts(length, draw.pick(-1, 0, 1), 3)
    return ha.no_overlap(draw.items(length, -1, length + 1), durations, draw.chance(), present=present)


@entry
def optional_boxes(draw):
    boxes, dimensions = draw.length(most=3), draw.pick(1, 2, 2)
    present, sizes = (
        draw.presences(boxes),
        [draw.amounts(dimensions, draw.pick(-1, 0, 1), 2) for _ in range(boxes)],
    )
    return ha.no_overlap_boxes(draw.matrix(boxes, dimensions, 0, 2), sizes, draw.chance(), present=present)


@entry
def optional_cumulative(draw):
    length, least = draw.length(), draw.pick(-1, 0, 1)
    present, durations, demands = (
        draw.presences(length),
        draw.amounts(length, least),
        draw.amounts(length, least),
    )
    (capacity,) = draw.amounts(1, 1, 4)
    return ha.cumulative(draw.items(length, -1, 3), durations, demands, capacity, present=present)


@entry
def bin_packing(draw):
    length, bins = draw.length(), draw.length(most=3)
    sizes = [abs(size) for size in draw.numbers(length, 0, 3)]
    places = draw.items(length, 0, max(0, bins - 1), spare=12)
    if draw.chance():
        return ha.bin_packing(places, sizes, loads=draw.items(bins, 0, 4))
    return ha.bin_packing(places, sizes, capacities=draw.amounts(bins, 1, 5))


@entry
def knapsack(draw):
    length = draw.length(most=3)
    limits = draw.items(2, 0, 5, spare=20)
    return ha.knapsack(draw.items(length, 0, 2), draw.numbers(length, 0), draw.numbers(length, 0), *limits)


@entry
def circuit(draw):
    length = draw.length(most=5)
    return ha.circuit(draw.items(length, 0, max(0, length - 1)))


@entry
def routes(draw):
    """Few arcs can be open, so they are those of a few sets of routes, and of a cycle that misses the depot."""
    size, ends = draw.length(1, 5), []
    for _ in range(3):
        stops = draw.random.sample(range(1, size), size - 1)
        cut = draw.random.randint(0, len(stops))
        second = [0, *stops[cut:]] if draw.chance(0.6) else stops[cut:]
        for cycle in ([0, *stops[:cut]], second):
            ends += zip(cycle, cycle[1:] + cycle[:1], strict=True)
    present = draw.presences(size) if draw.chance(0.3) else None
    arcs = [[0] * size for _ in range(size)]
    for i, j in dict.fromkeys(ends):
        if draw.room > 1 and (i != j or draw.chance(0.2)):
            arcs[i][j] = draw.flag() if draw.chance(0.85) else 1
    return ha.routes(arcs, present=present)


@entry
def subcircuit(draw):
    length = draw.length(most=5)
    return ha.subcircuit(draw.items(length, 0, max(0, length - 1)))
