"""What a learner's plan will cost, told without making it."""

from __future__ import annotations

from typing import NamedTuple

from hybrid_async.lowering.terms.function_kinds import Pick
from hybrid_async.lowering.terms.kinds.counting import Cardinalities, Variety
from hybrid_async.lowering.terms.kinds.packing import Boxes, Disjunctive, Packed
from hybrid_async.lowering.terms.kinds.permutations import Cycle, Distinct, DistinctExcept, Paired, Pairs
from hybrid_async.lowering.terms.kinds.sequences import Accepted, FirstOccurrences
from hybrid_async.lowering.terms.kinds.tables import InTable
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import LIMIT

MOST_ORDERED = 200  # tasks on a machine: with more, its pairs have no order literals
MOST_CELLS = 100_000  # items times values, past which an all-different keeps to bounds
SMALL_DOMAIN = 256  # up to this, a value that goes is worth a literal
PRIMITIVES_A_CLAUSE = 2  # terms and arguments, which compiled code plans
TERM = VALUE = 8  # a term, or the literal of a value, takes as long to encode as so many short clauses


class Size(NamedTuple):
    """Roughly, in short clauses. Each takes some fifty bytes in a learner, and a microsecond to plan in Python."""

    encodings: int  # of the terms that are not primitive, which can be far larger than the model
    total: int


def estimate(table: Table) -> Size:
    n_values: dict[int, int] = {}  # by id: how many of a term's values get literals
    size = sum([TERM + len(term.args) + _encoding(term, n_values) for term in table.others()])
    size += VALUE * sum(n_values.values())
    return Size(size, size + (len(table) + table.n_arguments()) // PRIMITIVES_A_CLAUSE)


def _encoding(term: Term, n_values: dict[int, int]) -> int:
    def note_values(most: int) -> int:
        counts = [min(most, arg.hi - arg.lo + 1) for arg in term.args]
        for arg, count in zip(term.args, counts, strict=True):
            n_values[arg.id] = max(count, n_values.get(arg.id, 0))
        return sum(counts)

    kind, size = type(term), len(term.args)
    if kind is InTable:
        note_values(len(term.params[0].matrix))
        return int(term.params[0].matrix.size)
    if kind is Accepted:
        note_values(len(term.params[0].params[0]))
        return 3 * size * len(term.params[0].params[0])
    if kind in (Distinct, DistinctExcept):
        if sum([arg.hi - arg.lo + 1 for arg in term.args]) <= MOST_CELLS:
            return note_values(max(SMALL_DOMAIN, 2 * size))
        return 0 if kind is Distinct else TERM * size * size
    if kind in (Cycle, Paired, Variety):
        return note_values(LIMIT if kind is Variety else size)
    if kind is Pick:
        return TERM * size // 2
    if kind in (Boxes, Pairs):
        return size * size * (TERM if kind is Pairs else 1)
    if kind is Disjunctive:
        return size * size if size <= 2 * MOST_ORDERED else 0
    if kind is Packed:
        n_items = len(term.params[0].params[0])
        return 2 * TERM * n_items * (size - n_items)
    if kind in (Cardinalities, FirstOccurrences):
        return TERM * size * len(term.params[0].params[0])
    return 0
