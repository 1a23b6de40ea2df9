"""Arithmetic, extremes, elements, sets, counts, tables and predicates."""

from __future__ import annotations

from hybrid_async.kernel.constraints.arithmetic import ArithmeticValue, Operation
from hybrid_async.kernel.constraints.element import ChosenValue
from hybrid_async.kernel.constraints.extremum import ExtremeValue
from hybrid_async.kernel.constraints.member import DistanceToSet
from hybrid_async.kernel.constraints.n_values import DistinctValues
from hybrid_async.kernel.constraints.predicate import PredicateValue
from hybrid_async.kernel.constraints.table import RowMatch
from hybrid_async.kernel.local.graph import Shape
from hybrid_async.lowering.graph.encoder import VALUES, VIOLATIONS, Encoder
from hybrid_async.lowering.graph.plan import GraphPlan
from hybrid_async.lowering.terms.function_kinds import Binary, Extreme, InSet, Pick
from hybrid_async.lowering.terms.kinds.counting import Occurring, Variety
from hybrid_async.lowering.terms.kinds.predicate import Called
from hybrid_async.lowering.terms.kinds.tables import InTable
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.domain import LIMIT, Domain


def _formula(encoder: Encoder, term: Term, kind: type, *arguments: object) -> int:
    return encoder.plan.formula(kind, arguments, encoder.nodes(term.args), term.lo, term.hi)  # type: ignore[no-any-return]


@VALUES.of(Binary)
def _binary(encoder: Encoder, term: Term) -> int:
    if term.params[0] == Operation.MAGNITUDE:
        return int(encoder.shaped(Shape.ABSOLUTE, term.args[0], 1, 0, term.lo, term.hi))
    return _formula(encoder, term, ArithmeticValue, *term.params)


@VALUES.of(Extreme)
def _extreme(encoder: Encoder, term: Term) -> int:
    return _formula(encoder, term, ExtremeValue, *term.params)


@VALUES.of(Pick)
def _pick(encoder: Encoder, term: Pick) -> int:
    index, *cells = term.args
    if not term.is_lookup():
        return _formula(encoder, term, ChosenValue, len(cells), None)
    constants = tuple([cell.lo for cell in cells])
    return int(
        encoder.plan.formula(ChosenValue, (len(cells), constants), [encoder.node(index)], term.lo, term.hi)
    )


def distance_to(plan: GraphPlan, node: int, domain: Domain, span: int) -> int:
    return int(plan.formula(DistanceToSet, (domain.intervals,), [node], 0, min(span, LIMIT - 1)))


@VIOLATIONS.of(InSet)
def _in_set(encoder: Encoder, term: InSet, holds: bool) -> int:
    (item,) = term.args
    return distance_to(encoder.plan, encoder.node(item), term.allowed(holds), item.hi - item.lo)


@VALUES.of(Occurring)
def _occurring(encoder: Encoder, term: Term) -> int:
    terms, value = encoder.terms, encoder.terms.constant(term.params[0]).id
    matches = terms.algebra.exact_linear([(terms.algebra.equal(arg.id, value), 1) for arg in term.args], 0)
    return int(encoder.shaped(Shape.IDENTITY, matches, 1, 0, term.lo, term.hi))


@VALUES.of(Variety)
def _variety(encoder: Encoder, term: Term) -> int:
    return _formula(encoder, term, DistinctValues, len(term.args), *term.params)


@VALUES.of(InTable)
def _table(encoder: Encoder, term: Term) -> int:
    return _formula(encoder, term, RowMatch, term.params[0].sets)


@VALUES.of(Called)
def _called(encoder: Encoder, term: Term) -> int:
    return _formula(encoder, term, PredicateValue, *term.params)
