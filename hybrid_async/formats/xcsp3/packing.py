"""<noOverlap>, <cumulative>, <binPacking>, <knapsack> and <flow>."""

from hybrid_async.errors import InputError
from hybrid_async.formats.xcsp3.counting import weighted_sum
from hybrid_async.formats.xcsp3.items import Test, shifted
from hybrid_async.formats.xcsp3.operators import linear
from hybrid_async.formats.xcsp3.parts import Parts, Reader, same_length
from hybrid_async.model.arithmetic import total
from hybrid_async.model.constraints.bin_packing import bin_packing
from hybrid_async.model.constraints.cumulative import cumulative
from hybrid_async.model.constraints.no_overlap import no_overlap
from hybrid_async.model.constraints.no_overlap_boxes import no_overlap_boxes
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Bounded, Expr
from hybrid_async.model.logic import any_of
from hybrid_async.model.values import Values


def _no_overlap(parts: Parts) -> Expr:
    origins, lengths = parts["origins"], parts["lengths"]
    zero_ignored = parts.whole.flag("zeroIgnored", default=True)
    if origins.node.text.startswith("(") or lengths.node.text.startswith("("):
        return no_overlap_boxes(origins.rows(), lengths.rows(), zero_ignored)
    return no_overlap(origins.terms(), lengths.terms(), zero_ignored)


def _cumulative(parts: Parts) -> list[Expr]:
    if "machines" in parts:
        raise parts["machines"].node.misplaced(parts.node)
    origins, lengths, heights = parts["origins"].terms(), parts["lengths"].terms(), parts["heights"].terms()
    same_length(origins=origins, lengths=lengths, heights=heights)
    test = parts["condition"].test()
    if (capacity := test.upper_limit()) is None:
        raise InputError(f"the condition {test.relation!r} is not supported in <cumulative>: use le or lt")
    values = Values()
    ranges = [values.of(height) for height in heights]
    if all(each.lo >= 0 for each in ranges):
        conditions = [cumulative(origins, lengths, heights, capacity)]
    else:
        parts.scope.spend(2 * len(origins) ** 2)
        conditions = _with_producers(origins, lengths, heights, ranges, capacity)
    if "ends" in parts:
        ends = parts["ends"].terms()
        same_length(origins=origins, ends=ends)
        conditions += [end == at + length for at, length, end in zip(origins, lengths, ends, strict=True)]
    return conditions


def _with_producers(
    origins: list[Expr], lengths: list[Expr], heights: list[Expr], ranges: list[Domain], capacity: Expr
) -> list[Expr]:
    """A negative height gives the resource back. The load rises only as a user starts or a producer ends."""
    ends = [at + length for at, length in zip(origins, lengths, strict=True)]
    times = [at for at, each in zip(origins, ranges, strict=True) if each.hi > 0]
    times += [end for end, each in zip(ends, ranges, strict=True) if each.lo < 0]
    tasks = list(zip(origins, ends, heights, strict=True))
    loads = (total(height * ((at <= now) & (now < end)) for at, end, height in tasks) for now in times)
    return [capacity >= 0, *(length >= 0 for length in lengths), *(load <= capacity for load in loads)]


def _bin_packing(parts: Parts) -> Expr | list[Expr]:
    bins, sizes = parts["list"].terms(), parts["sizes"].integers()
    same_length(list=bins, sizes=sizes)
    if "condition" in parts:
        return _used_bins_pass(parts, bins, sizes, parts["condition"].test())
    if "conditions" in parts:
        tests, start = parts["conditions"].tests(), parts["conditions"].number("startIndex")
    elif "loads" in parts:
        tests, start = [Test("eq", load) for load in parts["loads"].positions()], 0
    else:
        tests, start = [Test("le", limit) for limit in parts["limits"].positions()], 0
    bins = [shifted(place, -start) for place in bins]
    loads = [load for test in tests if (load := test.equal_to()) is not None]
    if len(loads) == len(tests):
        return bin_packing(bins, sizes, loads=loads)
    limits = [limit for test in tests if (limit := test.upper_limit()) is not None]
    if len(limits) == len(tests):
        return bin_packing(bins, sizes, capacities=limits)
    parts.scope.spend(len(bins) * len(tests))
    conditions = [test(linear([at == place for at in bins], sizes)) for place, test in enumerate(tests)]
    return conditions + [place.is_in(range(len(tests))) for place in bins]


def _used_bins_pass(parts: Parts, bins: list[Expr], sizes: list[int], test: Test) -> Expr | list[Expr]:
    places, limit = parts.possible_values(bins), test.upper_limit()
    # An empty bin is not tested, which makes no difference to a limit that it keeps anyway.
    if isinstance(limit, Bounded) and limit.lo >= 0 and len(places.intervals) == 1:
        parts.scope.spend(places.size)
        return bin_packing([shifted(at, -places.lo) for at in bins], sizes, capacities=[limit] * places.size)
    parts.scope.spend(places.size * (len(bins) + test.size))
    contents = ([at == place for at in bins] for place in places)
    return [any_of(inside).implies(test(linear(inside, sizes))) for inside in contents]


def _knapsack(parts: Parts) -> list[Expr]:
    terms, tests = parts["list"].terms(), [part.test() for part in parts.all("condition")]
    if "limit" in parts:
        tests.insert(0, Test("le", parts["limit"].term()))
    if len(tests) != 2 or "weights" not in parts or "profits" not in parts:
        raise InputError("<knapsack> needs <weights> and <profits>, each with one <condition>")
    return [tests[0](weighted_sum(parts, terms, "weights")), tests[1](weighted_sum(parts, terms, "profits"))]


def _flow(parts: Parts) -> list[Expr]:
    """At each node, what leaves less what enters is its balance. Nodes count from the least in <arcs>."""
    flows, balances, arcs = parts["list"].terms(), parts["balance"].terms(), parts["arcs"].pairs()
    same_length(list=flows, arcs=arcs)
    first = min(map(min, arcs), default=0)
    if arcs and max(map(max, arcs)) - first >= len(balances):
        raise InputError(f"<arcs> has more nodes than the {len(balances)} of <balance>")
    touching: list[list[tuple[Expr, int]]] = [[] for _ in balances]
    for flow, (source, target) in zip(flows, arcs, strict=True):
        touching[source - first].append((flow, 1))
        touching[target - first].append((flow, -1))
    conditions = [
        linear((flow for flow, _ in terms), (sign for _, sign in terms)) == balance
        for terms, balance in zip(touching, balances, strict=True)
    ]
    if "weights" in parts:
        conditions.append(parts["condition"].test()(weighted_sum(parts, flows, "weights")))
    return conditions


READERS: dict[str, Reader] = {
    "noOverlap": _no_overlap,
    "cumulative": _cumulative,
    "binPacking": _bin_packing,
    "knapsack": _knapsack,
    "flow": _flow,
}
