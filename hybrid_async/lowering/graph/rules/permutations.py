"""All-different and global cardinalities, under which local search may move by swaps."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.kernel.constraints.all_different import EqualPairs
from hybrid_async.kernel.constraints.cardinality import CardinalityExcess
from hybrid_async.lowering.graph.encoder import SWAPS, VALUES, VIOLATIONS, Encoder
from hybrid_async.lowering.terms.kinds.counting import Cardinalities
from hybrid_async.lowering.terms.kinds.permutations import Distinct, Pairs, span_of
from hybrid_async.lowering.terms.term import Leaf, Linear, Term
from hybrid_async.model.domain import LIMIT, Domain

Group = tuple[Sequence[Term], Sequence[int]]


@VALUES.of(Pairs)
def _pairs(encoder: Encoder, term: Term) -> int:
    """Each item is a node plus an offset, which saves a node for `x + 1`."""
    items = term.args
    shifts = [type(item) is Linear and item.params[0] == (1,) for item in items]
    nodes = encoder.nodes(
        [item.args[0] if shift else item for item, shift in zip(items, shifts, strict=True)]
    )
    offsets = [item.params[1] if shift else 0 for item, shift in zip(items, shifts, strict=True)]
    most = len(items) * (len(items) - 1) // 2
    return int(encoder.plan.formula(EqualPairs, (offsets, *span_of(items)), nodes, 0, most))


@VIOLATIONS.of(Distinct)
def _distinct(encoder: Encoder, term: Term, holds: bool) -> int:
    return _pairs(encoder, term) if holds else int(encoder.node(term))


@SWAPS.of(Distinct)
def _permutation(term: Term) -> Group | None:
    leaves = [arg for arg in term.args if isinstance(arg, Leaf)]
    taken = Domain((arg.lo, arg.hi) for arg in term.args if arg.lo == arg.hi)
    if len(leaves) + taken.size != len(term.args):
        return None
    values = Domain(span for domain in {leaf.params[1] for leaf in leaves} for span in domain.intervals)
    values &= taken.complement(-LIMIT, LIMIT)
    return (leaves, list(values)) if values.size == len(leaves) else None


def _ranges(term: Cardinalities) -> dict[int, tuple[int, int]]:
    """Each value's constant, feasible range of counts, if that is all the constraint says."""
    values, closed = term.params[0].params
    items, lows, highs = term.params[0].parts(term.args)
    constant = all(bound.lo == bound.hi for bound in (*lows, *highs))
    if not constant or len(set(values)) < len(values) or (closed and not term.is_covered()):
        return {}
    bounds = zip(values, lows, highs, strict=True)
    ranges = dict(sorted((value, (max(low.lo, 0), min(high.lo, len(items)))) for value, low, high in bounds))
    in_range = all(abs(value) < LIMIT for value in values)
    return ranges if in_range and all(low <= high for low, high in ranges.values()) else {}


@VIOLATIONS.of(Cardinalities)
def _cardinalities(encoder: Encoder, term: Cardinalities, holds: bool) -> int | None:
    if not holds or not (ranges := _ranges(term)):
        return None
    items = term.params[0].parts(term.args)[0]
    lows, highs = zip(*ranges.values(), strict=True)
    arguments, most = (list(ranges), lows, highs), sum(lows) + len(items)
    return int(encoder.plan.formula(CardinalityExcess, arguments, encoder.nodes(items), 0, most))


@SWAPS.of(Cardinalities)
def _multiset(term: Cardinalities) -> Group | None:
    items = term.params[0].parts(term.args)[0]
    values = [value for value, (low, _) in _ranges(term).items() for _ in range(low)]
    for item in items:
        if item.lo == item.hi and item.lo in values:
            values.remove(item.lo)
    leaves = [item for item in items if item.lo != item.hi]
    return (
        (leaves, values) if len(values) == len(leaves) and all(isinstance(x, Leaf) for x in leaves) else None
    )
