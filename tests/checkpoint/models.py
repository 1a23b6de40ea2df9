"""The models of the files in tests/fixtures. Those files stand for users' own, so they never change."""

import hybrid_async as ha
from hybrid_async.model.arithmetic import truncated_quotient, truncated_remainder
from hybrid_async.model.logic import odd_number_of
from hybrid_async.model.parts import SearchPhase


def every_kind():
    """The parity of many conditions, so that each of them decides which points are solutions."""
    model = ha.Model("every kind")
    grid = model.int_vars("grid", (2, 2), range(4))
    a, b, c, d = x = list(grid.flat)
    far = model.int_var("far", [-(10**12), 10**12])
    color = model.int_var("colour é", range(2))
    holed = model.int_vars("holed", 2, [0])
    hidden = model.bool_var("hidden", output=False)
    rows = ha.table([a, b], [(0, 1), (2, None), (3, 3)]).params[0]
    conditions = [
        abs(a - 2 * b) == c * d,
        a ** (b - 1) > 1,
        (a - 2) // (b - 1) < (c - 2) % (d - 1),
        truncated_quotient(a - 2, b - 1) == truncated_remainder(c - 2, d - 1),
        ha.minimum(a, b) != ha.maximum(c, d),
        (a + b).is_in([1, 4, 5]) & ~(c <= 1) | (d >= 3),
        ha.if_then_else(far > 0, a, b) == ha.element(grid, (color, d)),
        ha.all_different(x),
        ha.all_different(x, except_values=[0]),
        ha.all_different_lists(grid, [(1, 1)]),
        ha.all_equal([a, b, c]),
        ha.arg_min(x) == ha.count(x, 1),
        ha.bin_packing([a, b], [1, 2], capacities=[c, d, 2]),
        ha.channel([a, b, c], d),
        ha.circuit(x),
        ha.subcircuit(x),
        ha.cumulative([a, b], [2, c], [1, 2], d),
        ha.global_cardinality(x, [0, 1], [a, range(1, 3)]),
        ha.inverse([a, b], [c, d]),
        ha.lex(grid, "<"),
        ha.n_values(x, except_values=[3]) == 2,
        ha.no_overlap([a, b], [c, d]),
        ha.no_overlap_boxes(grid, [[1, 2], [2, 1]]),
        ha.precedence(x, [1, 2]),
        ha.regular(x, [("s", 0, "t"), ("s", 1, "s"), ("t", 2, "s"), ("t", 3, "t")], "s", ["t"]),
        ha.table([a, b], rows),
        ha.table([c, d], rows, forbidden=True),
    ]
    model.add(odd_number_of(conditions), name="parity")
    model.add(hidden | (a > 0))
    model._symbols["colour é"] = ("red", "green")
    model._undefined.add(holed[1].index)
    model._phases.append(SearchPhase([d.index, c.index], "first_fail", "indomain_max"))
    return model


def optional_tasks():
    """Its optimum takes a few thousand conflicts to prove."""
    model = ha.Model("optional tasks")
    durations, demands = [3, 5, 2, 4, 6, 3, 4, 5], [1, 2, 2, 1, 2, 3, 1, 2]
    start, left = model.int_vars("start", 8, range(30)), model.bool_vars("left", 8)
    shelf = model.int_vars("shelf", 8, range(2))
    model.add(ha.no_overlap(start, durations, present=left))
    model.add(ha.cumulative(start, durations, demands, 3, present=~left))
    model.add(ha.no_overlap_boxes(zip(start, shelf, strict=True), [[d, 1] for d in durations], present=~left))
    model.minimize(ha.total(start))
    return model


def in_order():
    """Three objectives, of which the first has decimals and soft constraints."""
    model = ha.Model("in order")
    x = model.int_vars("x", 6, range(-2, 6))
    model.add(ha.all_different(x))
    model.add(x[0] < x[1], weight=2)
    model.maximize(0.25 * x[0] + 1.5 * x[1], -abs(x[2] - x[3]), x[4] * x[5])
    return model


def with_code(modulus=5):
    model = ha.Model("with code")
    x = model.int_vars("x", 5, range(4))

    def balanced(*values):
        return sum(values) % modulus == 0

    model.add(ha.predicate(balanced, x), name="balanced")
    model.add(x[0] != x[1], weight=3)
    model.maximize(x[0] + x[1] - x[2])
    return model


def deliveries():
    model = ha.Model("deliveries")
    arcs, served = model.bool_vars("arcs", (5, 5)), model.bool_var("served")
    model.add(ha.routes(arcs, present=[1, 1, 1, 1, served]), name="routes")
    return model
