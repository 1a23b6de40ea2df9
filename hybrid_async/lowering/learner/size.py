"""What a learner's plan will cost, told without making it."""

from __future__ import annotations

from collections.abc import Iterable

from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.all_different import Distinct, Pairs
from hybrid_async.lowering.terms.all_different_except import DistinctExcept
from hybrid_async.lowering.terms.bin_packing import Packed
from hybrid_async.lowering.terms.cardinality import Cardinalities
from hybrid_async.lowering.terms.circuit import Cycle
from hybrid_async.lowering.terms.inverse import Paired
from hybrid_async.lowering.terms.n_values import Variety
from hybrid_async.lowering.terms.no_overlap import Disjunctive
from hybrid_async.lowering.terms.no_overlap_boxes import Boxes
from hybrid_async.lowering.terms.precedence import FirstOccurrences
from hybrid_async.lowering.terms.regular import Accepted
from hybrid_async.lowering.terms.table import InTable

MOST_ORDERED = 200  # tasks on a machine: with more, its pairs have no order literals
MOST_CELLS = 100_000  # items times values, past which an all-different keeps to bounds
TERM = 8  # a term takes as long to encode as so many short clauses


def estimate(terms: Iterable[Term]) -> int:
    """Roughly, in short clauses. Each takes a microsecond or two to plan, and some fifty bytes in a learner."""
    return sum([TERM + len(term.args) + _encoding(term) for term in terms])


def _encoding(term: Term) -> int:
    kind, size = type(term), len(term.args)
    if kind is InTable:
        return int(term.params[0].matrix.size)
    if kind is Accepted:
        return 3 * size * len(term.params[0].params[0])
    if kind in (Distinct, Variety):
        cells = sum([arg.hi - arg.lo + 1 for arg in term.args])
        return 4 * cells if cells <= MOST_CELLS or kind is Variety else 0
    if kind in (Cycle, Paired, Boxes, DistinctExcept):
        return size * size
    if kind is Pairs:
        return TERM * size * size
    if kind is Disjunctive:
        return size * size if size <= 2 * MOST_ORDERED else 0
    if kind is Packed:
        n_items = len(term.params[0].params[0])
        return 2 * TERM * n_items * (size - n_items)
    if kind in (Cardinalities, FirstOccurrences):
        return TERM * size * len(term.params[0].params[0])
    return 0
