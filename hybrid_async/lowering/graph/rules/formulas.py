"""The global constraints that the kernel has a formula for, over all their arguments."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from hybrid_async.kernel.constraints.all_different_except import Clashes
from hybrid_async.kernel.constraints.bin_packing import Misfit
from hybrid_async.kernel.constraints.circuit import ExtraCycles
from hybrid_async.kernel.constraints.cumulative import Overload
from hybrid_async.kernel.constraints.inverse import Unmatched
from hybrid_async.kernel.constraints.lex import Disorder
from hybrid_async.kernel.constraints.no_overlap_boxes import Overlap
from hybrid_async.kernel.constraints.regular import Misreadings
from hybrid_async.kernel.local.graph import Shape
from hybrid_async.lowering.graph.encoder import VIOLATIONS, Encoder
from hybrid_async.lowering.terms.kinds.packing import Boxes, Disjunctive, Packed, Resource
from hybrid_async.lowering.terms.kinds.permutations import Cycle, DistinctExcept, Paired, Routed
from hybrid_async.lowering.terms.kinds.sequences import Accepted, Ordered
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.constraints.circuit import is_permutation
from hybrid_async.model.expression import Expr, Operand
from hybrid_async.model.logic import all_of


class Formula(NamedTuple):
    kind: type
    arguments: tuple[Any, ...]
    rest: Operand = 1  # the part of the constraint that it does not check


def formula_of(kind: type[Whole]) -> Callable[[Callable[[Any], Formula]], None]:
    def register(describe: Callable[[Any], Formula]) -> None:
        @VIOLATIONS.of(kind)
        def violation(encoder: Encoder, term: Whole, holds: bool) -> int | None:
            if not holds or not term.fits():
                return None
            plan, formula, most = encoder.plan, describe(term), term.most_violation()
            node = int(plan.formula(formula.kind, formula.arguments, encoder.nodes(term.args), 0, most))
            if (rest := encoder.terms.term(formula.rest)).lo:
                return node
            other = encoder.violation(rest, True)
            return int(plan.combined(Shape.IDENTITY, [node, other], 0, most + plan.most(other)))

    return register


def _non_negative(terms: Iterable[Term]) -> Expr:
    return all_of(term >= 0 for term in terms if term.lo < 0)


@formula_of(DistinctExcept)
def _distinct_except(term: Term) -> Formula:
    return Formula(Clashes, (len(term.args), list(term.params[0].params[0])))


@formula_of(Paired)
def _inverse(term: Term) -> Formula:
    length = term.params[0].params[0]
    return Formula(Unmatched, (length, len(term.args) - length))


@formula_of(Cycle)
def _cycle(term: Cycle) -> Formula:
    return Formula(ExtraCycles, (len(term.args), term.is_optional), is_permutation(term.args))


@VIOLATIONS.of(Routed)
def _routes(encoder: Encoder, term: Routed, holds: bool) -> int | None:
    """The depot follows itself, which makes the one cycle that there should be."""
    if not holds:
        return None
    plan, successors = encoder.plan, encoder.nodes(term.successors(encoder.terms))
    cycles = int(plan.formula(ExtraCycles, (len(successors), False), successors, 0, len(successors)))
    degrees = encoder.violation(encoder.terms.term(term.params[0].degrees(term.args)), True)
    return int(plan.combined(Shape.IDENTITY, [cycles, degrees], 0, len(successors) + plan.most(degrees)))


@formula_of(Ordered)
def _lex(term: Term) -> Formula:
    length = term.params[0].params[0]
    return Formula(Disorder, (length, len(term.args) - length, term.params[0].allows_tie))


@formula_of(Accepted)
def _automaton(term: Term) -> Formula:
    return Formula(Misreadings, (term.params[1],))


@formula_of(Disjunctive)
def _no_overlap(term: Term) -> Formula:
    arguments = len(term.args) // 2, 1, term.params[0].params[0]
    return Formula(Overlap, arguments, _non_negative(split(term.args, 2)[1]))


@formula_of(Resource)
def _cumulative(term: Term) -> Formula:
    return Formula(Overload, (len(term.args) // 3,), _non_negative(term.args[len(term.args) // 3 :]))


@formula_of(Boxes)
def _boxes(term: Term) -> Formula:
    n_boxes, zero_ignored = term.params[0].params
    arguments = n_boxes, len(term.args) // (2 * n_boxes), zero_ignored
    return Formula(Overlap, arguments, _non_negative(split(term.args, 2)[1]))


@formula_of(Packed)
def _bins(term: Term) -> Formula:
    sizes, relation = term.params[0].params
    n_bins = len(term.args) - len(sizes)
    in_range = all_of(place.is_in(range(n_bins)) for place in term.args[: len(sizes)])
    return Formula(Misfit, (sizes, n_bins, relation == "=="), in_range)
